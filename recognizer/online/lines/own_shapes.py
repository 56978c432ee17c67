"""Cutting round the user's own shapes, which the line network has never seen.

It takes such a character for several signs or letters. Where it may have done so, the string engine
is asked whether some of them together are a shape that was taught.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import fmean

import numpy as np

from recognizer.hangul import is_syllable
from recognizer.ink.model import Character
from recognizer.online.lines.decoding import Step
from recognizer.online.lines.guesses import as_cell
from recognizer.online.lines.lattice import Segment, SegmentLattice
from recognizer.online.network.classifier import INDEX, Network
from recognizer.online.results import Candidate

_MOST_PIECES = 6
_WIDEST = 1.5  # line heights
_ODD = 3.0  # nats: a syllable that costs more may be a piece of something else
_PLAIN, _SHORT = (
    0.3,
    3,
)  # letters that cost less on average are what they seem, if more than so many


@dataclass(frozen=True)
class OwnShapes:
    network: Network
    find: Callable[[Character], Candidate | None]
    """Returns the reading of ink that shows such a shape."""

    def join(self, lattice: SegmentLattice, path: Sequence[Step]) -> list[Step]:
        """Return the path with the pieces of each such character joined."""
        found = []
        for first, last, segment in _suspects(path):
            ink = Character(lattice.level_ink(lattice.spans(segment)))
            if np.ptp(ink.points[:, 0]) <= _WIDEST and (best := self.find(ink)):
                found.append((best.scores.strings, first, last, segment, best.text, ink))
        joined: dict[int, Step] = {}
        taken: set[int] = set()
        for _, first, last, segment, text, ink in sorted(found, key=lambda each: each[:3]):
            if taken.isdisjoint(range(first, last + 1)):
                taken.update(range(first, last + 1))
                (prediction,) = self.network.predict([ink.strokes])
                if text in INDEX:  # this network has never seen the shape either
                    prediction.costs[INDEX[text]] = 0
                joined[first] = text, as_cell(segment, lattice.spans(segment), prediction)
        return [joined.get(n, step) for n, step in enumerate(path) if n in joined or n not in taken]


def _suspects(path: Sequence[Step]) -> Iterator[tuple[int, int, Segment]]:
    """Yield the first and last step of each stretch within an odd run and its two neighbours."""
    costs = [float(guess.costs[0] + guess.personal[0]) if guess else 0 for _, guess in path]

    def is_odd(n: int) -> bool:
        return path[n][1] is not None and (not is_syllable(path[n][0]) or costs[n] > _ODD)

    for run in (list(run) for odd, run in groupby(range(len(path)), is_odd) if odd):
        if len(run) > _SHORT and fmean(costs[n] for n in run) < _PLAIN:
            continue
        near = range(max(run[0] - 1, 0), min(run[-1] + 2, len(path)))
        segments = {n: guess.segment for n in near if (guess := path[n][1])}
        for first, opening in segments.items():
            for last in range(first + 1, first + _MOST_PIECES):
                if last in segments:
                    yield first, last, Segment(opening.start, segments[last].end, 0)
