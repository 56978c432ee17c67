"""What learners, bad tablets and sloppy hands do to ink. Training and benchmarks both use these."""

import math
from collections.abc import Sequence
from random import Random

import numpy as np

from recognizer.ink.model import Stroke

Ink = Sequence[Stroke]


def extent(ink: Ink) -> tuple[Stroke, Stroke]:
    points = np.concatenate(ink)
    return points.min(axis=0), points.max(axis=0)


def slant(ink: Ink, degrees: float) -> Ink:
    shear = np.array([[1, 0], [-math.tan(math.radians(degrees)), 1]])
    return [stroke @ shear for stroke in ink]


def thin_out(ink: Ink, every: int) -> Ink:
    return [stroke[::every] if len(stroke) > every else stroke[[0, -1]] for stroke in ink]


def cut_starts(ink: Ink, share: float) -> Ink:
    """Lose this share of each stroke's length."""
    lengths = [np.hypot(*np.diff(stroke, axis=0, prepend=stroke[:1]).T).cumsum() for stroke in ink]
    return [
        stroke[length.searchsorted(share * length[-1]) :]
        for stroke, length in zip(ink, lengths, strict=True)
    ]


def stray_tap(ink: Ink, rng: Random) -> Ink:
    low, high = extent(ink)
    offset = np.array([[rng.uniform(-0.7, 0.7), rng.uniform(-0.7, 0.7)]])
    when = rng.randint(0, len(ink))
    return [*ink[:when], (low + high) / 2 + offset * (high - low).max(), *ink[when:]]


def after(left: Ink, right: Ink, rng: Random) -> Ink:
    """Move `right` to where the next character of a line would stand."""
    shift = extent(left)[1][0] + rng.uniform(-0.06, 0.16) - extent(right)[0][0]
    return [stroke + np.array([shift, rng.gauss(0, 0.05)]) for stroke in right]


def intrude(ink: Ink, neighbour: Ink, rng: Random) -> Ink:
    """Add the nearest stroke of a neighbour that has strayed into the cell."""
    if rng.random() < 0.5:
        return [*ink, after(ink, neighbour, rng)[0]]
    return [neighbour[-1], *after(neighbour, ink, rng)]


def postpone_stroke(ink: Ink, rng: Random) -> Ink:
    late = rng.randrange(max(len(ink) - 1, 1))
    return [*ink[:late], *ink[late + 1 :], ink[late]]


def swap_strokes(ink: Ink, rng: Random) -> Ink:
    first = rng.randrange(max(len(ink) - 1, 1))
    return [*ink[:first], *reversed(ink[first : first + 2]), *ink[first + 2 :]]


def shuffle_strokes(ink: Ink, rng: Random) -> Ink:
    return rng.sample(list(ink), len(ink))


def reverse_strokes(ink: Ink, rng: Random) -> Ink:
    share = rng.uniform(0.1, 0.5)
    return [stroke[::-1] if rng.random() < share else stroke for stroke in ink]


def skip(ink: Ink, rng: Random) -> Ink:
    """Let the pen leave the surface for a moment in mid-stroke."""
    which = rng.randrange(len(ink))
    stroke = ink[which]
    if len(stroke) < 8:
        return ink
    gap = rng.randint(3, len(stroke) - 4)
    return [*ink[:which], stroke[:gap], stroke[gap + 1 :], *ink[which + 1 :]]


def backtrack(ink: Ink, rng: Random) -> Ink:
    """Slip back along a stroke before lifting, or start in it and run back to its beginning."""
    which = rng.randrange(len(ink))
    stroke = ink[which]
    count = rng.randint(1, len(stroke) // 2 + 1)
    low, high = extent(ink)
    slip = np.array([rng.gauss(0, 0.015), rng.gauss(0, 0.015)]) * (high - low).max()
    head, tail = stroke[:count][::-1] + slip, stroke[-count:][::-1] + slip
    longer = np.concatenate([head, stroke] if rng.random() < 0.4 else [stroke, tail])
    return [*ink[:which], longer, *ink[which + 1 :]]


def retouch(ink: Ink, rng: Random) -> Ink:
    """Go over part of the longest stroke again. A doubled tick would be another vowel."""
    which = max(range(len(ink)), key=lambda index: np.ptp(ink[index], axis=0).max())
    stroke = ink[which]
    start = rng.randrange(len(stroke) // 2 + 1)
    low, high = extent(ink)
    slip = np.array([rng.gauss(0, 0.015), rng.gauss(0, 0.015)]) * (high - low).max()
    return [*ink[: which + 1], stroke[start : start + 20] + slip, *ink[which + 1 :]]


def by_mouse(ink: Ink, rng: Random) -> Ink:
    """Draw it as a mouse does: in jerks that cling to the axes, on a grid of pixels."""
    low, high = extent(ink)
    pixel = (high - low).max() / rng.uniform(70, 250)
    cling, wobble = rng.uniform(0.3, 1), rng.uniform(0.5, 2.5) * pixel
    drawn = []
    for stroke in ink:
        path = [stroke[0] + np.array([rng.gauss(0, 2 * wobble), rng.gauss(0, 2 * wobble)])]
        for index in [*range(rng.randint(1, 4), len(stroke) - 1, rng.randint(2, 4)), -1]:
            move = stroke[index] - path[-1] + (rng.gauss(0, wobble), rng.gauss(0, wobble))
            minor = int(abs(move[1]) < abs(move[0]))
            if abs(move[minor]) < 0.5 * abs(move[1 - minor]):
                move[minor] *= 1 - cling
            path.append(path[-1] + move)
        drawn.append(np.round(np.array(path) / pixel) * pixel)
    return drawn


def stretch_square(ink: Ink) -> Ink:
    """Fill a square, as some tablets and data sets do to every character."""
    low, high = extent(ink)
    return [stroke / np.maximum(high - low, 1e-6) for stroke in ink]
