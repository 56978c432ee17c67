"""Text line grouping: by the order of writing first, and then by agglomerative clustering.

What was written in one go along one course is a line, at any slope and whatever stands beside
it. Such runs are then merged, best fit first, which puts back the words and strokes added later.
Distances here are in line heights.
"""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from sortedcontainers import SortedKeyList

from recognizer.ink.layout.clumps import Clump
from recognizer.ink.layout.geometry import Geometry

_NEAR = 4  # clumps on either side of a place that give the course there
_STIFFNESS = 1.5  # how much evidence a slope needs: the ridge penalty of its regression
_OFF_COURSE = 0.62  # how far apart the middles of two parts of a line may be
_STRAY = 1.0  # and that of a dot or comma from its line's
_BEND = 0.12  # more for each line height of gap, up to _WIDEST_GAP
_WIDEST_GAP = 2.5  # within a line, unless the pen went straight on
_FAR_OFF_COURSE = 0.5  # across a wider gap
_UNLIKE = 1.4  # a note that is so much smaller or larger is not part of the line beside it
_OUTSIZED = 2.1
_SPECK = 0.15  # sizes; a lower clump, far from any line, is a stray tap or underlines print


class Course(NamedTuple):
    """A line at one place."""

    middle: float
    height: float
    slope: float


