"""One character, large, with its graphemes in three colours, split points and a lasso."""

from collections.abc import Collection
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from app.teaching.marking import LINK, ROLES, Marking, Mask, as_meant
from app.ui.language import tr
from app.ui.theme import colours, faded
from app.ui.widgets import role_colour
from recognizer.ink.model import Character

SIDE, MARGIN = 360, 40  # pixels
INK_WIDTH, HANDLE_RADIUS = 6, 8
GRIP = 18  # how near a pen must land to take a split point or a stroke


class MarkingView(QWidget):
    split_moved = Signal()
    selection_changed = Signal()

    def __init__(self, character: Character) -> None:
        super().__init__()
        self.marking: Marking | None = None
        """None for a character that has no parts."""
        self.shown: Collection[int] = range(len(ROLES))
        """The graphemes that will be learnt. The others are grey."""
        points = character.points
        low, high = points.min(axis=0), points.max(axis=0)
        scale = (SIDE - 2 * MARGIN) / ((high - low).max() or 1)
        self.points = (points - (low + high) / 2) * scale + SIDE / 2
        self.selection: Mask = np.zeros(len(points), bool)
        lengths = [len(stroke) for stroke in character.strokes]
        self._stroke_of = np.repeat(np.arange(len(lengths)), lengths)
        self._lasso: list[QPointF] = []
        self._split, self._dragging = 0, False
        self.setFixedSize(SIDE, SIDE)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(tr("The ink and its parts", "글씨와 자모 분할"))
        self.setAccessibleDescription(
            tr(
                "Up and Down choose a split point; Left and Right move it.",
                "위아래 화살표로 분할점을 고르고 좌우 화살표로 옮깁니다.",
            )
        )

    def select(self, chosen: Mask) -> None:
        self.selection = chosen
        self.update()
        self.selection_changed.emit()

    # The pen and the keyboard

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        distances = self._distances(event.position())[self._splits()]
        self._dragging = bool(distances.min(initial=np.inf) < GRIP)
        if self._dragging:
            self._split = int(distances.argmin())
        else:
            self._lasso = [event.position()]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragging and self.marking:
            reach = self.marking.reach(self._split)
            self._move_split(reach[self._distances(event.position())[reach].argmin()])
        elif self._lasso:
            self._lasso.append(event.position())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        loop, self._lasso, self._dragging = QPolygonF(self._lasso), [], False
        size = loop.boundingRect().size()
        if max(size.width(), size.height()) > GRIP:
            rule = Qt.FillRule.WindingFill
            circled = np.array([loop.containsPoint(QPointF(*p), rule) for p in self.points])
            self.select(as_meant(circled, self._stroke_of))
        elif not loop.isEmpty():  # a tap adds a stroke or drops it; beside the ink it drops all
            distances = self._distances(event.position())
            stroke = self._stroke_of == self._stroke_of[distances.argmin()]
            dropped = self.selection & ~stroke
            toggled = dropped if self.selection[stroke].all() else self.selection | stroke
            self.select(toggled & (distances.min() < GRIP))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        splits, key = self._splits(), Qt.Key(event.key())
        if splits and (step := {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}.get(key)):
            self._split = (self._split + step) % len(splits)
            self.update()
        elif splits and (step := {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(key)):
            self._split %= len(splits)
            self._move_split(splits[self._split] + step)
        else:
            super().keyPressEvent(event)

    def _splits(self) -> list[int]:
        return self.marking.splits if self.marking else []

    def _distances(self, point: QPointF) -> np.ndarray:
        return np.linalg.norm(self.points - (point.x(), point.y()), axis=1)

    def _move_split(self, point: int) -> None:
        assert self.marking
        self.marking = self.marking.moved(self._split, point)
        self.update()
        self.split_moved.emit()

    # Painting

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.accent if self.hasFocus() else theme.border)
            painter.setBrush(theme.paper)
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 9, 9)
            for start, stop in self._runs(self.selection):
                if self.selection[start]:
                    self._paint_ink(painter, start, stop, faded(theme.unsure, 0.3), 3.5 * INK_WIDTH)
            owners = self.marking.owners if self.marking else np.zeros(len(self.points))
            for start, stop in self._runs(owners):
                self._paint_ink(painter, start, stop, self._colour_at(start), INK_WIDTH)
            for number, point in enumerate(self._splits()):
                current = self.hasFocus() and number == self._split
                painter.setPen(QPen(self._colour_at(point), 2.5))
                painter.setBrush(theme.text if current else theme.paper)
                painter.drawEllipse(QPointF(*self.points[point]), HANDLE_RADIUS, HANDLE_RADIUS)
            painter.setPen(QPen(theme.muted, 1.5, Qt.PenStyle.DashLine))
            painter.setBrush(faded(theme.unsure, 0.08))
            painter.drawPolygon(self._lasso, Qt.FillRule.WindingFill)

    def _runs(self, values: np.ndarray) -> list[tuple[int, int]]:
        """Return the stretches of one stroke over which `values` stays the same."""
        changes = (values[1:] != values[:-1]) | (np.diff(self._stroke_of) != 0)
        return list(pairwise([0, *(np.flatnonzero(changes) + 1).tolist(), len(values)]))

    def _colour_at(self, point: int) -> QColor:
        if not self.marking:
            return colours().ink
        owner = self.marking.owners[point]
        learnt = owner != LINK and owner in self.shown
        return role_colour(ROLES[owner]) if learnt else faded(colours().muted, 0.5)

    def _paint_ink(
        self, painter: QPainter, start: int, stop: int, colour: QColor, width: float
    ) -> None:
        runs_on = stop < len(self.points) and self._stroke_of[stop] == self._stroke_of[start]
        points = [QPointF(*point) for point in self.points[start : stop + runs_on]]
        painter.setPen(QPen(colour, width, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
        if all(point == points[0] for point in points):
            painter.drawPoint(points[0])
        else:
            painter.drawPolyline(points)
