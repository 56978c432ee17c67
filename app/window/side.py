"""The tabs beside the paper. All but the text are imported and made when first looked at."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from app.pad.pad import Pad
from app.ui.language import tr
from app.window.text_panel import TextPanel

if TYPE_CHECKING:
    from app.panels.scan.panel import ScanPanel

TEXT, INSPECTOR, FIRST_SCAN = range(3)
SCAN_KINDS = ("print", "hand", "digits")


class Side(QTabWidget):
    said = Signal(str)

    def __init__(self, pad: Pad, profile: Path) -> None:
        super().__init__()
        self.text = TextPanel(pad)
        self._pad, self._profile = pad, profile
        self._panels: dict[int, QWidget] = {}
        self._scans: dict[int, ScanPanel] = {}
        self.setAccessibleName(tr("Side panels", "옆 패널"))
        self.tabBar().setAccessibleName(self.accessibleName())
        for index, (title, description) in enumerate(_titles()):
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 6, 0, 0)
            self.addTab(holder, title)
            self.setTabToolTip(index, description)
        self.currentChanged.connect(self._turn_to)
        self.panel(TEXT)

    @property
    def scan(self) -> ScanPanel | None:
        """The scan panel in view, unless the user is at the paper. It takes Copy and Undo."""
        return None if self._pad.hasFocus() else self._scans.get(self.currentIndex())

    def show_scan(self) -> ScanPanel:
        """Return the scan panel in view, or else turn to the one for print."""
        self.setCurrentIndex(max(self.currentIndex(), FIRST_SCAN))
        self._turn_to(self.currentIndex())
        return self._scans[self.currentIndex()]

    def panel(self, index: int) -> QWidget:
        if index not in self._panels:
            self._panels[index] = self._make(index)
            holder = self.widget(index)
            if layout := holder and holder.layout():
                layout.addWidget(self._panels[index])
        return self._panels[index]

    def set_profile(self, profile: Path) -> None:
        self._profile = profile
        for panel in self._scans.values():
            panel.set_profile(profile)

    def may_close(self) -> bool:
        return all(panel.may_close() for panel in self._scans.values())

    def shut_down(self) -> None:
        for panel in self._scans.values():
            panel.shut_down()

    def _turn_to(self, index: int) -> None:
        panel = self.panel(index)
        panel.show()  # its layout would do so only later, and a hidden widget takes no focus
        (panel if index >= FIRST_SCAN else self._pad).setFocus()

    def _make(self, index: int) -> QWidget:
        if index == TEXT:
            return self.text
        if index == INSPECTOR:
            from app.panels.inspector.panel import Inspector

            return Inspector(self._pad)
        from app.panels.scan.panel import ScanPanel

        self._scans[index] = ScanPanel(SCAN_KINDS[index - FIRST_SCAN], self._profile)
        self._scans[index].said.connect(self.said)
        return self._scans[index]


def _titles() -> list[tuple[str, str]]:
    return [
        (tr("Text", "텍스트"), tr("The text", "쓴 글")),
        (tr("Inspector", "분석"), tr("How a cell was read", "인식 과정 분석")),
        (tr("Print", "인쇄물"), tr("Scan printed pages", "인쇄물 읽기")),
        (tr("Handwriting", "손글씨"), tr("Scan handwriting on paper", "종이에 쓴 손글씨 읽기")),
        (tr("Digits", "숫자"), tr("Scan handwritten numbers", "손으로 쓴 숫자 읽기")),
    ]
