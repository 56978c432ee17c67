"""Shares the window between the paper and the side panel, by what the panel shows."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QWidget

from app.window.side import SidePanels

LEAST_PAPER = QSize(480, 240)  # pixels: all the keys, and one row of cells over them
LEAST_SIDE = QSize(220, 130)  # a few words
MARGIN = 10


class Divider(QSplitter):
    """In a window that is too narrow for both, the panel goes under the paper."""

    def __init__(self, paper: QWidget, side: SidePanels) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=MARGIN)
        self._side = side
        self._shares = [0.31, 0.48, 0.48, 0.36]  # of the room, for each tab of the panel
        paper.setMinimumWidth(LEAST_PAPER.width())
        side.setMinimumSize(LEAST_SIDE)  # or a hidden panel would keep its room
        self.addWidget(paper)
        self.addWidget(side)
        self.setContentsMargins(MARGIN, 2, MARGIN, 0)
        self.splitterMoved.connect(self._remember)
        side.currentChanged.connect(self._share)

    def minimumSizeHint(self) -> QSize:
        height = LEAST_PAPER.height() + MARGIN + LEAST_SIDE.height()
        return QSize(LEAST_PAPER.width() + 2 * MARGIN, height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share()

    def _share(self) -> None:
        index, room = self._side.currentIndex(), self.contentsRect().size() - QSize(MARGIN, MARGIN)
        needed = self._side.panel(index).minimumSizeHint().expandedTo(LEAST_SIDE)
        beside = room.width() >= LEAST_PAPER.width() + needed.width()
        self.setOrientation(Qt.Orientation.Horizontal if beside else Qt.Orientation.Vertical)
        length = QSize.width if beside else QSize.height
        side = max(length(needed), round(length(room) * self._shares[index]))
        paper = max(length(LEAST_PAPER), length(room) - side)
        self.setSizes([paper, length(room) - paper])

    def _remember(self) -> None:
        self._shares[self._side.currentIndex()] = self.sizes()[1] / sum(self.sizes())
