"""The measures of a page's strokes, and a spatial hash to find those in a place.

Distances in this package are in *sizes*: the height of the taller strokes written at about the
same time, which is about 0.6 of a syllable. So no stage depends on the unit of the ink.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from recognizer.ink.model import Stroke

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Points = NDArray[np.complex128]
"""x + iy."""

_TALLER = 0.85  # the quantile of stroke heights that is the size
_NEIGHBOURS = 20  # strokes on either side that set the size: about four syllables
_STRAIGHT = 1.1  # a stroke no longer than this, for its diagonal, has no corners
_CELL = 3.0  # sizes
_FEW = 200  # strokes that are quicker to test one and all than to hash
_CROWD = 300  # no search looks at more strokes, so that a heap of ink costs no more than a page


class Geometry:
    def __init__(self, strokes: Sequence[Stroke]) -> None:
        self.paths = [stroke[:, :2] for stroke in strokes]
        starts = np.cumsum([0, *map(len, self.paths[:-1])])
        points = np.concatenate(self.paths)
        steps = np.empty(len(points))
        steps[1:] = np.hypot(*(points[1:] - points[:-1]).T)
        steps[starts] = 0
        self.lengths: Floats = np.add.reduceat(steps, starts)
        self.lows: Floats = np.minimum.reduceat(points, starts)
        self.highs: Floats = np.maximum.reduceat(points, starts)
        self._starts, self._steps, self._y = starts, steps, points[:, 1]
        self.centres: Floats = (self.lows + self.highs) / 2
        self.widths, self.heights = (self.highs - self.lows).T
        self.sizes = _sizes(self.widths, self.heights)
        self._side = _CELL * _quantile(self.sizes, 0.5)

    def __len__(self) -> int:
        return len(self.paths)

    @property
    def is_straight(self) -> Flags:
        return self.lengths < _STRAIGHT * np.hypot(self.widths, self.heights)

    def measure_levels(self) -> tuple[Floats, Floats]:
        """Return the mean and the variance of y along each stroke."""
        y = self._y - np.repeat(self.lows[:, 1], np.diff(self._starts, append=len(self._y)))
        before = np.roll(y, 1)
        means, squares = (
            np.add.reduceat(self._steps * each, self._starts) / np.maximum(self.lengths, 1e-300)
            for each in ((y + before) / 2, (y * y + y * before + before * before) / 3)
        )
        return self.lows[:, 1] + means, np.maximum(squares - means**2, 0)

    def within(self, low: Sequence[float] | Floats, high: Sequence[float] | Floats) -> Indices:
        """Return the strokes whose centres lie in a box, in the order of writing."""
        if len(self) <= _FEW:
            return np.flatnonzero(((self.centres >= low) & (self.centres <= high)).all(axis=1))
        found = np.fromiter(islice(self._around(low, high), _CROWD), np.intp)
        centres = self.centres[found]
        return np.sort(found[((centres >= low) & (centres <= high)).all(axis=1)])

    @cached_property
    def _cells(self) -> dict[tuple[int, ...], list[int]]:
        cells = defaultdict(list)
        for index, centre in enumerate(self.centres.tolist()):
            cells[self._cell(centre)].append(index)
        return cells

    def _around(
        self, low: Sequence[float] | Floats, high: Sequence[float] | Floats
    ) -> Iterator[int]:
        (left, top), (right, bottom) = self._cell(low), self._cell(high)
        columns, rows = range(left, min(right, left + _CROWD) + 1), range(top, bottom + 1)[:_CROWD]
        for cell in islice(product(columns, rows), 10 * _CROWD):
            yield from self._cells.get(cell, ())

    def _cell(self, point: Sequence[float] | Floats) -> tuple[int, ...]:
        return tuple(math.floor(min(max(value / self._side, -1e15), 1e15)) for value in point)


def resampled(path: Floats, count: int) -> Floats:
    """Return `count` points evenly spaced along a stroke, with all its columns."""
    along = np.zeros(len(path))
    np.hypot(*(path[1:, :2] - path[:-1, :2]).T).cumsum(out=along[1:])
    places = np.arange(count) / max(count - 1, 1) * along[-1]
    return np.array([np.interp(places, along, column) for column in path.T]).T


def length(path: Floats) -> float:
    return float(np.hypot(*(path[1:, :2] - path[:-1, :2]).T).sum())


def distances(points: Floats, path: Floats) -> Floats:
    """Return how far each point is from a polyline."""
    corners, places = path[:, :2] @ (1, 1j), (points[:, :2] @ (1, 1j))[:, None]
    steps = np.diff(corners, append=corners[-1])
    shares = ((places - corners) * steps.conj()).real / np.maximum(abs(steps) ** 2, 1e-300)
    return abs(places - corners - shares.clip(0, 1) * steps).min(axis=1)


def turn_upright(stroke: Stroke, degrees: int) -> Stroke:
    if not degrees:
        return stroke
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return stroke[:, :2] @ [[cos, -sin], [sin, cos]]


def find_cut(lefts: Floats, rights: Floats, x: float, size: float) -> int:
    """Return how many of a row of strokes stand before the widest white that is near `x`."""
    ends = np.append(-np.inf, np.maximum.accumulate(rights))
    starts = np.append(np.minimum.accumulate(lefts[::-1])[::-1], np.inf)
    misses = np.maximum(np.maximum(ends - x, x - starts), 0)
    return int((np.minimum(starts - ends, 0.5 * size) - 0.7 * misses).argmax())


def _sizes(widths: Floats, heights: Floats) -> Floats:
    # Flat strokes count by their width, or 으 and 그 would seem tiny. A cursive word's does not.
    flat = heights < 0.3 * widths
    extents = np.where(flat, np.maximum(heights, 0.6 * widths), heights)
    # Nor does a rule's: in a table there may be as many of them as there are letters.
    if not flat.all():
        is_rule = flat & (widths > 4 * _quantile(heights[~flat], _TALLER))
        extents = np.where(is_rule, heights, extents)
    overall = _quantile(extents, _TALLER) or float(extents.max()) or 1.0
    overall = min(overall, 4 * _quantile(extents, 0.5) or overall)
    if len(extents) <= 2 * _NEIGHBOURS:
        return np.full(len(extents), max(overall, 1e-100))
    windows = sliding_window_view(extents, 2 * _NEIGHBOURS + 1)
    taller, usual = np.quantile(windows, (_TALLER, 0.5), axis=1)
    nearby = np.pad(np.minimum(taller, 4 * usual), _NEIGHBOURS, mode="edge")
    return np.maximum(nearby, max(overall / 3, 1e-100))


def _quantile(values: Floats, share: float) -> float:
    """As `np.quantile`, which takes ten times as long over the strokes of a word."""
    ordered, place = np.sort(values), share * (len(values) - 1)
    low, high = ordered.item(math.floor(place)), ordered.item(math.ceil(place))
    return low + (high - low) * (place % 1)
