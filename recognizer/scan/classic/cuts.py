"""Where a line might be cut: five rules choose columns, and each bends round the ink nearby."""

from dataclasses import dataclass
from enum import IntEnum

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.runtime import kernel
from recognizer.scan.classic.strip import INK, SIZE, Darkness
from recognizer.scan.classic.topography import Relief, label_relief, strokes_of

Paths = NDArray[np.int64]
"""One row per cut, left to right: for each image row, the first column right of the cut."""

_CLEAR = 0.25  # a projection below that of one half-dark pixel is paper
_LOW = 0.22 * SIZE  # two strokes crossed: touching serifs, but not a stem
_APART = 3  # pixels between candidates; closer ones would find the same path
_BAND = 4  # pixels that a path may stray: overlap seldom passes a tenth of the height
_STRAY_COST = 0.002  # per pixel and row; only settles ties, in favour of the straight path
_LEAST_RIDGE = SIZE // 5  # pixels; smaller components are chips off a junction
_LEAST_INK = 3  # pixels between two cuts, or they are the same cut; a full stop has about ten


class CutRule(IntEnum):
    """Why a column is a candidate."""

    GAP = 1  # the projection is next to nothing
    SADDLES = 2  # it holds only saddles
    SADDLES_AND_RIDGES = 3  # it holds both, and the projection is low
    RIDGES = 4  # it holds only ridges, and the projection is low
    OVERLAP = 5  # it lies midway between the facing ends of two overlapping ridge components


@dataclass(frozen=True, eq=False)
class CutPaths:
    """The first and last of `paths` are the ends of the line; ink lies between any two."""

    relief: NDArray[np.uint8]
    candidates: dict[int, CutRule]  # by column
    paths: Paths


def find_cuts(darkness: Darkness) -> CutPaths:
    """Return every plausible cut through a line whose writing is about SIZE pixels high."""
    relief = label_relief(darkness)
    weights = darkness**2  # the weight of each grey level: a blurred contact counts for little
    candidates = _candidates(weights.sum(axis=0), relief)
    paths = _lightest_paths(weights, np.array(list(candidates), np.int64))
    return CutPaths(relief, candidates, distinct_paths(darkness, paths))


def distinct_paths(darkness: Darkness, paths: Paths) -> Paths:
    """Add the ends of the line, and keep the lightest of paths that part the ink alike."""
    height, width = darkness.shape
    paths = np.vstack([np.zeros(height, np.int64), paths, np.full(height, width)])
    ink_before = np.pad((darkness > INK).cumsum(axis=1), ((0, 0), (1, 0)))
    parted = ink_before[np.arange(height), paths]
    totals, crossed = parted.sum(axis=1), darkness_along(darkness, paths)
    kept = [0]
    for index in np.argsort(totals, kind="stable")[1:]:
        if np.maximum(parted[index] - parted[kept[-1]], 0).sum() >= _LEAST_INK:
            kept.append(index)
        elif len(kept) > 1 and crossed[index] <= crossed[kept[-1]]:
            kept[-1] = index
    return paths[kept]


def darkness_along(darkness: Darkness, paths: Paths) -> NDArray[np.float32]:
    """How much ink each path severs: the lesser darkness on its two sides, row by row."""
    padded, rows = np.pad(darkness, ((0, 0), (1, 1))), np.arange(len(darkness))
    return (np.minimum(padded[rows, paths], padded[rows, paths + 1]) ** 2).sum(axis=1)


def _candidates(projection: NDArray[np.float32], relief: NDArray[np.uint8]) -> dict[int, CutRule]:
    strokes = strokes_of(relief)
    saddles, ridges = (relief == Relief.SADDLE).any(axis=0), strokes.any(axis=0)
    clear, low = projection < _CLEAR, projection < _LOW
    padded = np.pad(projection, 1)
    valley = (projection <= padded[:-2]) & (projection <= padded[2:])

    edges = np.flatnonzero(np.diff(clear, prepend=False, append=False))
    found = dict.fromkeys(((edges[::2] + edges[1::2]) // 2).tolist(), CutRule.GAP)
    taken = clear.copy()
    for rule, columns in (
        (CutRule.SADDLES, np.flatnonzero(saddles & ~ridges)),
        (CutRule.SADDLES_AND_RIDGES, np.flatnonzero(saddles & ridges & low)),
        (CutRule.RIDGES, np.flatnonzero(~saddles & low & valley)),
        (CutRule.OVERLAP, _overlaps(strokes)),
    ):
        for column in columns[np.argsort(projection[columns], kind="stable")].tolist():
            if not taken[column]:
                found[column] = rule
                taken[max(0, column - _APART + 1) : column + _APART] = True
    return dict(sorted(found.items()))


def _overlaps(strokes: NDArray[np.bool_]) -> NDArray[np.int64]:
    """The midpoints between each ridge component's start and the end of those before it."""
    stats = cv2.connectedComponentsWithStats(strokes.astype(np.uint8))[2][1:]
    stats = stats[stats[:, cv2.CC_STAT_AREA] >= _LEAST_RIDGE]
    stats = stats[np.argsort(stats[:, cv2.CC_STAT_LEFT], kind="stable")].astype(np.int64)
    starts = stats[:, cv2.CC_STAT_LEFT]
    ends = starts + stats[:, cv2.CC_STAT_WIDTH] - 1
    reached = np.maximum.accumulate(ends)[:-1]
    # A crest stops short of its stroke's edge, so strokes overlap a little before their crests do.
    facing = (np.abs(reached - starts[1:]) <= 2 * _BAND) & (ends[1:] > reached)
    return (reached + starts[1:])[facing] // 2


@kernel
def _lightest_paths(weights: Darkness, columns: NDArray[np.int64]) -> Paths:
    """For each column, the top-to-bottom path of least darkness in the band round it."""
    height, width = weights.shape
    paths = np.empty((len(columns), height), np.int64)
    for index, column in enumerate(columns):
        left, right = max(0, column - _BAND), min(width, column + _BAND + 1)
        # A border of infinity spares the three predecessors any test for the band's edge.
        totals = np.full((height + 1, right - left + 2), np.inf)
        totals[0, 1:-1] = 0
        for y in range(height):
            for x in range(left, right):
                at = x - left + 1
                above = min(totals[y, at - 1], totals[y, at], totals[y, at + 1])
                totals[y + 1, at] = above + weights[y, x] + _STRAY_COST * abs(x - column)
        at = int(np.argmin(totals[height]))
        for y in range(height - 1, -1, -1):
            paths[index, y] = left + at - 1
            at += int(np.argmin(totals[y, at - 1 : at + 2])) - 1
    return paths
