"""From trained vectors to prototypes with ink, and on to those that the paper's rule adds."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from prototypes.train.strings.clusters import Seeds
from prototypes.train.strings.samples import GRAPHEMES, CodedCharacter
from prototypes.train.strings.spans import Integers, SpanTable
from recognizer.hangul import Role, graphemes
from recognizer.online.options import Cursiveness
from recognizer.online.strings.knowledge.bank import Bank, Prototype
from recognizer.online.strings.knowledge.condensing import (
    EXACT_SLOPES,
    SAMPLE_HANDICAP,
    CondensingRule,
    condense,
    squared_distances,
)
from recognizer.online.strings.knowledge.embedding import Matrix, stretched
from recognizer.online.strings.knowledge.layouts import Layouts, row_of

NARROW = 0.5  # nats; the paper's "tiny margin"
MISWRITTEN = 2.0  # a sample that another grapheme wins by more is dropped, as the paper's were
PROBED = 1500  # samples of each role that the paper's rule goes through

_LEVELS = list(Cursiveness)


@dataclass(frozen=True)
class Samples:
    """The graphemes of one role, with their embedded outlines."""

    role: Role
    table: SpanTable
    points: Matrix
    corpus: Sequence[CodedCharacter]

    def prototypes(self, seeds: Seeds, vectors: Matrix, handicaps: Matrix) -> list[Prototype]:
        """Give each trained vector the ink of its nearest sample, and add exceptions to them."""
        prototypes, taken = [], np.zeros(len(self.points), bool)
        for label, level, vector, handicap in zip(
            seeds.labels, seeds.levels, vectors, handicaps.tolist(), strict=True
        ):
            kin = np.flatnonzero((self.table.labels == label) & ~taken)
            row = kin[np.square(self.points[kin] - vector).sum(axis=1).argmin()]
            taken[row] = True
            prototypes.append(self._prototype(row, vector, level, handicap, (1, 1)))
        for level in range(len(_LEVELS)):
            rows = np.flatnonzero((self.table.levels <= level)[:PROBED] & ~taken[:PROBED])
            active = [p for p in prototypes if _LEVELS.index(p.level) <= level]
            for row in self._exceptions(rows, Bank(GRAPHEMES[self.role], active)):
                taken[row] = True
                tariff = SAMPLE_HANDICAP, EXACT_SLOPES
                prototypes.append(self._prototype(row, self.points[row], level, *tariff))
        return prototypes

    def _exceptions(self, rows: Integers, bank: Bank) -> Integers:
        """Apply the paper's rule to these samples, and return those that it makes prototypes."""
        costs = bank.distances(self.points[rows])
        best = np.minimum.reduceat(costs, bank.groups[:-1], axis=1).T
        own, least = best[self.table.labels[rows], range(len(rows))], best.min(axis=0)
        # Some characters, such as O and 0, have one shape; no prototype could tell them apart.
        fair = (own < least + MISWRITTEN) & (least > SAMPLE_HANDICAP + NARROW)
        rows = rows[fair]
        points = self.points[rows] * stretched(EXACT_SLOPES)

        def costs_under(sample: int) -> Matrix:
            return squared_distances(points[sample : sample + 1], points)[0] + SAMPLE_HANDICAP

        labels = self.table.labels[rows].tolist()
        return rows[condense(labels, costs_under, CondensingRule(NARROW), best[:, fair])]

    def _prototype(
        self, row: int, vector: Matrix, level: int, handicap: float, slopes: tuple[float, float]
    ) -> Prototype:
        table = self.table
        written, start, stop = (
            self.corpus[table.characters[row]],
            table.starts[row],
            table.stops[row],
        )
        ink = written.vertices[start : stop + 1], written.symbols[start:stop]
        grapheme = GRAPHEMES[self.role][table.labels[row]]
        # Named after its ink, so that a profile never disables a different one after a rebuild.
        name = hashlib.blake2b(written.vertices.tobytes() + self.role.encode(), digest_size=6)
        return Prototype(
            name.hexdigest(), self.role, grapheme, *ink, vector, _LEVELS[level], handicap, slopes
        )


def fit_layouts(corpus: Sequence[CodedCharacter]) -> Layouts:
    rows, boxes = [], []
    for written in corpus:
        for (role, _), (first, last) in zip(graphemes(written.text), written.spans, strict=True):
            if role is not Role.WHOLE:
                ink = written.vertices[written.starts[first] : written.stops[last] + 1]
                rows.append(row_of(written.text, role))
                boxes.append((*ink.min(axis=0), *ink.max(axis=0)))
    return Layouts.fit(rows, np.array(boxes))
