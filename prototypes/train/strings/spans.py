"""One epoch of training data: spans that are graphemes and spans that are not, freshly warped."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prototypes.train.strings.samples import GRAPHEMES, CodedCharacter, Span
from recognizer.hangul import Role, graphemes
from recognizer.online.preprocess import BOX
from recognizer.online.strings.coding import DIRECTIONS, VIRTUAL
from recognizer.online.strings.knowledge.embedding import Matrix
from recognizer.online.strings.knowledge.outline import outlines_of

ROLES = list(Role)
MISCUT = -1  # the label of a span that is no grapheme of its role
SLACK = 2  # segments of ink by which a span may miss a grapheme's end and not be a miscut
MISSES = (1, 1, 1, 2, 2, 3, 4, 6)  # in cuts; near misses are the ones that the search must reject

# Spreads of the warp. The sway makes one side of a character larger at the cost of the other.
RISE, SLANT, RIPPLE, SWAY = 0.08, 0.12, 0.05, 0.15

Integers = NDArray[np.int64]


class SpanTable(NamedTuple):
    """A row for each span."""

    outlines: Matrix
    roles: Integers
    labels: Integers
    levels: Integers
    characters: Integers
    starts: Integers
    stops: Integers

    def rows(self, chosen: NDArray | slice) -> "SpanTable":
        return SpanTable._make(column[chosen] for column in self)


def draw_spans(corpus: Sequence[CodedCharacter], seed: int) -> SpanTable:
    rng, generator = Random(seed), np.random.default_rng(seed)
    outlines, rows = [], []
    for number, written in enumerate(corpus):
        spans = []
        for role, label, (first, last) in (
            *_graphemes(written, rng),
            *_miscuts(written, rng),
        ):
            spans.append((written.starts[first], written.stops[last]))
            rows.append((ROLES.index(role), label, written.level, number, *spans[-1]))
        vertices = _warped(written.vertices, generator)
        outlines.append(outlines_of(vertices, written.symbols, np.array(spans)))
    return SpanTable(np.concatenate(outlines), *np.array(rows).T)


def _joints(written: CodedCharacter) -> list[Span]:
    """A ligature may go to either neighbour, so a grapheme's end is a range of right cuts."""
    inner = [(min(a[1], b[0]), max(a[1], b[0])) for a, b in pairwise(written.spans)]
    end = len(written.stops) - 1
    return [(0, 0), *inner, (end, end)]


def _graphemes(written: CodedCharacter, rng: Random) -> Iterator[tuple[Role, int, Span]]:
    for (role, grapheme), span, (opening, closing) in zip(
        graphemes(written.text), written.spans, pairwise(_joints(written)), strict=True
    ):
        first = rng.randint(*opening) if rng.random() < 1 / 2 else span[0]
        last = rng.randint(*closing) if rng.random() < 1 / 4 else span[1]
        yield role, GRAPHEMES[role].index(grapheme), (first, last) if first < last else span


def _miscuts(written: CodedCharacter, rng: Random) -> Iterator[tuple[Role, int, Span]]:
    """Yield spans with ink to spare or ink missing, and now and then a syllable as a whole."""
    end = len(written.stops) - 1
    if len(written.spans) == 1:
        if end > 1 and rng.random() < 1 / 2:
            yield Role.MEDIAL, MISCUT, (rng.randint(1, end - 1), end)
        return
    inked = np.append(0, (written.symbols // DIRECTIONS != VIRTUAL).cumsum())[written.stops]
    lifts = [start > stop for start, stop in zip(written.starts, written.stops, strict=True)]
    _, opening, closing, *_ = _joints(written)

    def misses(cut: int, joint: Span) -> bool:
        right = min(max(cut, joint[0]), joint[1])
        by_a_stroke = cut != right and lifts[cut] and (lifts[right] or right == end)
        return by_a_stroke or abs(inked[cut] - inked[right]) > SLACK

    def near(joint: Span, lowest: int, highest: int) -> int:
        step = rng.choice(MISSES)
        return min(highest, max(lowest, rng.choice((joint[0] - step, joint[1] + step))))

    if misses(cut := near(opening, 1, end - 1), opening):
        yield Role.INITIAL, MISCUT, (0, cut)
    for _ in range(2):  # a medial has two ends to get wrong
        first, last = written.spans[1]
        which = rng.random()
        if which < 2 / 3:
            first = near(opening, 1, end - 1)
        if which > 1 / 3:
            last = end if rng.random() < 1 / 4 else near(closing, 2, end)
        if first < last and (misses(first, opening) or misses(last, closing)):
            yield Role.MEDIAL, MISCUT, (first, last)
    if end > 2 and misses(cut := near(closing, 2, end - 1), closing):
        yield Role.FINAL, MISCUT, (cut, end)
    if rng.random() < 1 / 3:
        yield Role.WHOLE, MISCUT, (0, end)


def _warped(vertices: NDArray[np.float64], generator: np.random.Generator) -> NDArray[np.float64]:
    """Return the same character in a slightly different hand, filling the same box."""
    shear, waves, waves_too, phase, ripple, turn, sway = generator.standard_normal((7, 2))
    points = (vertices - BOX / 2) / BOX.mean() * 2
    points += points[:, ::-1] * shear * (SLANT, RISE)
    points += np.sin(2 * points @ (waves, waves_too) + 3 * phase) * (RIPPLE * ripple)
    points += np.sin(np.pi / 2 * points + 3 * turn) * (SWAY * sway)
    points -= points.min(axis=0)
    low = vertices.min(axis=0)
    return low + points * ((vertices.max(axis=0) - low) / (points.max(axis=0) + 1e-6))
