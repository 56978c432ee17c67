"""What befalls a word between the hand and the file. Each takes strokes and a random generator."""

from functools import partial

import numpy as np

from prototypes.synthetic.augmentation import extent
from recognizer.ink.layout.geometry import length, resampled


def _height(strokes):
    low, high = extent(strokes)
    return high[1] - low[1]


def _again(stroke, height, generator):
    """Each end misses by about 3% of the word's height."""
    misses = [[generator.gauss(0, 0.025 * height) for _ in "xy"] for _ in range(2)]
    return stroke[:, :2] + np.linspace(*misses, len(stroke))


def retraced(strokes, generator):
    height = _height(strokes)
    return [*strokes, *(_again(stroke, height, generator) for stroke in strokes)]


def retraced_stroke_by_stroke(strokes, generator):
    height = _height(strokes)
    return [each for stroke in strokes for each in (stroke, _again(stroke, height, generator))]


def doubled(strokes, _):
    return [*strokes, *(stroke.copy() for stroke in strokes)]


def skipping(strokes, generator, every=0.5):
    """The pen loses 4 to 10% of the word's height, about once in `every` heights of ink."""
    step, pieces = _height(strokes) / 50, []
    for stroke in strokes:
        points = resampled(stroke[:, :2], 2 + int(length(stroke) / step))
        while (cut := 2 + int(generator.expovariate(1 / (50 * every)))) + 6 < len(points):
            pieces.append(points[:cut])
            points = points[cut + generator.randint(1, 4) :]
        pieces.append(points)
    return pieces


def turned(strokes, _=None, degrees=90):
    """Clockwise."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return [stroke[:, :2] @ [[cos, sin], [-sin, cos]] for stroke in strokes]


MISHAPS = {
    "retraced": retraced,
    "retraced stroke by stroke": retraced_stroke_by_stroke,
    "doubled": doubled,
    "many skips": skipping,
    "a few skips": partial(skipping, every=4),
    **{f"turned by {d}°": partial(turned, degrees=d) for d in (90, 180, 270, -30, 30, -45)},
}
