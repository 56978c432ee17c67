"""Taking away the ink that lies under white-out, which covers strokes and does not delete them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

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
    points = _evenly(stroke, min(cover.width for cover in covers) / _STEPS_PER_WIDTH)
    hidden = np.any([_is_under(points, cover) for cover in covers], axis=0)
    if not hidden.any():
        return [stroke]
    if hidden.mean() > _MOSTLY:
        return []
    edges = np.flatnonzero(np.diff(hidden, prepend=True, append=True)).reshape(-1, 2)
    points.flags.writeable = False
    return [points[start:end] for start, end in edges if end - start > 1]


def _evenly(stroke: Stroke, step: float) -> Stroke:
    along = np.append(0, np.linalg.norm(np.diff(stroke[:, :2], axis=0), axis=1).cumsum())
    count = int(min(along[-1] / step, _MOST_STEPS)) if step > 0 else 0
    places = np.linspace(0, along[-1], max(count, 2 * len(stroke)))
    return np.column_stack([np.interp(places, along, column) for column in stroke.T])


def _is_under(points: Stroke, cover: WhiteOut) -> NDArray[np.bool_]:
    path = cover.path[:, :2] @ (1, 1j)
    places = (points[:, :2] @ (1, 1j))[:, None]
    under = np.zeros(len(points), np.bool_)
    for first in range(0, len(path), _BATCH):
        starts = path[first : first + _BATCH]
        steps = np.diff(path[first : first + _BATCH + 1], append=path[-1])[: len(starts)]
        shares = ((places - starts) * steps.conj()).real / np.maximum(abs(steps) ** 2, 1e-12)
        under |= abs(places - starts - shares.clip(0, 1) * steps).min(axis=1) <= cover.width / 2
    return under
