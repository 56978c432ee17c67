"""Printed lines for a network to learn from, as scanners and cameras show them."""

import math
from collections.abc import Iterator
from enum import Enum, auto
from itertools import groupby
from random import Random

import cv2
import numpy as np

from prototypes.synthetic.degradation import Degradation, Ink, LineSample
from prototypes.synthetic.fonts import FontStyle, stamp
from prototypes.synthetic.lines.line_texts import Texts
from prototypes.synthetic.lines.price_lists import account_row, menu_row, receipt_row
from prototypes.synthetic.lines.typesetting import EM, PlacedCharacter, Typesetter
from recognizer.confidence import UNREADABLE
from recognizer.scan.recognition.alphabet import HEIGHT

WIDTH = 320  # of a training line: a dozen syllables, of which the network sees four at a time
_SMALL, _SMALL_TYPE = 0.22, (7, 14)  # a share of the lines, and the height of their type in pixels

Composed = tuple[Ink, str, np.ndarray]
"""A clean line at the size that it was set in, its text, and the spans of its characters."""


class Look(Enum):
    PLAIN = auto()
    SMALL = auto()
    CROWDED = auto()  # as a till prints, with no room between lines
    DECORATED = auto()


def compose(
    line: Iterator[PlacedCharacter],
    random: Random,
    rows: float,
    stretch: float,
    slant: float,
    crowded: bool = False,
) -> Composed:
    """Draw as much of a line as fits in WIDTH, so that its ink fills `rows` of the HEIGHT.

    A `crowded` line mostly touches its neighbours.
    """
    margin = random.randint(3, 16)
    kept: list[PlacedCharacter] = []
    top, bottom, scale = 10 * EM, -10 * EM, 1.0
    for placed in line:
        if placed.ink is not None:
            high, low = min(top, placed.top), max(bottom, placed.top + len(placed.ink))
            shrink = rows / max(low - high, 0.55 * EM)
            right = placed.left + placed.ink.shape[1] + margin + abs(slant) * EM / 2
            if kept and right * shrink * stretch > WIDTH - 2:
                break
            top, bottom, scale = high, low, shrink
        kept.append(placed)
    height = round(HEIGHT / scale)
    canvas = np.zeros((height, round(WIDTH / scale / stretch)), np.uint8)
    down = round((height - bottom + top) * random.uniform(0.25, 0.75)) - top
    spans = []
    for character, ink, left, above in kept:
        if ink is not None:
            stamp(canvas, ink, left + margin, above + down)
            if character.strip():
                spans.append((left + margin, left + margin + ink.shape[1]))
    own = canvas[max(down + top, 0) : down + bottom].copy()
    for above in (True, False):  # the feet of the line above, and the heads of the line below
        if len(own) and random.random() < (0.75 if crowded else 0.07):
            gap = random.randint(-3, 1) if crowded else random.randint(-1, 5)
            row = down + top - len(own) - gap if above else down + bottom + gap
            is_column = crowded and random.random() < 0.5
            stamp(canvas, np.roll(own, 0 if is_column else random.randint(15, 200), axis=1), 0, row)
    tilt = random.gauss(0, 1.2) / canvas.shape[1]
    shear = np.array([[1, -slant, slant * height / 2], [2 * tilt, 1, -tilt * canvas.shape[1]]])
    image = cv2.warpAffine(canvas.astype(np.float32) / 255, shear, canvas.shape[::-1])
    text = " ".join("".join(placed.text for placed in kept).split())
    return image, text, np.array(spans, np.float32).reshape(-1, 2) * WIDTH / canvas.shape[1]


