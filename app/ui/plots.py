"""pyqtgraph in the colours and font of the program, still under the pen."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

from app.ui.theme import colours, font

TEXT = 13  # pixels


def pen(colour: QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    made = QPen(colour, width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
    made.setCosmetic(True)
    return made


class Plot(pg.PlotWidget):
    """Without axes, unless they are asked for. As in ink, y points down."""

    def __init__(self, name: str, square: bool = False) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(60, 60)
        self.setMouseEnabled(x=False, y=False)
        self.setAspectLocked(square)
        self.invertY()
        self.hideButtons()
        self.hideAxis("left")
        self.hideAxis("bottom")
        self.wipe()

    def wipe(self) -> None:
        """Remove everything, and take on the theme of the moment."""
        self.clear()
        self.setBackground(colours().paper)

    def frame(self, left: float, top: float, right: float, bottom: float) -> None:
        self.setRange(xRange=(left, right), yRange=(top, bottom), padding=0)

    def axis(self, side: str, title: str = "", size: int = TEXT - 2) -> pg.AxisItem:
        self.showAxis(side)
        axis = self.getAxis(side)
        axis.setPen(colours().border)
        axis.setTextPen(colours().muted)
        axis.setTickFont(font(size))
        axis.setLabel(title or None)
        return axis

    def lines(self, lines: Sequence[ArrayLike], line_pen: QPen) -> pg.PlotCurveItem:
        curve = pg.PlotCurveItem(*apart(lines).T, connect="finite", pen=line_pen, antialias=True)
        self.addItem(curve)
        return curve

    def dots(self, points: ArrayLike, colour: QColor, size: float, hollow: bool = False) -> None:
        outline, fill = (pen(colour, 1.5), None) if hollow else (None, colour)
        at = np.reshape(points, (-1, 2))
        self.addItem(pg.ScatterPlotItem(*at.T, size=size, pen=outline, brush=fill, antialias=True))

    def label(
        self,
        text: str,
        at: Sequence[float],
        colour: QColor,
        anchor: tuple[float, float] = (0.5, 0.5),
        size: int = TEXT,
        fill: QColor | None = None,
    ) -> pg.TextItem:
        """Write plain text; `anchor` is the point of its box that stands `at`."""
        item = pg.TextItem(text, colour, anchor=anchor, fill=fill)
        item.setFont(font(size))
        item.textItem.document().setDocumentMargin(1)
        item.setPos(*at)
        self.addItem(item)
        return item


def apart(lines: Sequence[ArrayLike]) -> NDArray[np.float64]:
    """Return the lines as one, with a row of NaN after each, where a curve lifts its pen."""
    gap = np.full((1, 2), np.nan)
    return np.concatenate([np.empty((0, 2)), *(np.vstack([line, gap]) for line in lines)])
