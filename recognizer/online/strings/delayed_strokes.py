"""Giving a stroke that was added last back to its grapheme, which the string engine needs whole."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Character
from recognizer.online.results import Part
from recognizer.online.strings.attempt import Aligned

_PLACES_TRIED = 3
_COST = 3.0  # of supposing that a stroke came late
_BEHIND = 0.12  # of the character's size: how far the pen must have been past the stroke


def with_late_stroke(
    aligned: Aligned, character: Character, align: Callable[[Character], Aligned]
) -> Aligned:
    """Return each text as it fits best: as written, or with the last stroke put earlier.

    The first is the one that is expected. Other orders are tried only if that fits badly.
    """
    if aligned.costs[0] <= aligned.costs.min() + _COST:
        return aligned
    ends = np.cumsum([len(stroke) for stroke in character.strokes])
    points = np.split(np.arange(ends[-1]), ends[:-1])
    orders = list(_likely_orders(character))
    others = [
        align(replace(character, strokes=tuple(character.strokes[n] for n in order)))
        for order in orders
    ]
    costs = np.array([aligned.costs, *(other.costs + _COST for other in others)])

    def parts(number: int) -> tuple[Part, ...]:
        if (best := int(costs[:, number].argmin()) - 1) < 0:
            return aligned.parts(number)
        origins = np.concatenate([points[n] for n in orders[best]])
        return tuple(_as_written(part, origins) for part in others[best].parts(number))

    return Aligned(costs.min(axis=0), parts)


def _likely_orders(character: Character) -> Iterator[list[int]]:
    """Graphemes go right and then down, so a late stroke lies left of or above earlier ones."""
    centres = np.array([stroke[:, :2].mean(axis=0) for stroke in character.strokes])
    last = len(centres) - 1
    progress = centres.sum(axis=1)
    if progress.max() - progress[last] <= _BEHIND * np.ptp(character.points, axis=0).max():
        return
    stops = np.vstack([character.points.min(axis=0), centres[:last]])
    to_last, onward = np.hypot(*(stops - centres[last]).T), np.hypot(*np.diff(stops, axis=0).T)
    detours = to_last[:-1] + to_last[1:] - onward
    for place in detours.argsort()[:_PLACES_TRIED].tolist():
        yield [*range(place), last, *range(place, last)]


def _as_written(part: Part, origins: NDArray[np.intp]) -> Part:
    own = np.sort(np.concatenate([origins[first:stop] for first, stop in part.spans]))
    runs = np.split(own, np.flatnonzero(np.diff(own) > 1) + 1)
    return replace(part, spans=tuple((int(run[0]), int(run[-1]) + 1) for run in runs if len(run)))
