"""Contextual post-processing: the cells of a word correct one another, in both directions."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, takewhile
from operator import sub
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import is_syllable
from recognizer.language.addresses import ADDRESS, rescore_address
from recognizer.language.words import Rescored, Slot, WordCandidate
from recognizer.online.options import Charset
from recognizer.online.placement import CellBox, misplacement, shape_trust, usual_place
from recognizer.online.ranking.fusion import ranked
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.results import Candidate, Reading, Scores

_WINDOW = 8  # cells; a longer run without a space has too many readings to list
_LOOK_AHEAD = 3
_HISTORY = 12  # characters, for a Latin word that is still being spelt
_LONGEST_WORD, _OFFERED = 16, 5
_RARITY_CHARGED = 0.15  # the network has learnt how rare a syllable is; it is not to count twice
_NEIGHBOURS = 4  # on each side, for judging size: near enough to follow a line that drifts
_PLAIN_LEAD = 5.5  # a reading that leads by this much on ink alone stands, however rare it is
_ADDRESS_LEAD = 8.0  # likewise in an address, where a usual host is strong evidence
_SHORTEST_ADDRESS = 6
_FULL_SIZE = 0.3  # a smaller mark says nothing about how large the writing is


class _Choice(NamedTuple):
    """The candidates that context may choose from, with what each costs on ink, cheapest first."""

    candidates: list[Candidate]
    inks: list[float]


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


def _placed(reading: Reading, place: CellBox) -> Reading:
    trust, as_syllable = shape_trust(place), misplacement("가", place)

    def rescored(candidate: Candidate) -> Candidate:
        strings, network, language, personal, _ = candidate.scores
        cost = as_syllable if is_syllable(candidate.text) else misplacement(candidate.text, place)
        scores = Scores(trust * strings, trust * network, language, trust * personal, cost)
        return Candidate(candidate.text, candidate.confidence, candidate.parts, scores)

    return Reading(tuple(map(rescored, reading.candidates)))


def weigh_words(
    readings: Sequence[Reading], language: LanguageContext, charset: Charset = Charset.ALL
) -> list[Reading]:
    """Rank each cell's candidates by their probability in its word, word after word."""
    settled, words = list(readings), language.words
    by_ink = list(map(_by_ink, readings))
    for cells, address in _addresses(readings, language, charset):
        for index, costs in enumerate(address.costs, cells.start):
            settled[index] = _with_posteriors(_by_ink(readings[index], _ADDRESS_LEAD), costs)
            by_ink[index] = _Choice([settled[index].candidates[0]], [0.0])
    for cells, kept in _windows(readings):
        if all(len(cell.inks) == 1 for cell in by_ink[cells.start : kept]):
            continue
        history = " " + "".join(
            r.text for r in settled[max(0, cells.start - _HISTORY) : cells.start]
        )
        slots = [_slot(cell, language) for cell in by_ink[cells]]
        rescored = words.rescore(slots, history, _sure_text(readings, cells.stop))
        for index, costs in zip(range(cells.start, kept), rescored.costs, strict=False):
            if len(costs) > 1:
                settled[index] = _with_posteriors(by_ink[index], costs)
    return settled


def word_candidates(
    readings: Sequence[Reading], language: LanguageContext, before: str, charset: Charset
) -> list[WordCandidate]:
    """Return the likeliest readings of one word as a whole."""
    for cells, address in _addresses(readings, language, charset):
        head, tail = (
            "".join(r.text for r in p) for p in (readings[: cells.start], readings[cells.stop :])
        )
        return [word._replace(text=head + word.text + tail) for word in address.words[:_OFFERED]]
    if not 0 < len(readings) <= _LONGEST_WORD:
        return []
    slots = [_slot(_by_ink(reading), language) for reading in readings]
    words = language.words.rescore(slots, f" {before[-_HISTORY:]}", " ").words
    return words[:_OFFERED] if len(words) > 1 else []