def odd_sample(sample: LineSample, degradation: Degradation) -> LineSample:
    """Now and then, swap a line for what the page finder may mistake for one."""
    kind = degradation.random.random()
    if kind < 0.03:
        clutter = degradation.capture(degradation.clutter((48, WIDTH * 3 // 2)), WIDTH)
        # Past the first word or two, if any: a picture may stand beside the text.
        words = sample.text.split()[:-1][: degradation.random.randrange(3)]
        spans = sample.spans[: len("".join(words))]
        end = round(spans[-1, 1]) + 2 if len(spans) else 0
        clutter[:, : end + 12] = 0
        clutter[:, :end] = sample.image[:, :end]
        return LineSample(clutter, " ".join(words), spans)
    if kind < 0.038:  # across lines that run down the page
        squares = np.split(sample.image, WIDTH // HEIGHT, axis=1)
        quarters = degradation.random.choice((1, 3))
        return LineSample(np.hstack([np.rot90(s, quarters) for s in squares]), "", sample.spans[:0])
    if kind < 0.055 and len(sample.text) > 6:  # upside down, which tells how a page is turned
        text = "".join(c if c == " " else UNREADABLE for c in reversed(sample.text))
        return LineSample(sample.image[::-1, ::-1], text, WIDTH - sample.spans[::-1, ::-1])
    return sample


def printed_line(texts: Texts, typesetter: Typesetter, degradation: Degradation) -> LineSample:
    """Return prose, a row of a receipt, of a menu or of accounts, or a heading."""
    random = degradation.random
    kind, look = random.random(), Look.SMALL if random.random() < _SMALL else Look.PLAIN
    if kind < 0.1:
        line = typesetter.set(receipt_row(texts), FontStyle.TILL)
        look = Look.CROWDED if random.random() < 0.6 else look
    elif kind < 0.16:
        line = _in_two_sizes(typesetter.set(menu_row(texts)), random)
    elif kind < 0.19:
        line = typesetter.set(account_row(texts))
    elif kind < 0.25:
        heading = " ".join(texts.word() for _ in range(random.randint(1, 4)))
        style = random.choice((FontStyle.DISPLAY, FontStyle.DISPLAY, None))
        line = _in_two_sizes(typesetter.set(heading, style), random)
        look = Look.DECORATED if random.random() < 0.6 else Look.PLAIN
    else:
        length = random.randint(1, 5) if random.random() < 0.05 else None
        line = typesetter.set(texts.draw(36)[:length])
    return printed(line, degradation, look)


def printed(
    line: Iterator[PlacedCharacter], degradation: Degradation, look: Look = Look.PLAIN
) -> LineSample:
    random = degradation.random
    uniform, rand = random.uniform, random.random
    stretch = random.choice((1, uniform(0.85, 1.1), uniform(0.55, 1.45)))
    if rand() < 0.06:  # type of double height or double width
        stretch = random.choice((uniform(0.48, 0.75), uniform(1.5, 2.2)))
    slant = uniform(-0.15, 0.28) if rand() < 0.15 else random.gauss(0, 0.02)
    rows = uniform(22, 30)
    ink, text, spans = compose(line, random, rows, stretch, slant, look is Look.CROWDED)
    if look is Look.DECORATED:
        return LineSample(
            degradation.capture(_decorated(ink, random), WIDTH, coarsest=22), text, spans
        )
    if rand() < 0.2 and ink.mean() < 0.17:  # a word processor's bold: struck twice, side by side
        ink = cv2.dilate(ink, np.ones((random.randint(1, 2), random.randint(2, 3)), np.uint8))
    if rand() < 0.45:
        ink = degradation.warp(ink, uniform(0.2, 0.8))
    if rand() < 0.07:
        degradation.rule(ink, len(ink) * random.choice((0.03, 0.93, 0.96)))
    if look is Look.SMALL and stretch > 0.8:
        captured_rows = uniform(*_SMALL_TYPE) * HEIGHT / rows
        return LineSample(degradation.capture_small(ink, WIDTH, captured_rows), text, spans)
    if rand() < 0.5:
        ink = degradation.press(ink)
    elif rand() < (0.6 if look is Look.CROWDED else 0.1):
        ink = degradation.dots(ink)
    if rand() < 0.07:
        degradation.overprint(ink)
    return LineSample(degradation.capture(ink, WIDTH), text, spans)


def _in_two_sizes(line: Iterator[PlacedCharacter], random: Random) -> Iterator[PlacedCharacter]:
    """Now and then, set a word or a number smaller on the same baseline, as a unit often is."""
    saved = 0.0
    for _, run in groupby(line, lambda placed: (placed.text.isalpha(), placed.text == " ")):
        scale = random.uniform(0.55, 0.85) if random.random() < 0.15 else 1
        for text, ink, left, top in run:
            left -= round(saved)
            if ink is not None:
                saved += (1 - scale) * ink.shape[1]
                size = [math.ceil(scale * side) for side in ink.shape[::-1]]
                ink, top = cv2.resize(ink, size, interpolation=cv2.INTER_AREA), round(scale * top)
            yield PlacedCharacter(text, ink, left, top)


def _decorated(ink: Ink, random: Random) -> Ink:
    """Make letters hollow, outlined, shadowed or shaded, as on signs, posters and subtitles."""
    spread = cv2.dilate(ink, np.ones((3, 3), np.uint8), iterations=random.randint(1, 2))
    rim = np.asarray(spread - ink, np.float32)
    shadow = np.roll(ink, (random.randint(1, 4), random.randint(-4, 4)), axis=(0, 1))
    shading = np.linspace(1, random.uniform(0.3, 0.6), len(ink), dtype=np.float32)[:, None]
    return random.choice(
        (
            rim,
            rim + random.uniform(0.2, 0.5) * ink,
            ink + random.uniform(0.2, 0.5) * rim,
            np.maximum(ink, random.uniform(0.25, 0.6) * shadow),
            np.maximum(rim, shadow - ink),
            ink * shading[:: random.choice((1, -1))],
        )
    )
