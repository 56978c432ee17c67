"""Lines of print and handwriting, kept in a pool and cut into phrases of any length."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from prototypes.synthetic.fonts import Font, FontStyle, stamp
from prototypes.synthetic.lines.line_texts import Texts
from prototypes.synthetic.lines.price_lists import receipt_cells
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
        return self._replace(glyphs=[start, *(g for g in others if g.left < room)]).whole(height)

    def whole(self, height: float, stretch: float = 1.0) -> Phrase:
        scale = height / (self.bottom - self.top)
        inks = [(ink, left, top) for _, ink, left, top in self.glyphs if ink is not None]
        x0, y0 = min(left for _, left, _ in inks) - 2, min(top for *_, top in inks) - 2
        x1 = max(left + ink.shape[1] for ink, left, _ in inks) + 2
        y1 = max(top + len(ink) for ink, _, top in inks) + 2
        canvas = np.zeros((y1 - y0, x1 - x0), np.uint8)
        spans: list[tuple[float, float]] = []
        for ink, left, top in inks:
            stamp(canvas, ink, left - x0, top - y0)
            begin, end = ((x - x0) * scale * stretch for x in (left, left + ink.shape[1]))
            if spans and begin - spans[-1][1] < _APART * height:
                begin = spans.pop()[0]
            spans.append((begin, end))
        size = max(round(canvas.shape[1] * scale * stretch), 1), max(round(len(canvas) * scale), 1)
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

    def price_list(self, rows: int) -> list[tuple[Author, ...]]:
        """Return the item, the price, the count and the amount of each row, all in one font."""
        text = " ".join(" ".join(receipt_cells(self._texts)) for _ in range(rows))
        line = list(self._print.set(text, self._random.choice((FontStyle.TILL, None))))
        printer = _author([each for each in line if not each.text.isascii()] or line, False)
        runs = groupby(line, lambda placed: placed.ink is None)
        cells = (printer._replace(glyphs=list(run)) for is_space, run in runs if not is_space)
        return list(zip(*4 * [cells], strict=False))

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
        return _author(line, is_handwritten)


def _author(line: Iterable[PlacedCharacter], is_handwritten: bool) -> Author:
    glyphs = [glyph for glyph in line if glyph.ink is not None]
    edges = [(g.top, g.top + len(g.ink)) for g in glyphs if g.ink is not None]
    tops, bottoms = np.transpose(edges)
    top, bottom = np.percentile(tops, 20), np.percentile(bottoms, 80)
    return Author(glyphs, float(top), float(max(bottom, top + 12)), is_handwritten)
