"""Line normalization: deskew, follow the baseline's drift, scale, and put late strokes back."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Stroke

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

# Lengths are in line heights.
_STEEPEST = 0.6
_SHORT = 12.0  # the slope of ink whose spread along is this many times that across counts half
_DRIFT = np.exp(-0.5 * (np.arange(-8, 9) / 2.5) ** 2)  # smooths the middle line, height by height
_LONGEST_STROKE = 30.0  # on average; it bounds the work that flat or scribbled ink can cause
_FAR_BEHIND = 1.1  # a stroke that ends this far behind the pen was added to earlier ink
_BEHIND, _NEAR = 0.3, 0.5  # and so was the next, if it is still behind, and near that one


class NormalizedLine(NamedTuple):
    """Level ink in reading order, 1 high about y = 0, and starting at x = 0."""

    points: Floats
    bounds: Indices
    """Where each stroke begins in `points`, and where the last one ends."""
    order: Indices
    """Which of the given strokes each one is."""
    overlaid: bool = False
    """Whether its characters stand on one spot."""

    @property
    def boxes(self) -> Floats:
        """Each stroke's left, top, right and bottom."""
        starts = self.bounds[:-1]
        return np.hstack([f.reduceat(self.points, starts) for f in (np.minimum, np.maximum)])


def normalize(strokes: Sequence[Stroke], overlaid: bool = False) -> NormalizedLine:
    counts = np.array([len(stroke) for stroke in strokes])
    bounds = np.concatenate([[0], counts.cumsum()])
    points = np.concatenate([stroke[:, :2] for stroke in strokes])
    points = points - points[0]
    points /= np.abs(points).max() or 1.0  # so that no unit is too large or too small to square
    if overlaid:
        return NormalizedLine(_on_the_spot(points, bounds), bounds, np.arange(len(strokes)), True)
    written = NormalizedLine(_level(points, bounds), bounds, np.arange(len(strokes)))
    order = reading_order(written.boxes)
    ordered = np.concatenate([[0], counts[order].cumsum()])
    moves = np.repeat(bounds[order] - ordered[:-1], counts[order])
    return NormalizedLine(written.points[np.arange(len(points)) + moves], ordered, order)


def reading_order(boxes: Floats) -> Indices:
    """Keep the order of writing, but move each run of late strokes back to where it stands."""
    places = np.empty(len(boxes))
    pen = -np.inf
    late: list[int] = []
    low = high = 0.0
    for index, (left, _, right, _) in enumerate(boxes.tolist()):
        goes_on = bool(late) and left < high + _NEAR and low - _NEAR < right < pen - _BEHIND
        if not goes_on:
            places[late] = (low + high) / 2
            late, low, high = [], left, right
        if goes_on or right < pen - _FAR_BEHIND:
            late.append(index)
            low, high = min(low, left), max(high, right)
        else:  # a joined word counts from its start, so that its dots come after it
            places[index] = pen = max(pen, min((left + right) / 2, left + _BEHIND))
    places[late] = (low + high) / 2
    return np.argsort(places, kind="stable")


def _measure(points: Floats, bounds: Indices) -> tuple[Floats, float, float]:
    """Return even samples of the ink, its length, and the least height that it may be given."""
    moves = np.hypot(*np.diff(points, axis=0).T)
    least_height = moves.sum() / (_LONGEST_STROKE * (len(bounds) + 2)) or 1.0
    moves[bounds[1:-1] - 1] = 0
    return _evenly(points, moves, 16 * len(bounds) + 32), moves.sum(), least_height


def _level(points: Floats, bounds: Indices) -> Floats:
    ink, length, least_height = _measure(points, bounds)
    turn = _deskewing(ink)
    points, ink = points @ turn, ink @ turn
    # Flat ink, such as a lone dash, is as high as the writing that it would suit.
    least_height = max(least_height, 0.2 * length / (len(bounds) + 20))
    least_height = max(least_height, min(0.5 * np.ptp(ink[:, 0]), length) / len(bounds) ** 2)
    left, middle = points[:, 0].min(), ink[:, 1].mean()
    rough = max(3.6 * ink[:, 1].std(), least_height)
    columns = ((ink[:, 0] - left) / rough).clip(0).astype(np.intp)
    sums, counts = (
        np.convolve(np.bincount(columns, w), _DRIFT) for w in (ink[:, 1] - middle, None)
    )
    across = left + (np.arange(len(sums)) - len(_DRIFT) // 2 + 0.5) * rough
    middles = middle + sums / (counts + 1)
    height = max(_spread(ink[:, 1] - np.interp(ink[:, 0], across, middles)), least_height)
    points[:, 1] -= np.interp(points[:, 0], across, middles)
    points[:, 0] -= left
    return points / height


def _on_the_spot(points: Floats, bounds: Indices) -> Floats:
    """Overlaid ink has no slope and no drift. It is only moved and scaled."""
    ink, _, least_height = _measure(points, bounds)
    x, y = ink.T
    height = max(_spread(y), 0.6 * _spread(x), 0.05 * np.ptp(points[:, 0]), least_height)
    return (points - (points[:, 0].min(), y.mean())) / height


def _spread(places: Floats) -> float:
    """Return how far the ink reaches, whatever a few long strokes do."""
    places, margin = np.sort(places), len(places) // 20
    return 1.2 * (places[-1 - margin] - places[margin])


def _evenly(points: Floats, moves: Floats, count: int) -> Floats:
    """Sample the ink at equal distances, so that the pen's speed and rate play no part."""
    along = np.concatenate([[0], moves.cumsum()])
    if along[-1] < 1e-9:
        return points
    at = (np.arange(count) + 0.5) * (along[-1] / count)
    return np.column_stack([np.interp(at, along, axis) for axis in points.T])


def _deskewing(ink: Floats) -> Floats:
    """Return the rotation that levels the regression line. A short word's slope is mostly shape."""
    centred = ink - ink.mean(axis=0)
    (along, both), (_, across) = (centred.T @ centred).tolist()
    slope = both / (along + 1e-12)
    slope *= along**2 / (along**2 + (_SHORT * (across - slope * both)) ** 2 + 1e-24)
    slope = slope if abs(slope) < _STEEPEST else 0.0
    return np.array([[1, -slope], [slope, 1]]) / np.hypot(1, slope)
