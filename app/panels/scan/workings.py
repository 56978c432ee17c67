"""What a scan panel needs of a view that shows how a classic engine read one line."""

from typing import Generic, TypeVar

from PySide6.QtCore import QPointF, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

Trace = TypeVar("Trace")


class Workings(QWidget, Generic[Trace]):
    """Sits by the enlarged line, and draws over it. Positions are in the pixels of the line."""

    changed = Signal()  # what `draw` would draw is no longer what it drew

    def show_trace(self, trace: Trace | None, focus: QPointF) -> None:
        """Show what the engine's `trace(line)` gave, for the character nearest to `focus`."""
        raise NotImplementedError

    def draw(self, painter: QPainter) -> None:
        """Draw over the line. The painter is scaled, so pens should be cosmetic."""
        raise NotImplementedError
