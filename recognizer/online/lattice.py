"""What each grapheme costs on each span of one character's ink, worked out as the search asks."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import FINALS, INITIALS, Role
from recognizer.online import layouts as layout
from recognizer.online.bank import Bank, Prototype, match_outlines, match_strings
from recognizer.online.coding import Coding
from recognizer.online.cuts import Cuts
from recognizer.online.layouts import SHAPES, Layouts, can_join
from recognizer.online.weights import Weights
from recognizer.runtime import kernel

OUT_OF_PLACE = 9.0  # nats; a span that costs more wherever it might stand is not matched at all
NO_FINAL = len(FINALS)  # the column of `Lattice.finals` for a syllable without one

Costs = NDArray[np.float64]
Indices = NDArray[np.int64]


class Match(NamedTuple):
    """One grapheme of a reading: its prototype, and the cuts at the ends of its span."""

    prototype: Prototype
    first: int
    last: int


class Spans:
    """Spans to match against one bank. Costs have a row for a span, a column for a grapheme."""

    def __init__(
        self, bank: Bank, coding: Coding, cuts: Cuts, firsts: Indices, lasts: Indices
    ) -> None:
        self._bank, self._coding = bank, coding
        self.firsts, self.lasts = firsts, lasts
        self._vertices = np.empty((len(firsts), 2), np.int64)
        self._vertices[:, 0], self._vertices[:, 1] = cuts.starts[firsts], cuts.stops[lasts]
        self._winners = np.zeros((len(firsts), len(bank.graphemes)), np.int32)

    def match(self, weights: Weights, rows: slice = slice(None)) -> Costs:
        bank, (vertices, symbols, *_) = self._bank.arrays, self._coding
        spans, winners = self._vertices[rows], self._winners[rows]
        if not weights.outline:
            return weights.edit * match_strings(bank, symbols, spans, winners)
        outlines, edits = match_outlines(bank, vertices, symbols, spans, winners)
        return (
            weights.outline * weights.tail * np.log1p(outlines / weights.tail)
            + weights.edit * edits
        )

    def winner(self, row: int, grapheme: int) -> Match:
        prototype = self._bank.prototypes[self._winners[row, grapheme]]
        return Match(prototype, int(self.firsts[row]), int(self.lasts[row]))


class Lattice:
    """Costs by cut and grapheme. What cannot be, or is far out of place, costs infinity."""

    initials: Costs
    """By the cut at which it ends, and initial. Its place is charged with the medial."""
    finals: Costs
    """By the cut at which the medial ends, and final; the last column is `NO_FINAL`."""

    def __init__(
        self,
        coding: Coding,
        cuts: Cuts,
        banks: Mapping[Role, Bank],
        layouts: Layouts,
        weights: Weights,
    ) -> None:
        self._coding, self._cuts, self._banks = coding, cuts, banks
        self._layouts, self._weights = layouts, weights
        lengths, detours = cuts.ligatures[..., 0], cuts.ligatures[..., 1]
        self._links = weights.split + weights.ligature * lengths + weights.detour * detours
        lifts = np.flatnonzero(cuts.starts > cuts.stops)
        self._links[lifts, lifts] = 0
        self._match_initials()
        self._match_finals()
        self._plan_medials()

    def medials(self, cut: int) -> Costs:
        """By the cut at which it ends, and medial, after an initial that ends at `cut`."""
        if cut not in self._rows:
            # A ligature may follow the initial, so the medial may start some cuts further on.
            reach = cut + int(np.flatnonzero(self._links[cut, cut:] < np.inf)[-1])
            for start in self._unmatched.intersection(range(cut, reach + 1)):
                rows = slice(self._bounds[start], self._bounds[start + 1])
                self._medial_costs[rows] += self._medials.match(self._weights, rows)
                self._unmatched.remove(start)
            self._rows[cut] = _follow_initial(
                cut,
                self._cuts,
                self._coding.vertices,
                self._links[cut],
                self._initial_places[cut],
                self._medials.firsts,
                self._medials.lasts,
                self._medial_costs,
            )
        return self._rows[cut][0]

    def matches(self, graphemes: tuple[int, int, int], first: int, second: int) -> list[Match]:
        """Spell out a path whose initial ends at cut `first`, and whose medial at cut `second`."""
        initial, medial, final = graphemes
        matches = [
            self._initials.winner(int(self._initials.lasts.searchsorted(first)), initial),
            self._medials.winner(self._rows[first][1][second, medial], medial),
        ]
        if final != NO_FINAL:
            matches.append(self._finals.winner(self._linked[second, :, final].argmin(), final))
        return matches

    def _spans(self, role: Role, firsts: Indices, lasts: Indices) -> Spans:
        return Spans(self._banks[role], self._coding, self._cuts, firsts, lasts)

    def _match_initials(self) -> None:
        places = self._layouts.costs(self._cuts.boxes[0], layout.INITIAL_ROWS)
        ends = 1 + np.flatnonzero(places[1:-1].min(axis=1) < OUT_OF_PLACE)
        self._initial_places = self._weights.place * places
        self._initials = self._spans(Role.INITIAL, np.zeros_like(ends), ends)
        self.initials = np.full((len(places), len(INITIALS)), np.inf)
        self.initials[ends] = self._initials.match(self._weights)

    def _match_finals(self) -> None:
        places = self._layouts.costs(self._cuts.boxes[:, -1], layout.FINAL_ROWS)
        starts = 2 + np.flatnonzero(places[2:-1].min(axis=1) < OUT_OF_PLACE)
        self._finals = self._spans(Role.FINAL, starts, np.full_like(starts, self._cuts.last))
        costs = self._finals.match(self._weights) + self._weights.place * places[starts]
        self._linked = self._links[:, starts, None] + costs
        self.finals = np.full((len(places), NO_FINAL + 1), np.inf)
        self.finals[:, :NO_FINAL] = self._linked.min(axis=1, initial=np.inf)
        self.finals[-1, NO_FINAL] = self._weights.no_final

    def _plan_medials(self) -> None:
        may_start = (self._links[self._initials.lasts] < np.inf).any(axis=0)
        may_end = self.finals.min(axis=1) < np.inf
        order = np.arange(len(may_end))
        firsts, lasts = np.nonzero(may_start[:, None] & may_end & (order[:, None] < order))
        boxes, is_open = self._cuts.boxes[firsts, lasts], lasts == self._cuts.last
        places = self._layouts.costs(boxes, layout.CLOSED_ROWS)
        places[is_open] = self._layouts.costs(boxes[is_open], layout.OPEN_ROWS)
        kept = places.min(axis=1) < OUT_OF_PLACE
        self._medials = self._spans(Role.MEDIAL, firsts[kept], lasts[kept])
        self._medial_costs = self._weights.place * places[kept]
        self._bounds = self._medials.firsts.searchsorted(np.arange(len(order) + 1)).tolist()
        self._unmatched = set(self._medials.firsts.tolist())
        self._rows: dict[int, tuple[Costs, Indices]] = {}


@kernel
def _follow_initial(
    cut: int,
    cuts: Cuts,
    vertices: NDArray[np.float64],
    links: Costs,
    initial_places: Costs,
    firsts: Indices,
    lasts: Indices,
    span_costs: Costs,
) -> tuple[Costs, Indices]:
    """Return `Lattice.medials(cut)`, and the span that gave each of its costs."""
    costs = np.full((len(links), len(SHAPES)), np.inf)
    chosen = np.zeros((len(links), len(SHAPES)), np.int64)
    for span in range(len(firsts)):
        first, last = firsts[span], lasts[span]
        if links[first] == np.inf:
            continue
        leaves, arrives = cuts.starts[cut], max(cuts.starts[cut], cuts.stops[first])
        dx = vertices[arrives, 0] - vertices[leaves, 0]
        dy = vertices[arrives, 1] - vertices[leaves, 1]
        for medial in range(len(SHAPES)):
            shape = SHAPES[medial]
            if can_join(shape, cuts.boxes[0, cut], cuts.boxes[first, last], dx, dy):
                place = initial_places[2 * shape + (last < len(links) - 1)]
                cost = place + links[first] + span_costs[span, medial]
                if cost < costs[last, medial]:
                    costs[last, medial], chosen[last, medial] = cost, span
    return costs, chosen
