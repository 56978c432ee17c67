"""Ink that has no form: scribbles, shapes, filled discs, and the zigzag that strikes out."""

from random import Random

import numpy as np

from prototypes.writer.motor import Floats


def doodle(rng: Random) -> list[Floats]:
    """Return the strokes of something that stands about the middle of a line."""
    width, height = rng.uniform(0.9, 3.5), rng.uniform(1, 2.6)
    shapes = rng.choices((_wander, zigzag, _outline, _ruled), (3, 1, 2, 3), k=rng.randint(1, 4))
    if shapes == [_ruled]:  # alone, it would be a dash or a slash
        shapes = [_wander]
    return [(shape(rng) - 0.5) * (width, height) for shape in shapes]


def zigzag(rng: Random) -> Floats:
    """Return a stroke that goes to and fro over the unit square."""
    turns = rng.randint(7, 16)
    knots = [(n / turns + rng.gauss(0, 0.06), n % 2 + rng.gauss(0, 0.12)) for n in range(turns)]
    return _rounded(np.array(knots)[:, :: rng.choice((1, -1))], passes=1)


def disc(rng: Random) -> list[Floats]:
    """Return a filled bullet in the unit square: a spiral, or hatching that may have a rim."""
    turns = rng.uniform(1.8, 6)
    along = np.linspace(0, 1, round(10 * turns))
    angles = rng.uniform(0, 7) + rng.choice((-1, -1, 1)) * 2 * np.pi * turns * along
    ring = np.column_stack([np.cos(angles), np.sin(angles)])
    if rng.random() < 0.7:
        ends = rng.choice(((1, 0.1), (1, 0.1), (0.1, 1), (1, 0.6)))
        radii = np.interp(along, (0, 1), ends) + [rng.gauss(0, 0.07) for _ in along]
        return [0.5 + ring * radii[:, None] / 2]
    x, y = 2 * zigzag(rng).clip(0, 1).T - 1
    hatching = np.column_stack([x, y * np.sqrt(1 - 0.8 * x**2)]) @ [
        ring[0],
        ring[0, ::-1] * (-1, 1),
    ]
    strokes = rng.choice(([hatching], [ring[:11], hatching], [np.vstack([ring[:11], hatching])]))
    return [0.5 + stroke / 2 for stroke in strokes]


def _wander(rng: Random) -> Floats:
    knots = [(rng.uniform(-0.2, 1.2), rng.uniform(-0.2, 1.2)) for _ in range(rng.randint(5, 12))]
    return _rounded(np.array(knots), passes=3)


def _outline(rng: Random) -> Floats:
    corners = np.array([(0, 0), (0, 1), (1, 1), (1, 0), (0, 0), (0, 0.3)])[: rng.randint(4, 6)]
    slips = [(rng.gauss(0, 0.05), rng.gauss(0, 0.05)) for _ in corners]
    return _rounded(corners + slips, passes=rng.choice((0, 3)))


def _ruled(rng: Random) -> Floats:
    level = rng.random()
    ends = np.array([(0, level), (1, rng.choice((level, rng.random())))])
    return ends[:, :: rng.choice((1, -1))]


def _rounded(knots: Floats, passes: int) -> Floats:
    """Chaikin's corner cutting."""
    for _ in range(passes):
        cuts = np.stack([3 * knots[:-1] + knots[1:], knots[:-1] + 3 * knots[1:]], axis=1) / 4
        knots = np.vstack([knots[:1], cuts.reshape(-1, 2), knots[-1:]])
    return knots
