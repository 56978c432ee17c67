"""Prototypes, and the arrays in which the kernels meet all those of one role."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import Role, is_syllable
from recognizer.online.options import Cursiveness
from recognizer.online.strings.coding import Codes, strokes_of
from recognizer.online.strings.knowledge.embedding import DIMENSIONS, LEARNT, PLAIN, Matrix
from recognizer.online.strings.matching import (
    UNIT,
    Steps,
    Strings,
    advance,
    begin,
    gaps_of,
    saving,
)
from recognizer.runtime import kernel

WORTH_A_PATH = 5.0  # an outline this much farther than the span's nearest cannot win anyway
HOPELESS = 20.0  # nor is one this far brought back by its string
UNMATCHED = 0.5  # the largest share of two strings that counts against them; the rest is chance

Indices = NDArray[np.int64]

_HALVES = np.eye(2, dtype=np.float32).repeat((PLAIN, LEARNT), axis=0)


@dataclass(frozen=True, eq=False)
class Prototype:
    """One way of writing one grapheme."""

    id: str
    role: Role
    grapheme: str
    vertices: NDArray[np.float64]
    """Its ink, in box units."""
    symbols: NDArray[np.uint8]
    vector: Matrix
    """Its outline, embedded. The classic engine's prototypes have none."""
    level: Cursiveness = Cursiveness.WEAK
    """The weakest setting at which it takes part."""
    handicap: float = 0.0
    slopes: tuple[float, float] = (1.0, 1.0)
    """An outline costs `handicap`, and these times its squared distance from `vector` in the
    plain and in the learnt half."""
    scale: float = 1.0
    """The factor on the cost of its edit path, where that is all that is matched."""

    @property
    def strokes(self) -> list[NDArray[np.float64]]:
        return strokes_of(self.vertices, self.symbols)


class Bank:
    """The prototypes of one role. Grapheme `g` has those from `groups[g]` to `groups[g + 1]`."""

    def __init__(self, graphemes: Sequence[str], prototypes: Iterable[Prototype]) -> None:
        self.graphemes = graphemes
        self.index = {grapheme: g for g, grapheme in enumerate(graphemes)}
        self.syllabic = np.array([is_syllable(grapheme) for grapheme in graphemes], bool)
        self.prototypes = members = sorted(prototypes, key=lambda p: self.index[p.grapheme])
        owners = [self.index[p.grapheme] for p in members]
        self.groups = np.searchsorted(owners, np.arange(len(graphemes) + 1))
        self.strings = Strings.of([p.symbols for p in members])
        self.scales = np.array([p.scale for p in members], np.float32)

    @cached_property
    def _terms(self) -> Matrix:
        """Multiplied out, all the distances are one product of matrices."""
        vectors = np.array([p.vector for p in self.prototypes]).reshape(-1, DIMENSIONS).T
        slopes = np.array([p.slopes for p in self.prototypes]).reshape(-1, 2).T
        weighted = _HALVES @ slopes * vectors
        constants = (weighted * vectors).sum(axis=0) + [p.handicap for p in self.prototypes]
        return np.ascontiguousarray(np.vstack([-2 * weighted, slopes, constants]), np.float32)

    def distances(self, vectors: Matrix) -> Matrix:
        """Return what each prototype, a column, charges for each embedded outline, a row."""
        squares = np.square(vectors) @ _HALVES
        return (
            np.concatenate((vectors, squares, np.ones_like(squares[:, :1])), axis=1) @ self._terms
        )

    def outline_costs(self, vector: Matrix, grapheme: str) -> tuple[float, float]:
        """Return the least cost of an embedded outline as `grapheme`, and as any grapheme."""
        (costs,) = self.distances(vector[None])
        g = self.index.get(grapheme)
        own = costs[:0] if g is None else costs[self.groups[g] : self.groups[g + 1]]
        return float(own.min(initial=np.inf)), float(costs.min(initial=np.inf))


@kernel
def match_every(
    groups: Indices,
    strings: Strings,
    scales: NDArray[np.float32],
    steps: Steps,
    gaps: NDArray[np.int16],
    codes: Codes,
    spans: Indices,
    winners: NDArray[np.int32],
    costs: NDArray[np.float64],
) -> None:
    """The paper's method: one path for each prototype, with a split wherever a span ends.

    The first three are a bank's. The next two are `STEPS` and `GAPS`. Each row of `spans` is a
    start and a stop among the input's `codes`; those with one start stand together, shortest
    first. `winners` and `costs` have a row for each span and a column for each grapheme.
    """
    edits = np.empty(len(scales), np.float32)
    row = 0
    while row < len(spans):
        start = reached = spans[row, 0]
        (paths, saved), count = begin(strings.starts), len(scales)
        while row < len(spans) and spans[row, 0] == start:
            stop = spans[row, 1]
            count = advance(steps, codes[reached:stop], strings.codes, paths, count, saved)
            inserted = np.int32(gaps_of(gaps, codes[start:stop]))
            for p in range(len(edits)):
                edits[p] = scales[p] * np.float32(np.int32(inserted + strings.gaps[p] - saved[p]))
            for g in range(len(groups) - 1):
                own, least, winner = edits[groups[g] : groups[g + 1]], np.float32(np.inf), 0
                for p in range(len(own)):
                    if own[p] < least:
                        least, winner = own[p], p
                costs[row, g], winners[row, g] = UNIT * least, groups[g] + winner
            reached, row = stop, row + 1


@kernel
def match_nearest(
    groups: Indices,
    strings: Strings,
    distances: Matrix,
    per_outline: float,
    tail: float,
    per_edit: float,
    steps: Steps,
    gaps: NDArray[np.int16],
    codes: Codes,
    spans: Indices,
    winners: NDArray[np.int32],
    costs: NDArray[np.float64],
) -> None:
    """Ours: only the prototype with each grapheme's nearest outline gets an edit path.

    `distances` are from each span to each prototype. The rest is as for `match_every`.
    """
    for row in range(len(spans)):
        span, nearest = codes[spans[row, 0] : spans[row, 1]], np.inf
        inserted = gaps_of(gaps, span)
        for g in range(len(groups) - 1):
            least, winner = np.inf, groups[g]
            for p in range(groups[g], groups[g + 1]):
                if distances[row, p] < least:
                    least, winner = distances[row, p], p
            costs[row, g], winners[row, g] = max(least, 0.0), winner
            nearest = min(nearest, least)
        for g in range(len(groups) - 1):
            unmatched, p = UNMATCHED, winners[row, g]
            if costs[row, g] < min(nearest + WORTH_A_PATH, HOPELESS):
                saved = saving(steps, span, strings.codes, strings.starts[p])
                unmatched = min(unmatched, 1 - saved / (inserted + strings.gaps[p]))
            outline = tail * math.log(1 + costs[row, g] / tail)
            costs[row, g] = per_outline * outline + per_edit * unmatched
