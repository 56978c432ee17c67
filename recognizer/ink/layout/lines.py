"""Cutting a page of strokes into lines, in reading order.

The graphemes of a syllable are stacked, so a gap between strokes need not be a gap between
lines. Strokes are therefore first gathered into clumps of about a character, by when and where
they were written. Clumps are then chained from left to right, whenever they were written.

Distances are in *sizes*: the height of the taller strokes nearby, about 0.6 of a syllable.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from sortedcontainers import SortedKeyList

from recognizer.ink.model import FreeLine, Stroke

Floats = NDArray[np.float64]

TALLER = 0.85  # the quantile of stroke heights that is the size
NEIGHBOURS = 20  # strokes on either side that set the size: about four syllables
DRAWING = 5.0  # a stroke this tall, or this long and straight, is a frame, arrow or underline
REACH_ACROSS, REACH_DOWN = 0.9, 0.8  # the widest gaps between strokes of one syllable
TALLEST = 4.5  # of a syllable: one such as 를 has no tall stroke to set the size
SLIGHT = 0.9  # a lower clump is a dot, a dash or a lone grapheme, and steers no line
SPECK = 0.15  # a smaller one, far from any line, is a stray tap
OFF_CENTRE = 1.0  # how far the middle of a clump may be from that of its line
STRAY = 1.5  # and how far that of a slight one, such as a comma
FOLLOWING = 0.35  # how fast a line's middle follows its clumps, for writing that runs uphill
GUTTER, COLUMN_WIDTH, COLUMN_LINES = 4.0, 10.0, 3  # anything less is a table or a list


@dataclass
class _Clump:
    strokes: list[int]
    left: float
    top: float
    right: float
    bottom: float
    size: float

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def take(self, other: "_Clump") -> None:
        self.strokes += other.strokes
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.top, self.bottom = min(self.top, other.top), max(self.bottom, other.bottom)


@dataclass(eq=False)
class _Line:
    middle: float
    """At its right end."""
    clumps: list[_Clump] = field(default_factory=list)

    @cached_property
    def course(self) -> tuple[Floats, Floats]:
        """The x and y of its middle, once it is chained."""
        return np.array([c.left for c in self.clumps]), np.array([c.middle for c in self.clumps])

    @cached_property
    def level(self) -> float:
        return float(np.median(self.course[1]))

    def distance(self, clump: _Clump) -> float:
        return abs(float(np.interp(clump.left, *self.course)) - clump.middle)


def cut_into_lines(strokes: Sequence[Stroke]) -> list[FreeLine]:
    """Within a line, strokes keep the order in which they were written."""
    if not strokes:
        return []
    lines = [line for column in _columns(_clumps(_writing(strokes))) for line in _lines(column)]
    members = (sorted(i for clump in line.clumps for i in clump.strokes) for line in lines)
    return [FreeLine(tuple(strokes[i] for i in indices)) for indices in members]


def _writing(strokes: Sequence[Stroke]) -> Iterator[_Clump]:
    """Yield each stroke that is not a drawing, as a clump of its own."""
    boxes = np.array([[*s[:, :2].min(axis=0), *s[:, :2].max(axis=0)] for s in strokes])
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T
    sizes = _sizes(widths, heights)
    for index, (box, size) in enumerate(zip(boxes.tolist(), sizes.tolist(), strict=True)):
        underline = widths[index] > DRAWING * size and _is_straight(strokes[index])
        if not underline and heights[index] <= DRAWING * size:
            left, top, right, bottom = box
            yield _Clump([index], left, top, right, bottom, size)


def _sizes(widths: Floats, heights: Floats) -> Floats:
    # Flat strokes count by their width, or 으 and 그 would seem tiny. A cursive word's does not.
    flat = heights < 0.3 * widths
    extents = np.where(flat, np.maximum(heights, 0.6 * widths), heights)
    overall = float(np.quantile(extents, TALLER)) or float(extents.max()) or 1.0
    if len(extents) <= 2 * NEIGHBOURS:
        return np.full(len(extents), overall)
    nearby = np.quantile(sliding_window_view(extents, 2 * NEIGHBOURS + 1), TALLER, axis=1)
    return np.maximum(np.pad(nearby, NEIGHBOURS, mode="edge"), overall / 2)


def _is_straight(stroke: Stroke) -> bool:
    length = np.linalg.norm(np.diff(stroke[:, :2], axis=0), axis=1).sum()
    return bool(length < 1.1 * np.linalg.norm(stroke[-1, :2] - stroke[0, :2]))


def _clumps(strokes: Iterator[_Clump]) -> list[_Clump]:
    clumps: list[_Clump] = []
    recent: deque[tuple[float, float]] = deque(maxlen=2)  # the last may be only the tick of ㅏ
    for stroke in strokes:
        gaps = (max(stroke.left - right, left - stroke.right) for left, right in recent)
        across = min(gaps, default=0.0)
        recent.append((stroke.left, stroke.right))
        if clumps and across < REACH_ACROSS * stroke.size and _continues(clumps[-1], stroke):
            clumps[-1].take(stroke)
        else:
            clumps.append(stroke)
    return clumps


def _continues(clump: _Clump, stroke: _Clump) -> bool:
    down = max(stroke.top - clump.bottom, clump.top - stroke.bottom)
    height = max(clump.bottom, stroke.bottom) - min(clump.top, stroke.top)
    starts_next = stroke.left > clump.right > clump.left + stroke.size
    return down < REACH_DOWN * stroke.size and height < TALLEST * stroke.size and not starts_next


def _columns(clumps: list[_Clump]) -> list[list[_Clump]]:
    """Part the page at gutters that run its whole height, if every part is a column of text."""
    columns: list[list[_Clump]] = []
    right = -np.inf
    for clump in sorted(clumps, key=lambda clump: clump.left):
        if clump.left - right > GUTTER * clump.size:
            columns.append([])
        columns[-1].append(clump)
        right = max(right, clump.right)
    if len(columns) > 1 and not all(map(_is_column, columns)):
        return [[clump for column in columns for clump in column]]
    return columns


def _is_column(clumps: list[_Clump]) -> bool:
    wide = clumps[-1].right - clumps[0].left > COLUMN_WIDTH * clumps[0].size
    return wide and len(_lines(clumps)) >= COLUMN_LINES


def _lines(clumps: list[_Clump]) -> list[_Line]:
    """Chain the full-height clumps, then give each slight one to the line that passes nearest."""
    slight = [clump.height < SLIGHT * clump.size for clump in clumps]
    full = [clump for clump, is_slight in zip(clumps, slight, strict=True) if not is_slight]
    lines = SortedKeyList(_chain(full), key=lambda line: line.level)
    strays = []
    for clump in (clump for clump, is_slight in zip(clumps, slight, strict=True) if is_slight):
        nearest = min(
            _around(lines, clump.middle, 3), key=lambda line: line.distance(clump), default=None
        )
        if nearest and nearest.distance(clump) < STRAY * clump.size:
            nearest.clumps.append(clump)
        elif not lines or max(clump.height, clump.right - clump.left) > SPECK * clump.size:
            strays.append(clump)
    return sorted([*lines, *_chain(strays)], key=lambda line: line.level)


def _chain(clumps: list[_Clump]) -> list[_Line]:
    """Take clumps from left to right; each extends the line that ends level with it."""
    lines = SortedKeyList(key=lambda line: line.middle)
    for clump in clumps:
        line = min(
            _around(lines, clump.middle, 1),
            key=lambda line: abs(line.middle - clump.middle),
            default=None,
        )
        reach = max(OFF_CENTRE * clump.size, clump.height / 2)
        if line and abs(line.middle - clump.middle) < reach:
            lines.remove(line)
            line.middle += FOLLOWING * (clump.middle - line.middle)
        else:
            line = _Line(clump.middle)
        line.clumps.append(clump)
        lines.add(line)
    return list(lines)


def _around(lines: SortedKeyList, height: float, count: int) -> list[_Line]:
    place = lines.bisect_key_left(height)
    return lines[max(place - count, 0) : place + count]
