"""Ink as immutable values, safe to hand from one thread to another."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Stroke = NDArray[np.float64]
"""One or more rows of `x, y` or `x, y, milliseconds`; y points down, in any unit."""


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


@dataclass(frozen=True, eq=False)
class FreeLine:
    """One line of writing, not yet cut into characters."""

    strokes: tuple[Stroke, ...]
    label: str | None = None


Record = Grid | FreeLine
