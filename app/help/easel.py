"""Drawing small pictures of paper, ink and keys. Lengths are in cells of the grid."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from app.ui.icons import icon
from app.ui.theme import Colours, faded, font
from prototypes.writer.writer import standard_strokes
from recognizer.ink.model import Stroke

COLUMNS = 6
AREA = QRectF(-0.25, -0.62, COLUMNS + 0.5, 2.6)
FREE_PITCH = 0.85  # from one syllable to the next, where there are no cells

_UNIT = 100  # a font needs whole pixels, so a cell is drawn this wide and then scaled
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


@cache
def strokes_of(character: str) -> Sequence[Stroke]:
    return () if character == " " else standard_strokes(character).character.strokes


@dataclass(frozen=True)
class Easel:
    painter: QPainter
    colours: Colours

    def fit(self, width: float) -> None:
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        self.painter.scale(scale := width / AREA.width() / _UNIT, scale)
        self.painter.translate(AREA.topLeft() * -_UNIT)
        edge = AREA.adjusted(0.02, 0.02, -0.02, -0.02)
        self.frame(edge.x(), edge.y(), edge.width(), edge.height(), self.colours.paper)

    def grid(self, text: str, readings: str | None = None) -> None:
        """Draw a row of cells with ink in them, and what was read above."""
        self.rules((0, 1))
        self.lines(([(x, 0), (x, 1)] for x in range(COLUMNS + 1)), self.colours.grid, 0.025)
        self.write(text, pitch=1)
        for column, character in enumerate(text if readings is None else readings):
            self.text(character, column + 0.5, -0.3)

    def rules(self, heights: Iterable[float]) -> None:
        self.lines(([(0, y), (COLUMNS, y)] for y in heights), self.colours.grid, 0.025)

    def write(
        self, text: str, x: float = 0, y: float = 0, size: float = 1, pitch: float = FREE_PITCH
    ) -> None:
        for index, character in enumerate(text):
            origin = x + index * pitch * size, y
            self.lines(size * stroke[:, :2] + origin for stroke in strokes_of(character))

    def lines(
        self, strokes: Iterable[ArrayLike], colour: QColor | None = None, width: float = 0.045
    ) -> None:
        pen = QPen(colour or self.colours.ink, _UNIT * width)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        self.painter.setPen(pen)
        for stroke in strokes:
            self.painter.drawPolyline([QPointF(*xy) for xy in _UNIT * np.asarray(stroke)])

    def mark(self, *strokes: ArrayLike) -> None:
        """Draw what the user is to draw."""
        self.lines(strokes, self.colours.unsure, 0.075)

    def tap(self, x: float, y: float) -> None:
        self.painter.setPen(QPen(self.colours.unsure, 5))
        self.painter.setBrush(faded(self.colours.unsure, 0.15))
        self.painter.drawEllipse(QPointF(x, y) * _UNIT, 29, 29)

    def text(
        self, text: str, x: float, y: float, size: float = 0.36, colour: QColor | None = None
    ) -> None:
        self.painter.setFont(font(_UNIT * size))
        self.painter.setPen(colour or self.colours.text)
        self.painter.drawText(_scaled(x, y, 0, 0), _CENTRED, text)

    def result(self, text: str) -> None:
        self.text(f"→  {text}", COLUMNS / 2, 1.68, colour=self.colours.accent)

    def keys(
        self, names: Sequence[str], x: float, y: float, width: float = 0.62, chosen: int = -1
    ) -> None:
        for index, name in enumerate(names):
            left, is_chosen = x + index * (width + 0.08), index == chosen
            self.frame(
                left, y, width, 0.58, self.colours.accent if is_chosen else self.colours.window
            )
            colour = self.colours.paper if is_chosen else None
            self.text(name, left + width / 2, y + 0.29, 0.36 if len(name) < 3 else 0.3, colour)

    def icon(self, name: str, x: float, y: float, side: float = 0.5) -> None:
        icon(name).paint(self.painter, _scaled(x - side / 2, y - side / 2, side, side).toRect())

    def frame(self, x: float, y: float, width: float, height: float, fill: QColor) -> None:
        self.painter.setPen(QPen(self.colours.border, 2.5))
        self.painter.setBrush(fill)
        self.painter.drawRoundedRect(_scaled(x, y, width, height), 14, 14)


def _scaled(*rect: float) -> QRectF:
    return QRectF(*(_UNIT * each for each in rect))
