"""Telling print from handwriting line by line: by how it looks, and then by what reads best."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from recognizer.scan.results import Gray, Line, LineReader, Word

# The sureness of print, or of a hand, that needs no second opinion: on a line that may be
# either, and on one that looks like nothing else.
_SURE = {False: (0.95, 0.65), True: (0.75, 0.4)}
_LOOK = 0.3  # the sureness by which a reader must win against the look of a line
_SURE_LETTER = 0.97
_SURE_NUMBER = 0.9
_LONGEST_NUMBER = 24


def sureness(words: Sequence[Word]) -> float:
    """The mean confidence, from 0 to 1, by width: a smudge read as a dot counts for little."""
    glyphs = [glyph for word in words for glyph in word.glyphs]
    return sum(g.confidence * g.box.width for g in glyphs) / (sum(g.box.width for g in glyphs) or 1)


@dataclass(frozen=True)
class KindReader:
    """A `LineReader` that has a reader for print, one for handwriting, or both."""

    printed: LineReader | None = None
    handwritten: LineReader | None = None
    digits: LineReader | None = None  # for handwritten numbers
    look: float = 0.5  # how likely a line is handwritten, before it is read

    def read(self, line: Gray) -> tuple[Word, ...]:
        first = self._read_as(self._by_hand, line)
        if self.is_settled(first):
            return first
        second = self._read_as(not self._by_hand, line)
        lead = _LOOK * abs(2 * self.look - 1)
        return second if sureness(second) > sureness(first) + lead else first

    def likeliest(self) -> "KindReader":
        """Return the reader that gives only the first opinion."""
        return replace(self, printed=None) if self._by_hand else replace(self, handwritten=None)

    def is_settled(self, first: Sequence[Word]) -> bool:
        doubtful, plain = _SURE[self._by_hand]
        if len(first) == len(Line(tuple(first)).glyphs) == 1 and self.look < 0.3:
            return True  # a lone 0 or O is doubtful in any reader's eyes
        return sureness(first) > doubtful + (plain - doubtful) * abs(2 * self.look - 1)

    @property
    def _by_hand(self) -> bool:
        return not self.printed or (bool(self.handwritten) and self.look > 0.5)

    def _read_as(self, by_hand: bool, line: Gray) -> tuple[Word, ...]:
        reader = self.handwritten if by_hand else self.printed
        words = reader.read(line) if reader else ()
        if by_hand and self._by_hand and self.digits and may_be_number(words):
            number = self.digits.read(line)
            words = number if is_rather_number(number, words) else words
        return tuple(replace(word, handwritten=by_hand) for word in words)


def may_be_number(words: Sequence[Word]) -> bool:
    """Whether a short line lacks sure letters. Digits that touch are taken for anything."""
    glyphs = [glyph for word in words for glyph in word.glyphs]
    letters = sum(g.text.isalpha() and g.confidence > _SURE_LETTER for g in glyphs)
    return len(glyphs) <= _LONGEST_NUMBER and letters <= len(glyphs) // 4


def is_rather_number(number: Sequence[Word], words: Sequence[Word]) -> bool:
    """Compare two readings of one line. The reader of digits leaves out what it takes for words."""
    if not number or not words:
        return sureness(number) > 0.5
    glyphs = [glyph for word in words for glyph in word.glyphs]
    digits = sum(glyph.text.isdigit() for glyph in glyphs) / len(glyphs)
    covers = Line(tuple(number)).box.width > 0.75 * Line(tuple(words)).box.width
    # The upright strokes of one syllable pass for 11 rather easily.
    needed = max(sureness(words), _SURE_NUMBER if len(glyphs) > 1 else _SURE_LETTER)
    return covers and sureness(number) + 0.2 * digits > needed
