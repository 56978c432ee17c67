"""Shares the window between the paper and the side panel, by what the panel shows."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QWidget

from app.window.side import Side

LEAST_PAPER, LEAST_SIDE = 320, 200  # pixels: three cells, and a few words


class Divider(QSplitter):
    def __init__(self, paper: QWidget, side: Side) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=10)
        self._side = side
        self._shares = [0.29, 0.48]  # of the width, for the text and the inspector
        paper.setMinimumWidth(LEAST_PAPER)
        side.setMinimumSize(LEAST_SIDE, LEAST_SIDE)  # or a hidden panel would keep its room
        self.addWidget(paper)
        self.addWidget(side)
        self.setContentsMargins(10, 2, 10, 0)
        self.splitterMoved.connect(self._remember)
        side.currentChanged.connect(self._share)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share()

    def _share(self) -> None:
        width = sum(self.sizes())
        needed = self._side.panel(self._side.currentIndex()).minimumSizeHint().width()
        side = max(needed, round(width * self._shares[self._side.currentIndex()]))
        self.setSizes([max(LEAST_PAPER, width - side), side])

    def _remember(self) -> None:
        self._shares[self._side.currentIndex()] = self.sizes()[1] / sum(self.sizes())
