"""A span of ink as a vector, whatever its place and size: a second opinion beside its string.

One edit path is quick, but a single corner too many derails it. The outline changes only a
little when the ink does, so it chooses which prototypes are worth a path, and adds to their cost.
"""

import math

import numpy as np
from numpy.typing import NDArray

from recognizer.online.coding import DIRECTIONS, VIRTUAL
from recognizer.runtime import kernel

STATIONS = 12  # along the pen's way; ㄹ, the longest plain consonant, has five arms
ZONES = 4  # each way across the span
HEADINGS = 8
_PER_STATION = 5  # x, y, the heading of ink in x and y, and the share in the air
_MAP = STATIONS * _PER_STATION
_SUMMARY = _MAP + ZONES * ZONES * HEADINGS
FEATURES = _SUMMARY + 8
MARGIN = 0.2  # of the longer side, added to both, so that a thin span is not blown up
SMALLEST_SIDE = 4.0  # box units, added likewise, so that a dot stays a dot


@kernel
def describe(
    vertices: NDArray[np.float64], symbols: NDArray[np.uint8], features: NDArray[np.float32]
) -> None:
    """Fill `features` with the span's course in time, a map of headings, and its proportions."""
    left = right = vertices[0, 0]
    top = bottom = vertices[0, 1]
    for i in range(1, len(vertices)):
        left, right = min(left, vertices[i, 0]), max(right, vertices[i, 0])
        top, bottom = min(top, vertices[i, 1]), max(bottom, vertices[i, 1])
    margin = MARGIN * max(right - left, bottom - top) + SMALLEST_SIDE
    width, height = right - left + margin, bottom - top + margin
    steps = np.empty((len(symbols), 5))  # the middle, the heading and the length of each segment
    total = 0.0
    for i in range(len(symbols)):
        dx = (vertices[i + 1, 0] - vertices[i, 0]) / width
        dy = (vertices[i + 1, 1] - vertices[i, 1]) / height
        length = math.sqrt(dx * dx + dy * dy) + 1e-6
        steps[i, 0] = (vertices[i, 0] - (left + right) / 2) / width + dx / 2
        steps[i, 1] = (vertices[i, 1] - (top + bottom) / 2) / height + dy / 2
        steps[i, 2], steps[i, 3], steps[i, 4] = dx / length, dy / length, length
        total += length

    for k in range(FEATURES):
        features[k] = 0
    travelled = ink = 0.0
    lifts = 0
    for i in range(len(symbols)):
        x, y, dx, dy, length = steps[i, 0], steps[i, 1], steps[i, 2], steps[i, 3], steps[i, 4]
        in_air = symbols[i] // DIRECTIONS == VIRTUAL
        begin, end = travelled / total * STATIONS, (travelled + length) / total * STATIONS
        for station in range(int(begin), min(STATIONS, int(end) + 1)):
            share = min(end, station + 1.0) - max(begin, float(station))
            at = station * _PER_STATION
            features[at] += 2 * share * x
            features[at + 1] += 2 * share * y
            features[at + 2] += share * dx / 2
            features[at + 3] += share * dy / 2
            features[at + 4] += share * in_air / 2
        travelled += length
        if in_air:
            lifts += symbols[i - 1] // DIRECTIONS != VIRTUAL
        else:
            ink += length
            _map_heading(x, y, dx, dy, length, features)
    for k in range(_MAP, _SUMMARY):
        features[k] = math.sqrt(features[k])  # short arms count for more than their length
    features[_SUMMARY] = math.log(width / height)
    features[_SUMMARY + 1] = math.log(max(width, height) / 80)
    features[_SUMMARY + 2] = math.log(ink + 0.2)
    features[_SUMMARY + 3] = math.sqrt(min(lifts, 9)) / 2
    for tip in range(2):
        features[_SUMMARY + 4 + 2 * tip] = steps[-tip, 0]
        features[_SUMMARY + 5 + 2 * tip] = steps[-tip, 1]


@kernel
def _map_heading(
    x: float, y: float, dx: float, dy: float, length: float, features: NDArray[np.float32]
) -> None:
    """Share a segment among the four nearest zones and the two nearest of eight headings."""
    straight = (0 if dx > 0 else 1) if abs(dx) > abs(dy) else (2 if dy > 0 else 3)
    diagonal = 4 + (dx > 0) + 2 * (dy > 0)
    along_straight = abs(abs(dx) - abs(dy)) * length
    along_diagonal = math.sqrt(2) * min(abs(dx), abs(dy)) * length
    across, down = (x + 0.5) * (ZONES - 1), (y + 0.5) * (ZONES - 1)
    column, row = int(across), int(down)
    for r in range(row, row + 2):
        for c in range(column, column + 2):
            share = (1 - abs(across - c)) * (1 - abs(down - r))
            zone = _MAP + (r * ZONES + c) * HEADINGS
            features[zone + straight] += share * along_straight
            features[zone + diagonal] += share * along_diagonal


def outline_of(vertices: NDArray[np.float64], symbols: NDArray[np.uint8]) -> NDArray[np.float32]:
    features = np.empty(FEATURES, np.float32)
    describe(vertices, symbols, features)
    return features
