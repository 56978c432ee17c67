"""Moving a pen through planned points, as a hand does.

Each move starts before the last has ended. That alone rounds corners, shrinks small parts, and,
since the moves in the air are part of the same motion, hooks the ends of strokes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.runtime import kernel

Floats = NDArray[np.float64]

X, Y, CURVED, DOWN, PART, BOW = range(6)
"""The columns of a plan. DOWN, PART and BOW describe the move that arrives at the point."""

_TICKS = 18  # samples in a move of length 1; shorter moves take nearly as long, as in real hands


class Motion(NamedTuple):
    overlap: float
    """How far, in ticks, neighbouring moves blend."""
    overshoot: float
    """How much of the size lost to blending the hand makes up for."""
    lag: float
    """By how many ticks x trails y, which opens cusps into loops."""
    landing: float
    """By how many ticks the pen touches down early."""
    lifting: float
    """By how many ticks it lifts late."""
    tremor: float


@kernel
def perform(plan: Floats, motion: Motion, seed: int) -> Floats:
    """Return samples of `x, y, stroke, part`, of the time that the pen is down."""
    np.random.seed(seed)
    path, moves = _follow(plan)
    blended = _blend(path, motion.overlap)
    blended += motion.overshoot * (blended - _blend(blended, 1.6 * motion.overlap))
    ticks = np.arange(len(path)) * 1.0
    blended[:, 0] = np.interp(ticks - motion.lag, ticks, blended[:, 0].copy())
    if motion.tremor > 0:
        blended += motion.tremor * _blend(np.random.standard_normal(path.shape), 1.3)
    return _touches(blended, moves, plan, motion)


@kernel
def _follow(plan: Floats) -> tuple[Floats, NDArray[np.int64]]:
    """Return a Hermite curve through the plan, a sample a tick, and each sample's move."""
    counts = np.zeros(len(plan), np.int64)
    for move in range(1, len(plan)):
        length = np.hypot(plan[move, X] - plan[move - 1, X], plan[move, Y] - plan[move - 1, Y])
        haste = 1 - 0.17 * (plan[move, CURVED] + plan[move - 1, CURVED])
        counts[move] = max(3, round(_TICKS * haste * length**0.4 * np.random.uniform(0.85, 1.15)))
    path = np.empty((counts.sum(), 2))
    moves = np.repeat(np.arange(len(plan)), counts)
    tick = 0
    for move in range(1, len(plan)):
        for step in range(1, counts[move] + 1):
            u = step / counts[move]
            for axis in (X, Y):
                start, end = plan[move - 1, axis], plan[move, axis]
                leaving = arriving = 0.6 * (end - start)
                if plan[move - 1, CURVED] and move > 1:
                    leaving = 0.55 * (end - plan[move - 2, axis])
                if plan[move, CURVED] and move + 1 < len(plan):
                    arriving = 0.55 * (plan[move + 1, axis] - start)
                across = (plan[move, 1 - axis] - plan[move - 1, 1 - axis]) * (2 * axis - 1)
                path[tick, axis] = (
                    start
                    + (end - start) * u * u * (3 - 2 * u)
                    + u * (1 - u) * ((1 - u) * leaving - u * arriving)
                    + 4 * u * (1 - u) * plan[move, BOW] * across
                )
            tick += 1
    return path, moves


@kernel
def _blend(path: Floats, spread: float) -> Floats:
    reach = int(2.5 * spread) + 1
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / max(spread, 1e-3)) ** 2)
    weights /= weights.sum()
    blended = np.zeros_like(path)
    for tick in range(len(path)):
        for offset in range(-reach, reach + 1):
            source = min(max(tick + offset, 0), len(path) - 1)
            blended[tick, 0] += weights[offset + reach] * path[source, 0]
            blended[tick, 1] += weights[offset + reach] * path[source, 1]
    return blended


@kernel
def _touches(path: Floats, moves: NDArray[np.int64], plan: Floats, motion: Motion) -> Floats:
    samples = np.empty((2 * len(path), 4))
    count = stroke = tick = 0
    while tick < len(path):
        first = tick
        while tick < len(path) and plan[moves[tick], DOWN]:
            tick += 1
        if tick > first:
            slack = min(1.0, (tick - first) / 8)  # a dot stays a dot
            early = round(slack * motion.landing * np.random.uniform(0, 2))
            late = round(slack * motion.lifting * np.random.uniform(0, 2))
            start = max(0, min(first - 1 - early, tick - 3))
            for sample in range(start, min(len(path), max(tick + late, start + 2))):
                part = plan[moves[min(max(sample, first), tick - 1)], PART]
                samples[count] = path[sample, 0], path[sample, 1], float(stroke), part
                count += 1
            stroke += 1
        tick += 1
    return samples[:count]
