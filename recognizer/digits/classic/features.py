"""The pieces between cuts, and the 176 numbers that describe each to the perceptron."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.digits.classic.clusters import SIZE
from recognizer.digits.classic.cuts import Cut
from recognizer.digits.ink import Mask
from recognizer.runtime import kernel

Features = NDArray[np.float32]
Integers = NDArray[np.int64]

# The paper names six kinds of feature and their total. These shares of it are ours.
_MESH = 6  # zones to a side
_CHAIN_ROWS, _CHAIN_COLUMNS = 4, 3  # zones, with eight directions in each
_SCANS = 5  # bands each way in which strokes are counted
_PROBES = 8  # bands from each side in which the distance to the ink is taken
_CHAIN_AT = _MESH * _MESH
_SCANS_AT = _CHAIN_AT + 8 * _CHAIN_ROWS * _CHAIN_COLUMNS
_PROBES_AT = _SCANS_AT + 2 * _SCANS
COUNT = _PROBES_AT + 4 * _PROBES + 2  # and the holes, and the aspect

_WIDEST, _LOWEST = 1.6 * SIZE, 0.35 * SIZE  # a piece beyond these is no digit
# Four pixels round a corner, as bits 1 2 / 4 8, give the direction of the contour between them...
_DIRECTION = np.array([-1, 1, 7, 0, 3, 2, -1, 1, 5, -1, 6, 7, 4, 3, 5, -1])
# ...and four times their share of the Euler number, which is marks less holes.
_EULER = np.array([0, 1, 1, 0, 1, 0, -2, -1, 1, -2, 0, -1, 0, -1, -1, 0])


@dataclass(frozen=True, eq=False)
class DigitPieces:
    """What may be digits. The cluster's ends count as cuts, so `Cut` number i is i + 1 here."""

    ends: Integers  # for each piece, the cuts to its left and right
    boxes: Integers
    features: Features


def find_pieces(ink: Mask, cuts: list[Cut]) -> DigitPieces:
    """The first piece is always the whole cluster."""
    height, width = ink.shape
    starts = np.array([np.zeros(height, np.int64), *(cut.after for cut in cuts)])
    stops = np.array([*(cut.before for cut in cuts), np.full(height, width)])
    spans = stops.mean(axis=1) - starts.mean(axis=1)[:, None]
    plausible = np.triu((spans > 2) & (spans < _WIDEST))
    plausible[0, -1] = False
    pairs = np.ascontiguousarray(np.vstack([[0, len(cuts)], np.argwhere(plausible)]))
    _tighten(ink, starts, stops)
    boxes = _boxes(starts, stops, pairs)
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T
    kept = (heights >= _LOWEST) & (widths <= _WIDEST)
    kept[0] = True
    pairs, boxes = pairs[kept], boxes[kept]
    return DigitPieces(pairs + np.array([0, 1]), boxes, _describe(ink, starts, stops, pairs, boxes))


@kernel
def _tighten(ink: Mask, starts: Integers, stops: Integers) -> None:
    """Move each row of each cut over the paper, up to the ink of the pieces that it bounds."""
    height, width = ink.shape
    for cut in range(len(starts)):
        for y in range(height):
            start, stop = starts[cut, y], min(stops[cut, y], width)
            while start < width and not ink[y, start]:
                start += 1
            while stop > 0 and not ink[y, stop - 1]:
                stop -= 1
            starts[cut, y], stops[cut, y] = start, stop


@kernel
def _boxes(starts: Integers, stops: Integers, pairs: Integers) -> Integers:
    boxes = np.zeros((len(pairs), 4), np.int64)
    height, width = stops.shape[1], stops.max()
    for piece in range(len(pairs)):
        start, stop = starts[pairs[piece, 0]], stops[pairs[piece, 1]]
        left, top, right, bottom = width, height, 0, 0
        for y in range(height):
            if start[y] < stop[y]:
                left, top = min(left, start[y]), min(top, y)
                right, bottom = max(right, stop[y]), y + 1
        boxes[piece] = left, top, right, bottom
    return boxes


