"""Drawings and tables as a hand draws them, in points from a top left corner."""

import numpy as np

from recognizer.ink.layout.geometry import resampled


def line(*corners):
    path = resampled(np.array(corners, float), 20 * len(corners))
    return path + 0.6 * np.sin(0.11 * path[:, ::-1])


def ring(x, y, radius, start=0.0, stop=6.3):
    angles = np.linspace(start, stop, 40)
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def moved(strokes, left, top, scale=1.0):
    return [scale * stroke + (left, top) for stroke in strokes]


HOUSE = [
    line((10, 40), (10, 100), (100, 100), (100, 40)),
    line((0, 42), (55, 0), (110, 42)),
    line((45, 100), (45, 70), (65, 70), (65, 100)),
    ring(28, 58, 7),
]
FACE = [ring(50, 50, 50), ring(32, 36, 4), ring(68, 36, 4), ring(50, 50, 28, 0.5, 2.6)]
GRAPH = [
    line((10, 0), (10, 100)),
    line((4, 8), (10, 0), (16, 8)),
    line((0, 90), (140, 90)),
    line((132, 84), (140, 90), (132, 96)),
    np.array([(x, 50 - 30 * np.sin(x / 18)) for x in np.linspace(15, 130, 50)]),
]
SUN = [
    ring(50, 50, 24),
    *(line(*(ring(50, 50, radius, a, a)[0] for radius in (32, 50))) for a in np.arange(8) * 0.785),
]


def table(xs, ys, is_closed=True):
    """Its rules lean, and stop short of one another or overshoot."""
    inner = slice(None) if is_closed else slice(1, -1)
    level = [line((xs[0] + 3, y - 1), (xs[-1] + 4, y + 2)) for y in ys[inner]]
    return level + [line((x + 1, ys[0] - 3), (x - 2, ys[-1] - 3)) for x in xs[inner]]
