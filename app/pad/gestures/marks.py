"""Proofreader's marks: strike out, join, split, insert, and a loop to select.

Each could also be a stroke of a character. What tells them apart is where they lie: across or
between characters that are already written.
"""

from collections.abc import Callable, Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from app.documents.editing import parted
from app.documents.ink import PadStroke
from app.documents.lines import spans
from app.documents.model import CellLine, Place
from app.pad.gestures.geometry import Points, corner, covered, evenly, ink_near, ink_of
from app.pad.paper.layout import PaperLayout
from recognizer.ink.layout.strikes import is_cross, strikes_out

CROOKED = 1.25  # a straight line is no longer than this, against the distance between its ends
WORD = 1.5  # ink that is this much wider than high is more than one character
TALL = 1.4  # a splitting line is this much higher than the writing, which no ㅣ is
POINTED = 0.585  # a wedge fills half of the box around it, and an arc two thirds
SLIP = 0.3  # of a cell: how far a mark may miss the place between two characters
IN_HAND = 0.25  # a stroke this near the character that is being written is part of it
TYPED = (0.2, 0.8)  # where a typed character stands in its cell, across and down


class MarkKind(Enum):
    STRIKE_OUT = auto()
    JOIN = auto()
    SPACE = auto()
    CUT = auto()
    INSERT = auto()
    SELECT = auto()


class Mark(NamedTuple):
    kind: MarkKind
    first: Place
    """The first cell that it takes in; or, if it lies between two, the one before it."""
    last: Place
    x: float = 0.0
    """Where a ruled line's cell is to be cut."""


class _Box(NamedTuple):
    """A character, in cells from the start of its row."""

    place: Place
    left: float
    top: float
    right: float
    bottom: float


class _Row(NamedTuple):
    line: CellLine
    boxes: list[_Box]
    points: Points
    """The stroke, in the same units as the boxes."""

    @property
    def in_band(self) -> bool:
        """Whether the stroke lies among the readings, where nobody writes."""
        return bool(self.points[:, 1].max() < 0.08 and self.points[:, 1].mean() < -0.06)


def mark_of(layout: PaperLayout, stroke: PadStroke, in_hand: Place | None) -> Mark | None:
    """Return the mark that a stroke makes, if any. `in_hand` is the cell being written."""
    points = evenly(stroke[:, :2])
    carries_on = in_hand is not None and _is_near(layout, in_hand, points)
    for row in _rows_under(layout, points):
        readers: list[Callable[[_Row], Mark | None]] = [_struck_word, _struck_ink]
        if not carries_on:
            readers += [_struck_character, _upright, _wedge, _arc]
        if mark := next(filter(None, (read(row) for read in readers)), None):
            return mark
    return _loop(layout, points)


def cross_of(layout: PaperLayout, first: PadStroke, second: PadStroke) -> Mark | None:
    """Return the strike that two strokes make as an X. Neither may be on the paper."""
    pen = [evenly(stroke[:, :2]) for stroke in (first, second)]
    if not is_cross(*(each.astype(float) for each in pen)):
        return None
    for row in _rows_under(layout, np.concatenate(pen)):
        boxes = _spanned(row)
        is_word = len(boxes) > 1 and _width(boxes) > WORD * _height(boxes)  # even a typed one
        if is_word and not row.in_band:
            return Mark(MarkKind.STRIKE_OUT, boxes[0].place, boxes[-1].place)
        if mark := _struck_ink(row, len(pen[0])):
            return mark
    return None


def is_second_pass(strike: PadStroke, stroke: PadStroke) -> bool:
    """Whether a stroke is one more line, or the rest of an X, where a strike has just been."""
    ones, others = (np.sort(each[:, :2], axis=0)[[0, -1]] for each in (strike, stroke))
    shared = min(ones[1, 0], others[1, 0]) - max(ones[0, 0], others[0, 0])
    is_as_wide = shared > 0.65 * max(np.ptp(ones[:, 0]), np.ptp(others[:, 0]))
    is_level = abs(ones[:, 1].mean() - others[:, 1].mean()) < 0.4
    return bool(is_as_wide and is_level and _is_straight(stroke[:, :2]))


def _struck_ink(row: _Row, *lifts: int) -> Mark | None:
    """A slash, a coil or a short line is a strike if it would be one on a page of notes."""
    boxes = _spanned(row)
    writing = [
        evenly(stroke[:, :2]) + np.array([box.left - ink.bounds[0], 0])
        for box in boxes
        if (ink := row.line.cells[box.place.cell].ink)
        for stroke in ink.strokes
    ]
    if writing and strikes_out(np.split(row.points.astype(float), lifts), writing):
        return Mark(MarkKind.STRIKE_OUT, boxes[0].place, boxes[-1].place)
    return None


def _spanned(row: _Row) -> list[_Box]:
    (left, top), (right, bottom) = row.points.min(axis=0), row.points.max(axis=0)
    boxes = [box for box in row.boxes if left < _middle(box) < right]
    is_level = boxes and min(b.top for b in boxes) < (top + bottom) / 2 < max(
        b.bottom for b in boxes
    )
    return boxes if is_level and right - left > 0.3 else []


