"""One character's ink against the prototypes: the work that reading and aligning share."""

import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import compress, product
from typing import NamedTuple

import numpy as np

from recognizer.confidence import UNREADABLE
from recognizer.hangul import (
    FINALS,
    INITIALS,
    MEDIALS,
    SYLLABLES,
    Role,
    compose,
    graphemes,
    is_syllable,
)
from recognizer.ink.model import Character
from recognizer.online.options import Charset
from recognizer.online.placement import misplacement, place_of
from recognizer.online.preprocess import preprocess
from recognizer.online.results import Candidate, Part, Scores
from recognizer.online.strings.coding import encode
from recognizer.online.strings.cuts import find_cuts, points_between
from recognizer.online.strings.lattice import (
    NO_FINAL,
    Costs,
    GraphemeLattice,
    Knowledge,
    Match,
    Spans,
)
from recognizer.online.strings.search import Graphemes, Route, Search, route_each

NO_MATCH = 120.0  # for a text that the ink cannot be cut into; above the cost of any that it can
TEMPERATURE = 0.9  # the mean confidence then equals the share that is right, on real ink

_FIRST = ord(SYLLABLES[0])
_GRAPHEMES = np.array(
    list(product(range(len(INITIALS)), range(len(MEDIALS)), (NO_FINAL, *range(NO_FINAL))))
)
"""The `Graphemes` of each of `SYLLABLES`."""


class Hypothesis(NamedTuple):
    cost: float
    text: str
    matches: list[Match]


class Aligned(NamedTuple):
    """What some texts cost. A split is made on demand, on any thread."""

    costs: Costs
    parts: Callable[[int], tuple[Part, ...]]


