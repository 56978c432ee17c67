"""What the side panel needs of a widget that shows how a classic engine read one line."""

from typing import Generic, TypeVar

from numpy.typing import NDArray
from pyqtgraph.functions import arrayToQPolygonF
from PySide6.QtCore import QPointF, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QPolygonF
from PySide6.QtWidgets import QCheckBox, QWidget

Shown = TypeVar("Shown")

# The line is white in either theme. These stay apart on it for colour-blind eyes too.
STROKE, POINT, CANDIDATE, CHOSEN = map(QColor, ("#0057b8", "#e0007a", "#e69f00", "#00875f"))


class Workings(QWidget, Generic[Shown]):
    """Sits by the enlarged line, and draws over it. Positions are in the pixels of the line."""

    changed = Signal()  # what `draw` would draw is no longer what it drew

    def show_trace(self, trace: Shown | None, focus: QPointF) -> None:
        """Show what the engine's `trace(line)` gave, for the character nearest to `focus`."""
        raise NotImplementedError

    def draw(self, painter: QPainter) -> None:
        """Draw over the line. The painter is scaled, so pens should be cosmetic."""
        raise NotImplementedError

    def switch(self, name: str, colour: QColor) -> QCheckBox:
        """Return a check box for one layer of the drawing, which is also its legend."""
        switch, swatch = QCheckBox(name), QPixmap(10, 10)
        swatch.fill(colour)
        switch.setIcon(QIcon(swatch))
        switch.setChecked(True)
        switch.toggled.connect(self.changed)
        return switch


def polygon(points: NDArray) -> QPolygonF:
    """From rows of `x, y`."""
    return arrayToQPolygonF(points[:, 0], points[:, 1])
