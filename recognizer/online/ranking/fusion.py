"""One ranking over all the judges, and a confidence that means what it says."""

import math
from collections.abc import Sequence, Set
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import is_syllable
from recognizer.online.network.classifier import INDEX, Prediction
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.ranking.placement import Place, misplacement, shape_trust
from recognizer.online.results import Candidate, Reading, Scores


@dataclass(frozen=True)
class Weights:
    """How much each judge counts. Chosen on the development sets."""

    strings: float = 0.45
    network: float = 0.55
    language: float = 0.85
    """For a cell on its own. In a word, the word model has its own weights."""


_NETWORK_REACH = 16.0  # beyond these costs, a judge has no idea rather than a strong opinion
_STRINGS_REACH = 8.0
_UNHEARD_OF = 3.0  # behind the network's choice, for a character that only the user has taught
_FOR_SYMBOLS = 0.35  # the string engine is made for syllables, and counts less on other ink
_CLEAR_LEAD = 4.0  # a new form that is really there leads by 6 or more; one that is not, seldom
_OVERRULING = 4.0  # with which such a lead outweighs a network that is sure
_OUTSIDER = 5.0  # the cost of "none of these", against that of the network's choice


def judge(
    aligned: Sequence[Candidate],
    prediction: Prediction,
    corrected: NDArray[np.float32],
    new_forms: Set[str],
    place: Place | None,
    context_model: LanguageContext,
    weights: Weights,
) -> list[Scores]:
    """Return every judge's score for candidates that have only the string engine's."""
    texts = [candidate.text for candidate in aligned]
    shipped = _network_costs(prediction.costs, texts)
    personal = _network_costs(corrected, texts) - shipped
    favourite = int((shipped + personal).argmin())
    strings = np.array([candidate.scores.strings for candidate in aligned])
    strings = np.minimum(strings - strings.min(), _STRINGS_REACH)

    # The network has never seen a new form: one that fits better than its favourite overrules it.
    if new_forms:
        is_new = [any(part.prototype in new_forms for part in each.parts) for each in aligned]
        leads = np.maximum(strings[favourite] - strings - _CLEAR_LEAD, 0)
        personal -= _OVERRULING * leads * is_new

    trust = shape_trust(place) if place else 1
    columns = (
        trust * weights.strings * strings * (1 if is_syllable(texts[favourite]) else _FOR_SYMBOLS),
        trust * weights.network * shipped,
        weights.language * context_model.lone_costs(texts),
        trust * weights.network * personal,
        np.array([misplacement(text, place) if place else 0.0 for text in texts]),
    )
    return list(map(Scores, *(column.tolist() for column in columns)))


def _network_costs(costs: NDArray[np.float32], texts: Sequence[str]) -> NDArray[np.float64]:
    known = [costs.item(INDEX[t]) if t in INDEX else costs.min() + _UNHEARD_OF for t in texts]
    return np.minimum(known, _NETWORK_REACH)


def ranked(
    candidates: Sequence[Candidate], scores: Sequence[Scores], extent: Place | None = None
) -> Reading:
    """Give the candidates these scores, order them so, and turn the scores into probabilities."""
    totals = list(map(sum, scores))
    order = sorted(range(len(totals)), key=totals.__getitem__)
    best = scores[order[0]]
    odds = [math.exp(totals[order[0]] - total) for total in totals]
    whole = sum(odds) + math.exp(min(best.network + best.personal - _OUTSIDER, 1))
    revised = [
        Candidate(candidates[n].text, odds[n] / whole, candidates[n].parts, scores[n])
        for n in order
    ]
    return Reading(tuple(revised), extent)
