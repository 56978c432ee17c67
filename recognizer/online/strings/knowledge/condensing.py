"""Prototype selection: condensing and covering a set of samples."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.online.results import Part
from recognizer.online.strings.coding import DIRECTIONS, VIRTUAL, Coding, direction
from recognizer.online.strings.cuts import StrokeCuts, points_between
from recognizer.online.strings.knowledge.embedding import Matrix
from recognizer.online.strings.knowledge.outline import outlines_of

# A trained prototype stands for many samples. One sample alone says less, so it reaches less far.
# The embedding is trained for these two: after changing them, rebuild it.
SAMPLE_SLOPES = (2.0, 1.5)
SAMPLE_HANDICAP = 3.0
EXACT_SLOPES = (8.0, 6.0)  # for a sample that may be an oddity: it claims only ink very like it
ESTABLISHED = 10  # prototypes; with fewer, a sample may lose only because its form is still lacking


class GraphemeSample(NamedTuple):
    """A grapheme's ink, cut from a character that was scaled as a whole, and not scaled again."""

    vertices: NDArray[np.float64]
    symbols: NDArray[np.uint8]
    outline: Matrix


def sample_between(
    vertices: NDArray[np.float64], symbols: NDArray[np.uint8], start: int, stop: int
) -> GraphemeSample:
    (outline,) = outlines_of(vertices, symbols, np.array([[start, stop]]))
    return GraphemeSample(vertices[start : stop + 1].copy(), symbols[start:stop].copy(), outline)


def span_sample(coding: Coding, cuts: StrokeCuts, first: int, last: int) -> GraphemeSample:
    return sample_between(coding.vertices, coding.symbols, cuts.starts[first], cuts.stops[last])


def nearest_span(coding: Coding, cuts: StrokeCuts, part: Part) -> tuple[int, int]:
    """Return the cuts nearest to the ends of a part, since only cuts can ever be matched.

    They are one and the same if the part is too short to hold a span.
    """
    starts, stops = points_between(coding, cuts)
    start, stop = min(span[0] for span in part.spans), max(span[1] for span in part.spans)
    first = min(range(cuts.last), key=lambda cut: abs(starts[cut] - start))
    return first, min(range(first, cuts.last + 1), key=lambda cut: abs(stops[cut] - stop))


def marked_sample(coding: Coding, part: Part) -> GraphemeSample | None:
    """Return the ink of a part that is written in several goes, with the pen up between them."""
    middles = (coding.sources[:-1] + coding.sources[1:]) / 2
    marked = np.any([(start <= middles) & (middles <= stop - 1) for start, stop in part.spans], 0)
    inked = np.flatnonzero(marked & (coding.symbols // DIRECTIONS != VIRTUAL))
    if not len(inked):
        return None
    vertices, symbols = [coding.vertices[inked[0]]], []
    for before, segment in zip([inked[0] - 1, *inked], inked, strict=False):
        if segment > before + 1:
            vertices.append(coding.vertices[segment])
            symbols.append(VIRTUAL * DIRECTIONS + direction(*(vertices[-1] - vertices[-2])))
        vertices.append(coding.vertices[segment + 1])
        symbols.append(coding.symbols[segment])
    return sample_between(np.array(vertices), np.array(symbols, np.uint8), 0, len(symbols))


class CondensingRule(NamedTuple):
    """Which samples become prototypes."""

    margin: float
    ratio: float = 1.0
    """A win is narrow if a rival costs at most `ratio` times as much, plus `margin`."""
    miswritten: float = math.inf
    """A sample that costs this many times as much as a rival is left out, as the paper's authors
    left out miswritten ones, once its grapheme has `ESTABLISHED` prototypes to judge by."""
    limit: int | None = None
    """The most prototypes for one grapheme."""


def condense(
    labels: Sequence[int],
    costs_under: Callable[[int], NDArray[np.number]],
    rule: CondensingRule,
    known: NDArray[np.floating],
) -> list[int]:
    """The paper's rule, a condensed nearest neighbour: a sample becomes a prototype if it is
    misread or wins narrowly, pass after pass until one adds none. Return those samples.

    `costs_under(s)` is what every sample costs against sample `s` as a prototype, and
    `known[label, sample]` what it costs against the prototypes that there are already.
    """
    best = known.copy()
    chosen: dict[int, None] = {}
    counts = [0] * len(best)
    converged = False
    while not converged:
        converged = True
        for sample, label in enumerate(labels):
            own, costs = best.item(label, sample), best[:, sample]
            # A sample that costs nothing is a prototype already, or the twin of one.
            if sample in chosen or counts[label] == rule.limit or not own:
                continue
            if counts[label] >= ESTABLISHED and own / rule.miswritten > costs.min():
                continue
            if own == math.inf or np.count_nonzero(costs <= rule.ratio * own + rule.margin) > 1:
                np.minimum(best[label], costs_under(sample), out=best[label])
                chosen[sample] = None
                counts[label] += 1
                converged = False
    return list(chosen)


def cover(costs: NDArray[np.floating], known: NDArray[np.floating], limit: int) -> Iterable[int]:
    """Yield up to `limit` samples of one grapheme, each the one that lowers the others' costs most.

    `costs[s]` is what each sample costs against `s`, and `known` what it costs without any.
    """
    for _ in range(limit):
        gains = np.maximum(known - costs, 0).sum(axis=1)
        if gains.max() <= 0:
            return
        choice = int(gains.argmax())
        known = np.minimum(known, costs[choice])
        yield choice


def squared_distances(a: NDArray[np.float32], b: NDArray[np.float32]) -> NDArray[np.float32]:
    """Between each row of `a` and each row of `b`."""
    return np.maximum((a * a).sum(axis=1)[:, None] - 2 * a @ b.T + (b * b).sum(axis=1), 0)
