"""The two things that can fill the window: the paper with its side panel, or the scans."""

from pathlib import Path

from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QVBoxLayout, QWidget

from app.pad.pad import Pad
from app.panels.scan.view import ScanView
from app.ui.notice import Notice
from app.window.divider import Divider
from app.window.find_bar import FindBar
from app.window.side import Side

PAPER, SCANS = range(2)


class Views(QStackedWidget):
    def __init__(self, pad: Pad, side: Side, notice: Notice, profile: Path) -> None:
        super().__init__()
        self._pad, self._notice = pad, notice
        self.scan, self.find_bar = ScanView(profile), FindBar(pad)
        writing, scanning = QWidget(), QWidget()
        self._columns = QVBoxLayout(writing), QVBoxLayout(scanning)
        self._columns[PAPER].setContentsMargins(0, 0, 0, 0)
        self._columns[PAPER].addWidget(pad, 1)
        self._columns[PAPER].addWidget(self.find_bar)
        self._columns[SCANS].setContentsMargins(10, 2, 10, 0)
        self._columns[SCANS].addWidget(self.scan, 1)
        self.addWidget(Divider(writing, side))
        self.addWidget(scanning)
        self._turn_to(PAPER)
        self.scan.asking.connect(self.show_scan)

    @property
    def scanning(self) -> bool:
        return self.currentIndex() == SCANS

    def add_below_paper(self, strip: QWidget) -> None:
        self._columns[PAPER].addWidget(strip)

    def show_paper(self) -> None:
        self._turn_to(PAPER)
        self._pad.setFocus()

    def show_scan(self) -> ScanView:
        if not self.scanning:
            self._pad.finish()
            self._turn_to(SCANS)
            self.scan.setFocus()
        return self.scan

    def _turn_to(self, view: int) -> None:
        """The window's notice comes along, and the hidden view sets no limit on its size."""
        hidden = self._notice.isHidden()
        self._columns[view].insertWidget(1, self._notice)
        self._notice.setHidden(hidden)
        for index in (PAPER, SCANS):
            policy = QSizePolicy.Policy.Preferred if index == view else QSizePolicy.Policy.Ignored
            if widget := self.widget(index):
                widget.setSizePolicy(policy, policy)
        self.setCurrentIndex(view)