class Attempt:
    """Needs some ink. It keeps what it has matched, so only one thread may search or align."""

    def __init__(self, character: Character, knowledge: Knowledge, charset: Charset) -> None:
        self.character, self.knowledge = character, knowledge
        self._banks, self._weights = knowledge.banks, knowledge.weights
        self._charset = charset
        self.path = preprocess(character)
        self.coding = encode(self.path)
        self.cuts = find_cuts(self.coding)
        self._starts, self._stops = points_between(self.coding, self.cuts)
        self.place = place_of(character)
        self._syllable_cost = self._cell_cost("가")
        self._made: dict[Match, Part] = {}  # rival readings share most of their graphemes

    def best(self, count: int = 10) -> list[Candidate]:
        """Return the cheapest characters that the charset allows, though all may be disabled."""
        return self.candidates(self.search(count)[0] or [Hypothesis(NO_MATCH, UNREADABLE, [])])

    def align(self, texts: Sequence[str]) -> list[Candidate]:
        """Return each text with its cost and its split, in the order given."""
        return self.candidates(self.guesses_for(texts))

    def weigh(self, texts: Sequence[str]) -> Aligned:
        """As `align`, for a caller that needs the splits of only a few."""
        costs, guess = self._fit(texts)
        return Aligned(costs, lambda number: self._parts(guess(number)))

    def is_plainly_not(self, text: str, familiar: float, margin: float) -> bool:
        """Whether another character costs under `familiar`, and less than `text` by `margin`."""
        (own,) = self.guesses_for([text])
        return any(best.cost < min(familiar, own.cost - margin) for best in self.search(1)[0])

    def search(self, count: int) -> tuple[list[Hypothesis], Search | None]:
        """As `best`, with the search itself, if there were syllables to search."""
        wholes = self._best_wholes(count)
        if not self._charset.allows("가"):
            return wholes, None
        rivals = [guess.cost - self._syllable_cost for guess in wholes]
        search = Search(self.lattice, count, rivals)
        guesses = sorted([*map(self._syllable, search.best), *wholes], key=lambda guess: guess.cost)
        distinct: dict[str, Hypothesis] = {}  # a syllable may have been taught as a whole, too
        for guess in guesses:
            distinct.setdefault(guess.text, guess)
        return list(distinct.values())[:count], search

    def guesses_for(self, texts: Sequence[str]) -> list[Hypothesis]:
        _, guess = self._fit(texts)
        return [guess(number) for number in range(len(texts))]

    def candidates(self, guesses: Sequence[Hypothesis]) -> list[Candidate]:
        least = min((guess.cost for guess in guesses), default=0.0)
        odds = [math.exp((least - guess.cost) / TEMPERATURE) for guess in guesses]
        total = sum(odds)
        return [
            Candidate(guess.text, share / total, self._parts(guess), Scores(strings=guess.cost))
            for guess, share in zip(guesses, odds, strict=True)
        ]

    @cached_property
    def lattice(self) -> GraphemeLattice:
        return GraphemeLattice.of_each(self.knowledge, [(self.coding, self.cuts)])[0]

    @staticmethod
    def match_together(attempts: Sequence["Attempt"], texts: Sequence[Sequence[str]]) -> None:
        """Match what each will need to align its texts. Together they do it faster than alone.

        They must have the same knowledge.
        """
        if syllabic := list(compress(attempts, (any(map(is_syllable, own)) for own in texts))):
            inks = [(attempt.coding, attempt.cuts) for attempt in syllabic]
            lattices = GraphemeLattice.of_each(syllabic[0].knowledge, inks)
            for attempt, lattice in zip(syllabic, lattices, strict=True):
                attempt.lattice = lattice
        if whole := list(compress(attempts, (not all(map(is_syllable, own)) for own in texts))):
            for attempt, wholes in zip(whole, Attempt._match_wholes(whole), strict=True):
                attempt._wholes = wholes

    @cached_property
    def _wholes(self) -> tuple[Spans, Costs]:
        return self._match_wholes([self])[0]

    @staticmethod
    def _match_wholes(attempts: Sequence["Attempt"]) -> list[tuple[Spans, Costs]]:
        knowledge, start = attempts[0].knowledge, np.array([0])
        bank, weights = knowledge.banks[Role.WHOLE], knowledge.weights
        batch = [Spans(bank, a.coding, a.cuts, start, np.array([a.cuts.last])) for a in attempts]
        Spans.match(batch, knowledge)
        offsets = np.where(bank.syllabic, weights.whole_syllable, weights.whole)
        return [(spans, weights.whole_scale * spans.costs[0] + offsets) for spans in batch]

    def _fit(self, texts: Sequence[str]) -> tuple[Costs, Callable[[int], Hypothesis]]:
        """Return the cost of each text, and the way to the rest of its guess."""
        syllables = {number: ord(t) - _FIRST for number, t in enumerate(texts) if is_syllable(t)}
        costs, cuts = np.full(len(texts), math.inf), np.empty((len(texts), 2), np.int64)
        if syllables:
            numbers = np.array(list(syllables))
            routes, cuts[numbers] = route_each(self.lattice, _GRAPHEMES[list(syllables.values())])
            costs[numbers] = routes + self._syllable_cost
        index, wholes = self._banks[Role.WHOLE].index, set()
        for number, text in enumerate(texts):
            if text in index and (cost := self._whole_cost(index[text])) < costs[number]:
                costs[number] = cost
                wholes.add(number)

        def guess(number: int) -> Hypothesis:
            cost, text, matches = costs.item(number), texts[number], []
            if number in wholes:
                matches = self._whole(index[text]).matches
            elif cost < math.inf:
                graphemes = _GRAPHEMES[syllables[number]].tolist()
                matches = self.lattice.matches(graphemes, *cuts[number].tolist())
            return Hypothesis(min(cost, NO_MATCH), text, matches)

        return np.minimum(costs, NO_MATCH), guess

    def _best_wholes(self, count: int) -> list[Hypothesis]:
        costs, texts = self._wholes[1], self._banks[Role.WHOLE].graphemes
        best: list[Hypothesis] = []
        for index in costs.argsort().tolist():
            if len(best) == count and costs[index] >= best[-1].cost:
                break  # its place in the cell can only add to that
            if self._charset.allows(texts[index]):
                best = sorted([*best, self._whole(index)], key=lambda guess: guess.cost)[:count]
        return best

    def _whole(self, index: int) -> Hypothesis:
        text = self._banks[Role.WHOLE].graphemes[index]
        return Hypothesis(self._whole_cost(index), text, [self._wholes[0].winner(0, index)])

    def _whole_cost(self, index: int) -> float:
        text = self._banks[Role.WHOLE].graphemes[index]
        return self._wholes[1].item(index) + self._cell_cost(text)

    def _syllable(self, route: Route) -> Hypothesis:
        matches = self.lattice.matches(route.graphemes, route.first, route.second)
        return Hypothesis(route.cost + self._syllable_cost, _spelled(route.graphemes), matches)

    def _cell_cost(self, text: str) -> float:
        return self._weights.cell * misplacement(text, self.place) if self.place else 0.0

    def _parts(self, guess: Hypothesis) -> tuple[Part, ...]:
        if not guess.matches:
            return _even_parts(guess.text, self._stops[-1])
        return tuple([self._made.get(match) or self._part(match) for match in guess.matches])

    def _part(self, match: Match) -> Part:
        prototype, span = match.prototype, (self._starts[match.first], self._stops[match.last])
        self._made[match] = Part(prototype.role, prototype.grapheme, (span,), prototype.id)
        return self._made[match]


@cache
def _spelled(indices: Graphemes) -> str:
    initial, medial, final = indices
    return compose(INITIALS[initial], MEDIALS[medial], FINALS[final : final + 1])


def _even_parts(text: str, points: int) -> tuple[Part, ...]:
    """The split of last resort: an equal share of the points for each grapheme."""
    named = graphemes(text)
    edges = [points * k // len(named) for k in range(len(named) + 1)]
    return tuple(
        Part(role, grapheme, ((first, max(stop, first + 1)),))
        for (role, grapheme), first, stop in zip(named, edges, edges[1:], strict=False)
    )
