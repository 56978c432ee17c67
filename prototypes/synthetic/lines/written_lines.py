"""Lines of handwriting on paper: the synthetic writer with many pens, and handwriting fonts."""

import string
from collections import deque
from collections.abc import Iterator
from random import Random

import cv2
import numpy as np

from prototypes.synthetic.degradation import Degradation, Ink, LineSample
from prototypes.synthetic.lines.corrections import corrected
from prototypes.synthetic.lines.line_texts import Texts
from prototypes.synthetic.lines.printed_lines import WIDTH, Composed, compose
from prototypes.synthetic.lines.typesetting import EM, PlacedCharacter, Typesetter
from prototypes.synthetic.lines.written_notes import Notes
from prototypes.synthetic.pens import Pen, thinned
from prototypes.writer.writer import Writer
from recognizer import hangul
from recognizer.online.options import PUNCTUATION
from recognizer.scan.recognition.alphabet import HEIGHT

_WRITABLE = frozenset(
    hangul.SYLLABLES + hangul.JAMO + string.ascii_letters + string.digits + PUNCTUATION
)
_CELL = 1.3 * EM  # a syllable fills three quarters of the writer's cell
_IN_PENCIL = 0.18
_BROAD = 0.36  # the share that is as from a marker, or from a stylus on a tablet
_FROM_FONTS = 0.3
_FROM_NOTES = 0.78  # of the rest
_IN_BOXES = 0.1  # of the writer's lines: syllables that stand alone, as on a form
_ECHO = 0.75  # writing costs more than learning from it, so some lines return on other paper
_REMEMBERED = 6000


def write(text: str, random: Random) -> Iterator[PlacedCharacter]:
    """Have a new imaginary person write along a line."""
    uniform, gauss = random.uniform, random.gauss
    writer, pen = new_writer(random), Pen(random)
    gaps = uniform(-0.2, 0.02), uniform(-0.08, 0.12), uniform(0, 0.25), uniform(-0.05, 0.5)
    gap = EM * random.choice(gaps)
    space = EM * uniform(0.35, 0.9) + 1.5 * max(gap, 0)
    unsteadiness, open_size = uniform(0.02, 0.09), uniform(0.72, 1)
    hanging = uniform(-0.3, 0.7)  # short syllables may hang from the top of the line
    x = drift = 0.0
    for character in text:
        if character == " ":
            x += space * uniform(0.75, 1.3)
            yield PlacedCharacter(" ", None, round(x), 0)
        elif character in _WRITABLE:
            size, lift = _CELL * (1 + gauss(0, unsteadiness)), 0.0
            if hangul.is_syllable(character) and not hangul.decompose(character)[2]:
                size, lift = size * open_size, hanging * EM * (1 - open_size) / 2
            strokes = [(stroke - 0.5) * size for stroke in writer.strokes(character)]
            corner = np.concatenate(strokes).min(axis=0)
            ink = pen.draw([stroke - corner for stroke in strokes])
            drift = 0.6 * drift + gauss(0, 0.5 * unsteadiness * EM)
            tight = hangul.is_syllable(character)
            x += (gap if tight else max(gap / 2, 0)) + gauss(0, 0.04 * EM) if x else 0
            yield PlacedCharacter(character, ink, max(round(x), 0), round(corner[1] + drift - lift))
            x += max(ink.shape[1] - 2, 0.2 * EM)


