"""One ranking over all the judges, and a confidence that means what it says."""

import math
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import is_syllable
from recognizer.online.network import INDEX, Impression
from recognizer.online.placement import Place, misplacement, shape_trust
from recognizer.online.results import Candidate, Reading, Scores
from recognizer.online.wording import Wording


@dataclass(frozen=True)
class Weights:
    """How much each judge counts. Chosen on the development sets; see docs/pen-engine.md."""

    strings: float = 0.45
    network: float = 0.55
    language: float = 0.85


_NETWORK_REACH = 16.0  # beyond these costs, a judge has no idea rather than a strong opinion
_STRINGS_REACH = 8.0
_UNHEARD_OF = 3.0  # behind the network's choice, for a character that only the user has taught
_FOR_SYMBOLS = 0.35  # the string engine is made for syllables, and counts less on other ink
_CLEAR_LEAD = 4.0  # a new form that is really there leads by 6 or more; one that is not, seldom
_OVERRULING = 4.0  # with which such a lead outweighs a network that is sure
_OUTSIDER = 4.5  # the cost of "none of these", against that of the network's choice


def judge(
    aligned: Sequence[Candidate],
    impression: Impression,
    corrections: NDArray[np.float32],
    new_forms: Set[str],
    place: Place | None,
    wording: Wording,
    weights: Weights,
) -> list[Candidate]:
    """Add the other judges' scores to candidates that have the string engine's."""
    texts = [candidate.text for candidate in aligned]
    shipped = _network_costs(impression.costs, texts)
    personal = _network_costs(impression.costs + corrections, texts) - shipped
    favourite = int((shipped + personal).argmin())
    strings = np.array([candidate.scores.strings for candidate in aligned])
    strings = np.minimum(strings - strings.min(), _STRINGS_REACH)

    # The network has never seen a new form: one that fits better than its favourite overrules it.
    is_new = [any(part.prototype in new_forms for part in each.parts) for each in aligned]
    leads = np.maximum(strings[favourite] - strings - _CLEAR_LEAD, 0)
    personal -= _OVERRULING * leads * is_new

    trust = shape_trust(place) if place else 1
    columns = (
        trust * weights.strings * strings * (1 if is_syllable(texts[favourite]) else _FOR_SYMBOLS),
        trust * weights.network * shipped,
        weights.language * wording.lone_costs(texts),
        trust * weights.network * personal,
        np.array([misplacement(text, place) if place else 0.0 for text in texts]),
    )
    return [
        Candidate(candidate.text, 0.0, candidate.parts, Scores(*row))
        for candidate, row in zip(aligned, np.column_stack(columns).tolist(), strict=True)
    ]


def _network_costs(costs: NDArray[np.float32], texts: Sequence[str]) -> NDArray[np.float64]:
    unheard_of = float(costs.min()) + _UNHEARD_OF
    known = [costs.item(INDEX[text]) if text in INDEX else unheard_of for text in texts]
    return np.minimum(known, _NETWORK_REACH)


def ranked(candidates: Iterable[Candidate], extent: Place | None = None) -> Reading:
    """Order the candidates by their scores, and turn those into probabilities."""
    ordered = sorted(candidates, key=lambda candidate: candidate.scores.total)
    best = ordered[0].scores
    odds = [math.exp(best.total - candidate.scores.total) for candidate in ordered]
    whole = sum(odds) + math.exp(min(best.network + best.personal - _OUTSIDER, 1))
    return Reading(
        tuple(
            Candidate(candidate.text, share / whole, candidate.parts, candidate.scores)
            for candidate, share in zip(ordered, odds, strict=True)
        ),
        extent,
    )
