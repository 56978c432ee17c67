"""Ink as immutable values, safe to hand from one thread to another."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Stroke = NDArray[np.float64]
"""One or more rows of `x, y` or `x, y, milliseconds`; y points down, in any unit."""

Colour = tuple[float, float, float]
"""Red, green and blue, from 0 to 1."""

BLACK: Colour = (0.0, 0.0, 0.0)
WHITE: Colour = (1.0, 1.0, 1.0)
OPAQUE = 0.9  # from this opacity on, nothing can be read through a colour


class Tool(StrEnum):
    PEN = auto()
    HIGHLIGHTER = auto()
    WHITE_OUT = auto()  # covers strokes, and does not delete them


class Brush(NamedTuple):
    tool: Tool = Tool.PEN
    colour: Colour = BLACK
    width: float = 0.0  # in the unit of its strokes; zero if it is not known
    opacity: float = 1.0
    fill: float = 0.0  # the opacity of what a stroke encloses

    @property
    def is_translucent(self) -> bool:
        return self.opacity < OPAQUE

    @property
    def is_filled(self) -> bool:
        return self.fill >= OPAQUE


@dataclass(frozen=True, eq=False)
class Trace:
    """A stroke as it was drawn."""

    points: Stroke
    brush: Brush = Brush()  # noqa: RUF009 (it is a tuple)
    widths: NDArray[np.float64] | None = None  # of each step, if they follow the pressure


def as_strokes(strokes: Iterable[ArrayLike]) -> tuple[Stroke, ...]:
    """Return read-only copies of the strokes that hold any points."""
    arrays = [np.array(stroke, dtype=np.float64) for stroke in strokes]
    for array in arrays:
        array.flags.writeable = False
    return tuple(array for array in arrays if array.size)


@dataclass(frozen=True, eq=False)
class Character:
    """The ink of one cell. No strokes make a space.

    With a `cell_size`, points are relative to the top left corner of a square cell of that side.
    """

    strokes: tuple[Stroke, ...]
    cell_size: float | None = None

    @classmethod
    def of(cls, strokes: Iterable[ArrayLike], cell_size: float | None = None) -> "Character":
        return cls(as_strokes(strokes), cell_size)

    @property
    def points(self) -> NDArray[np.float64]:
        """Every `x, y` in writing order. Grapheme splits count along these."""
        return np.concatenate([stroke[:, :2] for stroke in self.strokes] or [np.empty((0, 2))])


@dataclass(frozen=True, eq=False)
class Grid:
    """A run of cells, one character in each."""

    cells: tuple[Character, ...]
    label: str | None = None


class CleanStroke(NamedTuple):
    """A stroke as the writer meant it, and the numbers of the given strokes that it stands for."""

    points: Stroke
    """Those of its parts, end to end, though perhaps turned and moved."""
    parts: tuple[int, ...]
    """More than one where the pen skipped."""
    retraces: tuple[int, ...] = ()

    @classmethod
    def as_given(cls, strokes: Iterable[Stroke]) -> list["CleanStroke"]:
        return [cls(stroke, (number,)) for number, stroke in enumerate(strokes)]


@dataclass(frozen=True, eq=False)
class FreeLine:
    """One line of writing, not yet cut into characters."""

    strokes: tuple[Stroke, ...]
    label: str | None = None
    writing: tuple[CleanStroke, ...] | None = None
    """What is to be read of the strokes, upright and in one row, if its page has shown that."""
    overlaid: bool = False
    """Whether its characters were written one over another, on one spot."""


Record = Grid | FreeLine
