"""Centre line extraction: the pen's path, recovered from the filled outline of a stroke.

A thinned bitmap would lose the way through loops and crossings. An outline keeps it: it runs out
along one side of the stroke and back along the other. So the two sides are paired by dynamic
programming, as in dynamic time warping but with both ends free, and each pair gives a point.
"""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.pdf.graphics import Points
from recognizer.runtime import kernel

_SAMPLES_PER_WIDTH = 3
_FEWEST_SAMPLES, _MOST_SAMPLES = 12, 1500  # pairing takes their square in time and memory
_DISC_POINTS = (8, 34)  # a circle of two to eight flattened curves


def pen_width(outline: Points) -> float:
    """The width of a band with round ends that has this outline's area and perimeter."""
    area, perimeter = _measures(_without_discs(outline))
    return _width(abs(area), perimeter)


def centre_line(outlines: Sequence[Points]) -> tuple[Points, float]:
    """Return the path and the width of a stroke: one outline, one with holes, or a chain."""
    pieces: list[Points] = []
    outer = outlines[0]
    for outline in map(_without_discs, outlines):
        if pieces and is_hole(outline, outer):
            pieces[-1] = _cut_open(pieces[-1], outline, count_samples(outer))
        else:
            pieces.append(outer := outline)
    folded = [_fold(np.ascontiguousarray(piece)) for piece in pieces]
    return _chained([line for line, _ in folded]), max(width for _, width in folded)


