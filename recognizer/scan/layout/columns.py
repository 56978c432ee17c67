"""What a column of numbers tells about each of them. Whatever it changes is unsure."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from recognizer.scan.results import Box, Glyph, Guess, Line, Word

AMOUNT = re.compile(r"\d,\d{3}\D?$")
_BROKEN = re.compile(r"\D?[1-9]\d{0,2}(,\d{3})*, \d{3}(,\d{3})*\D?")
_POINTED = re.compile(r"\D?[1-9]\d{0,2}([.,]\d{3})+\D?")
_OVERRULED = 0.6  # the confidence in a comma that looked like a point, or like the end of a word


def with_column_context(lines: Sequence[Line]) -> list[Line]:
    words = [(word.box, word.text) for line in lines for word in line.words]
    column = partial(_column, words)

    def revised(line: Line) -> Line:
        if len(line.glyphs) == 1 and not line.glyphs[0].legible:
            return Line((_as_digit(line.words[0], column(line.box)),))
        mended: list[Word] = []
        for word in line.words:
            is_broken = mended and _BROKEN.fullmatch(f"{mended[-1].text} {word.text}")
            if is_broken and (word.text[0] == "0" or _are_amounts(column(word.box))):
                word = _joined(mended.pop(), word)
            elif "." in word.text and _POINTED.fullmatch(word.text):
                word = _with_commas(word) if _are_amounts(column(word.box)) else word
            mended.append(word)
        return Line(tuple(mended))

    return [*map(revised, lines)]


def _column(words: Sequence[tuple[Box, str]], own: Box) -> list[str]:
    return [text for box, text in words if box.left < own.right and own.left < box.right]


def _as_digit(word: Word, column: Sequence[str]) -> Word:
    """Among numbers, a lone 0 or 1 is no letter."""
    (glyph,) = word.glyphs
    digit = next((g for g in glyph.guesses if g.text.isdigit() and g.confidence > 0.1), None)
    if not digit or 2 * sum(text[-1].isdigit() for text in column) <= len(column):
        return word
    return replace(word, glyphs=(_preferring(digit, glyph),))


def _are_amounts(column: Sequence[str]) -> bool:
    amounts = sum(bool(AMOUNT.search(text)) for text in column)
    decimals = sum(bool(re.search(r"\d\.\d", text)) for text in column)
    return amounts > max(decimals, len(column) / 4)


def _joined(head: Word, tail: Word) -> Word:
    """A till gives its comma the width of a digit."""
    *digits, comma = head.glyphs
    return replace(head, glyphs=(*digits, _preferring(Guess(",", _OVERRULED), comma), *tail.glyphs))


def _with_commas(word: Word) -> Word:
    """Among amounts, a point before three digits is a comma that has lost its tail."""
    comma = Guess(",", _OVERRULED)
    inner = (_preferring(comma, g) if g.text == "." else g for g in word.glyphs[1:-1])
    return replace(word, glyphs=(word.glyphs[0], *inner, word.glyphs[-1]))


def _preferring(best: Guess, glyph: Glyph) -> Glyph:
    room = 1 - best.confidence
    others = (Guess(text, min(share, room)) for text, share in glyph.guesses if text != best.text)
    return replace(glyph, guesses=(best, *others))