def _struck_word(row: _Row) -> Mark | None:
    boxes = _crossed(row)
    if row.in_band or not boxes or _width(boxes) < WORD * _height(boxes) or _height(boxes) < 0.2:
        return None
    return Mark(MarkKind.STRIKE_OUT, boxes[0].place, boxes[-1].place)


def _struck_character(row: _Row) -> Mark | None:
    """A line through a reading; or through ink, if it stands out too far to be the bar of a t."""
    if not (boxes := _crossed(row)):
        return None
    left, right = row.points[:, 0].min(), row.points[:, 0].max()
    stands_out = min(boxes[0].left - left, right - boxes[-1].right) > 0.1
    is_long = right - left > (WORD * _height(boxes) if row.line.ruled else 1)
    is_whole = _width(boxes) > 0.5 * _height(boxes) > 0.1
    struck = row.in_band or (stands_out and is_long and is_whole)
    return Mark(MarkKind.STRIKE_OUT, boxes[0].place, boxes[-1].place) if struck else None


def _crossed(row: _Row) -> list[_Box]:
    """Return the characters, or their readings, that a level line runs through."""
    (left, top), (right, bottom) = row.points.min(axis=0), row.points.max(axis=0)
    if not _is_straight(row.points) or right - left < max(0.3, 3 * (bottom - top)):
        return []
    margin = 0.5 if row.in_band else 0.3  # of a character's width, which may stay uncovered
    boxes = [
        box
        for box in row.boxes
        if left <= _between(box.left, box.right, margin)
        and right >= _between(box.right, box.left, margin)
    ]
    if row.in_band or not boxes:
        return boxes
    y, high, low = row.points[:, 1].mean(), min(b.top for b in boxes), max(b.bottom for b in boxes)
    return boxes if _between(high, low, 0.2) < y < _between(high, low, 0.8) else []


def _upright(row: _Row) -> Mark | None:
    """A tall line parts two characters with a space, or cuts in two what was read as one."""
    (left, top), (right, bottom) = row.points.min(axis=0), row.points.max(axis=0)
    x = float(row.points[:, 0].mean())
    near = [box for box in row.boxes if box.left - 1 < x < box.right + 1]
    if not (near and _is_straight(row.points) and bottom - top > 3 * (right - left)):
        return None
    overshoots = top < min(b.top for b in near) and bottom > max(b.bottom for b in near)
    if not overshoots or bottom - top < (max(0.8, TALL * _height(near)) if row.line.ruled else 1):
        return None
    for box in near if row.line.ruled else ():
        inside = _between(box.left, box.right, 0.15) < x < _between(box.right, box.left, 0.15)
        if inside and parted(row.line, box.place.cell, x):
            return Mark(MarkKind.CUT, box.place, box.place, x)
    return _space_at(row, x)


def _wedge(row: _Row) -> Mark | None:
    """∨ between two characters is a space, and ∧ makes room there."""
    bow = _bow(row.points)
    if not (bow and bow.pointed):
        return None
    x, y = bow.apex
    for before, after in pairwise(row.boxes):
        if row.line.ruled:
            straddles = bow.left < before.right and bow.right > after.left
            is_low = y > (before.top + before.bottom) / 2  # the ㅅ that starts a syllable is high
            is_raised = y - bow.depth < min(before.top, after.top) - 0.05  # unlike the ∨ in a ㅂ
            low, high = sorted((before.right, after.left))
            found = low - 0.1 < x < high + 0.1 and (
                is_raised if bow.depth > 0 else straddles or is_low or row.in_band
            )
            at_word_end = x < _between(low, high, 0.3)
        else:
            edges = range(int(_middle(before)) + 1, int(_middle(after)) + 1)
            edge = min(edges, key=lambda each: abs(each - x), default=-1)
            straddles = bow.left < edge < bow.right and abs(x - edge) < SLIP
            found = straddles or (row.in_band and edge >= 0 and abs(x - edge) <= 0.5)
            at_word_end = edge == edges.start
        if found and bow.depth > 0:
            return _space_at(row, x)
        if found:
            place = before.place if at_word_end else after.place._replace(cell=after.place.cell - 1)
            return Mark(MarkKind.INSERT, place, place)
    first = row.boxes[0]
    if bow.depth < 0 and row.in_band and first.left - 2 * SLIP < x < first.left + SLIP / 2:
        place = first.place._replace(cell=first.place.cell - 1)
        return Mark(MarkKind.INSERT, place, place)
    return None


