"""One ranking over all the judges, and a confidence that means what it says."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.online.network import INDEX, Impression
from recognizer.online.placement import Place, misplacement, shape_trust
from recognizer.online.results import Candidate, Reading, Scores
from recognizer.online.strings import StringEngine


@dataclass(frozen=True)
class Weights:
    """How much each judge counts. Chosen on the development sets; see docs/pen-engine.md."""

    strings: float = 0.15
    network: float = 0.8
    language: float = 0.85


_NETWORK_REACH = 16.0  # beyond these costs, a judge has no idea rather than a strong opinion
_STRINGS_REACH = 25.0
_CLEAR_LEAD = 2.0
_OVERRULING = 2.0
_OUTSIDER = 4.5  # the cost of "none of these", against that of the network's choice


def judge(
    aligned: Sequence[Candidate],
    impression: Impression,
    corrections: NDArray[np.float32],
    place: Place | None,
    weights: Weights,
) -> list[Candidate]:
    """Add the other judges' scores to candidates that have the string engine's."""
    trust = shape_trust(place) if place else 1.0
    least = min(candidate.scores.strings for candidate in aligned)
    least_shipped = min(
        (candidate.scores.strings for candidate in aligned if not _is_taught(candidate)),
        default=least + _STRINGS_REACH,
    )
    judged = []
    for candidate in aligned:
        index = INDEX.get(candidate.text)
        network, personal = _NETWORK_REACH, 0.0
        if index is not None:
            network = min(impression.costs.item(index), _NETWORK_REACH)
            personal = min(impression.costs.item(index) + corrections.item(index), _NETWORK_REACH)
            personal -= network
        # A taught form that fits much better than any shipped one overrules the network.
        lead = least_shipped - candidate.scores.strings
        personal -= _OVERRULING * max(0, lead - _CLEAR_LEAD)
        scores = Scores(
            strings=trust * weights.strings * min(candidate.scores.strings - least, _STRINGS_REACH),
            network=trust * weights.network * network,
            personal=trust * weights.network * personal,
            placement=misplacement(candidate.text, place) if place else 0.0,
        )
        judged.append(Candidate(candidate.text, 0.0, candidate.parts, scores))
    return judged


def _is_taught(candidate: Candidate) -> bool:
    return any(StringEngine.is_personal(part.prototype) for part in candidate.parts)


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
