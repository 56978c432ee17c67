"""N-best rescoring of one word, with an open vocabulary.

A word is either one of the language's, judged by the character n-gram and by its morphemes, or it
is a name or a code, whose characters say nothing about one another. The probabilities of these
classes add up, so being unknown costs a word only so much, and clear ink is read as it stands.
"""

import math
import re
import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, islice, pairwise, starmap
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import JAMO, is_syllable
from recognizer.language.morphology import Morphology
from recognizer.language.ngram import UNKNOWN
from recognizer.language.search import Beam, Scorer, beam_search, confusion_network
from recognizer.runtime import kernel

Slot = Sequence[tuple[str, float]]
"""The characters that one place may hold, each with what its ink costs."""
Costs = NDArray[np.float64]
Indices = NDArray[np.int64]

_BEAM = Beam(width=24, margin=11.0)
_READINGS = 32
_SETTLED = 0.98  # a reading this likely without its morphemes is not analysed
_CLOSE = 5.0  # nor is one this far behind the best
_STILL_OPEN = 0.7  # the cost of supposing that the last word of a text is not finished
_ENDING = 0.5  # and of a space after an unknown word
_STOPS = ".,?!"
_KOREAN = re.compile(f"[가-힣]+[{_STOPS}]?")


class _Class(NamedTuple):
    """Words that no model knows. The costs are in nats."""

    cost: float
    holds: Callable[[str], bool]
    per_character: float


_UNKNOWN_WORDS = (
    _Class(1.3, is_syllable, 7.3),
    _Class(7.5, frozenset(string.ascii_uppercase + string.digits + "-").__contains__, 3.6),
    _Class(9.5, frozenset(string.ascii_lowercase + string.digits + "-.@").__contains__, 3.6),
    _Class(6.0, frozenset(JAMO).__contains__, 3.0),  # ㅋㅋ, ㅠㅠ, and the ㄱ of a list
)
_ENTRY_COSTS = np.array([each.cost for each in _UNKNOWN_WORDS])
_OUT_OF_CLASS = 11.0  # for any other character in such a word


class WordCandidate(NamedTuple):
    text: str
    confidence: float


class Rescored(NamedTuple):
    costs: list[Costs]
    """For each slot, -ln P of each of its characters."""
    words: list[WordCandidate]
    """The likeliest readings of the whole, best first."""
    cost: float
    """-ln P of all its readings together, by which two cuts of the same ink compare."""


@dataclass(frozen=True)
class WordModel:
    """The weights were fitted by maximum likelihood on the development sets."""

    surprisal: Scorer
    """The n-gram's costs, unweighted."""
    morphology: Morphology | None = None
    is_own: Callable[[str], bool] = lambda _: False
    """Whether the user has confirmed this word, or its stem."""
    weight: float = 1.15
    morphology_weight: float = 0.6
    most_morphology: float = 8.0
    """How far, in nats, the morphemes' cost may differ from the n-gram's."""

    def rescore(self, slots: Sequence[Slot], before: str, after: str) -> Rescored:
        """Weigh the readings of `slots` between two texts. No text after leaves the word open."""
        ending = [[(text, 0.0)] for text in after] or [[(" ", _STILL_OPEN), ("", _STILL_OPEN)]]
        arcs = confusion_network([*slots, *ending])
        trellis = beam_search(arcs, self._weighted, _BEAM, before, absolute=True)
        paths = list(islice(trellis.paths(_BEAM.margin), _READINGS))
        texts = [text for slot in slots for text, _ in slot]
        edges = np.array([0, *accumulate(map(len, slots))])
        choices = np.array([path.arcs[: len(slots)] for path in paths])
        costs = np.array([path.cost for path in paths])
        unknown = self._as_unknown(slots, after)
        rescored = _mixed(texts, edges, choices, costs, unknown)
        if not self.morphology or rescored.words[0].confidence > _SETTLED:
            return rescored

        finished = {
            row: word
            for row, word in enumerate(_spelled(texts, choices))
            if paths[row].text != word and _KOREAN.fullmatch(word)
        }
        rows = [row for row in finished if costs[row] < costs[0] + _CLOSE]
        words = [finished[row] for row in rows]
        if words:
            by_morphemes = np.array([self.morphology(word.rstrip(_STOPS)) for word in words])
            inks = [sum(arcs[index].cost for index in paths[row].arcs) for row in rows]
            by_grams = (costs[rows] - inks) / self.weight
            most = [0 if self.is_own(word) else self.most_morphology for word in words]
            changes = np.clip(by_morphemes - by_grams, -self.most_morphology, most)
            costs[rows] += self.morphology_weight * changes
            costs[list(finished)[len(rows) :]] += self.morphology_weight * changes.mean()
        return _mixed(texts, edges, choices, costs, unknown)

    def _weighted(self, histories: Sequence[str], texts: Sequence[str]) -> NDArray[np.floating]:
        return self.weight * self.surprisal(histories, texts)

    def _as_unknown(self, slots: Sequence[Slot], after: str) -> Costs:
        """Return the cost of each character of each slot (rows) in each class of word (columns)."""
        table = self.weight * np.array([_class_costs(text) for slot in slots for text, _ in slot])
        table += np.array([cost for slot in slots for _, cost in slot])[:, None]
        table[: len(slots[0])] += self.weight * (self._closing(after) + _ENTRY_COSTS)
        return table

    def _closing(self, after: str) -> float:
        """Return the cost of the text that follows an unknown word."""
        ends = after.startswith(" ")
        histories = [UNKNOWN + after[:length] for length in range(ends, len(after))]
        return ends * _ENDING + (
            self.surprisal(histories, after[ends:]).trace() if histories else 0
        )


