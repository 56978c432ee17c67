"""Telling print from handwriting line by line: by how it looks, and then by what reads best."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np

from recognizer.hangul import decompose, is_syllable
from recognizer.scan.results import Box, Gray, Line, LineReader, Word

# The confidence of print, or of a hand, that needs no second opinion: on a line that may be
# either, and on one that looks like nothing else.
_SURE = {False: (0.98, 0.9), True: (0.75, 0.4)}
_PRIOR_LEAD = 0.1  # the confidence by which a reader must win against the look of a line
_SURE_LETTER = 0.97
_SURE_NUMBER = (0.6, 0.93)  # to displace signs and Latin letters, and to displace syllables
_ONE_SYLLABLE = 1.2  # in confidence; 01 may pass for 이, but no number for a word
_DIGITS_BONUS = 0.3  # where the readers see different digits, the digit engine is mostly right
_UNAIDED = 0.8  # the confidence of a number on a page, where the other reader saw few digits
_LONGEST_NUMBER = 24
_IN_TIERS = 0.4  # the confidence in a lone syllable with a final, which no digits look like
_PRINT_LEAD = (-0.05, 0.15)  # by which print must win in a crop that looks printed, or handwritten


def word_confidence(words: Sequence[Word]) -> float:
    """The mean confidence, from 0 to 1, by width: a smudge read as a dot counts for little."""
    glyphs = [glyph for word in words for glyph in word.glyphs]
    return sum(g.confidence * g.box.width for g in glyphs) / (sum(g.box.width for g in glyphs) or 1)


@dataclass(frozen=True)
class KindReader:
    """A `LineReader` that has a reader for print, one for handwriting, or both."""

    printed: LineReader | None = None
    handwritten: LineReader | None = None
    digits: LineReader | None = None  # for handwritten numbers
    hand_prior: float = 0.5  # how likely a line is handwritten, before it is read

    def read(self, line: Gray) -> tuple[Word, ...]:
        first = self.read_as(self._by_hand, line)
        if self.is_settled(first):
            return first
        second = self.read_as(not self._by_hand, line)
        lead = _PRIOR_LEAD * abs(2 * self.hand_prior - 1)
        return second if word_confidence(second) > word_confidence(first) + lead else first

    def likeliest(self) -> "KindReader":
        """Return the reader that gives only the first opinion."""
        return replace(self, printed=None) if self._by_hand else replace(self, handwritten=None)

    def is_settled(self, first: Sequence[Word]) -> bool:
        doubtful, plain = _SURE[self._by_hand]
        if len(first) == len(Line(tuple(first)).glyphs) == 1 and self.hand_prior < 0.3:
            return True  # a lone 0 or O is doubtful in any reader's eyes
        return word_confidence(first) > doubtful + (plain - doubtful) * abs(2 * self.hand_prior - 1)

    @property
    def _by_hand(self) -> bool:
        return not self.printed or (bool(self.handwritten) and self.hand_prior > 0.5)

    def read_as(self, by_hand: bool, line: Gray) -> tuple[Word, ...]:
        reader = self.handwritten if by_hand else self.printed
        words = reader.read(line) if reader else ()
        if by_hand and self._by_hand and self.digits and _may_be_number(words):
            number = self.digits.read(line)
            if _is_no_scrawl(number, words) and is_rather_number(number, words):
                words = number
        return tuple(replace(word, handwritten=by_hand) for word in words)


@dataclass(frozen=True)
class CropReader:
    """A `LineReader` for a few characters. They show little of their kind, so it asks both."""

    kinds: KindReader

    def read(self, line: Gray) -> tuple[Word, ...]:
        written, printed = self.kinds.read_as(True, line), self.kinds.read_as(False, line)
        if not written or not printed:
            return written or printed
        if all(is_syllable(Line(words).text) for words in (written, printed)):
            return written  # its close-up knows print too
        lead = np.interp(self.kinds.hand_prior, (0, 1), _PRINT_LEAD)
        return printed if word_confidence(printed) > word_confidence(written) + lead else written


def _may_be_number(words: Sequence[Word]) -> bool:
    """Whether a short line lacks sure letters. Digits that touch are taken for anything."""
    glyphs = [glyph for word in words for glyph in word.glyphs]
    letters = sum(g.text.isalpha() and g.confidence > _SURE_LETTER for g in glyphs)
    syllables = sum(glyph.confidence for glyph in glyphs if is_syllable(glyph.text))
    is_word = letters > len(glyphs) // 4 or syllables > _ONE_SYLLABLE
    return len(glyphs) <= _LONGEST_NUMBER and not is_word


def _is_no_scrawl(number: Sequence[Word], words: Sequence[Word]) -> bool:
    """The digit engine finds digits in anything, and on a page most hard lines are no numbers."""
    return word_confidence(number) > _UNAIDED or 3 * len(_digits(words)) > len(
        Line(tuple(words)).glyphs
    )


def is_rather_number(number: Sequence[Word], words: Sequence[Word]) -> bool:
    """Compare two readings of one line. The reader of digits leaves out what it takes for words."""
    glyphs = [glyph for word in words for glyph in word.glyphs if glyph.text not in ".,"]
    while glyphs and glyphs[-1].text == "-":  # the stroke that closes an amount
        glyphs.pop()
    if not number or not glyphs:
        return word_confidence(number) > 0.5
    if len(glyphs) == 1 and _has_final(glyphs[0].text) and glyphs[0].confidence > _IN_TIERS:
        return False
    span, whole = Line(tuple(number)).box, Box.around(glyph.box for glyph in glyphs)
    beyond = [g for g in glyphs if not span.left < (g.box.left + g.box.right) / 2 < span.right]
    if any(glyph.legible for glyph in beyond) or span.width <= 0.6 * whole.width:
        return False  # a unit or a sign would be lost
    if all(glyph.confidence > _SURE_LETTER for glyph in glyphs) and whole.width > 0.9 * span.width:
        return False
    digits = 0 if _digits(number) == _digits(words) else len(_digits(words)) / len(glyphs)
    korean = fmean(glyph.text.isalpha() and not glyph.text.isascii() for glyph in glyphs)
    needed = max(word_confidence(words), float(np.interp(korean, (0, 1), _SURE_NUMBER)))
    return word_confidence(number) + _DIGITS_BONUS * digits > needed


def _has_final(text: str) -> bool:
    return is_syllable(text) and decompose(text)[2] != ""


def _digits(words: Sequence[Word]) -> list[str]:
    return [glyph.text for word in words for glyph in word.glyphs if glyph.text.isdigit()]
