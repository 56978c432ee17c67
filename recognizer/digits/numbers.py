"""From the characters of a field to its numbers, for both engines."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from recognizer.scan.results import UNSURE_BELOW, Glyph, Guess, Word

OTHER = "?"
"""Stands for writing that is no part of a number: a label, a currency sign, a closing `=`."""

_SPACE = 1.0  # digit heights by which a gap must pass the usual one to part two numbers


def as_numbers(glyphs: Sequence[Glyph]) -> tuple[Word, ...]:
    """Part `glyphs` at wide gaps and other writing, and drop the strokes that close an amount."""
    numbers = [_trimmed(run) for run in _runs(glyphs)]
    return tuple(Word(number) for number in numbers if number)


def doubted(glyph: Glyph, confidence: float) -> Glyph:
    """Return `glyph` with at most this much confidence."""
    share = min(1.0, confidence / max(glyph.confidence, 1e-9))
    return replace(glyph, guesses=tuple(Guess(text, p * share) for text, p in glyph.guesses))


def is_doubtful(number: Word) -> bool:
    """One wrong digit spoils a number."""
    return number.confidence < UNSURE_BELOW


def _runs(glyphs: Sequence[Glyph]) -> Iterator[list[Glyph]]:
    heights = [glyph.box.height for glyph in glyphs if glyph.text.isdigit()]
    if not heights:
        return
    gaps = [after.box.left - before.box.right for before, after in pairwise(glyphs)]
    # Digits in the boxes of a form stand far apart, but evenly.
    usual = max(median(gaps), 0) if len(gaps) > 1 else 0
    run: list[Glyph] = []
    for glyph, gap in zip(glyphs, [0, *gaps], strict=True):
        if glyph.text == OTHER or gap > usual + _SPACE * median(heights):
            yield run
            run = []
        if glyph.text != OTHER:
            run.append(replace(glyph, guesses=tuple(g for g in glyph.guesses if g.text != OTHER)))
    yield run


def _trimmed(run: list[Glyph]) -> tuple[Glyph, ...]:
    """Keep a leading minus, point or bracket, and a closing bracket."""
    digits = [index for index, glyph in enumerate(run) if glyph.text.isdigit()]
    if not digits:
        return ()
    first, last = digits[0], digits[-1]
    first -= first > 0 and run[first - 1].text in "-.("
    last += last + 1 < len(run) and run[last + 1].text == ")"
    return tuple(run[first : last + 1])