def _mixed(
    texts: Sequence[str], edges: Indices, choices: Indices, costs: Costs, unknown: Costs
) -> Rescored:
    """Add up the known readings, a row of `choices` each, and every unknown one.

    Slot `n` holds the `texts` from `edges[n]` to `edges[n + 1]`.
    """
    posteriors, rows, as_known, as_unknown, cost = _add_up(edges, choices, costs, unknown)
    spelled = _spelled(texts, rows)
    words = dict(zip(spelled, as_unknown.tolist(), strict=True))
    for text, probability in zip(spelled, as_known.tolist(), strict=False):
        words[text] += probability
    ranking = sorted(words.items(), key=itemgetter(1), reverse=True)
    by_slot = [posteriors[first:stop] for first, stop in pairwise(edges.tolist())]
    return Rescored(by_slot, list(starmap(WordCandidate, ranking)), cost)


@kernel
def _add_up(
    edges: Indices, choices: Indices, costs: Costs, unknown: Costs
) -> tuple[Costs, Indices, Costs, Costs, float]:
    """Return -ln P of each character; the choices, then each class's favourite; the probability
    of each of those as a known word, and as an unknown one; and the cost of them all.

    Within a class the slots are independent, so no reading has to be listed.
    """
    known, classes, slots = len(choices), unknown.shape[1], len(edges) - 1
    rows = np.empty((known + classes, slots), np.int64)
    totals, within = np.zeros(known + classes), np.empty_like(unknown)
    for row in range(known):
        totals[row] = costs[row]
        for slot in range(slots):
            rows[row, slot] = choices[row, slot]
    for kind in range(classes):
        for slot in range(slots):
            own = slice(edges[slot], edges[slot + 1])
            totals[known + kind] += _share_out(unknown[own, kind], within[own, kind])
            rows[known + kind, slot] = edges[slot] + unknown[own, kind].argmin()
    shares = np.empty_like(totals)
    cost = _share_out(totals, shares)

    posteriors, as_unknown = np.full(len(unknown), 1e-300), np.zeros(len(rows))
    for kind in range(classes):
        for text in range(len(unknown)):
            posteriors[text] += shares[known + kind] * within[text, kind]
        for row in range(len(rows)):
            probability = shares[known + kind]
            for text in rows[row]:
                probability *= within[text, kind]
            as_unknown[row] += probability
    for row in range(known):
        for text in rows[row]:
            posteriors[text] += shares[row]
    for text in range(len(posteriors)):
        posteriors[text] = -math.log(posteriors[text])
    return posteriors, rows, shares[:known], as_unknown, cost


@kernel
def _share_out(costs: Costs, shares: Costs) -> float:
    """Fill in the probability of each, given that it is one of them. Return the cost of that."""
    least, total = costs.min(), 0.0
    for index in range(len(costs)):
        shares[index] = math.exp(least - costs[index])
        total += shares[index]
    for index in range(len(costs)):
        shares[index] /= total
    return least - math.log(total)


def _spelled(texts: Sequence[str], choices: Indices) -> list[str]:
    return ["".join(map(texts.__getitem__, row)) for row in choices.tolist()]


@lru_cache(maxsize=4096)
def _class_costs(text: str) -> list[float]:
    return [each.per_character if each.holds(text) else _OUT_OF_CLASS for each in _UNKNOWN_WORDS]
