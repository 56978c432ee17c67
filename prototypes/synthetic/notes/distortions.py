"""Augmentation of written lines: warps, strokes out of order or twice, skips and a thick pen."""

import math
from itertools import groupby, pairwise
from random import Random

import cv2
import numpy as np

from prototypes.synthetic import augmentation
from prototypes.writer.line import CHARACTER, DELAYED, Ink
from prototypes.writer.motor import Floats
from recognizer.formats.pdf.blots import with_retraced_ink
from recognizer.formats.pdf.centre_line import centre_line
from recognizer.formats.pdf.strokes import is_backwards

_TROUBLES = (
    (augmentation.postpone_stroke, 0.04),
    (augmentation.swap_strokes, 0.04),
    (augmentation.shuffle_strokes, 0.005),
    (augmentation.reverse_strokes, 0.03),
    (augmentation.skip, 0.04),
    (augmentation.retouch, 0.02),
)
_FAR_STRETCH = math.log(0.65), math.log(1.7)
_PEN_PIXELS = 11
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


def retrace(line: Ink, rng: Random) -> list[Floats]:
    """Go over a few characters again, stroke by stroke or each as a whole."""
    first = rng.choice(line)[0, CHARACTER]
    last, slip = first + rng.randint(0, 3), rng.choice((0, 0.015, 0.03))
    by_stroke, share = rng.random() < 0.5, rng.choice((0.5, 1))
    strokes = []
    for character, run in groupby(line, lambda stroke: stroke[0, CHARACTER]):
        copies = []
        for stroke in run:
            strokes.append(stroke)
            is_whole = stroke[-1, CHARACTER] == character
            if first <= character <= last and is_whole and rng.random() < share:
                copies.append(stroke + np.array([rng.gauss(0, slip), rng.gauss(0, slip), 0, 0]))
            if by_stroke and copies:
                strokes.append(copies.pop())
        strokes += copies
    return strokes


def skip(line: Ink, rng: Random) -> list[Floats]:
    """Break strokes, as a pen does that keeps losing contact."""
    rate = rng.uniform(0.1, 0.6)
    strokes = []
    for stroke in line:
        while len(stroke) > 7 and rng.random() < rate:
            end = rng.randint(2, len(stroke) - 5)
            strokes.append(stroke[:end])
            stroke = stroke[end + rng.randint(0, 3) :]
        strokes.append(stroke)
    return strokes


def speckle(line: Ink, rng: Random) -> list[Floats]:
    """Leave specks above and below the writing, as a resting hand does."""
    strokes = list(line)
    for _ in range(rng.randint(1, 3)):
        which = rng.randrange(len(strokes))
        speck = strokes[which][[-1, -1]]
        speck[:, 0] += rng.gauss(0, 0.3)
        speck[:, 1] = rng.choice((-1, 1, 1)) * rng.uniform(0.85, 1.3)
        speck[1, :2] += rng.gauss(0, 0.02), rng.gauss(0, 0.02)
        speck[:, DELAYED] = 1
        strokes.insert(which + 1, speck)
    return strokes


def warp(line: Ink, rng: Random) -> list[Floats]:
    """Return `x, y` alone, bent at three scales, stretched, slanted and sloped."""
    points = np.concatenate(line)[:, :2]
    for reach, frequency in _WAVES:
        bend = [[rng.gauss(0, frequency) for _ in "xy"] for _ in "xy"]
        points = points + reach * np.sin(points @ bend + (rng.uniform(0, 7), rng.uniform(0, 7)))
    # Deskewing cannot tell the slope of a short word from its shape, and leaves much of it.
    slope = rng.uniform(-0.5, 0.5) if rng.random() < 0.08 else rng.gauss(0, 0.04)
    stretch = math.exp(rng.uniform(*_FAR_STRETCH) if rng.random() < 0.3 else rng.gauss(0, 0.1))
    slant = rng.gauss(0, 0.09)
    points = points @ [[stretch, slope], [slant - slope, 1]]
    return [points[start:end] for start, end in pairwise(np.cumsum([0, *map(len, line)]).tolist())]


