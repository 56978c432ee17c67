"""Prototypes, and the arrays in which the kernels meet all those of one role."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import Role, is_syllable
from recognizer.online.options import Cursiveness
from recognizer.online.strings.coding import strokes_of
from recognizer.online.strings.knowledge.embedding import DIMENSIONS, LEARNT, PLAIN, Matrix
from recognizer.online.strings.matching import GAP, Symbols, match
from recognizer.runtime import kernel

WORTH_A_PATH = 5.0  # an outline this much farther than the span's nearest cannot win anyway
HOPELESS = 20.0  # nor is one this far brought back by its string

Indices = NDArray[np.int64]

_HALVES = np.eye(2, dtype=np.float32).repeat((PLAIN, LEARNT), axis=0)


@dataclass(frozen=True, eq=False)
class Prototype:
    """One way of writing one grapheme."""

    id: str
    role: Role
    grapheme: str
    vertices: NDArray[np.float64]
    """Its ink, where it stood in its character's box."""
    symbols: NDArray[np.uint8]
    vector: Matrix
    """Its outline, embedded."""
    level: Cursiveness = Cursiveness.WEAK
    """The weakest setting at which it takes part."""
    handicap: float = 0.0
    slopes: tuple[float, float] = (1.0, 1.0)
    """An outline costs `handicap`, and these times its squared distance from `vector` in the
    plain and in the learnt half."""

    @property
    def strokes(self) -> list[NDArray[np.float64]]:
        return strokes_of(self.vertices, self.symbols)


class Arrays(NamedTuple):
    """Grapheme `g` has prototypes `groups[g]` to `groups[g + 1]`; `edges` so cuts `strings`."""

    groups: Indices
    edges: Indices
    strings: Symbols


class Bank:
    """The prototypes of one role, grouped by grapheme."""

    def __init__(self, graphemes: Sequence[str], prototypes: Iterable[Prototype]) -> None:
        self.graphemes = graphemes
        self.index = {grapheme: g for g, grapheme in enumerate(graphemes)}
        self.syllabic = np.array([is_syllable(grapheme) for grapheme in graphemes], bool)
        self.prototypes = members = sorted(prototypes, key=lambda p: self.index[p.grapheme])
        owners = [self.index[p.grapheme] for p in members]
        self.arrays = Arrays(
            np.searchsorted(owners, np.arange(len(graphemes) + 1)),
            np.cumsum([0, *(len(p.symbols) for p in members)]),
            np.concatenate([np.empty(0, np.uint8), *(p.symbols for p in members)]),
        )
        # Multiplied out, all the distances are one product of matrices.
        vectors = np.array([p.vector for p in members]).reshape(-1, DIMENSIONS).T
        slopes = np.array([p.slopes for p in members]).reshape(-1, 2).T
        weighted = _HALVES @ slopes * vectors
        constants = (weighted * vectors).sum(axis=0) + [p.handicap for p in members]
        self._terms = np.ascontiguousarray(
            np.vstack([-2 * weighted, slopes, constants]), np.float32
        )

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
        own = costs[:0] if g is None else costs[self.arrays.groups[g] : self.arrays.groups[g + 1]]
        return float(own.min(initial=np.inf)), float(costs.min(initial=np.inf))


@kernel
def match_strings(
    groups: Indices,
    edges: Indices,
    strings: Symbols,
    symbols: Symbols,
    spans: Indices,
    winners: NDArray[np.int32],
    costs: NDArray[np.float64],
) -> None:
    """The paper's method: one path for each prototype, with a split wherever a span ends.

    The first three are a bank's `arrays`. Each row of `spans` is a start and a stop among the
    input's `symbols`; those with one start stand together, shortest first. `winners` and `costs`
    have a row for each span and a column for each grapheme.
    """
    splits = np.empty(len(symbols), np.float32)
    first = 0
    for last in range(len(spans)):
        start = spans[last, 0]
        if last + 1 < len(spans) and spans[last + 1, 0] == start:
            continue
        longest = symbols[start : spans[last, 1]]
        for g in range(len(groups) - 1):
            for p in range(groups[g], groups[g + 1]):
                match(longest, strings[edges[p] : edges[p + 1]], splits)
                for row in range(first, last + 1):
                    cost = splits[spans[row, 1] - start - 1]
                    if cost < costs[row, g]:
                        costs[row, g], winners[row, g] = cost, p
        first = last + 1


@kernel
def match_nearest(
    groups: Indices,
    edges: Indices,
    strings: Symbols,
    symbols: Symbols,
    spans: Indices,
    distances: Matrix,
    per_outline: float,
    tail: float,
    per_edit: float,
    winners: NDArray[np.int32],
    costs: NDArray[np.float64],
) -> None:
    """Ours: only the prototype with each grapheme's nearest outline gets an edit path.

    `distances` are from each span to each prototype. The rest is as for `match_strings`.
    """
    splits = np.empty(len(symbols), np.float32)
    for row in range(len(spans)):
        span, nearest = symbols[spans[row, 0] : spans[row, 1]], np.inf
        for g in range(len(groups) - 1):
            least, winner = np.inf, groups[g]
            for p in range(groups[g], groups[g + 1]):
                if distances[row, p] < least:
                    least, winner = distances[row, p], p
            costs[row, g], winners[row, g] = max(least, 0.0), winner
            nearest = min(nearest, least)
        for g in range(len(groups) - 1):
            edits, p = GAP, winners[row, g]
            if costs[row, g] < min(nearest + WORTH_A_PATH, HOPELESS):
                string = strings[edges[p] : edges[p + 1]]
                edits = min(GAP, match(span, string, splits) / max(len(span), len(string)))
            outline = tail * math.log(1 + costs[row, g] / tail)
            costs[row, g] = per_outline * outline + per_edit * edits
