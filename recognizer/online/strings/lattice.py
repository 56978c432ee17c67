"""What each grapheme costs on each span of one character's ink."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import FINALS, INITIALS, Role
from recognizer.online.strings.coding import Coding
from recognizer.online.strings.cuts import StrokeCuts
from recognizer.online.strings.knowledge.bank import (
    Bank,
    Indices,
    Prototype,
    match_every,
    match_nearest,
)
from recognizer.online.strings.knowledge.embedding import Embedding
from recognizer.online.strings.knowledge.layouts import SHAPES, Flags, Layouts, can_join
from recognizer.online.strings.knowledge.outline import outlines_of
from recognizer.online.strings.matching import GAPS, STEPS
from recognizer.online.strings.weights import CostWeights
from recognizer.runtime import kernel

NO_FINAL = len(FINALS)  # the column of `GraphemeLattice.finals` for a syllable without one

Costs = NDArray[np.float64]


class Knowledge(NamedTuple):
    """All that ink is matched against."""

    banks: Mapping[Role, Bank]
    embedding: Embedding | None
    """Without one, every prototype gets an edit path, as in the paper."""
    layouts: Layouts
    weights: CostWeights


class Match(NamedTuple):
    """One grapheme of a reading: its prototype, and the cuts at the ends of its span."""

    prototype: Prototype
    first: int
    last: int


class Spans:
    """Spans of one character, to be matched with the bank of one role.

    `match` fills in `costs`, which has a row for each span and a column for each grapheme.
    """

    def __init__(
        self, bank: Bank, coding: Coding, cuts: StrokeCuts, firsts: Indices, lasts: Indices
    ) -> None:
        self.firsts, self.lasts = firsts, lasts
        self._bank, self._coding = bank, coding
        self._spans = np.empty((len(firsts), 2), np.int64)
        self._spans[:, 0], self._spans[:, 1] = cuts.starts[firsts], cuts.stops[lasts]
        self._winners = np.zeros((len(firsts), len(bank.graphemes)), np.int32)
        self.costs = np.full(self._winners.shape, np.inf)

    @staticmethod
    def match(batch: Sequence["Spans"], knowledge: Knowledge) -> None:
        """All have one role. Their outlines are embedded together, which is far faster."""
        bank, weights = batch[0]._bank, knowledge.weights
        jobs = [(STEPS, GAPS, s._coding.codes, s._spans, s._winners, s.costs) for s in batch]
        if not knowledge.embedding:
            for spans, job in zip(batch, jobs, strict=True):
                match_every(bank.groups, bank.strings, bank.scales, *job)
                spans.costs *= weights.edit
            return
        outlines = [outlines_of(s._coding.vertices, s._coding.symbols, s._spans) for s in batch]
        distances = bank.distances(knowledge.embedding(np.concatenate(outlines)))
        rows = pairwise([0, *accumulate(map(len, outlines))])
        outline, tail, edit = weights.outline, weights.tail, weights.edit
        for (first, stop), job in zip(rows, jobs, strict=True):
            own = distances[first:stop]
            match_nearest(bank.groups, bank.strings, own, outline, tail, edit, *job)

    def winner(self, row: int, grapheme: int) -> Match:
        prototype = self._bank.prototypes[self._winners.item(row, grapheme)]
        return Match(prototype, self.firsts.item(row), self.lasts.item(row))


class GraphemeLattice:
    """Costs by cut and grapheme. What cannot be, or is far out of place, costs infinity."""

    initials: Costs
    """By the cut at which it ends, and initial. Its place is charged with the medial."""
    medials: Costs
    """By the cut at which the initial ends, the cut at which it ends itself, and medial."""
    finals: Costs
    """By the cut at which the medial ends, and final; the last column is `NO_FINAL`."""

    def __init__(self, knowledge: Knowledge, coding: Coding, cuts: StrokeCuts) -> None:
        """It has no costs yet: see `of_each`."""
        self._banks, self._coding, self._cuts = knowledge.banks, coding, cuts
        self._layouts = knowledge.layouts
        self._weights = weights = knowledge.weights
        lengths, detours = cuts.ligatures[..., 0], cuts.ligatures[..., 1]
        self._links = weights.split + weights.ligature * lengths + weights.detour * detours
        (lifts,) = (cuts.starts > cuts.stops).nonzero()
        self._links[lifts, lifts] = 0
        if weights.lift:
            in_air = weights.lift * (cuts.starts - cuts.stops)
            self._links += in_air[:, None] + in_air - np.diag(in_air)

    @classmethod
    def of_each(
        cls, knowledge: Knowledge, inks: Sequence[tuple[Coding, StrokeCuts]]
    ) -> list["GraphemeLattice"]:
        """Medials come last, so that only those between a likely initial and final are matched."""
        lattices = [cls(knowledge, *ink) for ink in inks]
        for choose, charge in (
            (cls._choose_initials, cls._charge_initials),
            (cls._choose_finals, cls._charge_finals),
            (cls._choose_medials, cls._charge_medials),
        ):
            Spans.match(list(map(choose, lattices)), knowledge)
            for lattice in lattices:
                charge(lattice)
        return lattices

    def matches(self, graphemes: Sequence[int], first: int, second: int) -> list[Match]:
        """Spell out a path whose initial ends at cut `first`, and whose medial at cut `second`."""
        initial, medial, final = graphemes
        matches = [
            self._initials.winner(self._initials.lasts.tolist().index(first), initial),
            self._medials.winner(self._medial_rows.item(first, second, medial), medial),
        ]
        if final != NO_FINAL:
            matches.append(self._finals.winner(self._final_rows.item(second, final), final))
        return matches

    def _choose(self, role: Role, may_start: Flags, may_end: Flags) -> tuple[Spans, Costs]:
        firsts, lasts, places = self._layouts.in_place(role, self._cuts.boxes, may_start, may_end)
        spans = Spans(self._banks[role], self._coding, self._cuts, firsts, lasts)
        return spans, self._weights.place * places

    def _choose_initials(self) -> Spans:
        order = np.arange(len(self._links))
        self._initials, self._initial_places = self._choose(
            Role.INITIAL, order == 0, order < self._cuts.last
        )
        return self._initials

    def _charge_initials(self) -> None:
        _keep_within(self._weights.beam, self._initials.costs)
        self.initials = np.full((len(self._links), len(INITIALS)), np.inf)
        self.initials[self._initials.lasts] = self._initials.costs

    def _choose_finals(self) -> Spans:
        order = np.arange(len(self._links))
        self._finals, self._final_places = self._choose(
            Role.FINAL, order >= 2, order == self._cuts.last
        )
        return self._finals

    def _charge_finals(self) -> None:
        costs = self._finals.costs + self._final_places
        _keep_within(self._weights.beam, costs)
        self.finals = np.full((len(self._links), NO_FINAL + 1), np.inf)
        self._final_rows = np.zeros(self.finals.shape, np.int16)
        _link_finals(self._links, self._finals.firsts, costs, self.finals, self._final_rows)
        self.finals[-1, NO_FINAL] = self._weights.no_final

    def _choose_medials(self) -> Spans:
        may_start = (self.initials.min(axis=1)[:, None] + self._links).min(axis=0) < np.inf
        may_end = self.finals.min(axis=1) < np.inf
        self._medials, self._medial_places = self._choose(Role.MEDIAL, may_start, may_end)
        return self._medials

    def _charge_medials(self) -> None:
        self.medials = np.full((*self._links.shape, len(SHAPES)), np.inf)
        self._medial_rows = np.zeros(self.medials.shape, np.int16)
        initials = self._initials.lasts, self._initials.costs, self._initial_places
        spans = self._medials
        medials = spans.firsts, spans.lasts, spans.costs + self._medial_places
        ink = self._cuts, self._coding.vertices, self._links
        _link_medials(*ink, *initials, *medials, self.medials, self._medial_rows)


@kernel
def _keep_within(beam: float, costs: Costs) -> None:
    """Drop each span whose best grapheme is that far behind the best span's."""
    bound = costs.min() + beam if costs.size else 0.0
    for row in range(len(costs)):
        if costs[row].min() > bound:
            costs[row].fill(np.inf)


