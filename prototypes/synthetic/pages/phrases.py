"""Lines of print and handwriting, kept in a pool and cut into phrases of any length."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from prototypes.synthetic.fonts import Font, FontStyle, stamp
from prototypes.synthetic.lines.line_texts import Texts
from prototypes.synthetic.lines.typesetting import EM, PlacedCharacter, Typesetter
from prototypes.synthetic.lines.written_lines import unsteady, write
from recognizer.scan.results import Gray

_PRINT = {
    FontStyle.SERIF: 0.38,
    FontStyle.SANS: 0.42,
    FontStyle.TILL: 0.08,
    FontStyle.DISPLAY: 0.12,
}
_POOL = 1500  # lines of each kind; making one takes far longer than cutting from it
_RENEWED = 0.01
_APART = 1.3  # heights of paper that end a phrase


class Phrase(NamedTuple):
    ink: Gray
    middle: float  # the row of the middle of the line
    height: float  # of the line's usual character
    spans: list[tuple[float, float]]  # the columns of each stretch without a wide gap
    is_handwritten: bool


class Author(NamedTuple):
    """One person or font, and some text of theirs."""

    glyphs: list[PlacedCharacter]
    top: float
    bottom: float
    is_handwritten: bool

    def phrase(self, random: Random, height: float, width: float, most: int = 99) -> Phrase:
        """Return at least one character, and as many more as fit in `width`, up to `most`."""
        scale = height / (self.bottom - self.top)
        first = random.randrange(len(self.glyphs) if most < 4 else len(self.glyphs) // 2 + 1)
        while first and most == 1 and not self.glyphs[first].text.isalnum():
            first -= 1
        start, *others = self.glyphs[first : first + most]
        room = start.left + width / scale - EM
        glyphs = [(g.ink, g.left, g.top) for g in (start, *others) if g is start or g.left < room]
        inks = [(ink, left, top) for ink, left, top in glyphs if ink is not None]
        x0, y0 = min(left for _, left, _ in inks) - 2, min(top for *_, top in inks) - 2
        x1 = max(left + ink.shape[1] for ink, left, _ in inks) + 2
        y1 = max(top + len(ink) for ink, _, top in inks) + 2
        canvas = np.zeros((y1 - y0, x1 - x0), np.uint8)
        spans: list[tuple[float, float]] = []
        for ink, left, top in inks:
            stamp(canvas, ink, left - x0, top - y0)
            begin, end = (left - x0) * scale, (left - x0 + ink.shape[1]) * scale
            if spans and begin - spans[-1][1] < _APART * height:
                begin = spans.pop()[0]
            spans.append((begin, end))
        size = max(round(canvas.shape[1] * scale), 1), max(round(len(canvas) * scale), 1)
        small = cv2.resize(cv2.blur(canvas, (2, 2)) if scale < 0.6 else canvas, size)
        middle = ((self.top + self.bottom) / 2 - y0) * scale
        return Phrase(small, middle, height, spans, self.is_handwritten)


class Authors:
    def __init__(self, texts: Texts, hands: Sequence[Font], seed: int) -> None:
        self._texts, self._random = texts, Random(seed)
        self._print = Typesetter(seed + 1, _PRINT)
        self._hand = Typesetter(seed + 2, {FontStyle.HAND: 1}, more=hands)
        self._pools: tuple[list[Author], list[Author]] = [], []

    def draw(self, is_handwritten: bool) -> Author:
        random, pool = self._random, self._pools[is_handwritten]
        if pool and random.random() > max(_RENEWED, 0.3 * (1 - len(pool) / _POOL)):
            return random.choice(pool)
        pool.append(self._made(is_handwritten))
        return pool[-1] if len(pool) <= _POOL else pool.pop(0)

    def _made(self, is_handwritten: bool) -> Author:
        random, text = self._random, self._texts.draw(56) + " 가"
        if random.random() < 0.08:
            text = " ".join(str(random.randrange(10 ** random.randint(1, 4))) for _ in range(16))
        if not is_handwritten:
            line = self._print.set(text)
        elif random.random() < 0.55:
            line = unsteady(self._hand.set(text), random)
        else:
            line = write(text, random)
        glyphs = [glyph for glyph in line if glyph.ink is not None]
        edges = [(g.top, g.top + len(g.ink)) for g in glyphs if g.ink is not None]
        tops, bottoms = np.transpose(edges)
        top, bottom = np.percentile(tops, 20), np.percentile(bottoms, 80)
        return Author(glyphs, float(top), float(max(bottom, top + 12)), is_handwritten)