@kernel
def _describe(
    ink: Mask, starts: Integers, stops: Integers, pairs: Integers, boxes: Integers
) -> Features:
    described = np.zeros((len(boxes), COUNT), np.float32)
    for index in range(len(boxes)):
        left, top, right, bottom = boxes[index]
        start, stop = starts[pairs[index, 0]], stops[pairs[index, 1]]
        # A lone 1 keeps its shape: it is centred in a box at least half as wide as it is high.
        height, width = bottom - top, max(right - left, (bottom - top) // 2)
        shift = (width - right + left) // 2 - left + 1
        piece = np.zeros((height + 2, width + 2), np.uint8)
        for y in range(top, bottom):
            row, copy = ink[y, start[y] : stop[y]], piece[y - top + 1, start[y] + shift :]
            for x in range(len(row)):
                copy[x] = row[x]
        features, corners = described[index], _contour_corners(piece)
        _mesh(piece, features)
        holes = _chain(corners, height, width, features[_CHAIN_AT:])
        crossings, distances = features[_SCANS_AT:], features[_PROBES_AT:]
        _scan(corners, 0, height, width, crossings, distances)
        _scan(corners, 1, width, height, crossings[_SCANS:], distances[2 * _PROBES :])
        features[-2] = min(holes, 3) / 2
        features[-1] = (right - left) / height
    return described


@kernel
def _contour_corners(piece: Mask) -> Integers:
    """Return rows of y, x and the four pixels' bits, for each corner between ink and paper."""
    corners, count = np.empty((piece.size, 3), np.int64), np.uint64(0)
    bits = np.empty(piece.shape[1] - 1, np.uint8)
    for y in range(len(piece) - 1):
        above, below = piece[y], piece[y + 1]
        for x in range(len(bits)):
            bits[x] = above[x] + 2 * above[x + 1] + 4 * below[x] + 8 * below[x + 1]
        for x in range(len(bits)):  # written always and kept sometimes: a branch would be slower
            corners[count, 0], corners[count, 1], corners[count, 2] = y, x, bits[x]
            count += np.uint64(0 < bits[x] < 15)
    return corners[:count]


@kernel
def _mesh(piece: Mask, shares: Features) -> None:
    """Fill in each zone's share of the ink."""
    height, width = piece.shape[0] - 2, piece.shape[1] - 2
    bands = np.zeros((_MESH, width), np.int32)
    for y in range(height):
        band, row = bands[y * _MESH // height], piece[y + 1, 1:]
        for x in range(width):
            band[x] += row[x]
    for x in range(width):
        zone = x * _MESH // width
        for down in range(_MESH):
            shares[down * _MESH + zone] += bands[down, x]
    area = bands.sum()
    for zone in range(_MESH * _MESH):
        shares[zone] = np.sqrt(shares[zone] * 8 / area)


@kernel
def _chain(corners: Integers, height: int, width: int, shares: Features) -> int:
    """Fill in each zone's share of the contour, by direction. Return the holes."""
    length = euler = 0
    to_row, to_column = _CHAIN_ROWS / height, _CHAIN_COLUMNS / width
    for index in range(len(corners)):
        y, x, bits = corners[index, 0], corners[index, 1], corners[index, 2]
        euler, direction = euler + _EULER[bits], _DIRECTION[bits]
        if direction < 0:
            continue
        length += 1
        # Shared between the four nearest zones, so that a small shift makes a small change.
        down = min(max(y * to_row - 0.5, 0.0), _CHAIN_ROWS - 1.001)
        across = min(max(x * to_column - 0.5, 0.0), _CHAIN_COLUMNS - 1.001)
        row, column = int(down), int(across)
        lower, further = down - row, across - column
        upper = 8 * (row * _CHAIN_COLUMNS + column) + direction
        for step in range(2):
            at, share = upper + step * 8 * _CHAIN_COLUMNS, lower if step else 1 - lower
            shares[at] += share * (1 - further)
            shares[at + 8] += share * further
    for at in range(_SCANS_AT - _CHAIN_AT):
        shares[at] = np.sqrt(shares[at] * 20 / length)
    return max(1 - euler // 4, 0)


@kernel
def _scan(
    corners: Integers, axis: int, lines: int, length: int, crossings: Features, distances: Features
) -> None:
    """Along each band of rows (`axis` 0) or columns: strokes crossed, and the way to the ink."""
    first, last = np.full(lines + 1, length), np.zeros(lines + 1, np.int64)
    edges = np.zeros(lines + 1, np.int64)
    for index in range(len(corners)):
        line, place, bits = corners[index, axis], corners[index, 1 - axis], corners[index, 2]
        if (bits >> 3 ^ bits >> 2 - axis) & 1:  # pixel 8 differs from the one before it
            first[line], last[line] = min(first[line], place), place
            edges[line] += 1
    for line in range(lines):
        band, share = line * _PROBES // lines, _PROBES / lines / length
        crossings[line * _SCANS // lines] += edges[line] / 2 * _SCANS / lines / 3
        distances[band] += first[line] * share
        distances[_PROBES + band] += (length - last[line]) * share
