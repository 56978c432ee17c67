"""From raw strokes to an even, smooth path in a box of fixed size."""

import math
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Character
from recognizer.runtime import kernel

BOX = np.array([100.0, 120.0])
SPACING = 2.0  # fine enough for the ring of a small ㅎ, coarser than a mouse's pixel steps
MOST_POINTS = 1200  # three times the densest syllable; a scribble is spaced more widely instead
HOOK_POINTS = 4  # a flick this short is shorter than any arm of a grapheme
TAP_SIZE = 0.025  # of the character; the shortest real ticks are about twice that
STRAY_DISTANCE = 0.15  # of the character; the dots of ㅊ and ㅎ stand closer to their bars
SMALLEST_IN_CELL = 0.2  # of the cell; smaller ink is a dot or a comma, and stays small


class Trajectory(NamedTuple):
    """Evenly spaced points in the box. Stroke `s` is `points[offsets[s] : offsets[s + 1]]`."""

    points: NDArray[np.float64]
    sources: NDArray[np.float64]
    """Where each point lies along `Character.points`, as a fractional index."""
    offsets: NDArray[np.int64]


def preprocess(character: Character) -> Trajectory:
    """Scale, even out, smooth and unhook a character that has some ink."""
    points, bounds = scale_to_box(character)
    return Trajectory(*_even_path(points, bounds))


