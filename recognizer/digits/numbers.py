"""From the characters of a field to its numbers, for both engines."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from recognizer.confidence import LEGIBLE
from recognizer.scan.results import Glyph, Guess, Word

OTHER = "?"
"""Stands for writing that is no part of a number: a label, a currency sign, a closing `=`."""

DOUBTFUL = 0.9 * LEGIBLE
"""A confidence that is low enough to be flagged."""

_SPACE = 1.0  # digit heights by which a gap must pass the usual one to part two numbers


def as_numbers(glyphs: Sequence[Glyph]) -> tuple[Word, ...]:
    """Part `glyphs` at wide gaps and other writing, and drop the strokes that close an amount."""
    numbers = [_trimmed(run) for run in _runs(_suspected(glyphs))]
    return tuple(_weighed(number) for number in numbers if number)


def doubted(glyph: Glyph, confidence: float) -> Glyph:
    """Return `glyph` with at most this much confidence."""
    share = min(1.0, confidence / max(glyph.confidence, 1e-9))
    return replace(glyph, guesses=tuple(Guess(text, p * share) for text, p in glyph.guesses))


def _weighed(glyphs: list[Glyph]) -> Word:
    """One wrong character spoils a number, so the weakest bears the doubt of them all."""
    weakest = min(range(len(glyphs)), key=lambda index: glyphs[index].confidence)
    glyphs[weakest] = doubted(glyphs[weakest], math.prod(glyph.confidence for glyph in glyphs))
    return Word(tuple(glyphs))


def _suspected(glyphs: Sequence[Glyph]) -> list[Glyph]:
    """One strange character among digits may be the 월 of a date, or a digit gone wrong."""
    glyphs = list(glyphs)
    for match in re.finditer(rf"(?<=\d)[{OTHER}](?=\d)", "".join(g.text for g in glyphs)):
        for index in (match.start() - 1, match.end()):
            glyphs[index] = doubted(glyphs[index], DOUBTFUL)
    return glyphs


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


def _trimmed(run: list[Glyph]) -> list[Glyph]:
    """Keep a leading minus, point or bracket, and a closing bracket."""
    digits = [index for index, glyph in enumerate(run) if glyph.text.isdigit()]
    if not digits:
        return []
    first, last = digits[0], digits[-1]
    for leading in (".", "-("):
        first -= first > 0 and run[first - 1].text in leading
    last += last + 1 < len(run) and run[last + 1].text == ")"
    return run[first : last + 1]
