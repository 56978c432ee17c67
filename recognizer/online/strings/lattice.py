"""What each grapheme costs on each span of one character's ink."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import FINALS, INITIALS, Role
from recognizer.online.strings.coding import Coding
from recognizer.online.strings.cuts import Cuts
from recognizer.online.strings.knowledge import layouts as layout
from recognizer.online.strings.knowledge.bank import (
    Bank,
    Indices,
    Prototype,
    match_every,
    match_nearest,
)
from recognizer.online.strings.knowledge.embedding import Embedding
from recognizer.online.strings.knowledge.layouts import SHAPES, Layouts, can_join
from recognizer.online.strings.knowledge.outline import outlines_of
from recognizer.online.strings.matching import GAPS, STEPS
from recognizer.online.strings.weights import Weights
from recognizer.runtime import kernel

OUT_OF_PLACE = 14.0  # nats; a span that costs more wherever it might stand is not matched at all
NO_FINAL = len(FINALS)  # the column of `Lattice.finals` for a syllable without one

Costs = NDArray[np.float64]


class Knowledge(NamedTuple):
    """All that ink is matched against."""

    banks: Mapping[Role, Bank]
    embedding: Embedding | None
    """Without one, every prototype gets an edit path, as in the paper."""
    layouts: Layouts
    weights: Weights


class Match(NamedTuple):
    """One grapheme of a reading: its prototype, and the cuts at the ends of its span."""

    prototype: Prototype
    first: int
    last: int


class Spans:
    """Spans against the bank of one role. `costs` has a row for each, a column for a grapheme."""

    def __init__(
        self,
        knowledge: Knowledge,
        role: Role,
        coding: Coding,
        cuts: Cuts,
        firsts: Indices,
        lasts: Indices,
    ) -> None:
        self.firsts, self.lasts = firsts, lasts
        self._bank = bank = knowledge.banks[role]
        spans = np.empty((len(firsts), 2), np.int64)
        spans[:, 0], spans[:, 1] = cuts.starts[firsts], cuts.stops[lasts]
        self._winners = np.zeros((len(firsts), len(bank.graphemes)), np.int32)
        self.costs = np.full(self._winners.shape, np.inf)
        weights = knowledge.weights
        job = STEPS, GAPS, coding.codes, spans, self._winners, self.costs
        if knowledge.embedding:
            vectors = knowledge.embedding(outlines_of(coding.vertices, coding.symbols, spans))
            distances = bank.distances(vectors)
            outline, tail, edit = weights.outline, weights.tail, weights.edit
            match_nearest(bank.groups, bank.strings, distances, outline, tail, edit, *job)
        else:
            match_every(bank.groups, bank.strings, bank.scales, *job)
            self.costs *= weights.edit

    def winner(self, row: int, grapheme: int) -> Match:
        prototype = self._bank.prototypes[self._winners.item(row, grapheme)]
        return Match(prototype, self.firsts.item(row), self.lasts.item(row))


class Lattice:
    """Costs by cut and grapheme. What cannot be, or is far out of place, costs infinity."""

    initials: Costs
    """By the cut at which it ends, and initial. Its place is charged with the medial."""
    medials: Costs
    """By the cut at which the initial ends, the cut at which it ends itself, and medial."""
    finals: Costs
    """By the cut at which the medial ends, and final; the last column is `NO_FINAL`."""

    def __init__(self, knowledge: Knowledge, coding: Coding, cuts: Cuts) -> None:
        self._knowledge, self._coding, self._cuts = knowledge, coding, cuts
        self._layouts = knowledge.layouts
        self._weights = weights = knowledge.weights
        lengths, detours = cuts.ligatures[..., 0], cuts.ligatures[..., 1]
        self._links = weights.split + weights.ligature * lengths + weights.detour * detours
        lifts = np.flatnonzero(cuts.starts > cuts.stops)
        self._links[lifts, lifts] = 0
        if weights.lift:
            in_air = weights.lift * (cuts.starts - cuts.stops)
            self._links += in_air[:, None] + in_air - np.diag(in_air)
        self._match_initials()
        self._match_finals()
        self._match_medials()

    def matches(self, graphemes: tuple[int, int, int], first: int, second: int) -> list[Match]:
        """Spell out a path whose initial ends at cut `first`, and whose medial at cut `second`."""
        initial, medial, final = graphemes
        matches = [
            self._initials.winner(self._initials.lasts.tolist().index(first), initial),
            self._medials.winner(self._chosen.item(first, second, medial), medial),
        ]
        if final != NO_FINAL:
            matches.append(self._finals.winner(int(self._linked[second, :, final].argmin()), final))
        return matches

    def _spans(self, role: Role, firsts: Indices, lasts: Indices) -> Spans:
        return Spans(self._knowledge, role, self._coding, self._cuts, firsts, lasts)

    def _within_beam(self, costs: Costs) -> Costs:
        least = costs.min(axis=1)
        costs[least > least.min(initial=np.inf) + self._weights.beam] = np.inf
        return costs

    def _match_initials(self) -> None:
        places = self._layouts.costs(self._cuts.boxes[0], layout.INITIAL_ROWS)
        ends = 1 + np.flatnonzero(places[1:-1].min(axis=1) < OUT_OF_PLACE)
        self._initial_places = self._weights.place * places
        self._initials = self._spans(Role.INITIAL, np.zeros_like(ends), ends)
        self.initials = np.full((len(places), len(INITIALS)), np.inf)
        self.initials[ends] = self._within_beam(self._initials.costs)

    def _match_finals(self) -> None:
        places = self._layouts.costs(self._cuts.boxes[:, -1], layout.FINAL_ROWS)
        starts = 2 + np.flatnonzero(places[2:-1].min(axis=1) < OUT_OF_PLACE)
        self._finals = self._spans(Role.FINAL, starts, np.full_like(starts, self._cuts.last))
        costs = self._within_beam(self._finals.costs + self._weights.place * places[starts])
        self._linked = self._links[:, starts, None] + costs
        self.finals = np.full((len(places), NO_FINAL + 1), np.inf)
        self.finals[:, :NO_FINAL] = self._linked.min(axis=1, initial=np.inf)
        self.finals[-1, NO_FINAL] = self._weights.no_final

    def _match_medials(self) -> None:
        cuts = self._cuts
        initial_ends = np.flatnonzero(self.initials.min(axis=1) < np.inf)
        may_start = self._links[initial_ends].min(axis=0, initial=np.inf) < np.inf
        may_end = self.finals.min(axis=1) < np.inf
        order = np.arange(len(may_end))
        firsts, lasts = np.nonzero(may_start[:, None] & may_end & (order[:, None] < order))
        boxes, is_open = cuts.boxes[firsts, lasts], lasts == cuts.last
        places = self._layouts.costs(boxes, layout.CLOSED_ROWS)
        places[is_open] = self._layouts.costs(boxes[is_open], layout.OPEN_ROWS)
        kept = places.min(axis=1) < OUT_OF_PLACE
        self._medials = spans = self._spans(Role.MEDIAL, firsts[kept], lasts[kept])
        costs = spans.costs + self._weights.place * places[kept]
        self.medials = np.full((len(order), len(order), len(SHAPES)), np.inf)
        self._chosen = np.zeros(self.medials.shape, np.int16)
        for cut in initial_ends.tolist():
            before = cut, self._links[cut], self._initial_places[cut]
            out = self.medials[cut], self._chosen[cut]
            _follow(cuts, self._coding.vertices, *before, spans.firsts, spans.lasts, costs, *out)


@kernel
def _follow(
    cuts: Cuts,
    vertices: NDArray[np.float64],
    cut: int,
    links: Costs,
    initial_places: Costs,
    firsts: Indices,
    lasts: Indices,
    span_costs: Costs,
    costs: Costs,
    chosen: NDArray[np.int16],
) -> None:
    """Fill in `Lattice.medials[cut]`, and the span that gave each of its costs."""
    initial = cuts.boxes[0, cut]
    for span in range(len(firsts)):
        first, last = firsts[span], lasts[span]
        if links[first] == np.inf:
            continue
        leaves, arrives = cuts.starts[cut], max(cuts.starts[cut], cuts.stops[first])
        dx = vertices[arrives, 0] - vertices[leaves, 0]
        dy = vertices[arrives, 1] - vertices[leaves, 1]
        box = cuts.boxes[first, last]
        for medial in range(len(SHAPES)):
            shape = SHAPES[medial]
            if can_join(shape, initial, box, dx, dy):
                place = initial_places[2 * shape + (last < len(links) - 1)]
                cost = place + links[first] + span_costs[span, medial]
                if cost < costs[last, medial]:
                    costs[last, medial], chosen[last, medial] = cost, span
