"""A span of ink as numbers: a second opinion beside its string.

One edit path is quick, but a single corner too many derails it. The outline changes only a
little when the ink does, so it chooses which prototypes are worth a path, and adds to their cost.
"""

import math

import numpy as np
from numpy.typing import NDArray

from recognizer.online.strings.coding import DIRECTIONS, VIRTUAL
from recognizer.runtime import kernel

STATIONS = 12  # along the pen's way; ㄹ, the longest plain consonant, has five arms
ZONES = 4  # each way across the span
HEADINGS = 8
MARGIN = 0.2  # of the longer side, added to both, so that a thin span is not blown up
SMALLEST_SIDE = 4.0  # box units, added likewise, so that a dot stays a dot
NEIGHBOUR = 3  # segments of ink before and after a span, enough to show a tick that was left out
_UNIT = 40.0  # box units; about a grapheme's side, which keeps lengths near 1

# Where each group of features begins.
_PER_STATION = 7  # x, y, the heading in x and y, the share in the air, the turn and its sharpness
_MAP = STATIONS * _PER_STATION
_SUMMARY = _MAP + ZONES * ZONES * HEADINGS
SHAPE = _SUMMARY + 8
"""The features before this one are the same wherever the span stands; the rest are its setting."""
_NEIGHBOURS = SHAPE + 4
_PER_NEIGHBOUR = 6
FEATURES = _NEIGHBOURS + 2 * _PER_NEIGHBOUR

Floats = NDArray[np.float64]
Features = NDArray[np.float32]


def outlines_of(vertices: Floats, symbols: NDArray[np.uint8], spans: NDArray[np.int64]) -> Features:
    """Return a row of features for each row of `spans`, which is a start and a stop vertex."""
    features = np.zeros((len(spans), FEATURES), np.float32)
    _describe(vertices, symbols, spans, np.empty((len(symbols), 6)), features)
    return features


@kernel
def _describe(
    vertices: Floats,
    symbols: NDArray[np.uint8],
    spans: NDArray[np.int64],
    room: Floats,
    out: Features,
) -> None:
    for row in range(len(spans)):
        start, stop, features = spans[row, 0], spans[row, 1], out[row]
        left = right = vertices[start, 0]
        top = bottom = vertices[start, 1]
        for i in range(start + 1, stop + 1):
            left, right = min(left, vertices[i, 0]), max(right, vertices[i, 0])
            top, bottom = min(top, vertices[i, 1]), max(bottom, vertices[i, 1])
        margin = MARGIN * max(right - left, bottom - top) + SMALLEST_SIDE
        width, height = right - left + margin, bottom - top + margin
        steps = room[start:stop]  # each segment's middle, heading, length and whether in the air
        for i in range(start, stop):
            dx = (vertices[i + 1, 0] - vertices[i, 0]) / width
            dy = (vertices[i + 1, 1] - vertices[i, 1]) / height
            length = math.sqrt(dx * dx + dy * dy) + 1e-6
            room[i, 0] = (vertices[i, 0] - (left + right) / 2) / width + dx / 2
            room[i, 1] = (vertices[i, 1] - (top + bottom) / 2) / height + dy / 2
            room[i, 2], room[i, 3], room[i, 4] = dx / length, dy / length, length
            room[i, 5] = symbols[i] // DIRECTIONS == VIRTUAL
        _follow_course(steps, features)
        _map_headings(steps, features)
        _sum_up(steps, width, height, features)
        features[SHAPE], features[SHAPE + 1] = left / _UNIT, top / _UNIT
        features[SHAPE + 2], features[SHAPE + 3] = right / _UNIT, bottom / _UNIT
        _look_beyond(vertices, symbols, start, -1, features[_NEIGHBOURS:])
        _look_beyond(vertices, symbols, stop, 1, features[_NEIGHBOURS + _PER_NEIGHBOUR :])


