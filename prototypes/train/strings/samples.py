"""Characters from the synthetic writer, coded and cut just as the engine would."""

import string
from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prototypes.synthetic import augmentation
from prototypes.writer.writer import Writer
from recognizer.hangul import FINALS, INITIALS, JAMO, MEDIALS, Role, compose
from recognizer.ink.model import Character
from recognizer.online.options import PUNCTUATION
from recognizer.online.preprocess import preprocess
from recognizer.online.results import Lesson
from recognizer.online.strings.coding import encode
from recognizer.online.strings.cuts import find_cuts
from recognizer.online.strings.knowledge.condensing import nearest_span

WHOLES = "".join(sorted(JAMO + string.ascii_letters + string.digits + PUNCTUATION))
GRAPHEMES = {Role.INITIAL: INITIALS, Role.MEDIAL: MEDIALS, Role.FINAL: FINALS, Role.WHOLE: WHOLES}
PER_WRITER = 4  # characters; many writers matter more than much from each
CURSIVENESS = (1.1, 1.3)  # a beta distribution: few real hands are as wild as the wildest
REACH = (0.3, 0.7)  # the most cursive writers whom the weak and the medium level have to read
DISORDERLY = 0.15  # the share of characters in which one grapheme's strokes are out of order

# Every grapheme is drawn often, and those that fill most real text several times as often.
_INITIALS = INITIALS + 2 * "ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅎ" + "ㄱㅅㅇㅇㅇㅈㅎㅌㅍ"
_MEDIALS = MEDIALS + 2 * "ㅏㅐㅓㅔㅕㅗㅜㅡㅣ" + "ㅏㅏㅓㅗㅜㅡㅣㅘㅢ"
_FINALS = [*FINALS, *4 * "ㄱㄴㄹㅁㅂㅇ", *2 * "ㄴㄹㅅㅇㅆ", *[""] * 46]
_EVENLY = INITIALS, MEDIALS, [*FINALS, *[""] * 20]

Span = tuple[int, int]
"""The cuts at its ends."""


class CodedCharacter(NamedTuple):
    """One character, coded, with the span of each of its graphemes."""

    text: str
    level: int
    """The weakest setting of cursiveness that has to read its writer."""
    vertices: NDArray[np.float64]
    symbols: NDArray[np.uint8]
    starts: list[int]
    stops: list[int]
    """Both as in `Cuts`."""
    spans: list[Span]


def _random_syllable(rng: Random, cursiveness: float) -> str:
    """A rare grapheme must be read when it is clear, and need not be guessed from a scrawl."""
    is_clear = rng.random() < (1 - cursiveness) ** 2
    return compose(*map(rng.choice, _EVENLY if is_clear else (_INITIALS, _MEDIALS, _FINALS)))


def write(
    seed: int, syllables: int, wholes: int = 0, most_cursive: float = 1
) -> Iterator[CodedCharacter]:
    rng = Random(seed)
    for number in range(syllables + wholes):
        if number % PER_WRITER == 0:
            cursiveness = most_cursive * rng.betavariate(*CURSIVENESS)
            writer = Writer(rng.getrandbits(48), cursiveness)
        is_whole = number >= syllables
        text = WHOLES[number % len(WHOLES)] if is_whole else _random_syllable(rng, cursiveness)
        lesson = writer.write(text)
        if rng.random() < DISORDERLY:
            lesson = _disordered(lesson, rng)
        coding = encode(preprocess(lesson.character))
        cuts = find_cuts(coding)
        spans = [nearest_span(coding, cuts, part) for part in lesson.parts]
        if all(first < last for first, last in spans):  # or one has melted into its neighbour
            string = coding.vertices.copy(), coding.symbols.copy()  # the kernel left room to spare
            ends = cuts.starts.tolist(), cuts.stops.tolist()
            yield CodedCharacter(text, bisect(REACH, cursiveness), *string, *ends, spans)


def _disordered(lesson: Lesson, rng: Random) -> Lesson:
    """Swap or reverse strokes within one grapheme, which leaves the parts where they were."""
    ((start, stop),) = rng.choice(lesson.parts).spans
    strokes = list(lesson.character.strokes)
    edges = np.cumsum([0, *map(len, strokes)])
    own = slice(edges.searchsorted(start), edges.searchsorted(stop, "right") - 1)
    distortion = rng.choice(
        [augmentation.swap_strokes, augmentation.postpone_stroke, augmentation.reverse_strokes]
    )
    if strokes[own]:
        strokes[own] = distortion(strokes[own], rng)
    return replace(lesson, character=Character(tuple(strokes), lesson.character.cell_size))
