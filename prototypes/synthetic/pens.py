"""Pens on paper: how wide and how dark a stroke comes out along its way."""

from random import Random

import cv2
import numpy as np
from numpy.typing import NDArray

from prototypes.writer.motor import Floats
from recognizer.runtime import kernel
from recognizer.scan.results import Gray

_USUAL_STEP = 1.6  # pixels from one of the writer's samples to the next
_WIDTHS = (1.0, 1.3, 1.6, 1.9, 2.2, 2.5, 2.9, 3.6, 4.4, 5.2)  # pixels, where a syllable has 40
_WIDTH_ODDS = (2, 4, 4, 4, 4, 3, 3, 3, 2, 1)


class Pen:
    """A ballpoint, a pencil, a gel pen or a felt tip, in one person's hand."""

    def __init__(self, random: Random) -> None:
        uniform = random.uniform
        self._random = random
        self._width = random.choices(_WIDTHS, _WIDTH_ODDS)[0] * uniform(0.9, 1.15)
        self._unevenness = uniform(0, 0.45)  # from stroke to stroke
        self._haste = uniform(0, 0.5) * random.random()  # how much speed takes off the pressure
        self._upstrokes = uniform(0, 0.9) * random.random()  # how much lighter they are
        self._taper = random.choice((0, 0, 2, 5))  # samples over which the pen lifts
        self._softness = uniform(0, 0.7)  # the share of the width that depends on pressure
        self._fading = uniform(0.2, 1)  # and that of the darkness
        self._drag = random.choice((0, 0, 0.3))  # how often it leaves a hairline between strokes

    def draw(self, strokes: list[Floats]) -> Gray:
        """Draw strokes that start at the origin, in pixels."""
        random, rim = self._random, self._width / 2 + 1
        width, height = (np.concatenate(strokes).max(axis=0) + 2 * rim).astype(int) + 1
        paper = np.ones((height, width), np.float32)
        for before, stroke in zip([None, *strokes], strokes, strict=False):
            if before is not None and random.random() < self._drag:
                hairline = np.array([before[-1], stroke[0]]) + rim
                _lay(paper, hairline, np.full(2, random.uniform(0.2, 0.5)), self._width, 0.8, 1.0)
            pressure = _pressure(stroke, self._haste, self._upstrokes, self._taper)
            pressure *= 1 - self._unevenness * random.random()
            _lay(paper, stroke + rim, pressure, self._width, self._softness, self._fading)
        return (255 * (1 - paper)).astype(np.uint8)


def overshot(strokes: list[Floats], random: Random) -> list[Floats]:
    """Let strokes run on past their ends or stop short, and the last sweep away to the right."""
    reach = random.uniform(0, 0.2)  # of a stroke's length

    def varied(stroke: Floats, sweep: float) -> Floats:
        for more in (random.gauss(0, reach), random.gauss(0, reach) + sweep):
            stroke, samples = stroke[::-1], min(len(stroke), 14) * more
            if len(stroke) > 3 and samples > 0:
                end = stroke[-1] + (stroke[-1] - stroke[-4]) / 3 * samples
                stroke = np.vstack([stroke, np.linspace(stroke[-1], end, 4)[1:]])
            elif len(stroke) > 6:
                stroke = stroke[: len(stroke) - min(round(-samples / 2), 2)]
        return stroke

    *others, last = strokes
    across, down = last[-1] - last[max(len(last) - 5, 0)]
    sweeps = across > abs(down) and random.random() < 0.3
    strokes = [*(varied(each, 0) for each in others), varied(last, sweeps * random.random())]
    corner = np.concatenate(strokes).min(axis=0)
    return [stroke - corner for stroke in strokes]


def thinned(glyph: Gray, width: float) -> Gray:
    """Pare strokes down towards the ridge of their distance transform. At `width` 5 they stay."""
    depth = cv2.distanceTransform((np.pad(glyph, 1) > 100).view(np.uint8), cv2.DIST_L2, 3)
    depth = cv2.GaussianBlur(depth, (3, 3), 0.6)[1:-1, 1:-1]
    below_ridge = cv2.dilate(depth, np.ones((3, 3), np.uint8)) - depth
    return (glyph * np.clip(0.8 + width / 4 - 1.3 * below_ridge, 0, 1) ** 2).astype(np.uint8)


def loosened(glyph: Gray, random: Random) -> Gray:
    """Move, scale and shear each connected part of a glyph by itself, as a hand does each time."""
    looseness, margin = random.uniform(0, 1.2), max(glyph.shape) // 8
    glyph = cv2.copyMakeBorder(glyph, *4 * [margin], cv2.BORDER_CONSTANT)
    count, labels, _, middles = cv2.connectedComponentsWithStats((glyph > 60).view(np.uint8))
    rise, moved = looseness * random.gauss(0.04, 0.1), np.zeros_like(glyph)
    for part in range(1, count):
        stir = looseness * np.array([random.gauss(0, 1) for _ in range(6)]).reshape(2, 3)
        linear = np.array([[1, 0], [-rise, 1]]) + 0.085 * stir[:, :2]
        shift = middles[part] - linear @ middles[part] + 0.18 * margin * stir[:, 2]
        matrix = np.column_stack([linear, shift])
        own = cv2.warpAffine(glyph * (labels == part), matrix, moved.shape[::-1])
        np.maximum(moved, own, out=moved)
    left, top, width, height = cv2.boundingRect(moved)
    return moved[top : top + height, left : left + width] if width else glyph


@kernel
def _pressure(stroke: Floats, haste: float, upstrokes: float, taper: int) -> Floats:
    pressure = np.ones(len(stroke))
    for at in range(1, len(stroke)):
        dx, dy = stroke[at, 0] - stroke[at - 1, 0], stroke[at, 1] - stroke[at - 1, 1]
        step = np.hypot(dx, dy) + 1e-6
        wanted = (1 - upstrokes * (0.5 - 0.5 * dy / step) ** 2) / (1 + haste * step / _USUAL_STEP)
        lifting = min(1.0, 0.3 + 0.7 * (len(stroke) - at) / (taper + 1e-6))
        pressure[at] = 0.3 * pressure[at - 1] + 0.7 * wanted * lifting
    return pressure


@kernel
def _lay(
    paper: NDArray[np.float32],
    stroke: Floats,
    pressure: Floats,
    width: float,
    softness: float,
    fading: float,
) -> None:
    """Darken `paper`. Where two strokes cross, it gets the ink of both."""
    ink = np.zeros_like(paper)
    for at in range(len(stroke)):
        (x0, y0), (x1, y1) = stroke[max(at - 1, 0)], stroke[at]
        dx, dy = x1 - x0, y1 - y0
        reach = 0.5 + width / 2 * (1 - softness * (1 - pressure[at]))
        darkness = 1 - fading * (1 - pressure[at])
        for y in range(int(min(y0, y1) - reach + 1), int(max(y0, y1) + reach + 1)):
            for x in range(int(min(x0, x1) - reach + 1), int(max(x0, x1) + reach + 1)):
                along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy + 1e-9)
                along = min(max(along, 0.0), 1.0)
                away = np.sqrt((x - x0 - along * dx) ** 2 + (y - y0 - along * dy) ** 2)
                ink[y, x] = max(ink[y, x], darkness * min(reach - away, 1.0))
    paper *= 1 - ink
