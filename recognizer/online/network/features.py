"""The network's two inputs for a character: the pen's path, and an order-free picture."""

import math
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Stroke
from recognizer.online.preprocess import bound, extent
from recognizer.runtime import kernel

STEPS = 96
STEP_FEATURES = 8  # x, y; the move on paper; the move in the air; pen lifts; the length of a step
SIDE = 32
PLANES = 10  # eight directions of travel; stroke ends; taps

_ENDS, _TAPS = 8, 9
_DARKEST = 3  # going over a place again and again adds nothing
_TAP = 0.03  # a stroke this small, against the largest, is a dot or an accident
_AIR = 0.4  # a move in the air gets this share of the steps that ink of its length would
_HEAD_START = 0.2  # added to each stroke's length, so that a short tick still gets steps
_GRAIN = 0.035  # finer movement than this, in a box from -1 to 1, is the sensor's noise

Floats = NDArray[np.float64]
Features = NDArray[np.float32]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]


def extract_features(characters: Sequence[Sequence[Stroke]]) -> tuple[Features, Features]:
    """Return the paths and the pictures of a batch of characters."""
    paths = np.zeros((len(characters), STEPS, STEP_FEATURES), np.float32)
    pictures = np.zeros((len(characters), SIDE, SIDE, PLANES), np.float32)
    for strokes, path, picture in zip(characters, paths, pictures, strict=True):
        points = np.concatenate([stroke[:, :2] for stroke in strokes], dtype=np.float64)
        bounds = np.array([0, *accumulate(map(len, strokes))])
        _view(np.ascontiguousarray(points), bounds, path, picture)
    return paths, np.minimum(pictures, _DARKEST, out=pictures)


# The kernels keep to scalars: array expressions take seconds each to compile.


@kernel
def _view(points: Floats, bounds: Indices, path: Features, picture: Features) -> None:
    taps = _fit_to_box(points, bounds)
    for stroke in range(len(taps)):
        if taps[stroke]:
            _splat(picture[:, :, _TAPS], points[bounds[stroke], 0], points[bounds[stroke], 1], 2.0)
    kept, ends = np.empty_like(points), np.zeros_like(bounds)
    ends = ends[: _thin(points, bounds, taps, kept, ends) + 1]
    _draw(kept, ends, picture)
    _walk(kept, ends, np.empty(ends[-1] - 1), path)


@kernel
def _fit_to_box(points: Floats, bounds: Indices) -> Flags:
    """Scale all but the taps to -1..1, and return which strokes those are.

    The short side grows part of the way: ㅡ stays a line.
    """
    count = len(bounds) - 1
    boxes, sizes, whole = np.empty((count, 4)), np.empty(count), np.empty(4)
    for stroke in range(count):
        bound(points, bounds[stroke], bounds[stroke + 1], boxes[stroke])
        sizes[stroke] = extent(boxes[stroke])
    bound(points, 0, len(points), whole)
    largest = sizes.max()
    is_dotted = largest < 0.15 * extent(whole)  # nothing but dots, as in a colon
    taps = np.empty(count, np.bool_)
    whole[:2], whole[2:] = np.inf, -np.inf
    for stroke in range(count):
        taps[stroke] = sizes[stroke] < _TAP * largest and not is_dotted
        for axis in range(0 if taps[stroke] else 2):
            whole[axis] = min(whole[axis], boxes[stroke, axis])
            whole[axis + 2] = max(whole[axis + 2], boxes[stroke, axis + 2])
    longest = max(extent(whole), 1e-12)
    for axis in range(2):
        low, high = whole[axis], whole[axis + 2]
        span = longest * math.sqrt(max((high - low) / longest, 0.3))
        for index in range(len(points)):
            place = (points[index, axis] - (low + high) / 2) * 2 / span
            points[index, axis] = min(place, 1.1) if place > -1.1 else -1.1  # NaN too
    return taps


