"""One ranking over all the judges, and a confidence that means what it says."""

import math
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import is_syllable
from recognizer.online.network.classifier import INDEX, Prediction
from recognizer.online.placement import CellBox, misplacement, shape_trust
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.ranking.shortlist import SMALL_MARKS
from recognizer.online.results import Candidate, LazyParts, Part, Reading, Scores
from recognizer.online.strings.attempt import Aligned


@dataclass(frozen=True)
class FusionWeights:
    """How much each judge counts. Chosen on the development sets."""

    strings: float = 0.45
    network: float = 0.55
    language: float = 0.85
    """For a cell on its own. In a word, the word model has its own weights."""

    def adapted(self, trust: float) -> "FusionWeights":
        """The string engine counts less, the better the network knows the writer's style."""
        return replace(self, strings=self.strings * (1 - _OUTGROWN * trust)) if trust else self


_NETWORK_REACH = 16.0  # beyond these costs, a judge has no idea rather than a strong opinion
_STRINGS_REACH = 8.0
_UNHEARD_OF = 3.0  # behind the network's choice, for a character that only the user has taught
_FOR_SYMBOLS = 0.35  # the string engine is made for syllables, and counts less on other ink
_OUTGROWN = 0.3
_CLEAR_LEAD = 2.5  # a new form that is really there leads by 4 or more; one that is not, seldom
_OVERRULING = 4.0  # with which such a lead outweighs a network that is sure
_OUT_OF_REACH = 9.0  # behind the best on ink: context all but never makes up for that
_FEWEST = 6
_OUTSIDER = 5.0  # the cost of "none of these", against that of the network's choice


def fuse_scores(
    texts: Sequence[str],
    aligned: Aligned,
    prediction: Prediction,
    corrected: NDArray[np.float32],
    new_forms: Set[str],
    place: CellBox | None,
    context_model: LanguageContext,
    weights: FusionWeights,
) -> Reading:
    """Rank the texts that context could still make the best, by every judge's score.

    Ink without a `place` keeps its small marks, since its neighbours may yet show it to be one.
    """
    indices = np.array([INDEX.get(text, -1) for text in texts])
    shipped = _network_costs(prediction.costs, indices)
    is_corrected = corrected is not prediction.costs
    personal = (_network_costs(corrected, indices) if is_corrected else shipped) - shipped
    favourite = int((shipped + personal).argmin())
    strings = np.minimum(aligned.costs - aligned.costs.min(), _STRINGS_REACH)

    # The network has never seen a new form: one that fits better than its favourite overrules it.
    if new_forms:
        every_split = map(aligned.parts, range(len(texts)))
        is_new = [any(part.prototype in new_forms for part in parts) for parts in every_split]
        leads = np.maximum(strings[favourite] - strings - _CLEAR_LEAD, 0)
        personal -= _OVERRULING * leads * is_new

    trust = shape_trust(place) if place else 1
    for_strings = weights.strings * (1 if is_syllable(texts[favourite]) else _FOR_SYMBOLS)
    table = np.zeros((len(texts), len(Scores._fields)))
    table[:, 0] = trust * for_strings * strings
    table[:, 1] = trust * weights.network * shipped
    table[:, 3] = trust * weights.network * personal
    if place:
        table[:, 4] = [misplacement(text, place) for text in texts]
    inks = table.sum(axis=1).tolist()
    table[:, 2] = weights.language * context_model.lone_costs(texts)
    best, rows = min(inks), table.tolist()
    worst = max(best + _OUT_OF_REACH, *sorted(inks)[:_FEWEST])
    kept = [
        number
        for number, ink in enumerate(inks)
        if ink <= worst or (not place and texts[number] in SMALL_MARKS)
    ]
    splits = [LazyParts(aligned.parts, n) for n in kept]
    return Reading(
        _in_order([texts[n] for n in kept], splits, [Scores._make(rows[n]) for n in kept])
    )


def _network_costs(costs: NDArray[np.float32], indices: NDArray[np.intp]) -> NDArray[np.float64]:
    chosen = costs[indices].astype(np.float64)
    if indices.min() < 0:
        chosen[indices < 0] = costs.min() + _UNHEARD_OF
    return np.minimum(chosen, _NETWORK_REACH)


def ranked(candidates: Sequence[Candidate], scores: Sequence[Scores]) -> Reading:
    """Give the candidates these scores, order them so, and turn the scores into probabilities."""
    return Reading(_in_order([c.text for c in candidates], [c.parts for c in candidates], scores))


def _in_order(
    texts: Sequence[str], splits: Sequence[Sequence[Part]], scores: Sequence[Scores]
) -> tuple[Candidate, ...]:
    totals = list(map(sum, scores))
    order = sorted(range(len(totals)), key=totals.__getitem__)
    best, least = scores[order[0]], totals[order[0]]
    odds = [math.exp(least - total) for total in totals]
    whole = sum(odds) + math.exp(min(best.network + best.personal - _OUTSIDER, 1))
    return tuple([Candidate(texts[n], odds[n] / whole, splits[n], scores[n]) for n in order])
