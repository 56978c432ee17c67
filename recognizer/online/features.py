"""The two views that the network gets of a character: the pen's path, and an order-free picture."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Stroke
from recognizer.runtime import kernel

STEPS = 96
STEP_FEATURES = 8  # x, y; the move on paper; the move in the air; pen lifts; the length of a step
SIDE = 32
PLANES = 10  # eight directions of travel; stroke ends; taps

_TAP = 0.05  # a stroke this small, against the largest, is a dot or an accident
_AIR = 0.4  # a move in the air gets this share of the steps that ink of its length would
_HEAD_START = 0.2  # added to each stroke's length, so that a short tick still gets steps
_GRAIN = 0.035  # finer movement than this, in a box from -1 to 1, is the sensor's noise

Floats = NDArray[np.float64]
Views = NDArray[np.float32]
Indices = NDArray[np.int64]


def views(characters: Sequence[Sequence[Stroke]]) -> tuple[Views, Views]:
    """Return the paths and the pictures of a batch of characters."""
    paths = np.zeros((len(characters), STEPS, STEP_FEATURES), np.float32)
    pictures = np.zeros((len(characters), SIDE, SIDE, PLANES), np.float32)
    for strokes, path, picture in zip(characters, paths, pictures, strict=True):
        points = np.concatenate([stroke[:, :2] for stroke in strokes], dtype=np.float64)
        bounds = np.cumsum([0, *map(len, strokes)], dtype=np.int64)
        _look(np.ascontiguousarray(points), bounds, path, picture)
    return paths, pictures


@kernel
def _look(points: Floats, bounds: Indices, path: Views, picture: Views) -> None:
    taps = _find_taps(points, bounds)
    _fit_to_box(points, bounds, taps)
    for stroke in np.flatnonzero(taps):
        _splat(picture, points[bounds[stroke], 0], points[bounds[stroke], 1], 9, 2.0)
    points, bounds = _thinned(points, bounds, taps)
    _draw(points, bounds, picture)
    _walk(points, bounds, path)


@kernel
def _find_taps(points: Floats, bounds: Indices) -> NDArray[np.bool_]:
    sizes = np.empty(len(bounds) - 1)
    for stroke in range(len(sizes)):
        own = points[bounds[stroke] : bounds[stroke + 1]]
        sizes[stroke] = max(np.ptp(own[:, 0]), np.ptp(own[:, 1]))
    whole = max(np.ptp(points[:, 0]), np.ptp(points[:, 1]))
    if sizes.max() < 0.15 * whole:  # nothing but dots, as in a colon
        return np.zeros(len(sizes), np.bool_)
    return sizes < _TAP * sizes.max()


@kernel
def _fit_to_box(points: Floats, bounds: Indices, taps: NDArray[np.bool_]) -> None:
    """Scale all but the taps to -1..1. The short side grows part of the way: ㅡ stays a line."""
    ink = points[np.repeat(~taps, np.diff(bounds))]
    longest = max(np.ptp(ink[:, 0]), np.ptp(ink[:, 1]), 1e-12)
    for axis in range(2):
        low, high = ink[:, axis].min(), ink[:, axis].max()
        span = longest * np.sqrt(max((high - low) / longest, 0.3))
        points[:, axis] = np.clip((points[:, axis] - (low + high) / 2) * 2 / span, -1.1, 1.1)


@kernel
def _thinned(points: Floats, bounds: Indices, taps: NDArray[np.bool_]) -> tuple[Floats, Indices]:
    kept = np.empty_like(points)
    ends = [0]
    count = 0
    for stroke in np.flatnonzero(~taps):
        first, last = bounds[stroke], bounds[stroke + 1] - 1
        for index in range(first, last + 1):
            if index in (first, last) or _distance(points[index], kept[count - 1]) > _GRAIN:
                kept[count] = points[index]
                count += 1
        ends.append(count)
    return kept[:count], np.array(ends)


@kernel
def _distance(a: Floats, b: Floats) -> float:
    return np.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)


@kernel
def _splat(picture: Views, x: float, y: float, plane: int, amount: float) -> None:
    column, row = (x / 2.25 + 0.5) * (SIDE - 1), (y / 2.25 + 0.5) * (SIDE - 1)
    left, top = int(column), int(row)
    right, down = column - left, row - top
    picture[top, left, plane] += amount * (1 - right) * (1 - down)
    picture[top, left + 1, plane] += amount * right * (1 - down)
    picture[top + 1, left, plane] += amount * (1 - right) * down
    picture[top + 1, left + 1, plane] += amount * right * down


@kernel
def _draw(points: Floats, bounds: Indices, picture: Views) -> None:
    for stroke in range(len(bounds) - 1):
        for end in (bounds[stroke], bounds[stroke + 1] - 1):
            _splat(picture, points[end, 0], points[end, 1], 8, 1.5)
        for index in range(bounds[stroke], bounds[stroke + 1] - 1):
            x, y = points[index]
            dx, dy = points[index + 1, 0] - x, points[index + 1, 1] - y
            pixels = np.sqrt(dx * dx + dy * dy) * SIDE / 2
            heading = np.arctan2(dy, dx) * 4 / np.pi + 8
            plane, lean = int(heading), heading % 1
            dabs = int(pixels * 1.5) + 1
            for dab in range(dabs):
                at_x, at_y = x + dx * (dab + 0.5) / dabs, y + dy * (dab + 0.5) / dabs
                _splat(picture, at_x, at_y, plane % 8, (1 - lean) * pixels / dabs)
                _splat(picture, at_x, at_y, (plane + 1) % 8, lean * pixels / dabs)
    np.minimum(picture, np.float32(3), picture)


@kernel
def _walk(points: Floats, bounds: Indices, path: Views) -> None:
    """Cut the whole path into equal steps, and sum what the pen does in each."""
    moves = points[1:] - points[:-1]
    effort = np.sqrt(moves[:, 0] ** 2 + moves[:, 1] ** 2) + 1e-6
    airborne = np.zeros(len(moves), np.bool_)
    for stroke in range(len(bounds) - 1):
        first, last = bounds[stroke], bounds[stroke + 1] - 1
        if last > first:
            effort[first:last] *= 1 + _HEAD_START / effort[first:last].sum()
        if last < len(moves):
            airborne[last] = True
            effort[last] = _AIR * effort[last] + 0.05
    stride = effort.sum() / STEPS
    done = 0.0
    for move in range(len(moves)):
        start, end = done, done + effort[move] / stride
        for step in range(int(start), min(int(end) + 1, STEPS)):
            share = (min(end, step + 1) - max(start, step)) / (end - start)
            reached = (min(end, step + 1) - start) / (end - start)
            column, scale = (4, _AIR / stride) if airborne[move] else (2, 1 / stride)
            for axis in range(2):
                path[step, axis] = points[move, axis] + reached * moves[move, axis]
                path[step, column + axis] += share * moves[move, axis] * scale
            path[step, 6] += share * (end - start) * airborne[move]
        done = end
    path[:, 7] = min(8 * stride, 3.0)
