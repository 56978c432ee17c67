"""Letting the cells of a text correct one another, in both directions."""

from collections.abc import Sequence
from statistics import median

import numpy as np
from numpy.typing import NDArray

from recognizer.language.search import Beam, beam_search, confusion_network
from recognizer.online.ranking.fusion import ranked
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.ranking.placement import Place, misplacement, shape_trust, usual_place
from recognizer.online.results import Candidate, Reading, Scores

_BEAM = Beam(width=10, margin=9.2)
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


def weigh_words(
    readings: Sequence[Reading], context_model: LanguageContext, weight: float
) -> list[Reading]:
    """Rank each cell's candidates by their probability in the whole text (forward-backward)."""
    cells = [[(c.text, c.scores.total - c.scores.language) for c in r.candidates] for r in readings]
    arcs = confusion_network(cells)
    trellis = beam_search(arcs, lambda *pairs: weight * context_model.costs(*pairs), _BEAM, " ")
    bounds = np.cumsum([len(cell) for cell in cells])[:-1]
    inks = np.split(np.array([arc.cost for arc in arcs]), bounds)
    return list(map(_with_posteriors, readings, inks, np.split(trellis.posterior_costs(), bounds)))


def _with_posteriors(
    reading: Reading, ink: NDArray[np.float64], costs: NDArray[np.float64]
) -> Reading:
    if len(reading.candidates) == 1:
        return reading
    language = costs - ink
    # Context may veto the ink's doubts outright, but charges its favourite only so much.
    language -= language[(language + ink).argmin()]
    language[ink.argmin()] = min(language[ink.argmin()], _MOST_SWAY)
    pairs = zip(reading.candidates, (language - language.min()).tolist(), strict=True)
    scores = [Scores(*each.scores[:2], cost, *each.scores[3:]) for each, cost in pairs]
    return ranked(reading.candidates, scores)
