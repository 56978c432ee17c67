"""Augmentation of written lines: elastic warps, strokes out of order, and a thick pen."""

import math
from itertools import pairwise
from random import Random

import numpy as np

from prototypes.synthetic import augmentation
from prototypes.writer.line import CHARACTER, DELAYED, Ink
from prototypes.writer.motor import Floats
from recognizer.runtime import kernel

_TROUBLES = (
    (augmentation.postpone_stroke, 0.04),
    (augmentation.swap_strokes, 0.04),
    (augmentation.shuffle_strokes, 0.005),
    (augmentation.reverse_strokes, 0.03),
    (augmentation.skip, 0.04),
    (augmentation.retouch, 0.02),
)
_WAVES = ((0.022, 5), (0.04, 1.6), (0.07, 0.4))  # how far each moves the ink, and its frequency


def misorder(syllable: Ink, rng: Random) -> Ink:
    for distortion, rate in _TROUBLES:
        if rng.random() < rate:
            syllable = distortion(syllable, rng)
    return syllable


def out_of_order(line: Ink, rng: Random) -> list[Floats]:
    """Go back to add a stroke, leave a stray tap on a character, or underline."""
    strokes = list(line)
    which = rng.randrange(len(strokes))
    kind, stroke = rng.random(), strokes[which]
    siblings = sum(other[0, CHARACTER] == stroke[0, CHARACTER] for other in strokes)
    if kind < 0.15 and siblings > 2 and stroke[0, CHARACTER] == stroke[-1, CHARACTER]:
        added = strokes.pop(which).copy()
    elif kind < 0.21 and siblings > 2:
        added = stroke[[rng.randrange(len(stroke))]]
        added[:, 0] += rng.gauss(0, 0.05)
    elif kind < 0.23 and len(strokes) > 8:
        added = stroke[[0, 0]]
        added[:, 1] = rng.uniform(0.55, 0.8), rng.uniform(0.55, 0.8)
        added[1, 0] += rng.uniform(1.8, 4)
        which += 6
    else:
        return strokes
    added[:, DELAYED] = 1
    strokes.insert(which + rng.choice((1, 2, 3, 5, 8, 30)), added)
    return strokes


def warp(line: Ink, rng: Random) -> list[Floats]:
    """Return `x, y` alone, bent at three scales, stretched, slanted and sloped."""
    points = np.concatenate(line)[:, :2]
    for reach, frequency in _WAVES:
        bend = [[rng.gauss(0, frequency) for _ in "xy"] for _ in "xy"]
        points = points + reach * np.sin(points @ bend + (rng.uniform(0, 7), rng.uniform(0, 7)))
    slope = rng.gauss(0, 0.04)
    stretch, slant = math.exp(rng.gauss(0, 0.1)), rng.gauss(0, 0.09)
    points = points @ [[stretch, slope], [slant - slope, 1]]
    return [points[start:end] for start, end in pairwise(np.cumsum([0, *map(len, line)]).tolist())]


def through_thick_pen(line: Ink, rng: Random) -> list[Floats]:
    """Keep what the outline of a thick stroke still shows: no small loop, and no retracing."""
    width = rng.uniform(0.04, 0.13)
    return [_without_detours(np.ascontiguousarray(stroke), width) for stroke in line]


@kernel
def _without_detours(stroke: Floats, width: float) -> Floats:
    kept = stroke.copy()
    count = index = 0
    while index < len(stroke):
        kept[count] = stroke[index]
        count += 1
        onward, has_left = index + 1, False
        for later in range(index + 1, len(stroke)):
            away = math.hypot(
                stroke[later, 0] - stroke[index, 0], stroke[later, 1] - stroke[index, 1]
            )
            if away > 1.8 * width:
                break
            has_left |= away > 0.7 * width
            if has_left and away < 0.7 * width:
                onward = later
        index = onward
    for _ in range(2):
        kept[1 : count - 1, :2] = (kept[: max(count - 2, 0), :2] + kept[2:count, :2]) / 2
    return kept[:count]