def scale_to_box(character: Character) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Return every point in box units, and the range of each stroke that is not a stray tap."""
    points = character.points
    if not np.abs(points).max() < 1e150:  # also true of NaN; squares must stay finite
        points = np.nan_to_num(points).clip(-1e150, 1e150)
    offsets = np.array([0, *accumulate(map(len, character.strokes))])
    bounds, low, high = _without_strays(points, offsets)
    width, height = (high - low).tolist()
    longer = max(width, height, SMALLEST_IN_CELL * (character.cell_size or 0), 1e-100)
    sides = (_side(width / longer) * longer, _side(height / longer) * longer)
    return (points - (low + high) / 2) * (BOX / sides) + BOX / 2, bounds


def _side(share: float) -> float:
    """The share of the longer side that fills the box: a lone ㅡ, ㅣ or 1 is not stretched."""
    return share if share >= 0.45 else min(1.0, 0.45 + (0.45 - share) * 2)


@kernel
def _without_strays(
    points: NDArray[np.float64], offsets: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.float64], NDArray[np.float64]]:
    count = len(offsets) - 1
    boxes = np.empty((count + 1, 4))  # of each stroke; the last is of all the ink
    for stroke in range(count):
        bound(points, offsets[stroke], offsets[stroke + 1], boxes[stroke])
    bound(points, 0, len(points), boxes[count])
    size = extent(boxes[count])
    lines = 0
    for stroke in range(count):
        lines += extent(boxes[stroke]) > TAP_SIZE * size
    # Beside a single line, a tap is the dot of an i or a ?. Among very many it hardly counts.
    may_stray = lines >= 2 and count - lines <= 8
    bounds = np.empty((count, 2), np.int64)
    low, high = np.full(2, np.inf), np.full(2, -np.inf)
    kept = 0
    for stroke in range(count):
        first, stop = offsets[stroke], offsets[stroke + 1]
        is_tap = extent(boxes[stroke]) <= TAP_SIZE * size
        if may_stray and is_tap and _clearance(points, first, stop) > STRAY_DISTANCE * size:
            continue
        bounds[kept, 0], bounds[kept, 1] = first, stop
        kept += 1
        for axis in range(2):
            low[axis] = min(low[axis], boxes[stroke, axis])
            high[axis] = max(high[axis], boxes[stroke, axis + 2])
    return bounds[:kept], low, high


@kernel
def bound(points: NDArray[np.float64], first: int, stop: int, box: NDArray[np.float64]) -> None:
    """Fill in the left, top, right and bottom of some of the points."""
    for axis in range(2):
        box[axis] = box[axis + 2] = points[first, axis]
        for i in range(first, stop):
            box[axis] = min(box[axis], points[i, axis])
            box[axis + 2] = max(box[axis + 2], points[i, axis])


@kernel
def extent(box: NDArray[np.float64]) -> float:
    return max(box[2] - box[0], box[3] - box[1])


@kernel
def _clearance(points: NDArray[np.float64], first: int, stop: int) -> float:
    nearest = np.inf
    for i in range(len(points)):
        if not first <= i < stop:
            nearest = min(nearest, distance(points, i, first))
    return nearest


@kernel
def distance(points: NDArray[np.float64], i: int, j: int) -> float:
    return math.sqrt((points[i, 0] - points[j, 0]) ** 2 + (points[i, 1] - points[j, 1]) ** 2)


@kernel
def k_cosine(points: NDArray[np.float64], before: int, at: int, after: int) -> float:
    """The cosine of the angle at a point: -1 on a straight line, 1 where the pen turns back."""
    ax, ay = points[before, 0] - points[at, 0], points[before, 1] - points[at, 1]
    bx, by = points[after, 0] - points[at, 0], points[after, 1] - points[at, 1]
    norm = math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by))
    return (ax * bx + ay * by) / norm if norm > 1e-9 else -1.0


@kernel
def _even_path(
    raw: NDArray[np.float64], bounds: NDArray[np.int64]
) -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.int64]]:
    travelled = np.zeros(len(raw))
    total = 0.0
    for stroke in range(len(bounds)):
        for i in range(bounds[stroke, 0] + 1, bounds[stroke, 1]):
            travelled[i] = travelled[i - 1] + distance(raw, i - 1, i)
        total += travelled[bounds[stroke, 1] - 1]
    spacing = max(SPACING, total / MOST_POINTS)
    room = int(total / spacing) + 3 * len(bounds)
    points, sources = np.empty((room, 2)), np.empty(room)
    offsets = np.zeros(len(bounds) + 1, np.int64)
    for stroke in range(len(bounds)):
        first, last, at = bounds[stroke, 0], bounds[stroke, 1] - 1, offsets[stroke]
        count = max(1, int(travelled[last] / spacing + 0.5)) + 1
        _resample(raw, travelled, first, last, points[at : at + count], sources[at : at + count])
        _smooth(points[at : at + count])
        head, tail = _hook(points, at, count, 1), _hook(points, at + count - 1, count, -1)
        count -= head + tail
        for i in range(at, at + count):
            points[i, 0], points[i, 1] = points[i + head, 0], points[i + head, 1]
            sources[i] = sources[i + head]
        sources[at], sources[at + count - 1] = first, last  # a hook still belongs to its stroke
        offsets[stroke + 1] = at + count
    return points[: offsets[-1]], sources[: offsets[-1]], offsets


@kernel
def _resample(
    raw: NDArray[np.float64],
    travelled: NDArray[np.float64],
    first: int,
    last: int,
    points: NDArray[np.float64],
    sources: NDArray[np.float64],
) -> None:
    i = first
    for k in range(len(points)):
        goal = travelled[last] * k / (len(points) - 1)
        while i + 1 < last and travelled[i + 1] < goal:
            i += 1
        j = min(i + 1, last)
        step = travelled[j] - travelled[i]
        share = min(1.0, (goal - travelled[i]) / step) if step > 0 else 0.0
        for axis in range(2):
            points[k, axis] = raw[i, axis] + share * (raw[j, axis] - raw[i, axis])
        sources[k] = i + share


@kernel
def _smooth(points: NDArray[np.float64]) -> None:
    """Average each point with its neighbours. This follows resampling, or it would cut the
    corners of sparse ink."""
    for axis in range(2):
        before = points[0, axis]
        for i in range(1, len(points) - 1):
            here = points[i, axis]
            points[i, axis] = (before + here + points[i + 1, axis]) / 3
            before = here


@kernel
def _hook(points: NDArray[np.float64], tip: int, count: int, inward: int) -> int:
    """How many points at one end of a stroke turn away from it by a right angle or more."""
    length, sharpest = 0, 0.0
    for k in range(1, min(HOOK_POINTS, count // 5) + 1):
        cosine = k_cosine(points, tip, tip + inward * k, tip + inward * (k + 3))
        if cosine > sharpest:
            length, sharpest = k, cosine
    return length