def _arc(row: _Row) -> Mark | None:
    """An arc from one character to the next takes out the space, or makes one of the two."""
    if not (bow := _bow(row.points)):
        return None
    for before, after in pairwise(row.boxes):
        slip = 0.08 if row.line.ruled else SLIP
        starts = before.left - slip < bow.left < before.right + slip
        if starts and after.left - slip < bow.right < after.right + slip:
            clear = not min(before.top, after.top) < bow.apex[1] < max(before.bottom, after.bottom)
            spans_both = bow.left < before.right and bow.right > after.left
            merges = row.line.ruled and clear and spans_both and not bow.pointed
            if _is_spaced(row.line, before, after) or merges:
                return Mark(MarkKind.JOIN, before.place, after.place)
    return None


def _loop(layout: PaperLayout, points: Points) -> Mark | None:
    width, height = np.ptp(points, axis=0)
    is_closed = np.hypot(*(points[-1] - points[0])) < 0.4 * max(width, height)
    x, y = (points - points.mean(axis=0)).T
    area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    if not is_closed or width < 1.1 or area < 0.5 * width * height:  # ① and @ are smaller
        return None
    inside = [
        place
        for place, strokes in ink_near(layout, points)
        if covered(np.concatenate(strokes), points).mean() > 0.7
    ]
    return Mark(MarkKind.SELECT, min(inside), max(inside)) if inside else None


def _space_at(row: _Row, x: float) -> Mark | None:
    for before, after in pairwise(row.boxes):
        edge = (before.right + after.left) / 2 if row.line.ruled else int(_middle(after))
        is_between = _middle(before) < x < _middle(after) and abs(x - edge) < SLIP
        if is_between and not _is_spaced(row.line, before, after):
            return Mark(MarkKind.SPACE, before.place, after.place)
    return None


class _Bow(NamedTuple):
    """A stroke that goes from one side to the other, and dips or rises once on the way."""

    left: float
    right: float
    apex: tuple[float, float]
    depth: float
    """Negative if it rises."""
    pointed: bool


def _bow(points: Points) -> _Bow | None:
    x, y = (points if points[0, 0] < points[-1, 0] else points[::-1]).T
    width = float(x[-1] - x[0])
    if width < 0.12 or np.abs(np.diff(x)).sum() > CROOKED * width:
        return None
    offsets = y - np.interp(x, x[[0, -1]], y[[0, -1]])
    apex = int(np.abs(offsets).argmax())
    depth = float(offsets[apex])
    is_even = 0.2 < (x[apex] - x[0]) / width < 0.8 and abs(y[-1] - y[0]) < abs(depth)
    once = np.abs(np.diff(offsets)).sum() < 2 * CROOKED * abs(depth)
    if not (is_even and once and abs(depth) > max(0.07, 0.08 * width)):
        return None
    fullness = np.trapezoid(offsets, x) / (depth * width)
    pointed = abs(depth) > width or (fullness < POINTED and abs(depth) > 0.3 * width)
    return _Bow(float(x[0]), float(x[-1]), (float(x[apex]), float(y[apex])), depth, bool(pointed))


def _rows_under(layout: PaperLayout, points: Points) -> Iterator[_Row]:
    """A stroke in a band may be meant for the readings there, or hang from the row above."""
    y = float(points[:, 1].min() + points[:, 1].max()) / 2 * layout.size
    top = float(points[:, 1].min()) * layout.size
    for row in dict.fromkeys((layout.row_at(y), layout.row_at(max(top, y - layout.band)))):
        area, line = layout.row_rect(row), layout.line(layout.line_at(row)[0])
        origin = np.array([area.left(), area.top()], np.float32) / np.float32(layout.size)
        places = (p for p in layout.places_on(row, area) if not line.cells[p.cell].spacing)
        boxes = [_box(line, place, (corner(layout, place) - origin)[0]) for place in places]
        if boxes:
            yield _Row(line, boxes, points - origin)


def _box(line: CellLine, place: Place, shift: float) -> _Box:
    if ink := line.cells[place.cell].ink:
        left, top, right, bottom = ink.bounds
    else:
        (left, right), (top, bottom) = spans(line)[place.cell] if line.ruled else TYPED, TYPED
    return _Box(place, left + shift, top, right + shift, bottom)


def _is_near(layout: PaperLayout, place: Place, points: Points) -> bool:
    if not (strokes := ink_of(layout, place)):
        return False
    ink = np.concatenate(strokes)
    gaps = np.maximum(ink.min(axis=0) - points.max(axis=0), points.min(axis=0) - ink.max(axis=0))
    return bool(gaps.max() < IN_HAND)


def _is_straight(points: Points) -> bool:
    length = np.hypot(*np.diff(points, axis=0).T).sum()
    return bool(length < CROOKED * np.hypot(*(points[-1] - points[0])))


def _is_spaced(line: CellLine, before: _Box, after: _Box) -> bool:
    return any(cell.text for cell in line.cells[before.place.cell + 1 : after.place.cell])


def _width(boxes: list[_Box]) -> float:
    return boxes[-1].right - boxes[0].left


def _height(boxes: list[_Box]) -> float:
    return max(box.bottom - box.top for box in boxes)


def _middle(box: _Box) -> float:
    return (box.left + box.right) / 2


def _between(start: float, end: float, share: float) -> float:
    return start + share * (end - start)