def jostle(line: Ink, rng: Random) -> list[Floats]:
    """Move and scale each stroke by itself, as a hand does that cannot see the pen's tip."""
    noise = np.random.default_rng(rng.getrandbits(32)).standard_normal((len(line), 4))
    counts = list(map(len, line))
    ends = np.cumsum(counts)
    points = np.concatenate(line)
    middles = np.add.reduceat(points[:, :2], ends - counts) / np.c_[counts]
    amount = rng.uniform(0, 1)
    shifts, growths = 0.035 * amount * noise[:, :2], 0.13 * amount * noise[:, 2:]
    growths *= np.c_[np.array(counts) < 100]  # or a joined word would run into the next
    away = points[:, :2] - middles.repeat(counts, 0)
    points[:, :2] += shifts.repeat(counts, 0) + growths.repeat(counts, 0) * away
    return np.split(points, ends[:-1])


def overlay(line: Ink, rng: Random) -> list[Floats]:
    """Put every character on one spot, give or take. No stroke may be shared by two."""
    points = np.concatenate(line)
    scatter, centres_letters = rng.uniform(0.02, 0.16), rng.random() < 0.5
    drift = rng.choice((0, 0, rng.uniform(0, 0.12)))
    for number, character in enumerate(np.unique(points[:, CHARACTER])):
        own = points[:, CHARACTER] == character
        low, high = points[own, :2].min(axis=0), points[own, :2].max(axis=0)
        is_centred = centres_letters and high[1] - low[1] > 0.3
        points[own, :2] -= (low + high) / 2 * (1, is_centred)
        points[own, :2] += rng.gauss(drift * min(number, 4), scatter), rng.gauss(0, scatter)
    return np.split(points, np.cumsum(list(map(len, line)))[:-1])


def lift_between_letters(line: Ink) -> list[Floats]:
    """Part joined letters where they meet, as the window does once it has read them."""
    strokes = []
    for stroke in line:
        cuts = np.flatnonzero(np.diff(stroke[:, CHARACTER])) + 1
        for start, end in pairwise([0, *cuts.tolist(), len(stroke)]):
            part = stroke[start : end + 1].copy()
            part[:, CHARACTER] = part[0, CHARACTER]
            strokes.append(part)
    return strokes


def through_outlines(line: Ink, rng: Random) -> list[Floats]:
    """Store each stroke as some PDFs do, as the outline of a thick pen, and take it out again.

    Small loops, retraced ink and the direction can then only be guessed.
    """
    scale = _PEN_PIXELS / rng.uniform(0.06, 0.18)
    return [
        _recovered(stroke, scale) if stroke[0, CHARACTER] == stroke[-1, CHARACTER] else stroke
        for stroke in line
    ]


def _recovered(stroke: Floats, scale: float) -> Floats:
    origin = stroke[:, :2].min(axis=0) - _PEN_PIXELS / scale
    pixels = np.rint((stroke[:, :2] - origin) * scale).astype(np.int32)
    picture = np.zeros(pixels.max(axis=0)[::-1] + _PEN_PIXELS, np.uint8)
    cv2.polylines(picture, [np.vstack([pixels, pixels[-1:]])], False, 1, _PEN_PIXELS - 1)
    contours, _ = cv2.findContours(picture, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_TC89_KCOS)
    outer, *holes = sorted(contours, key=cv2.contourArea, reverse=True)
    holes = [hole for hole in holes[:1] if cv2.contourArea(hole) > _PEN_PIXELS]
    outlines = [contour[:, 0].astype(np.float64) for contour in (outer, *holes)]
    points, _ = centre_line(outlines)
    points = points[::-1] if is_backwards(points) else points
    points = with_retraced_ink(points, outlines, _PEN_PIXELS - 1)
    recovered = np.repeat(stroke[:1], len(points), axis=0)
    recovered[:, :2] = points / scale + origin
    return recovered
