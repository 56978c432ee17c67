"""Prototypes, and the arrays in which the kernels meet all those of one role."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import Role
from recognizer.online.coding import strokes_of
from recognizer.online.matching import GAP, match
from recognizer.online.options import Cursiveness
from recognizer.online.outline import FEATURES, describe
from recognizer.runtime import kernel

DIMENSIONS = 32  # of a projected outline
WORTH_A_PATH = 8.0  # an outline this much farther than the span's nearest cannot win anyway


@dataclass(frozen=True, eq=False)
class Prototype:
    """One way of writing one grapheme."""

    id: str
    role: Role
    grapheme: str
    vertices: NDArray[np.float64]
    """Its ink, where it stood in its character's box."""
    symbols: NDArray[np.uint8]
    vector: NDArray[np.float32]
    """Its outline, under the projection of its role."""
    level: Cursiveness = Cursiveness.WEAK
    """The weakest setting at which it takes part."""
    slope: float = 1.0
    """An outline costs `slope` times its squared distance from `vector`, plus `handicap`."""
    handicap: float = 0.0

    @property
    def strokes(self) -> list[NDArray[np.float64]]:
        return strokes_of(self.vertices, self.symbols)


class Arrays(NamedTuple):
    """Grapheme `g` has prototypes `groups[g]` to `groups[g + 1]`; `strings` so cuts `symbols`."""

    groups: NDArray[np.int64]
    strings: NDArray[np.int64]
    symbols: NDArray[np.uint8]
    projection: NDArray[np.float32]
    terms: NDArray[np.float32]
    """A column for each prototype: its outline cost is this times `(vector, |vector|², 1)`."""


class Bank:
    """The prototypes of one role, grouped by grapheme."""

    def __init__(
        self,
        graphemes: Sequence[str],
        prototypes: Iterable[Prototype],
        projection: NDArray[np.float32],
    ) -> None:
        self.graphemes = graphemes
        self.index = {grapheme: g for g, grapheme in enumerate(graphemes)}
        self.prototypes = members = sorted(prototypes, key=lambda p: self.index[p.grapheme])
        owners = [self.index[p.grapheme] for p in members]
        vectors = np.array([p.vector for p in members]).reshape(-1, DIMENSIONS).T
        slopes = np.array([p.slope for p in members])
        constants = slopes * (vectors**2).sum(axis=0) + [p.handicap for p in members]
        self.arrays = Arrays(
            np.searchsorted(owners, np.arange(len(graphemes) + 1)),
            np.cumsum([0, *(len(p.symbols) for p in members)]),
            np.concatenate([np.empty(0, np.uint8), *(p.symbols for p in members)]),
            projection,
            np.ascontiguousarray(np.vstack([-2 * slopes * vectors, slopes, constants]), np.float32),
        )

    def outline_costs(self, vector: NDArray[np.float32], grapheme: str) -> tuple[float, float]:
        """Return the least cost of a projected outline as `grapheme`, and as any grapheme."""
        costs = np.append(vector, (vector @ vector, 1)).astype(np.float32) @ self.arrays.terms
        g = self.index.get(grapheme)
        own = costs[:0] if g is None else costs[self.arrays.groups[g] : self.arrays.groups[g + 1]]
        return float(own.min(initial=np.inf)), float(costs.min(initial=np.inf))


@kernel
def match_strings(
    bank: Arrays,
    symbols: NDArray[np.uint8],
    spans: NDArray[np.int64],
    winners: NDArray[np.int32],
) -> NDArray[np.float64]:
    """The paper's method: one path for each prototype, with a split wherever a span ends.

    Each row of `spans` is a start and a stop vertex; those with one start stand together,
    shortest first. The results have a row for each span and a column for each grapheme.
    """
    splits = np.empty(len(symbols), np.float32)
    edits = np.full(winners.shape, np.inf)
    first = 0
    for last in range(len(spans)):
        start = spans[last, 0]
        if last + 1 < len(spans) and spans[last + 1, 0] == start:
            continue
        for g in range(len(bank.groups) - 1):
            for p in range(bank.groups[g], bank.groups[g + 1]):
                string = bank.symbols[bank.strings[p] : bank.strings[p + 1]]
                match(symbols[start : spans[last, 1]], string, splits)
                for row in range(first, last + 1):
                    cost = splits[spans[row, 1] - start - 1]
                    if cost < edits[row, g]:
                        edits[row, g], winners[row, g] = cost, p
        first = last + 1
    return edits


@kernel
def match_outlines(
    bank: Arrays,
    vertices: NDArray[np.float64],
    symbols: NDArray[np.uint8],
    spans: NDArray[np.int64],
    winners: NDArray[np.int32],
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Ours: only the prototype with each grapheme's nearest outline gets an edit path.

    Returns outline costs, and edit costs for each symbol. The rest is as for `match_strings`.
    """
    features, vector = np.empty(FEATURES, np.float32), np.empty(DIMENSIONS + 2, np.float32)
    costs, splits = np.empty(bank.terms.shape[1], np.float32), np.empty(len(symbols), np.float32)
    outlines, edits = np.empty(winners.shape), np.full(winners.shape, GAP)
    for row in range(len(spans)):
        start, stop = spans[row, 0], spans[row, 1]
        describe(vertices[start : stop + 1], symbols[start:stop], features)
        _multiply(features, bank.projection, vector[:DIMENSIONS])
        vector[DIMENSIONS], vector[DIMENSIONS + 1] = 0, 1
        for d in range(DIMENSIONS):
            vector[DIMENSIONS] += vector[d] * vector[d]
        _multiply(vector, bank.terms, costs)
        nearest = np.inf
        for g in range(len(bank.groups) - 1):
            group = costs[bank.groups[g] : bank.groups[g + 1]]
            least, winner = np.float32(np.inf), 0
            for p in range(len(group)):
                if group[p] < least:
                    least, winner = group[p], p
            outlines[row, g], winners[row, g] = max(least, 0), bank.groups[g] + winner
            nearest = min(nearest, least)
        for g in range(len(bank.groups) - 1):
            if outlines[row, g] < nearest + WORTH_A_PATH:
                p = winners[row, g]
                string = bank.symbols[bank.strings[p] : bank.strings[p + 1]]
                cost = match(symbols[start:stop], string, splits)
                edits[row, g] = min(GAP, cost / max(stop - start, len(string)))
    return outlines, edits


@kernel
def _multiply(
    row: NDArray[np.float32], matrix: NDArray[np.float32], out: NDArray[np.float32]
) -> None:
    """`out = row @ matrix` for an even number of rows, in a form that compiles to SIMD."""
    for column in range(len(out)):
        out[column] = 0
    for k in range(0, len(row), 2):
        a, b, upper, lower = row[k], row[k + 1], matrix[k], matrix[k + 1]
        for column in range(len(out)):
            out[column] += a * upper[column] + b * lower[column]
