"""Taking away the ink that lies under white-out, which covers strokes and does not delete them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.layout.geometry import distances, resampled
from recognizer.ink.model import Stroke

_MOSTLY = 0.75  # of a stroke that is covered this far, the crumbs at its edges are not writing
_STEPS_PER_WIDTH = 4
_MOST_STEPS = 4000
_BATCH = 256  # segments of white-out at a time, to bound the memory


@dataclass(frozen=True, eq=False)
class WhiteOut:
    path: Stroke
    width: float


def uncovered(drawn: Iterable[Stroke | WhiteOut]) -> list[Stroke]:
    """Return what shows of the strokes, given in the order of painting."""
    items = list(drawn)
    later = [(at, item) for at, item in enumerate(items) if isinstance(item, WhiteOut)]
    strokes = [(at, item) for at, item in enumerate(items) if not isinstance(item, WhiteOut)]
    if not later:
        return [stroke for _, stroke in strokes]
    times = np.array([at for at, _ in later])
    lows = np.array([cover.path[:, :2].min(axis=0) - cover.width / 2 for _, cover in later])
    highs = np.array([cover.path[:, :2].max(axis=0) + cover.width / 2 for _, cover in later])
    shown = []
    for at, stroke in strokes:
        near = (lows <= stroke[:, :2].max(axis=0)) & (highs >= stroke[:, :2].min(axis=0))
        covers = [later[index][1] for index in np.flatnonzero(near.all(axis=1) & (times > at))]
        shown += _rest(stroke, covers) if covers else [stroke]
    return shown


def _rest(stroke: Stroke, covers: list[WhiteOut]) -> list[Stroke]:
    length = np.linalg.norm(np.diff(stroke[:, :2], axis=0), axis=1).sum()
    steps = _STEPS_PER_WIDTH * length / max(min(cover.width for cover in covers), 1e-9)
    points = resampled(stroke, int(min(max(steps, 2 * len(stroke)), _MOST_STEPS)))
    hidden = np.any([_is_under(points, cover) for cover in covers], axis=0)
    if not hidden.any():
        return [stroke]
    if hidden.mean() > _MOSTLY:
        return []
    edges = np.flatnonzero(np.diff(hidden, prepend=True, append=True)).reshape(-1, 2)
    points.flags.writeable = False
    return [points[start:end] for start, end in edges if end - start > 1]


def _is_under(points: Stroke, cover: WhiteOut) -> NDArray[np.bool_]:
    parts = (cover.path[first : first + _BATCH + 1] for first in range(0, len(cover.path), _BATCH))
    return np.min([distances(points, part) for part in parts], axis=0) <= cover.width / 2
