"""Rings, boxes and underlines as a hand draws them, round the box from `low` to `high`."""

from functools import partial
from itertools import pairwise

import numpy as np

from prototypes.synthetic.augmentation import extent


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


def _line(start, end, height, generator):
    return _shaky(np.linspace(start, end, 30), height, generator)


def _struck_box(low, high, generator):
    """Nobody hits the ends of a word exactly."""
    height = high[1] - low[1]
    left, right = (
        x + side * height * generator.uniform(-0.1, 0.3) for x, side in ((low[0], -1), (high[0], 1))
    )
    return left, right, height


def lines_through(low, high, generator, levels=(0.5,)):
    lines = []
    for level in levels:
        left, right, height = _struck_box(low, high, generator)
        ends = [(x, low[1] + height * generator.gauss(level, 0.06)) for x in (left, right)]
        lines.append(_line(*ends, height, generator))
    return lines


def slash(low, high, generator, falls=False):
    left, right, height = _struck_box(low, high, generator)
    top, bottom = (y + height * generator.uniform(-0.15, 0.15) for y in (low[1], high[1]))
    ends = [(left, top), (right, bottom)] if falls else [(right, top), (left, bottom)]
    return [_line(*ends, height, generator)]


def cross(low, high, generator):
    return slash(low, high, generator, falls=True) + slash(low, high, generator)


def zigzag(low, high, generator):
    left, right, height = _struck_box(low, high, generator)
    count = max(6, round((right - left) / height * generator.uniform(3, 9)))
    swing, lean = generator.uniform(0.25, 0.55), generator.uniform(0, 0.3)
    corners = [
        (x - (-1) ** n * lean * swing * height, (-1) ** n * swing * generator.uniform(0.8, 1.1))
        for n, x in enumerate(np.linspace(left, right, count))
    ]
    corners = np.multiply(corners, (1, height)) + np.array([0, (low[1] + high[1]) / 2])
    return [np.concatenate([np.linspace(a, b, 8) for a, b in pairwise(corners)])]


def to_and_fro(low, high, generator):
    height = high[1] - low[1]
    levels = low[1] + height * np.linspace(0.2, 0.8, generator.randint(4, 9))
    corners = [(_struck_box(low, high, generator)[n % 2], y) for n, y in enumerate(levels)]
    return [np.concatenate([_line(a, b, height, generator) for a, b in pairwise(corners)])]


def coil(low, high, generator):
    left, right, height = _struck_box(low, high, generator)
    turns = max(3, round((right - left) / height * generator.uniform(2, 4)))
    angles = np.linspace(0, 2 * np.pi * turns, 16 * turns)
    across = np.linspace(left + 0.2 * height, right - 0.2 * height, len(angles))
    down = (low[1] + high[1]) / 2 + generator.uniform(0.3, 0.5) * height * np.sin(angles)
    points = np.column_stack([across - 0.25 * height * np.cos(angles), down])
    return [_shaky(points, height, generator)]


STRIKES = {
    "one line": lines_through,
    "two lines": lambda *box: lines_through(*box, levels=(0.38, 0.62)),
    "slash": slash,
    "cross": cross,
    "zigzag": zigzag,
    "to and fro": to_and_fro,
    "coil": coil,
}


def insertion(before, word, after, generator, points_up=False, is_below=False):
    """Return a caret between two words of a line, and a third word, smaller, over or under it."""
    (_, top), (_, bottom) = extent(before + after)
    height, low, high = bottom - top, *np.array(extent(word))
    x = (extent(before)[1][0] + extent(after)[0][0]) / 2 + height * generator.gauss(0, 0.05)
    depth, reach = (height * generator.uniform(*limits) for limits in ((0.3, 0.55), (0.12, 0.25)))
    tip = height * generator.uniform(0.1, 0.4)
    tip, ends = (
        (bottom - tip, bottom - tip + depth) if points_up else (top + tip, top + tip - depth)
    )
    corners = [(x - reach, ends), (x, tip), (x + reach, ends + height * generator.gauss(0, 0.05))]
    caret = np.concatenate([np.linspace(a, b, 10) for a, b in pairwise(corners)])
    scale, white = generator.uniform(0.55, 0.85), height * generator.uniform(0, 0.2)
    width, tall = scale * (high - low)
    y = max(ends, bottom) + white if is_below else min(ends, top) - white - tall
    corner = (x - width * generator.uniform(0.1, 0.6), y)
    return [caret], [(stroke - low) * scale + corner for stroke in word]


CARETS = {
    "∨, the word above": insertion,
    "∧, the word above": partial(insertion, points_up=True),
    "∧, the word below": partial(insertion, points_up=True, is_below=True),
}
