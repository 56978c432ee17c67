"""What every reader refuses: impossible points, and more ink or pixels than any page has."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike

from recognizer.errors import ErrorKind, FileError, InputError
from recognizer.files import MEGABYTE
from recognizer.ink.model import FreeLine, Grid, Record, Stroke

# A dense page holds 2,000 strokes and 80,000 points, so these admit a notebook of 100 such pages
# and still fit in 2 GB of memory.
MAX_BYTES = 256 * MEGABYTE
MAX_POINTS = 10_000_000
MAX_STROKES = 500_000
# A line or a cell is read whole, at up to 160 KB a stroke. This many are 700 syllables.
MAX_LINE_STROKES = 5_000
MAX_NESTING = 100  # Office nests its groups about ten deep
MAX_COORDINATE = 1e15  # room for any unit and for epoch milliseconds; squares cannot overflow
MAX_LENGTH = 1e6  # points; of a side of a page, and of a brush
MAX_TYPED = 1_000_000  # characters
MAX_FAULTS = 1000  # a file with more bad records is not worth listing
MAX_PAGES = 10_000
MAX_PIXELS = 150_000_000  # A4 at 1200 dpi, or A2 at 600
MAX_SIDE = 65_500  # JPEG's own limit

_KEPT_PIXELS = 36_000_000  # A4 at 600 dpi; a larger page is reduced, as no text needs more
_KEPT_SIDE = 30_000  # OpenCV warps nothing over 32,767 pixels long

LEFT_OUT = FreeLine(())
"""Stands where a bad record was, so that the others keep their places."""


class Malformed(InputError):
    """Content that cannot be read."""

    def at(self, place: str) -> "Malformed":
        return Malformed(f"{place}: {self}", self.kind)


class Faults:
    """The bad records of a file. Past `limit` of them, the first refuses the whole file."""

    def __init__(self, limit: int = MAX_FAULTS) -> None:
        self.found: list[Malformed] = []
        self._limit = limit

    @contextmanager
    def noting(self, place: str | Callable[[], str]) -> Iterator[None]:
        """Note what is malformed in the block, and go on after it. Too much ink still refuses."""
        try:
            yield
        except Malformed as error:
            placed = error.at(place if isinstance(place, str) else place())
            if error.kind is ErrorKind.TOO_LARGE:
                raise placed from error
            self.found.append(placed)
            if len(self.found) > self._limit:
                raise self.found[0] from error


@contextmanager
def decoding(what: str) -> Iterator[None]:
    """Libraries meet damage with every kind of exception."""
    try:
        yield
    except (InputError, FileError, MemoryError):
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.strerror:
            raise
        raise Malformed(f"the {what} is damaged or cut short ({str(error).strip()})") from error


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


def check_lines(records: Iterable[Record]) -> None:
    for record in records:
        for ink in record.cells if isinstance(record, Grid) else [record]:
            check_amount(len(ink.strokes), MAX_LINE_STROKES, "strokes in one line or cell")


def check_pages(count: int) -> int:
    if count > MAX_PAGES:
        raise Malformed(f"it has more pages than the limit of {MAX_PAGES:,}", ErrorKind.TOO_LARGE)
    return count


def check_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS or max(width, height) > MAX_SIDE:
        raise Malformed(
            f"the image is {width:,} x {height:,} pixels, over the limit of"
            f" {MAX_PIXELS // 10**6} megapixels or {MAX_SIDE:,} to a side",
            ErrorKind.TOO_LARGE,
        )


def largest_scale(width: float, height: float) -> float:
    """The scale at which a page is as large as we keep one."""
    return min(math.sqrt(_KEPT_PIXELS / (width * height)), _KEPT_SIDE / max(width, height))


def number_in(text: str | None, default: float) -> float:
    """Return the number that an attribute holds, unless it is missing or out of range."""
    try:
        number = float(text or default)
    except ValueError:
        return default
    return number if abs(number) <= MAX_COORDINATE else default


class Tally:
    """Counts ink as it is used, since a short file can refer to one stroke over and over."""

    def __init__(self) -> None:
        self._strokes = self._points = self._typed = 0

    def add(self, points: int) -> None:
        self._strokes += 1
        self._points += points
        check_extent(self._strokes, self._points)

    def add_typed(self, characters: int) -> None:
        self._typed += characters
        check_amount(self._typed, MAX_TYPED, "typed characters")
