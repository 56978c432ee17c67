"""Cutting a page of strokes into lines of writing, in reading order: all the stages in one call."""

import math
from collections.abc import Sequence

from recognizer.errors import ErrorKind, InputError
from recognizer.ink.layout.clumps import Clump, find_clumps
from recognizer.ink.layout.geometry import Geometry
from recognizer.ink.layout.grouping import LineGroup, group_into_lines
from recognizer.ink.layout.marks import without_marks
from recognizer.ink.layout.reading_order import in_blocks
from recognizer.ink.model import FreeLine, Stroke

MAX_PAGE_STROKES = 100_000  # fifty dense pages

_GUTTER, _COLUMN_WIDTH, _COLUMN_LINES = 4.0, 10.0, 3  # anything less is a table or a list


def cut_into_lines(strokes: Sequence[Stroke]) -> list[FreeLine]:
    """Within a line, strokes keep the order in which they were written. Marks are left out."""
    return [line for block in cut_into_blocks(strokes) for line in block]


def cut_into_blocks(strokes: Sequence[Stroke]) -> list[list[FreeLine]]:
    """The same lines, in paragraphs."""
    check_page(len(strokes))
    if not (writing := without_marks(strokes)):
        return []
    ink = Geometry(writing)
    return [
        [FreeLine(tuple(writing[index] for index in line.strokes)) for line in block]
        for block in in_blocks(_lines(find_clumps(ink), ink))
    ]


def check_page(strokes: int) -> None:
    if strokes > MAX_PAGE_STROKES:
        cause = f"it holds more than the limit of {MAX_PAGE_STROKES:,} strokes on one page"
        raise InputError(cause, ErrorKind.TOO_LARGE)


def _lines(clumps: list[Clump], ink: Geometry) -> list[LineGroup]:
    """No line crosses a gutter between columns of text, even if it was written straight across."""
    parts = _parted_at_gutters(clumps)
    if len(parts) > 1 and all(map(_is_wide, parts)):
        in_order = (sorted(part, key=lambda clump: clump.strokes[0]) for part in parts)
        columns = [group_into_lines(part, ink) for part in in_order]
        if min(map(len, columns)) >= _COLUMN_LINES:
            return [line for column in columns for line in column]
    return group_into_lines(clumps, ink)


def _parted_at_gutters(clumps: list[Clump]) -> list[list[Clump]]:
    parts: list[list[Clump]] = []
    right = -math.inf
    for clump in sorted(clumps, key=lambda clump: clump.left):
        if clump.left - right > _GUTTER * clump.size:
            parts.append([])
        parts[-1].append(clump)
        right = max(right, clump.right)
    return parts


def _is_wide(clumps: list[Clump]) -> bool:
    return clumps[-1].right - clumps[0].left > _COLUMN_WIDTH * clumps[0].size
