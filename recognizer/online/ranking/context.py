"""Letting the cells of a text correct one another, in both directions."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.online.ranking.fusion import ranked
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.ranking.placement import Place, misplacement, shape_trust, usual_place
from recognizer.online.results import Candidate, Reading, Scores

_BEAM = 10  # histories kept after each cell
_FAINTEST = 1e-4  # and none that is this much less likely than the best
_NEIGHBOURS = 4  # on each side, for judging size: near enough to follow a line that drifts
_MOST_SWAY = 5.0  # a reading that leads by this much on ink alone stands, however rare it is
_FULL_SIZE = 0.3  # a smaller mark says nothing about how large the writing is


def compare_sizes(readings: Sequence[Reading]) -> list[Reading]:
    """Judge the size and height of ink that has no cell by the cell that its neighbours imply."""
    implied = [_implied_cell(reading) for reading in readings]
    judged = []
    for index, reading in enumerate(readings):
        near = implied[max(0, index - _NEIGHBOURS) : index + 1 + _NEIGHBOURS]
        cells = [cell for cell in near if cell and cell is not implied[index]]
        if reading.extent and cells and len({usual_place(c.text) for c in reading.candidates}) > 1:
            top, size = (median(values) for values in zip(*cells, strict=True))
            reading = _placed(reading, reading.extent.in_cell(top, size))
        judged.append(reading)
    return judged


def _implied_cell(reading: Reading) -> tuple[float, float] | None:
    usual = usual_place(reading.text)
    if not reading.extent or not reading.extent.size or usual.size < _FULL_SIZE:
        return None
    size = reading.extent.size / usual.size
    return reading.extent.middle - usual.middle * size, size


def _placed(reading: Reading, place: Place) -> Reading:
    trust = shape_trust(place)

    def rescored(candidate: Candidate) -> Candidate:
        strings, network, language, personal, _ = candidate.scores
        cost = misplacement(candidate.text, place)
        scores = Scores(trust * strings, trust * network, language, trust * personal, cost)
        return Candidate(candidate.text, candidate.confidence, candidate.parts, scores)

    return Reading(tuple(map(rescored, reading.candidates)))


class _Step(NamedTuple):
    """One cell of the lattice: a row for each history, a column for each candidate."""

    ink: NDArray[np.float64]
    """What each candidate costs without the language."""
    before: NDArray[np.float64]
    """How likely each history is, given the cells up to here."""
    odds: NDArray[np.float64]
    leads_to: NDArray[np.intp]
    """The next step's row, or -1 for a history that fell out of the beam."""


def weigh_words(
    readings: Sequence[Reading], context_model: LanguageContext, weight: float
) -> list[Reading]:
    """Rank each cell's candidates by their probability in the whole text (forward-backward)."""
    histories, before = [" "], np.ones(1)
    steps = []
    for reading in readings:
        texts = [candidate.text for candidate in reading.candidates]
        ink = np.array([sum(c.scores) - c.scores.language for c in reading.candidates])
        costs = weight * context_model.costs(histories, texts) + ink
        odds = np.exp(costs.min() - costs)
        histories, after, leads_to = _advance(
            histories, texts, before[:, None] * odds, context_model
        )
        steps.append(_Step(ink, before, odds, leads_to))
        before = after

    revised = []
    ahead = np.ones(len(histories))
    for reading, step in zip(reversed(readings), reversed(steps), strict=True):
        # A dropped history has no future of its own, and is given that of the worst one kept.
        futures = step.odds * np.append(ahead, ahead.min())[step.leads_to]
        revised.append(_with_probabilities(reading, step.ink, step.before @ futures))
        ahead = futures.sum(axis=1) / futures.sum() + 1e-30
    return revised[::-1]


def _advance(
    histories: Sequence[str],
    texts: Sequence[str],
    probabilities: NDArray[np.float64],
    context_model: LanguageContext,
) -> tuple[list[str], NDArray[np.float64], NDArray[np.intp]]:
    """Merge the paths that end alike, and keep the likeliest."""
    stems: dict[str, int] = {}
    stem_of = [stems.setdefault(context_model.advance(h, " ")[:-1], len(stems)) for h in histories]
    merged = np.zeros((len(stems), len(texts)))
    np.add.at(merged, stem_of, probabilities)
    kept = (-merged).argsort(axis=None, kind="stable")[:_BEAM]
    shares = merged.take(kept) / merged.item(kept[0])
    kept = kept[shares >= _FAINTEST]
    rows = np.full(merged.shape, -1)
    rows.put(kept, np.arange(len(kept)))
    names, width = list(stems), len(texts)
    following = [context_model.advance(names[k // width], texts[k % width]) for k in kept.tolist()]
    return following, shares[: len(kept)], rows[stem_of]


def _with_probabilities(
    reading: Reading, ink: NDArray[np.float64], probabilities: NDArray[np.float64]
) -> Reading:
    if len(reading.candidates) == 1:
        return reading
    language = -np.log(probabilities + 1e-300) - ink
    # Context may veto the ink's doubts outright, but charges its favourite only so much.
    language -= language[(language + ink).argmin()]
    language[ink.argmin()] = min(language[ink.argmin()], _MOST_SWAY)
    pairs = zip(reading.candidates, (language - language.min()).tolist(), strict=True)
    scores = [Scores(*each.scores[:2], cost, *each.scores[3:]) for each, cost in pairs]
    return ranked(reading.candidates, scores)