def write_apart(text: str, random: Random) -> Iterator[PlacedCharacter]:
    """Write syllables that each fill the line, as a lone one does once the reader has framed it."""
    x = 0
    for character in filter(hangul.is_syllable, text + "가"):
        writer, pen = new_writer(random), Pen(random)
        strokes = writer.strokes(character)
        points = np.concatenate(strokes)
        width, height = np.ptp(points, axis=0)
        size = EM * random.uniform(0.9, 1) / max(height, 0.7 * width)
        ink = pen.draw([(stroke - points.min(axis=0)) * size for stroke in strokes])
        yield PlacedCharacter(character, ink, x, -len(ink) // 2)
        x += ink.shape[1] + round(EM * random.uniform(0.55, 0.9))
        yield PlacedCharacter(" ", None, x, 0)


def unsteady(line: Iterator[PlacedCharacter], random: Random) -> Iterator[PlacedCharacter]:
    """Vary the size and the place of a font's glyphs, as a hand does."""
    wobble, crowding = random.uniform(0, 1), random.uniform(0, 0.1) * random.random()
    fineness = random.choice((None, None, random.uniform(1.5, 4)))
    shift = drift = 0.0
    for text, ink, left, top in line:
        if ink is not None:
            height, width = ink.shape
            across, down = (1 + random.gauss(0, 0.09 * wobble) for _ in "xy")
            ink = cv2.resize(ink, (max(round(width * across), 1), max(round(height * down), 1)))
            ink = thinned(ink, fineness) if fineness else ink
            drift = 0.6 * drift + random.gauss(0, 1.8 * wobble)
            top += round(drift + (height - len(ink)) / 2)
            left = max(left + round(shift + random.gauss(0, wobble)), 0)
            shift += ink.shape[1] - width - crowding * width
        yield PlacedCharacter(text, ink, left, top)


def new_writer(random: Random) -> Writer:
    # Paper has more friction than glass, so hands are less cursive on it.
    cursiveness = 0.95 * random.random() ** 1.2
    return Writer(random.getrandbits(32), cursiveness, on_paper=True)


class Scribe:
    """An endless source of handwritten lines."""

    def __init__(
        self, texts: Texts, typesetter: Typesetter, notes: Notes, degradation: Degradation
    ) -> None:
        self._notes = notes
        self._texts, self._typesetter, self._degradation = texts, typesetter, degradation
        # Each with the pixels by which it may be bent: a font needs more than the writer does.
        self._written: deque[tuple[Composed, float]] = deque(maxlen=_REMEMBERED)

    def line(self) -> LineSample:
        degradation, random = self._degradation, self._degradation.random
        uniform, rand = random.uniform, random.random
        if rand() < _ECHO * min(4 * len(self._written) / _REMEMBERED, 1):
            (ink, text, spans), bending = random.choice(self._written)
        else:
            new = (self._set(), 1.0) if rand() < _FROM_FONTS else (self._write(), 0.55)
            self._written.append(new)
            (ink, text, spans), bending = new
        ink = degradation.warp(ink, bending * uniform(0.4, 1.5))
        if rand() < _BROAD:
            ink = _broadened(ink, uniform(0.065, 0.135) * EM)
        elif rand() < 0.04:
            ink = degradation.press(ink)
        elif rand() < _IN_PENCIL:
            ink = degradation.pencil(ink)
        _paper(ink, degradation)
        if rand() < 0.04:
            degradation.overprint(ink)
        if rand() < 0.18:
            return LineSample(degradation.capture(ink, WIDTH, coarsest=23), text, spans)
        # Handwriting is large, so it is sharp unless a whole page is in a small picture.
        rows = uniform(14, 26) if rand() < 0.25 else HEIGHT
        return LineSample(degradation.capture_clean(ink, WIDTH, rows), text, spans)

    def _set(self) -> Composed:
        random = self._degradation.random
        line = corrected(unsteady(self._typesetter.set(self._texts.draw(36)), random), random)
        rows, stretch = random.uniform(26, 33), random.uniform(0.7, 1.35)
        return compose(line, random, rows, stretch, slant=random.uniform(-0.2, 0.3))

    def _write(self) -> Composed:
        random = self._degradation.random
        if random.random() < _FROM_NOTES:
            line, rows = self._notes.write(random), random.uniform(29, 38)
        elif random.random() < _IN_BOXES:
            line, rows = write_apart(self._texts.draw(36), random), random.uniform(26, 31)
        else:
            line, rows = write(self._texts.draw(36), random), random.uniform(27, 34)
        stretch, slant = random.uniform(0.72, 1.25), random.gauss(0.04, 0.1)
        return compose(corrected(line, random), random, rows, stretch, slant)


def _broadened(ink: Ink, width: float) -> Ink:
    """Draw the strokes again, evenly dark and at least about `width` pixels wide."""
    inked = (ink > 0.13 * ink.max()).view(np.uint8)
    edges = inked - cv2.erode(inked, np.ones((3, 3), np.uint8))
    own = 2 * cv2.countNonZero(inked) / (cv2.countNonZero(edges) + 1)
    away = cv2.distanceTransform(1 - inked, cv2.DIST_L2, 3)
    return np.clip(1 + max(width - 1.3 * own, 0) / 2 - away, 0, 1)


def _paper(ink: Ink, degradation: Degradation) -> None:
    """Add what cleaning leaves of rules, manuscript squares, a highlighter and stains."""
    random, (height, width) = degradation.random, ink.shape
    faint = np.zeros_like(ink)
    if random.random() < 0.22:
        for _ in range(random.randint(1, 2)):
            degradation.rule(faint, height * random.choice((0.04, 0.95, 0.88, random.random())))
    if random.random() < 0.04:
        faint[:, random.randrange(height) :: round(height * random.uniform(0.9, 1.3))] = 0.6
    if random.random() < 0.04:
        top, left = random.randrange(height // 2), random.randrange(width)
        faint[top : top + 2 * height // 3, left : left + width // 3] = random.uniform(0.1, 0.35)
    if random.random() < 0.1:
        stains = degradation.noise((height, width), random.choice((1, 2))) - random.uniform(
            1.5, 2.8
        )
        faint += stains.clip(0, 0.6)
    np.maximum(ink, faint * ink.max() * random.uniform(0.4, 1), out=ink)
