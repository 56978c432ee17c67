"""Rings, boxes and underlines as a hand draws them, round the box from `low` to `high`."""

from itertools import pairwise

import numpy as np


def _shaky(points, height, generator):
    phases = np.linspace(0, generator.uniform(4, 12), len(points))[:, None]
    return points + 0.025 * height * np.sin(phases + [generator.uniform(0, 6) for _ in "xy"])


def ring(low, high, generator):
    height = high[1] - low[1]
    radii = (high - low) / 2 * [generator.uniform(1.05, 1.3), generator.uniform(1.2, 1.6)]
    turn = generator.choice([-1, 1]) * generator.uniform(0.95, 1.2) * 2 * np.pi
    angles = generator.uniform(0, 7) + np.linspace(0, turn, 60)
    points = np.column_stack([np.cos(angles), np.sin(angles)]) * (radii + 0.05 * height)
    return [_shaky(points + (low + high) / 2, height, generator)]


def _box(low, high, generator, routes):
    height = high[1] - low[1]
    (left, top), (right, bottom) = (
        corner + side * height * np.array([generator.uniform(0.08, 0.4) for _ in "xy"])
        for corner, side in ((low, -1), (high, 1))
    )
    corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
    paths = ([np.linspace(a, b, 12) for a, b in pairwise(corners[route])] for route in routes)
    return [_shaky(np.concatenate(path), height, generator) for path in paths]


def box(low, high, generator):
    return _box(low, high, generator, [[0, 3, 2, 1, 0]])


def box_in_parts(low, high, generator):
    ways = [[0, 3, 2], [0, 1, 2]], [[0, 3], [0, 1, 2], [3, 2]], [[0, 3], [0, 1], [1, 2], [3, 2]]
    return _box(low, high, generator, generator.choice(ways))


def underline(low, high, generator, waves=0.0):
    height = high[1] - low[1]
    ends = [
        (
            x + side * height * generator.uniform(-0.1, 0.3),
            high[1] + height * generator.uniform(0, 0.25),
        )
        for x, side in ((low[0], -1), (high[0], 1))
    ]
    points = np.linspace(*ends, 80)
    points[:, 1] += waves * height * (1 + np.sin(14 * points[:, 0] / height))
    return [_shaky(points, height, generator)]


MARKS = {
    "ring": ring,
    "box": box,
    "box in several strokes": box_in_parts,
    "underline": underline,
    "wavy underline": lambda low, high, generator: underline(low, high, generator, 0.08),
}