@kernel
def _link_finals(
    links: Costs, firsts: Indices, span_costs: Costs, costs: Costs, rows: NDArray[np.int16]
) -> None:
    """Fill in `GraphemeLattice.finals`, and the span that gave each of its costs."""
    for cut in range(len(links)):
        for span in range(len(firsts)):
            for final in range(NO_FINAL if links[cut, firsts[span]] < np.inf else 0):
                cost = links[cut, firsts[span]] + span_costs[span, final]
                if cost < costs[cut, final]:
                    costs[cut, final], rows[cut, final] = cost, span


@kernel
def _link_medials(
    cuts: StrokeCuts,
    vertices: NDArray[np.float64],
    links: Costs,
    initial_lasts: Indices,
    initial_costs: Costs,
    initial_places: Costs,
    firsts: Indices,
    lasts: Indices,
    span_costs: Costs,
    costs: Costs,
    rows: NDArray[np.int16],
) -> None:
    """Fill in `GraphemeLattice.medials`, and the span that gave each of its costs."""
    for before, cut in enumerate(initial_lasts):
        initial = cuts.boxes[0, cut]
        for span in range(len(firsts) if initial_costs[before].min() < np.inf else 0):
            first, last = firsts[span], lasts[span]
            if links[cut, first] == np.inf:
                continue
            leaves, arrives = cuts.starts[cut], max(cuts.starts[cut], cuts.stops[first])
            dx = vertices[arrives, 0] - vertices[leaves, 0]
            dy = vertices[arrives, 1] - vertices[leaves, 1]
            box = cuts.boxes[first, last]
            for medial in range(len(SHAPES)):
                shape = SHAPES[medial]
                if can_join(shape, initial, box, dx, dy):
                    place = initial_places[before, 2 * shape + (last < len(links) - 1)]
                    cost = place + links[cut, first] + span_costs[span, medial]
                    if cost < costs[cut, last, medial]:
                        costs[cut, last, medial], rows[cut, last, medial] = cost, span
