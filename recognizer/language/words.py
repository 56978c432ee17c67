"""N-best rescoring of one word, with an open vocabulary.

A word is either one of the language's, judged by the character n-gram and by its morphemes, or it
is a name or a code, whose characters say nothing about one another. The probabilities of these
classes add up, so being unknown costs a word only so much, and clear ink is read as it stands.
"""

import re
import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import JAMO, is_syllable
from recognizer.language.morphology import Morphology
from recognizer.language.ngram import UNKNOWN
from recognizer.language.search import Beam, Scorer, beam_search, confusion_network

Slot = Sequence[tuple[str, float]]
"""The characters that one place may hold, each with what its ink costs."""
Costs = NDArray[np.float64]

_BEAM = Beam(width=24, margin=11.0)
_READINGS = 32
_SETTLED = 0.998  # a reading this likely without its morphemes is not analysed
_STILL_OPEN = 0.7  # the cost of supposing that the last word of a text is not finished
_KOREAN = re.compile("[가-힣]+[.,?!]?")  # Kiwi takes any run of letters or digits for a fine word


class _Class(NamedTuple):
    """Words that no model knows. The costs are in nats."""

    cost: float
    holds: Callable[[str], bool]
    per_character: float


_UNKNOWN_WORDS = (
    _Class(2.3, is_syllable, 7.3),
    _Class(7.5, frozenset(string.ascii_uppercase + string.digits + "-").__contains__, 3.6),
    _Class(9.5, frozenset(string.ascii_lowercase + string.digits + "-.@").__contains__, 3.6),
    _Class(6.0, frozenset(JAMO).__contains__, 3.0),  # ㅋㅋ, ㅠㅠ, and the ㄱ of a list
)
_OUT_OF_CLASS = 11.0  # for any other character in such a word


class WordCandidate(NamedTuple):
    text: str
    confidence: float


class Rescored(NamedTuple):
    costs: list[Costs]
    """For each slot, -ln P of each of its characters."""
    words: list[WordCandidate]
    """The likeliest readings of the whole, best first."""


@dataclass(frozen=True)
class WordModel:
    """The weights were fitted by maximum likelihood on the development sets."""

    surprisal: Scorer
    """The n-gram's costs, unweighted."""
    morphology: Morphology | None = None
    is_own: Callable[[str], bool] = lambda _: False
    """Whether the user has confirmed this word, or its stem."""
    weight: float = 1.15
    morphology_weight: float = 0.35
    most_morphology: float = 8.0
    """How far, in nats, the morphemes' cost may differ from the n-gram's."""

    def rescore(self, slots: Sequence[Slot], before: str, after: str) -> Rescored:
        """Weigh the readings of `slots` between two texts. No text after leaves the word open."""
        ending = [[(text, 0.0)] for text in after] or [[(" ", _STILL_OPEN), ("", _STILL_OPEN)]]
        arcs = confusion_network([*slots, *ending])
        trellis = beam_search(arcs, self._weighted, _BEAM, before, absolute=True)
        paths = list(islice(trellis.paths(_BEAM.margin), _READINGS))
        firsts = np.cumsum([0, *map(len, slots[:-1])])
        choices = np.array([path.arcs[: len(slots)] for path in paths]) - firsts
        costs = np.array([path.cost for path in paths])
        unknown = self._as_unknown(slots, after)
        rescored = _mixed(slots, choices, costs, unknown)
        if not self.morphology or rescored.words[0].confidence > _SETTLED:
            return rescored

        finished = {
            row: word
            for row, word in enumerate(_texts(slots, choices))
            if paths[row].text != word and _KOREAN.fullmatch(word)
        }
        rows, words = list(finished), list(finished.values())
        if words and (by_morphemes := self.morphology(_last_word(before), words)):
            inks = [sum(arcs[index].cost for index in paths[row].arcs) for row in rows]
            by_grams = (costs[rows] - inks) / self.weight
            most = [0 if self.is_own(word) else self.most_morphology for word in words]
            changes = np.clip(by_morphemes - by_grams, -self.most_morphology, most)
            costs[rows] += self.morphology_weight * changes
        return _mixed(slots, choices, costs, unknown)

    def _weighted(self, histories: Sequence[str], texts: Sequence[str]) -> NDArray[np.floating]:
        return self.weight * self.surprisal(histories, texts)

    def _as_unknown(self, slots: Sequence[Slot], after: str) -> list[Costs]:
        """For each slot, the cost of its characters (columns) in each class of word (rows)."""
        tables = [
            self.weight * np.array([_class_costs(text) for text, _ in slot]).T
            + [cost for _, cost in slot]
            for slot in slots
        ]
        histories = [UNKNOWN + after[:length] for length in range(len(after))]
        closing = self.surprisal(histories, after).trace() if after else 0
        tables[0] += self.weight * (closing + np.array([[each.cost] for each in _UNKNOWN_WORDS]))
        return tables


def _mixed(
    slots: Sequence[Slot], choices: NDArray[np.intp], costs: Costs, unknown: list[Costs]
) -> Rescored:
    """Add up the known readings, a row of `choices` each, and every unknown one."""
    sums = [_any(table, axis=1) for table in unknown]
    classes = np.sum(sums, axis=0)
    whole = _any(np.append(costs, classes))
    known, shares = np.exp(whole - costs), np.exp(whole - classes)
    # Within a class the slots are independent, so no reading has to be listed.
    within = [np.exp(total[:, None] - table) for total, table in zip(sums, unknown, strict=True)]
    posteriors = [
        -np.log(shares @ table + np.bincount(taken, known, table.shape[1]) + 1e-300)
        for table, taken in zip(within, choices.T, strict=True)
    ]
    favourites = np.array([table.argmax(axis=1) for table in within]).T
    rows = np.vstack([choices, favourites])
    as_unknown = shares @ np.prod([t[:, taken] for t, taken in zip(within, rows.T, strict=True)], 0)
    texts = _texts(slots, rows)
    words = dict(zip(texts, as_unknown.tolist(), strict=True))
    for text, probability in zip(texts, known.tolist(), strict=False):
        words[text] += probability
    ranking = sorted(words.items(), key=lambda item: -item[1])
    return Rescored(posteriors, [WordCandidate(*item) for item in ranking])


def _texts(slots: Sequence[Slot], choices: NDArray[np.intp]) -> list[str]:
    rows = choices.tolist()
    return ["".join(slot[n][0] for slot, n in zip(slots, row, strict=True)) for row in rows]


@lru_cache(maxsize=4096)
def _class_costs(text: str) -> list[float]:
    return [each.per_character if each.holds(text) else _OUT_OF_CLASS for each in _UNKNOWN_WORDS]


def _any(costs: Costs, axis: int = 0) -> Costs:
    """Return the cost of any one of these."""
    return -np.logaddexp.reduce(-costs, axis)


def _last_word(text: str) -> str:
    return text[text.rstrip().rfind(" ") + 1 :].lstrip()
