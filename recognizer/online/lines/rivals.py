"""Rival cuts: where a line's search is in doubt, the word model judges each way of cutting.

The search knows only the n-gram. The word model also knows morphemes, names and codes.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, islice
from typing import NamedTuple

from recognizer.online.lines.decoding import Step
from recognizer.online.lines.guesses import TEXTS, SegmentCandidates
from recognizer.online.lines.lattice import Segment
from recognizer.online.ranking.language_context import LanguageContext

_MOST_CUTS, _MOST_TRIED = 4, 40  # of one stretch
_CONTEXT = 3  # characters of the word on either side that are judged with it
_HISTORY = 12  # characters, for a Latin word that is still being spelt
_CANDIDATES = 6  # for each segment
# Against 1 for the word model's cost. Chosen on the development sets.
_INK, _PER_CHARACTER, _TEMPERATURE = 1.2, -4.4, 2.0


class Cut(NamedTuple):
    steps: list[Step]
    probability: float


class Stretch(NamedTuple):
    """Some steps of a path, and the ways to cut their ink, best first."""

    place: slice
    cuts: list[Cut]


def doubtful_stretches(
    path: Sequence[Step],
    segments: Sequence[tuple[SegmentCandidates, float]],
    language: LanguageContext,
    margin: float,
) -> Iterator[Stretch]:
    """`segments` come by their starts, each with its -ln P. Those within `margin` are rivals."""
    chosen = {guess.segment for _, guess in path if guess}
    costs = {guess.segment: cost for guess, cost in segments}
    alive = [guess for guess, cost in segments if cost < margin or guess.segment in chosen]
    if len(alive) == len(chosen):
        return
    for word in _words(path):
        guesses = [guess for _, guess in path[word] if guess]
        first, last = guesses[0].segment.start, guesses[-1].segment.end
        within = [g for g in alive if first <= g.segment.start and g.segment.end <= last]
        before = " " + "".join(text for text, _ in path[: word.start])
        for start, stop in _spanned(guesses, within):
            own = guesses[start:stop]
            if len(cuts := _cuts_of(own, within, costs)) > 1:
                low, high = max(start - _CONTEXT, 0), stop + _CONTEXT
                history = before + "".join(text for text, _ in path[word][:low])
                after = "".join(text for text, _ in path[word][high : high + 1]) or " "
                around = guesses[low:start], guesses[stop:high], history[-_HISTORY:], after
                judged = _judge(cuts, *around, costs, language)
                yield Stretch(slice(word.start + start, word.start + stop), judged)


def with_best_cuts(path: Sequence[Step], stretches: Sequence[Stretch]) -> list[Step]:
    steps = list(path)
    for place, cuts in reversed(stretches):
        steps[place] = cuts[0].steps
    return steps


def _words(path: Sequence[Step]) -> Iterator[slice]:
    for is_ink, run in groupby(range(len(path)), lambda n: path[n][1] is not None):
        if is_ink:
            places = list(run)
            yield slice(places[0], places[-1] + 1)


def _spanned(
    word: Sequence[SegmentCandidates], rivals: Sequence[SegmentCandidates]
) -> Iterator[tuple[int, int]]:
    """Yield the runs of a word's characters between the cuts that no rival reaches across."""
    start = 0
    for stop, guess in enumerate(word, 1):
        if not any(each.segment.start < guess.segment.end < each.segment.end for each in rivals):
            yield start, stop
            start = stop


def _cuts_of(
    own: list[SegmentCandidates],
    rivals: Sequence[SegmentCandidates],
    costs: Mapping[Segment, float],
) -> list[list[SegmentCandidates]]:
    """Return the search's own cut, and the likeliest others of the same ink."""
    end = own[-1].segment.end
    likeliest_first = sorted(rivals, key=lambda each: costs[each.segment])

    def onward(node: int) -> Iterator[list[SegmentCandidates]]:
        if node == end:
            yield []
        for each in likeliest_first:
            if each.segment.start == node < end:
                yield from ([each, *rest] for rest in onward(each.segment.end))

    tried = islice(onward(own[0].segment.start), _MOST_TRIED)
    others = [cut for cut in tried if [g.segment for g in cut] != [g.segment for g in own]]
    others.sort(key=lambda cut: _search_cost(cut, costs))
    return [own, *others][:_MOST_CUTS]


def _search_cost(cut: Sequence[SegmentCandidates], costs: Mapping[Segment, float]) -> float:
    """A cut is no likelier than the least likely of its segments."""
    return max(costs[each.segment] for each in cut)


def _judge(
    cuts: Sequence[list[SegmentCandidates]],
    left: list[SegmentCandidates],
    right: list[SegmentCandidates],
    before: str,
    after: str,
    costs: Mapping[Segment, float],
    language: LanguageContext,
) -> list[Cut]:
    judged = []
    for cut in cuts:
        slots = [_slot(each) for each in (*left, *cut, *right)]
        rescored = language.words.rescore(slots, before, after)
        total = rescored.cost + _search_cost(cut, costs)
        total += sum(_INK * each.segment.cost + _PER_CHARACTER for each in cut)
        steps: list[Step] = list(zip(rescored.words[0].text[len(left) :], cut, strict=False))
        judged.append((total / _TEMPERATURE, steps))
    judged.sort(key=lambda each: each[0])
    odds = [math.exp(judged[0][0] - total) for total, _ in judged]
    return [Cut(steps, each / sum(odds)) for (_, steps), each in zip(judged, odds, strict=True)]


def _slot(guess: SegmentCandidates) -> list[tuple[str, float]]:
    inks = _INK * (guess.costs + guess.personal)[:_CANDIDATES]
    return [(TEXTS[n], ink) for n, ink in zip(guess.texts.tolist(), inks.tolist(), strict=False)]