def _addresses(
    readings: Sequence[Reading], language: LanguageContext, charset: Charset
) -> Iterator[tuple[slice, Rescored]]:
    """Yield the runs of cells that are an address or a telephone number, each read as one."""
    is_asked_for, stop = charset is Charset.ADDRESS, 0
    for is_run, group in groupby(readings, _may_be_in_address):
        run = list(group)
        start, stop = stop, stop + len(run)
        if is_run and (is_asked_for or _hints_at_address(run)):
            choices = (_by_ink(reading, _ADDRESS_LEAD) for reading in run)
            slots = [[(c.text, ink) for c, ink in zip(*each, strict=True)] for each in choices]
            address = rescore_address(slots, language.surprisal)
            if is_asked_for or ADDRESS.match(address.words[0].text):
                yield slice(start, stop), address


def _may_be_in_address(reading: Reading) -> bool:
    if is_syllable(reading.text):
        return reading.unsure or _may_be(reading, "@")
    return reading.text != " "


def _hints_at_address(run: Sequence[Reading]) -> bool:
    """A quick test, since most runs of letters are plain words."""
    if len(run) < _SHORTEST_ADDRESS:
        return False
    if any(all(map(_may_be, run, start)) for start in ("www", "htt", "01", "02-")):
        return True
    return any(
        reading.text == "@" or any(_may_be(later, ".") for later in run[place + 3 : -2])
        for place, reading in enumerate(run)
        if _may_be(reading, "@")
    )


def _may_be(reading: Reading, text: str) -> bool:
    return any(candidate.text.lower() == text for candidate in reading.candidates)


def _windows(readings: Sequence[Reading]) -> Iterator[tuple[slice, int]]:
    """Yield the cells to judge together, and up to which of them the judgement is final."""
    spaces = [index for index, reading in enumerate(readings) if reading.text == " "]
    for space, stop in pairwise([-1, *spaces, len(readings)]):
        start = space + 1
        while stop - start > _WINDOW:
            yield slice(start, start + _WINDOW), start + _WINDOW - _LOOK_AHEAD
            start += _WINDOW - _LOOK_AHEAD
        yield slice(start, stop), stop


def _sure_text(readings: Sequence[Reading], start: int) -> str:
    """Return the text that follows, as far as its ink can be trusted."""
    ahead = readings[start : start + _LOOK_AHEAD]
    return "".join(reading.text for reading in takewhile(lambda r: not r.unsure, ahead))


def _by_ink(reading: Reading, plain_lead: float = _PLAIN_LEAD) -> _Choice:
    inks = [sum(each.scores) - each.scores.language for each in reading.candidates]
    order = sorted(range(len(inks)), key=inks.__getitem__)
    # Where adaptation only agrees with the network, they may share one error: that makes no lead.
    personal = [each.scores.personal for each in reading.candidates]
    rivals = (inks[n] - max(personal[n] + min(personal[order[0]], 0), 0) for n in order[1:])
    if min(rivals, default=0) - inks[order[0]] >= plain_lead:
        del order[1:]
    return _Choice([reading.candidates[n] for n in order], [inks[n] for n in order])


def _slot(choice: _Choice, language: LanguageContext) -> Slot:
    texts, costs = [candidate.text for candidate in choice.candidates], np.array(choice.inks)
    if not texts[0].isalnum():
        # Print says little about which signs a hand uses, so among signs the ink counts twice.
        costs += (costs - costs[0]) * [not text.isalnum() for text in texts]
    costs -= _RARITY_CHARGED * language.rarity(texts)
    return list(zip(texts, costs.tolist(), strict=True))


def _with_posteriors(choice: _Choice, costs: NDArray[np.float64]) -> Reading:
    language = list(map(sub, costs.tolist(), choice.inks))
    least, scores = min(language), []
    for candidate, cost in zip(choice.candidates, language, strict=True):
        strings, network, _, personal, placement = candidate.scores
        scores.append(Scores(strings, network, cost - least, personal, placement))
    return ranked(choice.candidates, scores)
