"""Showing the order of strokes: the path of each so far, and where its number goes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

# Turns from straight behind a stroke's start, in the order in which they are preferred.
_TURNS = np.exp(1j * np.radians([0, 45, -45, 90, -90, 135, -135]))
_OPENING = 0.2  # of a stroke: enough to tell where it is heading


def first_part(stroke: Points, share: float) -> Points:
    """Return this share of a stroke's length."""
    travelled = np.linalg.norm(np.diff(stroke, axis=0, prepend=stroke[:1]), axis=1).cumsum()
    goal = share * travelled[-1]
    tip = [np.interp(goal, travelled, axis) for axis in stroke.T]
    return np.vstack([stroke[travelled < goal], tip])


def number_places(strokes: Sequence[Points], radius: float) -> list[tuple[float, float]]:
    """Return a point beside the start of each stroke, for a number that hides little else."""
    places: list[complex] = []
    ink = np.concatenate([np.empty((0, 2)), *strokes]) @ (1, 1j)
    for stroke in strokes:
        start, ahead = complex(*stroke[0]), complex(*first_part(stroke, _OPENING)[-1])
        choices = start + radius * np.exp(1j * np.angle(start - ahead)) * _TURNS
        to_numbers = np.abs(choices[:, None] - np.array(places)).min(axis=1, initial=1.8 * radius)
        to_ink = np.abs(choices[:, None] - ink).min(axis=1, initial=0.8 * radius)
        places.append(choices[(to_numbers + to_ink).argmax()])
    return [(place.real, place.imag) for place in places]