@kernel
def _follow_course(steps: Floats, features: Features) -> None:
    """Share the segments, and the turns between them, among stations at equal distances."""
    total = travelled = 0.0
    for i in range(len(steps)):
        total += steps[i, 4]
    for i in range(len(steps)):
        dx, dy, length, in_air = steps[i, 2], steps[i, 3], steps[i, 4], steps[i, 5]
        begin, end = travelled / total * STATIONS, (travelled + length) / total * STATIONS
        for station in range(int(begin), min(STATIONS, int(end) + 1)):
            share = min(end, station + 1.0) - max(begin, float(station))
            at = station * _PER_STATION
            features[at] += 2 * share * steps[i, 0]
            features[at + 1] += 2 * share * steps[i, 1]
            features[at + 2] += share * dx / 2
            features[at + 3] += share * dy / 2
            features[at + 4] += share * in_air / 2
        if i and not in_air and not steps[i - 1, 5]:
            sine = steps[i - 1, 2] * dy - steps[i - 1, 3] * dx
            sharpness = 1 - steps[i - 1, 2] * dx - steps[i - 1, 3] * dy
            position = min(max(begin - 0.5, 0.0), STATIONS - 1.001)
            for station in range(int(position), int(position) + 2):
                share = (1 - abs(position - station)) / 2
                features[station * _PER_STATION + 5] += share * sine
                features[station * _PER_STATION + 6] += share * sharpness
        travelled += length


@kernel
def _map_headings(steps: Floats, features: Features) -> None:
    """Share each segment among the four nearest zones and the two nearest of eight headings."""
    for i in range(len(steps)):
        if steps[i, 5]:
            continue
        dx, dy, length = steps[i, 2], steps[i, 3], steps[i, 4]
        straight = (0 if dx > 0 else 1) if abs(dx) > abs(dy) else (2 if dy > 0 else 3)
        diagonal = 4 + (dx > 0) + 2 * (dy > 0)
        along_straight = abs(abs(dx) - abs(dy)) * length
        along_diagonal = math.sqrt(2) * min(abs(dx), abs(dy)) * length
        across, down = (steps[i, 0] + 0.5) * (ZONES - 1), (steps[i, 1] + 0.5) * (ZONES - 1)
        for row in range(int(down), int(down) + 2):
            for column in range(int(across), int(across) + 2):
                share = (1 - abs(across - column)) * (1 - abs(down - row))
                zone = _MAP + (row * ZONES + column) * HEADINGS
                features[zone + straight] += share * along_straight
                features[zone + diagonal] += share * along_diagonal
    zones = features[_MAP:_SUMMARY]
    for k in range(len(zones)):
        zones[k] = math.sqrt(zones[k])  # short arms count for more than their length


@kernel
def _sum_up(steps: Floats, width: float, height: float, features: Features) -> None:
    """Proportion, size, length of ink, number of lifts, and where the pen starts and ends."""
    ink = lifts = 0.0
    for i in range(len(steps)):
        ink += steps[i, 4] * (1 - steps[i, 5])
        lifts += steps[i, 5] > steps[i - 1, 5]
    features[_SUMMARY] = math.log(width / height)
    features[_SUMMARY + 1] = math.log(max(width, height) / (2 * _UNIT))
    features[_SUMMARY + 2] = math.log(ink + 0.2)
    features[_SUMMARY + 3] = math.sqrt(min(lifts, 9.0)) / 2
    for tip in range(2):
        features[_SUMMARY + 4 + 2 * tip] = steps[-tip, 0]
        features[_SUMMARY + 5 + 2 * tip] = steps[-tip, 1]


@kernel
def _look_beyond(
    vertices: Floats, symbols: NDArray[np.uint8], tip: int, way: int, features: Features
) -> None:
    """How the pen comes to a tip or goes on from it: its move in the air, then its ink."""
    behind = 1 if way < 0 else 0  # the segment that leads on from vertex `v` is `v - behind`
    end, at = (0 if way < 0 else len(symbols)), tip
    while at != end and symbols[at - behind] // DIRECTIONS == VIRTUAL:
        at += way
    landing = at
    while at != end and abs(at - landing) < NEIGHBOUR:
        if symbols[at - behind] // DIRECTIONS == VIRTUAL:
            break
        at += way
    features[0], features[1] = (tip == end) / 2, (landing != tip) / 2
    for axis in range(2):
        features[2 + axis] = (vertices[landing, axis] - vertices[tip, axis]) / _UNIT
        features[4 + axis] = (vertices[at, axis] - vertices[landing, axis]) / _UNIT
