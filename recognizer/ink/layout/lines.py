"""Cutting a page of strokes into lines of writing, in reading order: all the stages in one call."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recognizer.errors import ErrorKind, InputError
from recognizer.ink.layout.cleaning import UprightInk, mend_and_orient
from recognizer.ink.layout.clumps import Clump, find_clumps
from recognizer.ink.layout.geometry import Geometry, turn_upright
from recognizer.ink.layout.grouping import LineGroup, group_into_lines
from recognizer.ink.layout.kinds import StrokeKind
from recognizer.ink.layout.reading_order import in_blocks
from recognizer.ink.model import CleanStroke, FreeLine, Stroke

MAX_PAGE_STROKES = 100_000  # fifty dense pages

_GUTTER, _COLUMN_WIDTH, _COLUMN_LINES = 4.0, 10.0, 3  # anything less is a table or a list
_STEEP = 45  # degrees; a line that is turned further from the rest is a note, and is read last


class TextLine(NamedTuple):
    ink: FreeLine
    """Its strokes are the page's own arrays, in the order of writing, with carets and retraces."""
    numbers: tuple[int, ...]
    """Which of the page's strokes those are."""
    degrees: int
    """Roughly the way it runs: clockwise, from left to right."""


class PageLayout(NamedTuple):
    blocks: list[list[TextLine]]
    """Paragraphs, notes and tables, in reading order."""
    kinds: list[StrokeKind]
    """What became of each stroke. Those of writing, retraces and carets are in exactly one line."""


def cut_into_lines(
    strokes: Sequence[Stroke], told: Sequence[StrokeKind | None] = ()
) -> list[FreeLine]:
    return [line.ink for block in find_layout(strokes, told).blocks for line in block]


def find_layout(strokes: Sequence[Stroke], told: Sequence[StrokeKind | None] = ()) -> PageLayout:
    """`told` has the kind of each stroke of which the user has said what it is."""
    check_page(len(strokes))
    kinds = [kind or StrokeKind.WRITING for kind in told or [None] * len(strokes)]
    if not (numbers := [n for n, kind in enumerate(kinds) if kind is StrokeKind.WRITING]):
        return PageLayout([], kinds)
    mended, main, directions = mend_and_orient([strokes[number] for number in numbers])
    mended = _renumbered(mended, numbers)
    writing = {number for number, kind in enumerate(told) if kind is StrokeKind.WRITING}
    texts: dict[LineGroup, TextLine] = {}
    bodies: dict[int, list[LineGroup]] = {main: []}
    for degrees in np.unique(directions).tolist():
        own = [mended[index] for index in np.flatnonzero(directions == degrees)]
        ink = UprightInk(own, degrees, writing)
        turn = (degrees - main + 180) % 360 - 180
        for line, members in _find_lines(ink):
            if not (row := ink.lay_in_row(members)):
                continue
            carets = [ink.strokes[n] for each in ink.find_added(members) for n in each.caret]
            placed = _carried(line, -turn) if 0 < abs(turn) <= _STEEP else line
            bodies.setdefault(main if abs(turn) <= _STEEP else degrees, []).append(placed)
            texts[placed] = _text_line(strokes, row, carets, degrees)
        for stroke, kind in zip(ink.strokes, ink.kinds.tolist(), strict=True):
            _set_kind(kinds, stroke, StrokeKind(kind))
    blocks = (block for lines in bodies.values() if lines for block in in_blocks(lines))
    return PageLayout([[texts[line] for line in block] for block in blocks], kinds)


def check_page(strokes: int) -> None:
    if strokes > MAX_PAGE_STROKES:
        cause = f"it holds more than the limit of {MAX_PAGE_STROKES:,} strokes on one page"
        raise InputError(cause, ErrorKind.TOO_LARGE)


def _set_kind(kinds: list[StrokeKind], stroke: CleanStroke, kind: StrokeKind) -> None:
    for number in stroke.parts:
        kinds[number] = kind
    for number in stroke.retraces:
        kinds[number] = StrokeKind.RETRACE if kind is StrokeKind.WRITING else kind


def _renumbered(
    strokes: Sequence[CleanStroke], numbers: Sequence[int] | Mapping[int, int]
) -> list[CleanStroke]:
    new = numbers.__getitem__
    return [CleanStroke(s.points, (*map(new, s.parts),), (*map(new, s.retraces),)) for s in strokes]


def _text_line(
    page: Sequence[Stroke], row: Sequence[CleanStroke], carets: list[CleanStroke], degrees: int
) -> TextLine:
    numbers = sorted(n for stroke in (*row, *carets) for n in stroke.parts + stroke.retraces)
    writing = tuple(_renumbered(row, {number: index for index, number in enumerate(numbers)}))
    return TextLine(FreeLine(tuple(page[n] for n in numbers), None, writing), (*numbers,), degrees)


def _carried(line: LineGroup, degrees: int) -> LineGroup:
    """Return a steep line as if it ran level from where it begins, for the order of reading."""
    start = np.array([[line.left, line.course(line.left).middle]])
    ((across, down),) = (turn_upright(start, degrees) - start).tolist()
    first, *rest = (
        replace(c, left=c.left + across, right=c.right + across, middle=c.middle + down)
        for c in line.clumps
    )
    carried = LineGroup(first)
    for clump in rest:
        carried.add(clump)
    return carried


def _find_lines(ink: UprightInk) -> list[tuple[LineGroup, list[int]]]:
    """Return each with its strokes, and classify those that turn out to be in none."""
    if not (body := ink.body):
        return []
    geometry = ink.geometry
    lines = [(line, line.strokes) for line in _lines(find_clumps(geometry), geometry)]
    kinds = np.where(geometry.is_straight, StrokeKind.RULE, StrokeKind.DRAWING)
    kinds[geometry.lengths < geometry.sizes] = StrokeKind.SPECK
    kinds[[index for _, own in lines for index in own]] = StrokeKind.WRITING
    ink.kinds[body] = np.where(ink.kinds[body], ink.kinds[body], kinds)
    return [(line, [body[index] for index in own]) for line, own in lines]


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
