"""Labelled graphemes from the synthetic writer, cut out just as the engine would cut them."""

import random
import string
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from prototypes.build.writer import Writer
from recognizer.hangul import FINALS, INITIALS, JAMO, MEDIALS, Role, compose
from recognizer.online.coding import Coding, encode
from recognizer.online.cuts import Cuts, find_cuts
from recognizer.online.layouts import row_of
from recognizer.online.learning import Sample, nearest_span, span_sample
from recognizer.online.options import PUNCTUATION
from recognizer.online.outline import outline_of
from recognizer.online.preprocess import preprocess
from recognizer.online.results import Lesson

WHOLES = "".join(sorted(JAMO + string.ascii_letters + string.digits + PUNCTUATION))
GRAPHEMES = {Role.INITIAL: INITIALS, Role.MEDIAL: MEDIALS, Role.FINAL: FINALS, Role.WHOLE: WHOLES}
MISCUT = -1  # the label of a span that is no grapheme of its role
PER_WRITER = 4  # characters; many writers matter more than much from each

# Every grapheme is drawn often, and those that fill most real text three times as often.
_INITIALS = INITIALS + 2 * "ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅎ" + "ㅌㅍ"
_MEDIALS = MEDIALS + 2 * "ㅏㅐㅓㅔㅕㅗㅜㅡㅣ" + "ㅘㅢ"
_FINALS = [*FINALS, *3 * "ㄱㄴㄹㅁㅂㅅㅇ", "ㅆ", *[""] * 32]


@dataclass
class Samples:
    """The samples of one role, in parallel lists."""

    inks: list[Sample] = field(default_factory=list)
    outlines: list[NDArray[np.float32]] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)
    cursiveness: list[float] = field(default_factory=list)

    def add(self, ink: Sample, label: int, cursiveness: float) -> None:
        self.inks.append(ink)
        self.outlines.append(outline_of(*ink))
        self.labels.append(label)
        self.cursiveness.append(cursiveness)


@dataclass
class Corpus:
    roles: dict[Role, Samples] = field(default_factory=lambda: {role: Samples() for role in Role})
    layout_rows: list[int] = field(default_factory=list)
    boxes: list[NDArray[np.float64]] = field(default_factory=list)


def random_syllable(chance: random.Random) -> str:
    return compose(chance.choice(_INITIALS), chance.choice(_MEDIALS), chance.choice(_FINALS))


def write(seed: int, syllables: int, wholes: int = 0) -> Iterator[tuple[Lesson, float]]:
    """Yield written characters, each with the cursiveness of its writer."""
    chance = random.Random(seed)
    for number in range(syllables + wholes):
        if number % PER_WRITER == 0:
            cursiveness = chance.random()
            writer = Writer(chance.getrandbits(48), cursiveness)
        text = random_syllable(chance) if number < syllables else WHOLES[number % len(WHOLES)]
        yield writer.write(text), cursiveness


def collect(seed: int, syllables: int, wholes: int = 0) -> Corpus:
    corpus, chance = Corpus(), random.Random(seed)
    for lesson, cursiveness in write(seed, syllables, wholes):
        coding = encode(preprocess(lesson.character))
        cuts = find_cuts(coding)
        spans = [nearest_span(coding, cuts, part) for part in lesson.parts]
        if any(first == last for first, last in spans):
            continue  # a grapheme has melted into its neighbour
        for part, span in zip(lesson.parts, spans, strict=True):
            label = GRAPHEMES[part.role].index(part.grapheme)
            corpus.roles[part.role].add(span_sample(coding, cuts, *span), label, cursiveness)
            if part.role is not Role.WHOLE:
                corpus.layout_rows.append(row_of(lesson.text, part.role))
                corpus.boxes.append(cuts.boxes[span].copy())
        if len(spans) > 1:
            for role, span in _miscuts(coding, cuts, spans, chance):
                corpus.roles[role].add(span_sample(coding, cuts, *span), MISCUT, cursiveness)
    return corpus


def _miscuts(
    coding: Coding, cuts: Cuts, spans: list[tuple[int, int]], chance: random.Random
) -> Iterator[tuple[Role, tuple[int, int]]]:
    """Yield spans that reach well into a neighbouring grapheme, or a syllable as a whole."""

    def is_far(cut: int, other: int) -> bool:
        return cuts.ligatures[min(cut, other), max(cut, other), 0] > 25

    def near(cut: int, low: int, high: int) -> int:
        return min(high, max(low, cut + chance.choice((-4, -3, -2, -1, -1, 1, 1, 2, 3, 4))))

    (_, initial_end), (start, end) = spans[:2]
    if is_far(cut := near(initial_end, 1, cuts.last - 1), initial_end) and cut > start:
        yield Role.INITIAL, (0, cut)
    first, last = chance.choice(
        [(near(start, 1, end - 1), end), (start, near(end, start + 1, cuts.last))]
    )
    if (first < initial_end and is_far(first, start)) or (last > end and is_far(last, end)):
        yield Role.MEDIAL, (first, last)
    if is_far(cut := near(end, 1, cuts.last - 1), end) and cut < end:
        yield Role.FINAL, (cut, cuts.last)
    if chance.random() < 0.3:
        yield Role.WHOLE, (0, cuts.last)
