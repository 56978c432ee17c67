"""Score fusion for a segment: the line network, with the cell network as a second opinion."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.online.lines.alphabet import NOT_TEXT, SYMBOLS
from recognizer.online.lines.lattice import GraphemeCosts, Segment, SegmentLattice, StrokeSpan
from recognizer.online.lines.normalization import Floats
from recognizer.online.network.classifier import (
    CHARACTERS,
    INDEX,
    Embeddings,
    Network,
    Prediction,
    cheapest,
)
from recognizer.online.options import Charset
from recognizer.runtime import kernel

Costs = NDArray[np.float32]

TEXTS = CHARACTERS + "".join(symbol for symbol in SYMBOLS if symbol not in INDEX)
"""All that a line can hold: what a cell can, then the signs that only the line network knows."""
REACH = 16.0  # beyond this cost, a network has no idea rather than a strong opinion

_MOST_SKIPPED = 7.0  # nats of boundaries that a segment may run across
_FEWEST, _KEPT = 12, 48  # texts for each segment
_FAR_BEHIND = 12.0  # nats behind its best
_ON_SYLLABLES = 0.58  # the cell network's share
_ON_SYMBOLS = 0.3  # it sees neither size nor place, and has never seen a joined letter,
_MOST_DOUBT = 3.0  # so it may charge a symbol only this much more than the line network does
_NOT_TEXT = 2.0  # a scrawl that can be read is worth more than a doodle that is left out
_PLACES = np.array([TEXTS.index(symbol) for symbol in SYMBOLS])


class SegmentCandidates(NamedTuple):
    """The likeliest of `TEXTS` for a segment, best first."""

    segment: Segment
    spans: list[StrokeSpan]
    texts: NDArray[np.intp]
    costs: Costs
    personal: Costs
    """What the user's lessons add to each cost."""
    embeddings: Embeddings

    def prediction(self) -> Prediction:
        """Return it as the cell network would."""
        costs = np.full(len(TEXTS), max(REACH, self.costs.max()), np.float32)
        costs[self.texts] = self.costs
        return Prediction(costs[: len(CHARACTERS)], self.embeddings)


def guesses(
    lattices: Sequence[SegmentLattice],
    network: Network,
    corrected: Callable[[Prediction], Costs],
    charset: Charset,
    margin: float,
) -> list[list[SegmentCandidates]]:
    """Return a guess for each segment of each line that is within `margin` nats of the best."""
    segments = [
        (number, segment, shape, lattice.spans(segment))
        for number, lattice in enumerate(lattices)
        for segment, shape in _promising(lattice, margin).items()
    ]
    cells = network.predict([lattices[number].level_ink(spans) for number, *_, spans in segments])
    found: list[list[SegmentCandidates]] = [[] for _ in lattices]
    for (number, segment, shape, spans), cell in zip(segments, cells, strict=True):
        costs = _fused(shape, cell.costs)
        shared = costs[: len(CHARACTERS)]
        totals = costs + _barred(charset)
        taught = corrected(Prediction(shared, cell.embeddings))
        if taught is not shared:
            totals[: len(shared)] += taught - shared
        best = cheapest(totals, _FAR_BEHIND, _FEWEST, _KEPT)
        guess = SegmentCandidates(
            segment, spans, best, costs[best], totals[best] - costs[best], cell.embeddings
        )
        found[number].append(guess)
    return found


def as_cell(segment: Segment, spans: list[StrokeSpan], cell: Prediction) -> SegmentCandidates:
    """Return the guess of the cell network alone."""
    best = cheapest(cell.costs, _FAR_BEHIND, _FEWEST, _KEPT)
    costs = cell.costs[best]
    return SegmentCandidates(segment, spans, best, costs, np.zeros_like(costs), cell.embeddings)


def _promising(lattice: SegmentLattice, margin: float) -> dict[Segment, GraphemeCosts]:
    """Prune by the line network's best path through each, since the second opinion is slow."""
    shapes = {segment: lattice.shape(segment) for segment in lattice.segments(_MOST_SKIPPED)}
    costs = {segment: segment.cost + shape.least for segment, shape in shapes.items()}
    before, after = [0.0] + [np.inf] * lattice.last, [np.inf] * lattice.last + [0.0]
    for (start, end, _), cost in costs.items():
        before[end] = min(before[end], before[start] + cost)
    for (start, end, _), cost in reversed(costs.items()):
        after[start] = min(after[start], after[end] + cost)
    return {
        segment: shape
        for segment, shape in shapes.items()
        if before[segment.start] + costs[segment] + after[segment.end] < after[0] + margin
    }


def _fused(shape: GraphemeCosts, cell: Costs) -> Costs:
    """Return the cost of each of `TEXTS`."""
    costs = np.empty(len(TEXTS), np.float32)
    _fuse(*shape, cell, _ON_SYLLABLES, _ON_SYMBOLS, costs)
    costs[_PLACES[SYMBOLS.index(NOT_TEXT)]] += _NOT_TEXT
    return costs


@kernel
def _fuse(
    opening: Floats,
    medial: Floats,
    final: Floats,
    cell: Costs,
    on_syllables: float,
    on_symbols: float,
    costs: Costs,
) -> None:
    text = 0
    for initial in opening[len(_PLACES) :]:
        for vowel in medial:
            own, other = costs[text : text + len(final)], cell[text : text + len(final)]
            for ending in range(len(final)):
                by_line = initial + vowel + final[ending]
                own[ending] = by_line + on_syllables * (other[ending] - by_line)
            text += len(final)
    for symbol, text in enumerate(_PLACES):
        doubt = cell[text] - opening[symbol] if text < len(cell) else _MOST_DOUBT
        costs[text] = opening[symbol] + on_symbols * min(doubt, _MOST_DOUBT)


@cache
def _barred(charset: Charset) -> Costs:
    return np.array([0 if charset.allows(text) else np.inf for text in TEXTS], np.float32)
