"""The pieces between cuts, and the 176 numbers that describe each to the perceptron."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.digits.classic.clusters import SIZE
from recognizer.digits.classic.cuts import Cut
from recognizer.digits.ink import Mask
from recognizer.runtime import kernel

Features = NDArray[np.float32]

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
class Pieces:
    """What may be digits. The cluster's ends count as cuts, so `Cut` number i is i + 1 here."""

    ends: NDArray[np.int64]  # for each piece, the cuts to its left and right
    boxes: NDArray[np.int64]
    features: Features


def find_pieces(ink: Mask, cuts: list[Cut]) -> Pieces:
    """The first piece is always the whole cluster."""
    height, width = ink.shape
    starts = np.array([np.zeros(height, np.int64), *(cut.after for cut in cuts)])
    stops = np.array([*(cut.before for cut in cuts), np.full(height, width)])
    spans = stops.mean(axis=1) - starts.mean(axis=1)[:, None]
    plausible = np.triu((spans > 2) & (spans < _WIDEST))
    plausible[0, -1] = False
    pairs = np.vstack([[0, len(cuts)], np.argwhere(plausible)])
    boxes = _boxes(ink, starts[pairs[:, 0]], stops[pairs[:, 1]])
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T
    kept = (heights >= _LOWEST) & (widths <= _WIDEST)
    kept[0] = True
    pairs, boxes = pairs[kept], boxes[kept]
    features = _describe(ink, starts[pairs[:, 0]], stops[pairs[:, 1]], boxes)
    return Pieces(pairs + np.array([0, 1]), boxes, features)


@kernel
def _boxes(ink: Mask, starts: NDArray[np.int64], stops: NDArray[np.int64]) -> NDArray[np.int64]:
    height, width = ink.shape
    boxes = np.zeros((len(starts), 4), np.int64)
    for piece in range(len(starts)):
        left, top, right, bottom = width, height, 0, 0
        for y in range(height):
            for x in range(starts[piece, y], min(stops[piece, y], width)):
                if ink[y, x]:
                    left, top, right, bottom = min(left, x), min(top, y), max(right, x + 1), y + 1
        boxes[piece] = left, top, right, bottom
    return boxes


@kernel
def _describe(
    ink: Mask, starts: NDArray[np.int64], stops: NDArray[np.int64], boxes: NDArray[np.int64]
) -> Features:
    described = np.zeros((len(boxes), COUNT), np.float32)
    for index in range(len(boxes)):
        left, top, right, bottom = boxes[index]
        # A lone 1 keeps its shape: it is centred in a box at least half as wide as it is high.
        height, width = bottom - top, max(right - left, (bottom - top) // 2)
        shift = (width - right + left) // 2 - left + 1
        piece = np.zeros((height + 2, width + 2), np.uint8)
        for y in range(top, bottom):
            for x in range(max(starts[index, y], left), min(stops[index, y], right)):
                piece[y - top + 1, x + shift] = ink[y, x]
        features = described[index]
        holes = _mesh_and_chain(piece, features)
        _scan(piece, features[_SCANS_AT:], features[_PROBES_AT:])
        _scan(piece.T.copy(), features[_SCANS_AT + _SCANS :], features[_PROBES_AT + 2 * _PROBES :])
        features[-2] = min(holes, 3) / 2
        features[-1] = (right - left) / height
    return described


@kernel
def _mesh_and_chain(piece: Mask, features: Features) -> int:
    """Fill in the ink of each zone and the directions of its contour. Return the holes."""
    height, width = piece.shape[0] - 2, piece.shape[1] - 2
    area = length = euler = 0
    for y in range(height + 1):
        for x in range(width + 1):
            corner = (
                piece[y, x] + 2 * piece[y, x + 1] + 4 * piece[y + 1, x] + 8 * piece[y + 1, x + 1]
            )
            if corner == 0:
                continue
            euler += _EULER[corner]
            if corner & 8:
                area += 1
                features[y * _MESH // height * _MESH + x * _MESH // width] += 1
            if _DIRECTION[corner] < 0:
                continue
            length += 1
            # Shared between the four nearest zones, so that a small shift makes a small change.
            down = min(max(y * _CHAIN_ROWS / height - 0.5, 0.0), _CHAIN_ROWS - 1.001)
            across = min(max(x * _CHAIN_COLUMNS / width - 0.5, 0.0), _CHAIN_COLUMNS - 1.001)
            for row in (int(down), int(down) + 1):
                for column in (int(across), int(across) + 1):
                    at = _CHAIN_AT + 8 * (row * _CHAIN_COLUMNS + column) + _DIRECTION[corner]
                    features[at] += (1 - abs(down - row)) * (1 - abs(across - column))
    for at in range(_SCANS_AT):
        share = features[at] * 8 / area if at < _CHAIN_AT else features[at] * 20 / length
        features[at] = np.sqrt(share)
    return max(1 - euler // 4, 0)


@kernel
def _scan(piece: Mask, crossings: Features, distances: Features) -> None:
    """Along each band of rows: the strokes crossed, and the way to the ink from either side."""
    height, width = piece.shape[0] - 2, piece.shape[1] - 2
    for y in range(height):
        first, last, strokes = width, -1, 0
        for x in range(width):
            if piece[y + 1, x + 1]:
                first, last = min(first, x), x
                strokes += piece[y + 1, x] == 0
        crossings[y * _SCANS // height] += strokes * _SCANS / height / 3
        distances[y * _PROBES // height] += first * _PROBES / height / width
        distances[_PROBES + y * _PROBES // height] += (width - 1 - last) * _PROBES / height / width
