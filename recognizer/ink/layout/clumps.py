"""Gathering strokes into clumps of about a character, by when and where they were written.

The graphemes of a syllable are stacked, so a gap between strokes need not be a gap between lines.
"""

from collections import deque
from dataclasses import dataclass

from recognizer.ink.layout.geometry import Geometry

_REACH_ACROSS, _REACH_DOWN = 0.9, 0.8  # the widest gaps between strokes of one syllable
_TALLEST = 4.5  # of a syllable: one such as 를 has no tall stroke to set the size
_SLIGHT = 0.9


@dataclass(eq=False)
class Clump:
    strokes: list[int]
    left: float
    top: float
    right: float
    bottom: float
    size: float

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def is_slight(self) -> bool:
        """A dot, a dash or a lone grapheme, which says little of where its line runs."""
        return self.height < _SLIGHT * self.size

    def take(self, other: "Clump") -> None:
        self.strokes += other.strokes
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.top, self.bottom = min(self.top, other.top), max(self.bottom, other.bottom)


def find_clumps(ink: Geometry) -> list[Clump]:
    """Return them in the order of writing."""
    clumps: list[Clump] = []
    recent: deque[tuple[float, float]] = deque(maxlen=2)  # the last may be only the tick of ㅏ
    measures = zip(ink.lows.tolist(), ink.highs.tolist(), ink.sizes.tolist(), strict=True)
    for index, ((left, top), (right, bottom), size) in enumerate(measures):
        stroke = Clump([index], left, top, right, bottom, size)
        across = min((max(left - end, start - right) for start, end in recent), default=0.0)
        recent.append((left, right))
        if clumps and across < _REACH_ACROSS * size and _continues(clumps[-1], stroke):
            clumps[-1].take(stroke)
        else:
            clumps.append(stroke)
    return clumps


def _continues(clump: Clump, stroke: Clump) -> bool:
    down = max(stroke.top - clump.bottom, clump.top - stroke.bottom)
    height = max(clump.bottom, stroke.bottom) - min(clump.top, stroke.top)
    starts_next = stroke.left > clump.right > clump.left + stroke.size
    return down < _REACH_DOWN * stroke.size and height < _TALLEST * stroke.size and not starts_next
