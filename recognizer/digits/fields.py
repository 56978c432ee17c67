"""Finding the numbers on a page. A tight crop of one number is a page with one field."""

import cv2
import numpy as np

from recognizer.digits.ink import dark_on_light, find_ink
from recognizer.scan.results import Box, Gray

_WORKING_PIXELS = 2_000_000  # A4 at 150 dpi, where a ballpoint line is still two pixels wide
_REACH = 0.9  # of its height, a digit reaches out to either side for the rest of its field
_SIDE_MARGIN, _END_MARGIN = 1.0, 0.2  # field heights: room for a faint last digit, and a comma


def find_fields(page: Gray) -> list[list[Box]]:
    """Return the rows of fields from top to bottom, each from left to right."""
    scale = min(1.0, (_WORKING_PIXELS / max(page.size, 1)) ** 0.5)
    if min(page.shape) * scale < 2:
        return []
    small = cv2.resize(page, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    digits = find_ink(dark_on_light(np.asarray(small, np.uint8))).tall
    rows = _rows(_joined(_chains(digits, small.shape)))
    return [[_with_margin(field, scale, page.shape) for field in row] for row in rows]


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
    """Join chains whose margins would meet: a raised bar, or digits beyond a long dash."""
    fields: list[Box] = []
    edges = np.zeros((len(chains), 4), np.int64)
    for chain in sorted(chains, key=lambda box: -box.height):
        lefts, tops, rights, bottoms = edges[: len(fields)].T
        gaps = np.maximum(lefts - chain.right, chain.left - rights)
        shared = np.minimum(bottoms, chain.bottom) - np.maximum(tops, chain.top)
        near = (gaps < 2 * _SIDE_MARGIN * (bottoms - tops)) & (shared > 0.4 * chain.height)
        first, *others = np.flatnonzero(near).tolist() or [len(fields)]
        if first == len(fields):
            fields.append(chain)
        fields[first] = edges[first] = Box.around([chain, *(fields[i] for i in (first, *others))])
        edges[others] = 0
    return [field for field, kept in zip(fields, edges.any(axis=1), strict=False) if kept]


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


def _with_margin(field: Box, scale: float, shape: tuple[int, ...]) -> Box:
    side, end = _SIDE_MARGIN * field.height, _END_MARGIN * field.height
    corners = (np.array(field) + np.array([-side, -end, side, end])) / scale
    return Box(*corners.round().clip(0, shape[::-1] * 2).astype(int).tolist())
