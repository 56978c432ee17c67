"""Finding the numbers on a page. A tight crop of one number is a page with one field."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from recognizer.digits.ink import FieldInk
from recognizer.digits.light import PAPER
from recognizer.scan.results import Box, Gray

# Lengths are in heights of a digit or of its field.
_REACH = 0.9  # how far a digit reaches out to either side for the rest of its field
_SIDE_MARGIN, _END_MARGIN = 1.0, 0.25  # room for a faint last digit, and for a comma
_TWO_LINES = 1.7  # a mark this tall may be two digits that touch from line to line
_WIDEST_BOX = 2.2  # a cell any wider is meant for a whole number, not for one digit
_STRIP = 2.1  # an image no higher than this has no room for a second line


class Field(NamedTuple):
    writing: Box
    box: Box  # with a margin
    image: Gray  # of that box, cleaned, and without the digits of other fields


def find_fields(ink: FieldInk) -> list[list[Field]]:
    """Return the rows of fields from top to bottom, each from left to right."""
    height, width = ink.cleaned.shape
    digits = list(ink.marks.tall.values())
    if not digits:
        return []
    chains = _joined(_chains(_parted(digits, ink), (height, width)))
    fields = [cell for chain in chains for cell in _cells(chain, ink)]
    tallest = max(fields, key=lambda field: field.height, default=None)
    if tallest and len(fields) == len(chains) and height < _STRIP * tallest.height:
        return [[_cut_out(tallest, Box(0, 0, width, height), ink)]]
    return [[_cut_out(f, _room(f, row, ink), ink) for f in row] for row in _rows(fields)]


def _parted(digits: list[Box], ink: FieldInk) -> list[Box]:
    """Share out the marks that reach from one line of digits into the next."""
    tallest = _TWO_LINES * ink.marks.digit_height
    parted = [box for box in digits if box.height <= tallest]
    if len(parted) == len(digits):
        return digits
    chains = _chains(parted, ink.cleaned.shape)
    for box in (box for box in digits if box.height > tallest):
        beside = [
            chain
            for chain in chains
            if _gap(box, chain) < _REACH * chain.height
            and _shared_rows(box, chain) > 0.6 * max(chain.height, ink.marks.digit_height)
        ]
        if beside and Box.around(beside).height > tallest:
            parted += [box._replace(top=chain.top, bottom=chain.bottom) for chain in beside]
        else:
            parted.append(box)
    return parted


def _chains(digits: list[Box], shape: tuple[int, ...]) -> list[Box]:
    """Link digits by their middles, which follow a sloping line and miss the lines beside it."""
    bands = np.zeros(shape, np.uint8)
    for left, top, right, bottom in digits:
        reach, rim = round(_REACH * (bottom - top)), (bottom - top) // 4
        bands[top + rim : bottom - rim, max(left - reach, 0) : right + reach] = 1
    _, labels = cv2.connectedComponents(bands)
    chains: dict[int, list[Box]] = {}
    for box in digits:
        chains.setdefault(int(labels[(box.top + box.bottom) // 2, box.left]), []).append(box)
    return [Box.around(chain) for chain in chains.values()]


def _joined(chains: list[Box]) -> list[Box]:
    """Join chains whose margins would meet: a raised bar, a comma, digits beyond a long dash."""
    fields: list[Box] = []
    edges = np.zeros((len(chains), 4), np.int64)
    for chain in sorted(chains, key=lambda box: -box.height):
        lefts, tops, rights, bottoms = edges[: len(fields)].T
        heights = bottoms - tops
        gaps = np.maximum(lefts - chain.right, chain.left - rights)
        shared = np.minimum(bottoms, chain.bottom) - np.maximum(tops, chain.top)
        level = (gaps < 2 * _SIDE_MARGIN * heights) & (shared > 0.4 * chain.height)
        scrap = (max(chain.height, chain.width / 2) < 0.6 * heights) & (gaps < heights / 2)
        if not level.any() and (scrap & (shared > -0.1 * heights)).any():
            continue
        first, *others = np.flatnonzero(level).tolist() or [len(fields)]
        if first == len(fields):
            fields.append(chain)
        fields[first] = edges[first] = Box.around([chain, *(fields[i] for i in (first, *others))])
        edges[others] = 0
    return [field for field, kept in zip(fields, edges[:, 2] > 0, strict=False) if kept]


def _cells(field: Box, ink: FieldInk) -> Iterator[Box]:
    """Part a field at the walls of a table, but not at those of boxes for single digits."""
    around = _with_margin(field, _WIDEST_BOX, 0, ink)
    ruled = ink.rules.upright[around.slices].min(axis=0) > PAPER // 4
    walls = np.flatnonzero(np.diff(ruled, prepend=False) & ruled) + around.left
    written = ink.marks.labels[field.top : field.bottom].max(axis=0) > 0
    widest, clear = _WIDEST_BOX * field.height, field.height // 8
    stops = [field.left]
    for index, wall in enumerate(walls.tolist()):
        alone = (np.abs(np.delete(walls, index) - wall) > widest).all()
        if alone and field.left < wall < field.right and not written[wall : wall + clear].all():
            stops.append(wall)
    for left, right in pairwise([*stops, field.right]):
        if len(columns := np.flatnonzero(written[left:right])):
            yield field._replace(left=left + int(columns[0]), right=left + int(columns[-1]) + 1)


def _rows(fields: list[Box]) -> list[list[Box]]:
    """Each field continues the row whose last field it stands level with."""
    rows: list[list[Box]] = []
    ends = np.zeros((len(fields), 4), np.int64)
    for field in sorted(fields):
        _, tops, rights, bottoms = ends[: len(rows) + 1].T
        shared = np.minimum(bottoms, field.bottom) - np.maximum(tops, field.top)
        level = shared / np.minimum(bottoms - tops, field.height).clip(1) * (rights <= field.left)
        row = int(level.argmax()) if level.max() > 0.3 else len(rows)
        if row == len(rows):
            rows.append([])
        rows[row].append(field)
        ends[row] = field
    return sorted(rows, key=lambda row: row[0].top + row[0].bottom)


def _room(field: Box, row: list[Box], ink: FieldInk) -> Box:
    """A field with its margins, which end halfway to its neighbours."""
    box = _with_margin(field, _SIDE_MARGIN, _END_MARGIN, ink)
    left = max([box.left, *((f.right + field.left) // 2 for f in row if f.right <= field.left)])
    right = min([box.right, *((f.left + field.right) // 2 for f in row if f.left >= field.right)])
    return box._replace(left=left, right=right)


def _cut_out(field: Box, room: Box, ink: FieldInk) -> Field:
    """Paint over what reaches in from the lines above and below."""
    labels = ink.marks.labels[room.slices]
    foreign = np.zeros(labels.shape, np.uint8)
    own_rows = slice(field.top - room.top, field.bottom - room.top)
    for label in set(labels[[0, -1]].ravel().tolist()) - {0}:
        mark = ink.marks.boxes[label - 1]
        shared = _shared_rows(mark, field)
        if shared <= 0 or mark.top < room.top or mark.bottom > room.bottom:
            pixels = labels == label
            pixels[own_rows] &= shared < field.height / 2
            foreign[pixels] = 1
    foreign = np.asarray(cv2.dilate(foreign, np.ones((3, 3), np.uint8)), np.uint8)
    return Field(field, room, np.where(foreign, np.uint8(PAPER), ink.cleaned[room.slices]))


def _with_margin(field: Box, side: float, end: float, ink: FieldInk) -> Box:
    corners = np.array(field) + field.height * np.array([-side, -end, side, end])
    return Box(*corners.round().clip(0, ink.cleaned.shape[::-1] * 2).astype(int).tolist())


def _gap(one: Box, other: Box) -> int:
    return max(one.left - other.right, other.left - one.right)


def _shared_rows(one: Box, other: Box) -> int:
    return min(one.bottom, other.bottom) - max(one.top, other.top)
