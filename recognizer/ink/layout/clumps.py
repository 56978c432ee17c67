"""Gathering strokes into clumps of about a character, by when and where they were written.

The graphemes of a syllable are stacked, so a gap between strokes need not be a gap between lines.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from recognizer.ink.layout.geometry import Flags, Geometry

_REACH_ACROSS, _REACH_DOWN = 0.9, 0.8  # the widest gaps between strokes of one syllable
_TALLEST = 4.5  # of a syllable: one such as 를 has no tall stroke to set the size
_RETURN = 2.2  # heights of a clump; the pen goes less far back for a final consonant
_SLIGHT, _SLIGHT_INK = 0.9, 3.0
_DIGIT = 0.72  # the lowest
_ROW = 12  # strokes that show whether it is one of digits
_SPREAD = 5.0  # standard deviations of y in the height of a syllable, with some to spare


@dataclass(eq=False)
class Clump:
    """Its middle and height go by where most of its ink is, and little by loops and tails."""

    strokes: list[int]
    left: float
    top: float
    right: float
    bottom: float
    size: float
    length: float
    middle: float
    variance: float

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def height(self) -> float:
        return min(self.bottom - self.top, _SPREAD * self.variance**0.5)

    @property
    def is_slight(self) -> bool:
        """A dot, a dash or a lone grapheme, which says little of where its line runs."""
        is_word = self.length > _SLIGHT_INK * self.size and self.height > 0.3 * self.size
        return self.height < _SLIGHT * self.size and not is_word

    @property
    def is_dash(self) -> bool:
        """One that is longer than an underscore."""
        return self.is_slight and self.right - self.left > max(1.5 * self.size, 3 * self.height)

    def take(self, other: "Clump") -> None:
        self.strokes += other.strokes
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.top, self.bottom = min(self.top, other.top), max(self.bottom, other.bottom)
        self.length += other.length
        share, offset = other.length / (self.length or 1), other.middle - self.middle
        self.middle += share * offset
        self.variance += share * (other.variance - self.variance + (1 - share) * offset**2)


def find_clumps(ink: Geometry) -> list[Clump]:
    """Return them in the order of writing."""
    clumps: list[Clump] = []
    recent: deque[tuple[float, float]] = deque(maxlen=2)  # the last may be only the tick of ㅏ
    columns = *ink.lows.T, *ink.highs.T, ink.sizes, ink.lengths, *ink.measure_levels()
    row_starts = set(_find_row_starts(ink))
    for index, measures in enumerate(zip(*(each.tolist() for each in columns), strict=True)):
        stroke = Clump([index], *measures)
        across = min((max(stroke.left - b, a - stroke.right) for a, b in recent), default=0.0)
        recent.append((stroke.left, stroke.right))
        is_near = across < _REACH_ACROSS * stroke.size and index not in row_starts
        if clumps and is_near and _continues(clumps[-1], stroke):
            clumps[-1].take(stroke)
        else:
            clumps.append(stroke)
    return clumps


def _continues(clump: Clump, stroke: Clump) -> bool:
    down = max(stroke.top - clump.bottom, clump.top - stroke.bottom)
    height = max(clump.bottom, stroke.bottom) - min(clump.top, stroke.top)
    starts_next = stroke.left > clump.right > clump.left + stroke.size
    is_lower = stroke.middle - clump.middle > 0.6 * clump.height
    went_back = clump.right - stroke.left > _RETURN * max(clump.height, stroke.size)
    if starts_next or (is_lower and went_back and not clump.is_slight):
        return False
    return down < _REACH_DOWN * stroke.size and height < _TALLEST * stroke.size


def _find_row_starts(ink: Geometry) -> Iterator[int]:
    """Yield the strokes with which the pen goes down from one number to another in a column.

    Digits stand side by side, each as high as the writing is large. A consonant is lower than the
    vowel beside it, and a final is lower still.
    """
    is_tall = (ink.heights > _DIGIT * ink.sizes) & (ink.widths < 1.1 * ink.heights)
    tall = np.flatnonzero(is_tall)
    drops = ink.lows[tall[1:], 1] - ink.highs[tall[:-1], 1] > 0.12 * ink.sizes[tall[1:]]
    for at in np.flatnonzero(drops).tolist():
        last, first = tall[at : at + 2].tolist()
        white = (ink.highs[last, 1] + ink.lows[first, 1]) / 2
        start = next(n for n in range(last + 1, first + 1) if ink.centres[n, 1] > white)
        above = _count_digits(ink, is_tall, range(start - 1, max(start - _ROW, -1), -1), last)
        below = _count_digits(ink, is_tall, range(start, min(start + _ROW, len(ink))), first)
        gap = (ink.lows[first, 1] - ink.highs[last, 1]) / ink.heights[[first, last]].max()
        if min(above, below) >= (1 if gap > 0.5 else 2):
            yield start


def _count_digits(ink: Geometry, is_tall: Flags, strokes: range, digit: int) -> int:
    """Count the tall strokes level with a digit, unless much else is in their row."""
    reach = 0.7 * ink.heights[digit]
    row = list(takewhile(lambda n: abs(ink.centres[n, 1] - ink.centres[digit, 1]) < reach, strokes))
    is_digit = is_tall[row] & (abs(ink.centres[row, 1] - ink.centres[digit, 1]) < 0.3 * reach)
    lengths = ink.lengths[row]
    return int(is_digit.sum()) if lengths[is_digit].sum() > 0.75 * lengths.sum() else 0
