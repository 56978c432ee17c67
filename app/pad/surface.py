"""What the pen writes on: it gathers each stroke, and shows it while it is under way."""

import time

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QTabletEvent
from PySide6.QtWidgets import QWidget

from app.documents.brush import THICKEST
from app.documents.ink import PadStroke
from app.pad.gestures.geometry import Points
from app.pad.paper.brush import paint_stroke
from app.pad.pen import PenInput
from app.ui.icons import eraser_cursor
from app.ui.theme import colours
from recognizer.ink.layout.hover import find_pressed

PIECE = 32  # the stroke in hand is kept in pieces of this many points, and only the near are drawn


class Surface(QWidget):
    pen_down = Signal(QPointF)
    pen_up = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._erasing = self._rubbing = False
        self._points: list[tuple[float, float, float, float]] = []
        self._pieces: list[QRectF] = []
        self._opened, self._clock_offset = time.monotonic(), 0.0
        self.pen = PenInput(self)
        self.pen.began.connect(self._begin)
        self.pen.moved.connect(self._extend)
        self.pen.ended.connect(self._end)
        self.pen.cancelled.connect(self._drop)
        self.setCursor(Qt.CursorShape.CrossCursor)

    @property
    def cell_size(self) -> int:
        """In pixels. It is the unit of the strokes."""
        raise NotImplementedError

    def _interpret(self, stroke: PadStroke) -> None:
        raise NotImplementedError

    def _rub(self, step: Points) -> None:
        """The eraser has moved."""

    @property
    def drawing(self) -> bool:
        return bool(self._points)

    def set_erasing(self, chosen: bool) -> None:
        """With the eraser tool, the tip and the mouse erase too."""
        self._erasing = chosen
        self.setCursor(eraser_cursor() if chosen else Qt.CursorShape.CrossCursor)

    def tabletEvent(self, event: QTabletEvent) -> None:
        self.pen.tablet_event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.pen.mouse_event(event)

    mouseMoveEvent = mouseReleaseEvent = mouseDoubleClickEvent = mousePressEvent

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.update()

    def _begin(self, eraser_end: bool) -> None:
        self._rubbing = eraser_end or self._erasing

    def _extend(self, point: QPointF, pressure: float, milliseconds: float) -> None:
        size = self.cell_size
        x, y = point.x() / size, point.y() / size
        if not self._points:
            self._clock_offset = (time.monotonic() - self._opened) * 1000 - milliseconds
            self.pen_down.emit(point)
        elif self._points[-1][:2] == (x, y):
            return
        self._points.append((x, y, milliseconds + self._clock_offset, pressure))
        recent = np.array(self._points[-3:], np.float32)[:, :2]
        if self._rubbing:
            self._rub(recent[-2:])
            return
        low, high = (recent.min(axis=0) - THICKEST) * size, (recent.max(axis=0) + THICKEST) * size
        fresh = QRectF(QPointF(*low.tolist()), QPointF(*high.tolist()))
        if len(self._points) > PIECE * len(self._pieces):
            self._pieces.append(fresh)
        self._pieces[-1] |= fresh
        self.update(fresh.toAlignedRect())

    def _end(self) -> None:
        stroke = None if self._rubbing or not self._points else np.array(self._points, np.float32)
        self._drop()
        if stroke is not None:
            pressures = np.maximum(stroke[1:, 3], stroke[:-1, 3])
            parts = find_pressed(pressures, float(stroke[:, 3].max()))
            for part in parts if len(parts) > 1 else [slice(None)]:  # cut at its hover trails
                self._interpret(stroke[part].copy())

    def _drop(self) -> None:
        for piece in self._pieces:
            self.update(piece.toAlignedRect())
        self._points, self._pieces = [], []
        self.pen_up.emit()

    def _paint_stroke_in_hand(self, painter: QPainter, area: QRectF) -> None:
        painter.scale(self.cell_size, self.cell_size)
        for number, piece in enumerate(self._pieces):
            if piece.intersects(area):
                points = self._points[max(0, number * PIECE - 1) : (number + 1) * PIECE]
                paint_stroke(painter, np.array(points, np.float32), colours().ink)