class LineGroup:
    def __init__(self, clump: Clump) -> None:
        self.clumps = SortedKeyList(key=lambda clump: clump.centre)
        self._full = SortedKeyList(key=lambda clump: clump.centre)
        self.left, self.right = math.inf, -math.inf
        self.add(clump)

    @property
    def is_slight(self) -> bool:
        return not self._full

    @property
    def strokes(self) -> list[int]:
        return sorted(index for clump in self.clumps for index in clump.strokes)

    def add(self, clump: Clump) -> None:
        self.clumps.add(clump)
        if not clump.is_slight:
            self._full.add(clump)
        self.left, self.right = min(self.left, clump.left), max(self.right, clump.right)

    def course(self, x: float) -> Course:
        """Fit a straight line to the clumps nearest `x`, and follow it a little way past them."""
        near = _nearest(self._full or self.clumps, x, _NEAR)
        heights = sorted(max(clump.height, clump.size) for clump in near)
        height = heights[2 * len(heights) // 3]
        centre, middle = fmean(c.centre for c in near), fmean(c.middle for c in near)
        spread = sum((c.centre - centre) ** 2 for c in near) + _STIFFNESS * height**2
        slope = sum((c.centre - centre) * (c.middle - middle) for c in near) / spread
        x = min(max(x, self.left - _WIDEST_GAP * height), self.right + _WIDEST_GAP * height)
        return Course(middle + slope * (x - centre), height, slope)

    def covers(self, clump: Clump) -> bool:
        """Whether it has a whole character where `clump` stands, or straight above or below."""
        return any(
            min(other.right, clump.right) - max(other.left, clump.left)
            > 0.5 * (clump.right - clump.left)
            for other in _nearest(self._full, clump.centre, 1)
        )


def group_into_lines(clumps: Sequence[Clump], ink: Geometry) -> list[LineGroup]:
    runs = list(_runs(clumps))
    if drawn := {clump for line in runs for clump in line.clumps if _is_outsized(clump, line)}:
        clumps = [clump for clump in clumps if clump not in drawn] or clumps
        runs = list(_runs(clumps))
    line_of = {clump: line for line in runs for clump in line.clumps}
    pairs = [
        (misfit, one, other)
        for one, other in _neighbours(clumps, line_of, ink)
        if (misfit := _misfit(line_of[one], line_of[other], one, other)) < 2
    ]
    for _, one, other in sorted(pairs, key=lambda pair: pair[0]):
        small, large = sorted((line_of[one], line_of[other]), key=lambda line: len(line.clumps))
        if small is not large and _misfit(line_of[one], line_of[other], one, other) < 1:
            for clump in small.clumps:
                large.add(clump)
                line_of[clump] = large
    lines = list(dict.fromkeys(line_of.values()))
    return [line for line in lines if not _is_speck(line) and not _is_dash(line)] or lines


def _runs(clumps: Sequence[Clump]) -> Iterator[LineGroup]:
    line = LineGroup(clumps[0])
    for clump in clumps[1:]:
        if _runs_on(line, clump):
            line.add(clump)
        else:
            yield line
            line = LineGroup(clump)
    yield line


def _runs_on(line: LineGroup, clump: Clump) -> bool:
    course = line.course(clump.centre)
    height = max(course.height, clump.height)
    gap = (clump.left - line.right) / height
    offset = abs(clump.middle - course.middle) / height
    if clump.left < line.right - 1.5 * height:
        return False  # the pen went back, to the next line or to add something
    if gap > _WIDEST_GAP or clump.is_dash or _is_dash(line):
        return offset < _FAR_OFF_COURSE
    return offset < (_STRAY if clump.is_slight or line.is_slight else _OFF_COURSE) + _BEND * gap


def _neighbours(
    clumps: Sequence[Clump], line_of: dict[Clump, LineGroup], ink: Geometry
) -> Iterator[tuple[Clump, Clump]]:
    """Pair each end of each run with the nearest clump of every other run around it."""
    owners = {index: clump for clump in clumps for index in clump.strokes}
    for line in dict.fromkeys(line_of.values()):
        for end in dict.fromkeys((line.clumps[0], line.clumps[-1])):
            height = max(line.course(end.centre).height, 1.6 * end.size)
            reach = (_WIDEST_GAP + 0.5) * height
            low, high = (
                (end.left - reach, end.top - height),
                (end.right + reach, end.bottom + height),
            )
            around = dict.fromkeys(filter(None, map(owners.get, ink.within(low, high).tolist())))
            farthest_first = sorted(around, key=lambda c: -abs(c.centre - end.centre))
            nearest = {line_of[clump]: clump for clump in farthest_first}
            others = [clump for other, clump in nearest.items() if other is not line]
            yield from ((end, clump) for clump in others[-8:])


def _misfit(one: LineGroup, other: LineGroup, end: Clump, near: Clump) -> float:
    """How badly two lines fit together where two of their clumps meet; under 1 is well enough."""
    x = (end.centre + near.centre) / 2
    gap = max(one.left - other.right, other.left - one.right)
    if gap < 0:
        x = end.centre
    first, second = one.course(x), other.course(x)
    offset, height = abs(first.middle - second.middle), max(first.height, second.height)
    if min(len(one.clumps), len(other.clumps)) > 1 and not (one.is_slight or other.is_slight):
        height = min(height, _UNLIKE * min(first.height, second.height))
    if gap > _WIDEST_GAP * height:
        return math.inf
    apart = max(gap / height, 0)
    if any(map(_is_dash, (one, other))):  # over or under a line, it underlines something else
        return offset / height / _FAR_OFF_COURSE + 0.15 * apart
    if one.is_slight or other.is_slight:
        return offset / height / _STRAY + 0.15 * apart
    if apart > 1 and max(first.height, second.height) > _UNLIKE * min(first.height, second.height):
        return math.inf
    if _is_outsized(end, other) or _is_outsized(near, one):
        return math.inf
    # Characters of one line do not stand on each other, though a stroke may be added to one.
    smaller, larger = sorted((one, other), key=lambda line: len(line.clumps))
    stacked = sum(map(larger.covers, _nearest(smaller.clumps, x, 2))) > 1
    return offset / height / (_OFF_COURSE / 2 if stacked else _OFF_COURSE) + 0.1 * apart


def _nearest(clumps: SortedKeyList, x: float, count: int) -> list[Clump]:
    place = clumps.bisect_key_left(x)
    return clumps[max(place - count, 0) : place + count]


def _is_outsized(clump: Clump, line: LineGroup) -> bool:
    """Whether it is a brace or a part of a sketch, which would take in every line beside it."""
    limit = _OUTSIZED * max(len(clump.strokes) / 2, 1) ** 0.5  # a fraction has many strokes
    if clump.height < limit * clump.size or len(line.clumps) < 3:
        return False
    return clump.height > limit * line.course(clump.centre).height


def _is_dash(line: LineGroup) -> bool:
    first = line.clumps[0]
    return len(line.clumps) == 1 and first.is_dash


def _is_speck(line: LineGroup) -> bool:
    """Whether it is nothing but dots and dashes."""
    return all(c.height < _SPECK * max(c.size, c.right - c.left) for c in line.clumps)
