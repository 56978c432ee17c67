"""Reading order by recursive XY cut: columns one after the other, but a table row by row."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from recognizer.ink.layout.grouping import LineGroup

_GUTTER = 0.8  # line heights
_COLUMN_WIDTH = 6.0  # line heights; what is narrower, and in rows, is a table or a list
_PARAGRAPH = 3.0  # line heights from the middle of one line to that of the next


class _Placed(NamedTuple):
    line: LineGroup
    level: float
    """Its middle, once the page's slope is taken out."""
    height: float


def in_blocks(lines: Sequence[LineGroup]) -> list[list[LineGroup]]:
    """Return paragraphs, notes and tables in reading order."""
    centres = [(line.left + line.right) / 2 for line in lines]
    courses = [line.course(x) for line, x in zip(lines, centres, strict=True)]
    slope = median(c.slope for c, line in zip(courses, lines, strict=True) for _ in line.clumps)
    placed = [
        _Placed(line, course.middle - slope * x, course.height)
        for line, course, x in zip(lines, courses, centres, strict=True)
    ]
    ordered: list[_Placed] = []
    pending = [placed]
    while pending:
        region = pending.pop()
        parts = _columns(region) or _bands(region)
        pending += reversed(parts)
        if not parts:
            ordered += sorted(region, key=lambda item: item.line.left)
    blocks = [[ordered[0].line]]
    for before, item in pairwise(ordered):
        if not -0.5 < (item.level - before.level) / max(item.height, before.height) < _PARAGRAPH:
            blocks.append([])
        blocks[-1].append(item.line)
    return blocks


def _columns(region: list[_Placed]) -> list[list[_Placed]]:
    columns: list[list[_Placed]] = []
    right = -float("inf")
    for item in sorted(region, key=lambda item: item.line.left):
        if item.line.left - right > _GUTTER * item.height:
            columns.append([])
        columns[-1].append(item)
        right = max(right, item.line.right)
    if len(columns) < 2:
        return []
    levels = [[item.level for item in column] for column in columns]
    is_staircase = any(max(a) < min(b) or max(b) < min(a) for a, b in pairwise(levels))
    return [] if is_staircase or _is_table(columns) else columns


def _is_table(columns: list[list[_Placed]]) -> bool:
    """Whether short entries at the left each have something level with them to the right."""
    first = columns[0]
    if median((i.line.right - i.line.left) / i.height for i in first) > _COLUMN_WIDTH:
        return False
    rows = sorted((i.level, i.height, c is first) for c in columns[:2] for i in c)
    paired = sum(b[0] - a[0] < 0.5 * a[1] and a[2] != b[2] for a, b in pairwise(rows))
    return paired > 0.6 * len(first)


def _bands(region: list[_Placed]) -> list[list[_Placed]]:
    """Cut at the widest gaps between lines, so that a note stays with the lines beside it."""
    region = sorted(region, key=lambda item: item.level)
    gaps = [
        b.level - a.level if b.level - a.level > 0.45 * min(a.height, b.height) else 0
        for a, b in pairwise(region)
    ]
    widest = max(gaps, default=0)
    cuts = [index for index, gap in enumerate(gaps, 1) if gap > 0.8 * widest]
    return [region[a:b] for a, b in pairwise([0, *cuts, len(region)])] if cuts else []
