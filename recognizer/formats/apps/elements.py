"""Making the strokes, shapes and typed text of a page."""

import math
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from recognizer.formats.checks import Malformed, Tally, checked_stroke
from recognizer.formats.showing import advances
from recognizer.ink.model import OPAQUE, Brush, Colour, Stroke, Tool, Trace
from recognizer.sheet import TextBox

Paint = tuple[Colour, float]
"""A colour and its opacity."""

SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)], float)
CIRCLE = np.column_stack([wave(np.linspace(0, 2 * np.pi, 49)) for wave in (np.cos, np.sin)])

_HIGHLIGHT = 127 / 255  # the most that a highlighter hides
_BARB = 20.0
_BROADEST = 10_000.0
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f\ufffc-\uffff]")


class Elements(Tally):
    """Counts what it makes for one file."""

    def __init__(self, font: Path | None) -> None:
        super().__init__()
        self._font = font

    def stroke(
        self, points: ArrayLike, paint: Paint, width: ArrayLike, tool: Tool = Tool.PEN
    ) -> Iterator[Trace]:
        """`width` is one number, or one for each point. Ink that cannot be seen is left out."""
        (colour, opacity), widths = paint, np.atleast_1d(width).astype(float)
        self.add(count := len(np.asarray(points)))
        if not (count and opacity):
            return
        if not 0 <= widths.min() <= widths.max() <= _BROADEST:
            raise Malformed("the width of a stroke is NaN or out of range")
        opacity = min(opacity, _HIGHLIGHT) if tool is Tool.HIGHLIGHTER else opacity
        brush = Brush(tool, colour, float(widths.mean()), opacity)
        steps = (widths[1:] + widths[:-1]) / 2 if np.ptp(widths) else None
        yield Trace(checked_stroke(points), brush, steps)

    def shape(self, points: Stroke, paint: Paint, width: float, fill: Paint) -> Iterator[Trace]:
        """Yield what fills it, and then its outline."""
        tool = Tool.PEN if fill[1] >= OPAQUE else Tool.HIGHLIGHTER
        for inside in self.stroke(points, fill, width, tool):
            yield Trace(inside.points, inside.brush._replace(fill=fill[1]))
        yield from self.stroke(points, paint, width)

    def text(
        self,
        text: str,
        corner: tuple[float, float],
        size: float,
        colour: Colour,
        width: float = math.inf,
        leading: float = 1.25,
    ) -> tuple[list[TextBox], float]:
        """Return a box for each row, and the top of the row that would come next."""
        self.add_typed(len(text))
        if not 0 < size <= _BROADEST:
            raise Malformed("the size of a text is NaN or out of range")
        (left, top), text = corner, unicodedata.normalize("NFC", _CONTROLS.sub("", text))
        rows = [row for line in text.splitlines() or [""] for row in _wrap(line, width / size)]
        boxes = [
            TextBox(row, left, top + index * leading * size, size, colour, self._font)
            for index, row in enumerate(rows)
            if row.strip()
        ]
        return boxes, top + len(rows) * leading * size


def paint_of(argb: int) -> Paint:
    blue, green, red, opacity = (level / 255 for level in argb.to_bytes(4, "little"))
    return (red, green, blue), opacity


def curve(controls: ArrayLike, steps: int = 8) -> np.ndarray:
    """Return points along a Bézier curve of any degree, after its first."""
    points = np.asarray(controls, float)
    return np.asarray(_bernstein(len(points) - 1, steps) @ points)


def arrowhead(shaft: np.ndarray) -> np.ndarray:
    """Return two barbs at its last point."""
    back = shaft[max(len(shaft) - 2, 0)] - shaft[-1]
    barb = shaft[-1] + back * min(_BARB / (np.hypot(*back) or 1), 0.5)
    return np.array([turn(barb, 0.4, shaft[-1]), shaft[-1], turn(barb, -0.4, shaft[-1])])


def turn(points: ArrayLike, radians: float, centre: ArrayLike) -> np.ndarray:
    """Clockwise, as the page is seen."""
    cos, sin = np.cos(radians), np.sin(radians)
    return np.asarray(np.subtract(points, centre) @ [[cos, sin], [-sin, cos]] + centre)


def stretch(outline: np.ndarray, box: ArrayLike) -> np.ndarray:
    """Carry an outline that spans -1 to 1 into a box."""
    low, high = np.reshape(box, (2, 2))
    return np.asarray((low + high) / 2 + outline * (high - low) / 2)


@cache
def _bernstein(degree: int, steps: int) -> np.ndarray:
    shares, k = np.linspace(0, 1, steps + 1)[1:, None], np.arange(degree + 1)
    return np.asarray([math.comb(degree, each) for each in k] * shares**k * (1 - shares) ** k[::-1])


def _wrap(line: str, ems: float) -> Iterator[str]:
    """No font is asked, so that a notebook has the same pages with any. Words stay whole."""
    start, used = 0, 0.0
    for word in re.finditer(r"\s*+\S++|\s++", line):
        width = sum(map(advances(None), word[0]))
        if used and used + width > ems and word[0].strip():
            yield line[start : word.start()]
            start, used = word.end() - len(word[0].lstrip()), 0.0
        used += width
    yield line[start:]
