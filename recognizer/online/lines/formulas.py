"""Marking the formulas in a line. The network knows one when it sees it, but cannot read it."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import fmean

from recognizer.ink.model import Character
from recognizer.online.lines.written import SPACE, WrittenCharacter
from recognizer.online.results import UNREAD

_LIKELY = 0.5  # the mean probability of a word's characters that they are part of a formula
_SHORTEST = 6  # characters; a variable or a sign is best left as it was read
_HOPELESS = 0.4  # the probability that all of it is right; plain sums and code are over this


def with_formulas_marked(line: Sequence[WrittenCharacter]) -> list[WrittenCharacter]:
    """Put one unsure `�` in the place of each formula that was not read with any confidence."""
    words = [list(run) for is_ink, run in groupby(line, lambda w: bool(w.strokes)) if is_ink]
    likely = [fmean(each.formula for each in word) > _LIKELY for word in words]
    # A Greek letter or an arrow within one is often taken for a syllable.
    for at in range(1, len(words) - 1):
        likely[at] |= len(words[at]) == 1 and likely[at - 1] and likely[at + 1]
    runs = groupby(zip(words, likely, strict=True), lambda pair: pair[1])
    marked = (word for is_formula, run in runs for word in _marked([w for w, _ in run], is_formula))
    return [each for word in marked for each in (SPACE, *word)][1:]


def _marked(
    words: list[list[WrittenCharacter]], is_formula: bool
) -> Iterator[list[WrittenCharacter]]:
    characters = [each for word in words for each in word]
    right = math.prod(each.reading.candidates[0].confidence for each in characters)
    if not is_formula or len(characters) < _SHORTEST or right > _HOPELESS:
        yield from words
        return
    ink = Character(tuple(stroke for each in characters for stroke in each.character.strokes))
    strokes = tuple(sorted({number for each in characters for number in each.strokes}))
    yield [WrittenCharacter(ink, strokes, UNREAD, 1.0)]