@kernel
def _thin(points: Floats, bounds: Indices, taps: Flags, kept: Floats, ends: Indices) -> int:
    """Fill `kept` and `ends` with the strokes that are no taps, and return how many there are."""
    count = strokes = 0
    for stroke in range(len(taps)):
        if taps[stroke]:
            continue
        first, last = bounds[stroke], bounds[stroke + 1] - 1
        for index in range(first, last + 1):
            x, y = points[index, 0], points[index, 1]
            is_inner = first < index < last
            if not is_inner or math.hypot(x - kept[count - 1, 0], y - kept[count - 1, 1]) > _GRAIN:
                kept[count, 0], kept[count, 1] = x, y
                count += 1
        strokes += 1
        ends[strokes] = count
    return strokes


@kernel
def _draw(points: Floats, bounds: Indices, picture: Features) -> None:
    for stroke in range(len(bounds) - 1):
        for end in (bounds[stroke], bounds[stroke + 1] - 1):
            _splat(picture[:, :, _ENDS], points[end, 0], points[end, 1], 1.5)
        for index in range(bounds[stroke], bounds[stroke + 1] - 1):
            x, y = points[index, 0], points[index, 1]
            dx, dy = points[index + 1, 0] - x, points[index + 1, 1] - y
            pixels = math.hypot(dx, dy) * SIDE / 2
            heading = math.atan2(dy, dx) * 4 / math.pi + 8
            plane, lean = int(heading), heading % 1
            dabs = int(pixels * 1.5) + 1
            for dab in range(dabs):
                at_x, at_y = x + dx * (dab + 0.5) / dabs, y + dy * (dab + 0.5) / dabs
                _splat(picture[:, :, plane % 8], at_x, at_y, (1 - lean) * pixels / dabs)
                _splat(picture[:, :, (plane + 1) % 8], at_x, at_y, lean * pixels / dabs)


@kernel
def _splat(plane: Features, x: float, y: float, amount: float) -> None:
    column, row = (x / 2.25 + 0.5) * (SIDE - 1), (y / 2.25 + 0.5) * (SIDE - 1)
    left, top = int(column), int(row)
    right, down = column - left, row - top
    plane[top, left] += amount * (1 - right) * (1 - down)
    plane[top, left + 1] += amount * right * (1 - down)
    plane[top + 1, left] += amount * (1 - right) * down
    plane[top + 1, left + 1] += amount * right * down


@kernel
def _walk(points: Floats, bounds: Indices, efforts: Floats, path: Features) -> None:
    """Cut the whole path into steps of equal effort, and sum what the pen does in each."""
    stride = _weigh_moves(points, bounds, efforts) / STEPS
    done, stroke = 0.0, 0
    for move in range(len(efforts)):
        airborne = move + 1 == bounds[stroke + 1]
        stroke += airborne
        column, scale = (4, _AIR / stride) if airborne else (2, 1 / stride)
        start, end = done, done + efforts[move] / stride
        for step in range(int(start), min(int(end) + 1, STEPS)):
            stop = min(end, step + 1.0)
            time = stop - max(start, step + 0.0)
            for axis in range(2):
                speed = (points[move + 1, axis] - points[move, axis]) / (end - start)
                path[step, axis] = points[move, axis] + (stop - start) * speed
                path[step, column + axis] += time * speed * scale
            path[step, 6] += time * airborne
        done = end
    for step in range(STEPS):
        path[step, 7] = min(8 * stride, 3.0)


@kernel
def _weigh_moves(points: Floats, bounds: Indices, efforts: Floats) -> float:
    """Fill in the effort of going from each point to the next, and return the sum."""
    for move in range(len(efforts)):
        dx, dy = points[move + 1, 0] - points[move, 0], points[move + 1, 1] - points[move, 1]
        efforts[move] = math.hypot(dx, dy) + 1e-6
    total = 0.0
    for stroke in range(len(bounds) - 1):
        first, last = bounds[stroke], bounds[stroke + 1] - 1
        length = 0.0
        for move in range(first, last):
            length += efforts[move]
        for move in range(first, last):
            efforts[move] *= 1 + _HEAD_START / length
            total += efforts[move]
        if last < len(efforts):
            efforts[last] = _AIR * efforts[last] + 0.05
            total += efforts[last]
    return total
