"""What every reader of ink refuses: impossible points, and more ink than anyone writes."""

import numpy as np
from numpy.typing import ArrayLike

from recognizer.errors import ErrorKind
from recognizer.files import MEGABYTE
from recognizer.ink.model import Stroke

# A dense page holds 2,000 strokes and 80,000 points, so these admit a notebook of 100 such pages
# and still fit in 2 GB of memory.
MAX_BYTES = 256 * MEGABYTE
MAX_POINTS = 10_000_000
MAX_STROKES = 500_000
MAX_NESTING = 100  # Office nests its groups about ten deep
MAX_COORDINATE = 1e15  # room for any unit and for epoch milliseconds; squares cannot overflow


class Malformed(ValueError):
    """Ink that cannot be read, and why. Whoever opened the file adds its name."""

    def __init__(self, cause: str, kind: ErrorKind = ErrorKind.DAMAGED) -> None:
        super().__init__(cause)
        self.kind = kind

    def at(self, place: str) -> "Malformed":
        return Malformed(f"{place}: {self}", self.kind)


def checked_stroke(points: ArrayLike) -> Stroke:
    """Return rows of two or three numbers as a read-only stroke."""
    try:
        stroke = np.array(points, dtype=np.float64)
    except (ValueError, TypeError, OverflowError):
        stroke = np.empty(0)
    if stroke.ndim != 2 or stroke.shape[1] not in (2, 3):
        raise Malformed("a stroke must be a list of [x, y] or [x, y, milliseconds]")
    if not np.abs(stroke).max(initial=0) <= MAX_COORDINATE:
        raise Malformed("a point is missing a number, or holds NaN or a number out of range")
    stroke.flags.writeable = False
    return stroke


def check_amount(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise Malformed(f"it holds more than the limit of {limit:,} {what}", ErrorKind.TOO_LARGE)


def check_extent(strokes: int, points: int) -> None:
    check_amount(strokes, MAX_STROKES, "strokes")
    check_amount(points, MAX_POINTS, "points")


class Tally:
    """Counts ink as it is used, since a short file can refer to one stroke over and over."""

    def __init__(self) -> None:
        self._strokes = self._points = 0

    def add(self, points: int) -> None:
        self._strokes += 1
        self._points += points
        check_extent(self._strokes, self._points)