def is_hole(inner: Points, outer: Points) -> bool:
    """A short link of a chain can lie within the one before it too, but then they touch."""
    contour = outer.astype(np.float32)
    if cv2.pointPolygonTest(contour, tuple(inner[0]), False) <= 0:
        return False
    depths = (cv2.pointPolygonTest(contour, tuple(p), True) for p in inner[:: 1 + len(inner) // 12])
    least = 0.12 * pen_width(outer)
    return all(depth > least for depth in depths)


def count_samples(outline: Points) -> int:
    """Return how many points keep its shape. That of a joined word is many times a grapheme's."""
    wanted = 2 * _measures(outline)[1] / max(pen_width(outline), 1e-6)
    return int(min(max(wanted, 96), _MOST_SAMPLES))


def _cut_open(outer: Points, hole: Points, samples: int) -> Points:
    """Make one outline of both, by a cut where the pen most likely closed the loop.

    That is at the outer outline's deepest notch, or at the top if it has none.
    """
    outer, hole = _resampled(outer, samples), _resampled(hole, 48)
    turning = np.sign(_measures(outer)[0])
    if np.sign(_measures(hole)[0]) == turning:
        hole = hole[::-1]
    gaps = np.linalg.norm(outer[:, None] - hole, axis=2)
    before, after = outer - np.roll(outer, 2, axis=0), np.roll(outer, -2, axis=0) - outer
    bends = turning * np.angle((after @ [1, 1j]) * (before @ [1, -1j]))
    bends[gaps.min(axis=1) > 2.2 * gaps.min()] = 0  # a notch elsewhere has nothing to do with it
    cut = int(bends.argmin() if bends.min() < -0.3 else outer[:, 1].argmin())
    near = int(gaps[cut].argmin())
    return np.concatenate([outer[cut:], outer[: cut + 1], hole[near:], hole[: near + 1]])


def _chained(lines: list[Points]) -> Points:
    """Join the links of a chain in their order, each turned to begin where the last ended."""
    if len(lines) > 1:
        gaps = np.linalg.norm(lines[0][[0, -1], None] - lines[1][[0, -1]], axis=2).min(axis=1)
        lines[0] = lines[0] if gaps[1] <= gaps[0] else lines[0][::-1]
    for index in range(1, len(lines)):
        first, last = np.abs(lines[index][[0, -1]] - lines[index - 1][-1]).sum(axis=1)
        lines[index] = lines[index] if first <= last else lines[index][::-1]
    return np.concatenate(lines)


@kernel
def _without_discs(outline: Points) -> Points:
    """Leave out the whole circles that some apps draw at the knots, on the way along a side."""
    kept = np.ones(len(outline), np.bool_)
    start = 0
    while start < len(outline):
        step = 1
        for count in range(_DISC_POINTS[0], min(_DISC_POINTS[1], len(outline) - start)):
            apart = abs(outline[start + count, 0] - outline[start, 0])
            if apart + abs(outline[start + count, 1] - outline[start, 1]) < 1e-3:
                area, perimeter = _measures(outline[start : start + count])
                if count + 8 < len(outline) and 4 * np.pi * abs(area) > 0.95 * perimeter**2:
                    kept[start : start + count] = False
                    step = count
                    break
        start += step
    return outline[kept] if kept.sum() > 2 else outline


@kernel
def _measures(outline: Points) -> tuple[float, float]:
    """Return the signed area and the perimeter."""
    area = perimeter = 0.0
    for index in range(len(outline)):
        x0, y0 = outline[index - 1, 0] - outline[0, 0], outline[index - 1, 1] - outline[0, 1]
        x1, y1 = outline[index, 0] - outline[0, 0], outline[index, 1] - outline[0, 1]
        area += (x0 * y1 - x1 * y0) / 2
        perimeter += np.hypot(x1 - x0, y1 - y0)
    return area, perimeter


@kernel
def _width(area: float, perimeter: float) -> float:
    return (perimeter - max(perimeter**2 - 4 * np.pi * area, 0.0) ** 0.5) / np.pi


@kernel
def _resampled(outline: Points, count: int) -> Points:
    """Return `count` points evenly spaced round a closed outline."""
    samples = np.empty((count, 2))
    step = _measures(outline)[1] / count
    corner, passed = 0, 0.0
    for index in range(count):
        while True:
            following = (corner + 1) % len(outline)
            across = outline[following, 0] - outline[corner, 0]
            down = outline[following, 1] - outline[corner, 1]
            side = np.hypot(across, down)
            if passed + side >= index * step or not following:
                break
            corner, passed = following, passed + side
        share = (index * step - passed) / side if side else 0.0
        samples[index, 0] = outline[corner, 0] + share * across
        samples[index, 1] = outline[corner, 1] + share * down
    return samples


@kernel
def _fold(outline: Points) -> tuple[Points, float]:
    """Return the centre line, from the end at which the outline begins, and the width."""
    area, perimeter = _measures(outline)
    width = _width(abs(area), perimeter)
    wanted = _SAMPLES_PER_WIDTH * perimeter / width if width > 1e-6 else _FEWEST_SAMPLES
    edge = _resampled(outline, int(min(max(wanted, _FEWEST_SAMPLES), _MOST_SAMPLES)))
    # Moved inwards by half the width, points that face each other nearly coincide. Those of a
    # retraced stroke that merely lie close do not.
    inner = edge.copy()
    for index in range(len(edge)):
        across = edge[(index + 1) % len(edge), 0] - edge[index - 1, 0]
        down = edge[(index + 1) % len(edge), 1] - edge[index - 1, 1]
        reach = np.sign(area) * width / 2 / max(np.hypot(across, down), 1e-9)
        inner[index, 0] -= reach * down
        inner[index, 1] += reach * across
    pairs = _pair_sides(inner)
    middle = np.empty((len(pairs), 2))
    for index in range(len(pairs)):
        for axis in range(2):
            middle[index, axis] = (inner[pairs[index, 0], axis] + inner[pairs[index, 1], axis]) / 2
    first, last = pairs[0, 0], pairs[-1, 0]
    if min(last, len(edge) - last) < min(first, len(edge) - first):
        middle = middle[::-1].copy()
    return _smoothed(middle), width


@kernel
def _pair_sides(points: Points) -> NDArray[np.int64]:
    """Return the pairs of indices, from one end to the other, whose distances sum to the least.

    A stretch of the outline grows from a single point, by a point at either end, until it is
    whole. `costs[start]` is the least sum for the stretch of the present length from `start`.
    """
    count = len(points)
    costs, longer = np.zeros(count), np.zeros(count)
    grew_at_start = np.zeros((count, count), np.bool_)
    for length in range(1, count):
        for start in range(count):
            end, following = (start + length) % count, (start + 1) % count
            across, down = points[start, 0] - points[end, 0], points[start, 1] - points[end, 1]
            grew_at_start[length, start] = costs[following] < costs[start]
            longer[start] = min(costs[following], costs[start]) + (across**2 + down**2) ** 0.5
        costs, longer = longer, costs
    pairs = np.empty((count, 2), np.int64)
    start = int(costs.argmin())
    for length in range(count - 1, -1, -1):
        pairs[length, 0], pairs[length, 1] = start, (start + length) % count
        start = (start + grew_at_start[length, start]) % count
    return pairs


@kernel
def _smoothed(line: Points) -> Points:
    """Average over half a pen's width, which takes out the stagger of the pairs."""
    smooth = np.zeros((max(len(line) // 3, 1), 2))
    for index in range(len(smooth)):
        first, last = max(3 * index - 1, 0), min(3 * index + 4, len(line))
        for near in range(first, last):
            smooth[index, 0] += line[near, 0] / (last - first)
            smooth[index, 1] += line[near, 1] / (last - first)
    return smooth
