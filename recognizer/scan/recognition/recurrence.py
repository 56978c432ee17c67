"""A cache language model: a page repeats its words, so the clear ones help with the doubtful."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from recognizer.hangul import is_syllable
from recognizer.scan.recognition.decode import ranked
from recognizer.scan.results import Glyph, Guess, Line, Word

_ODDS = 10.0  # by which a pair that the page has elsewhere multiplies a guess
_SETTLED = 0.98

Pairs = Counter[tuple[str, str]]


def with_page_context(lines: Sequence[Line]) -> list[Line]:
    """Revise the handwriting. Print is too seldom in doubt to gain."""
    pairs: Pairs = Counter()
    for word in (word for line in lines for word in line.words):
        pairs.update(_clear_pairs(word.glyphs))
    return [Line(tuple(_revised(word, pairs) for word in line.words)) for line in lines]


def _clear_pairs(glyphs: Sequence[Glyph]) -> list[tuple[str, str]]:
    return [
        (first.text, second.text)
        for first, second in pairwise(glyphs)
        if all(is_syllable(glyph.text) and glyph.legible for glyph in (first, second))
    ]


def _revised(word: Word, pairs: Pairs) -> Word:
    if not word.handwritten or word.confidence > _SETTLED:
        return word
    own = Counter(_clear_pairs(word.glyphs))  # a word is no witness for itself

    def odds(before: Sequence[Guess], text: str, after: Sequence[Guess]) -> float:
        left = sum(share for other, share in before if pairs[other, text] > own[other, text])
        right = sum(share for other, share in after if pairs[text, other] > own[text, other])
        return (1 + _ODDS * left) * (1 + _ODDS * right)

    glyphs, places = [], [(), *(glyph.guesses for glyph in word.glyphs), ()]
    for glyph, before, after in zip(word.glyphs, places, places[2:], strict=False):
        raised = [Guess(text, share * odds(before, text, after)) for text, share in glyph.guesses]
        total = 1 + sum(g.confidence for g in raised) - sum(g.confidence for g in glyph.guesses)
        glyphs.append(Glyph(glyph.box, ranked([Guess(t, share / total) for t, share in raised])))
    return replace(word, glyphs=tuple(glyphs))
