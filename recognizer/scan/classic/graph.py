"""The cut graph: cuts are nodes, the pieces between them edges, and the shortest path the text.

It knows no classifier. Whoever calls it says what each piece may be, and at what cost.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.language.search import Arc, Beam, Scorer, beam_search
from recognizer.runtime import kernel
from recognizer.scan.classic.cuts import Paths
from recognizer.scan.classic.strip import INK, Darkness

_BEAM = 6  # histories kept at a cut; they differ in their last characters, so few are needed
_SLACK = 12.0  # nats; no context makes up for a longer detour, so such edges are not tried


@dataclass(frozen=True, eq=False)
class Pieces:
    """Every stretch of a line that might be one character: piece i runs first[i] to last[i]."""

    darkness: Darkness
    paths: Paths
    first: NDArray[np.int64]
    last: NDArray[np.int64]
    boxes: NDArray[np.int64]  # rows of left, top, right, bottom, round the ink

    def __len__(self) -> int:
        return len(self.first)

    def image(self, index: int) -> Darkness:
        """Return what lies in a piece's box, without the ink of its neighbours."""
        start, end = self.paths[self.first[index]], self.paths[self.last[index]]
        return _cut_out(self.darkness, start, end, self.boxes[index])

    @property
    def gaps(self) -> NDArray[np.int64]:
        """The blank width at each cut: negative where ink overlaps, zero at the line's ends."""
        smallest = self.boxes[self.last == self.first + 1]
        reached = np.maximum.accumulate(smallest[:-1, 2])
        resumed = np.minimum.accumulate(smallest[:0:-1, 0])[::-1]
        return np.pad(resumed - reached, 1)

    @property
    def inks(self) -> NDArray[np.float64]:
        """The darkness in each piece, summed."""
        before = np.pad((self.darkness * (self.darkness > INK)).cumsum(axis=1), ((0, 0), (1, 0)))
        parted = before[np.arange(len(before)), self.paths].sum(axis=1, dtype=np.float64)
        return parted[self.last] - parted[self.first]

    def blanks(self, allowed: float) -> NDArray[np.float64]:
        """By how many pixels the gaps inside each piece pass the `allowed` width."""
        excess = np.cumsum((self.gaps - allowed).clip(0))
        return excess[self.last - 1] - excess[self.first]


class Step(NamedTuple):
    """One edge of a path: a piece, and which of its readings was taken."""

    piece: int
    choice: int


def pieces_between(darkness: Darkness, paths: Paths, widest: float) -> Pieces:
    """Join cuts at most `widest` pixels of ink apart, and neighbours always, so a path exists."""
    rows = np.array(_edges(darkness, paths, float(widest)), np.int64).reshape(-1, 6)
    first, last, boxes = rows[:, 0].copy(), rows[:, 1].copy(), rows[:, 2:].copy()
    return Pieces(darkness, paths, first, last, boxes)


def shortest_path(
    pieces: Pieces,
    texts: Sequence[Sequence[str]],
    costs: NDArray[np.floating],
    context: Scorer | None = None,
    memory: int = 1,
    spaces: NDArray[np.bool_] | None = None,
) -> list[Step]:
    """Return the cheapest reading of the whole line, left to right.

    Piece i may be `texts[i][k]` at `costs[i, k]`; "" reads it as dirt, and infinity rules it out.
    The `context` sees the last `memory` characters, with a space at each cut marked in `spaces`.
    """
    costs = np.where(_detours(pieces, costs) > (_SLACK if context else 1e-6), np.inf, costs)
    steps = [Step(*step) for step in np.argwhere(np.isfinite(costs)).tolist()]
    first, last = pieces.first.tolist(), pieces.last.tolist()
    # Each cut is two nodes, with its space or nothing between them.
    arcs = [Arc(2 * first[p] + 1, 2 * last[p], texts[p][c], costs.item(p, c)) for p, c in steps]
    for cut in range(len(pieces.paths)):
        arcs.append(Arc(2 * cut, 2 * cut + 1, " " if spaces is not None and spaces[cut] else "", 0))
    scorer = partial(_with_free_spaces, context) if context else None
    path = beam_search(arcs, scorer, Beam(_BEAM, math.inf, memory, spelling=memory > 1)).best()
    return [steps[index] for index in path.arcs if index < len(steps)] if path else []


def _with_free_spaces(
    context: Scorer, histories: Sequence[str], texts: Sequence[str]
) -> NDArray[np.floating]:
    """A plain gap is a space whatever stands around it."""
    return np.zeros((len(histories), 1)) if texts == [" "] else context(histories, texts)


def _detours(pieces: Pieces, costs: NDArray[np.floating]) -> NDArray[np.floating]:
    """By how much the best path through each reading is longer than the best, without context."""
    edges = list(
        zip(pieces.first.tolist(), pieces.last.tolist(), costs.min(axis=1).tolist(), strict=True)
    )
    before, after = ([math.inf] * len(pieces.paths) for _ in range(2))
    before[0] = after[-1] = 0.0
    for first, last, cost in edges:
        before[last] = min(before[last], before[first] + cost)
    for first, last, cost in reversed(edges):
        after[first] = min(after[first], after[last] + cost)
    shortest = before[-1] if before[-1] < math.inf else 0.0
    return costs + (np.take(before, pieces.first) + np.take(after, pieces.last) - shortest)[:, None]


@kernel
def _cut_out(darkness: Darkness, start: Paths, end: Paths, box: NDArray[np.int64]) -> Darkness:
    left, top, right, bottom = box[0], box[1], box[2], box[3]
    image = np.zeros((bottom - top, right - left), np.float32)
    for y in range(top, bottom):
        for x in range(max(left, start[y]), min(right, end[y])):
            image[y - top, x - left] = darkness[y, x]
    return image


@kernel
def _edges(darkness: Darkness, paths: Paths, widest: float) -> list[tuple[int, ...]]:
    """Rows of first cut, last cut and ink box, ordered by first cut and then by last."""
    height, width = darkness.shape
    edges: list[tuple[int, ...]] = []
    for first in range(len(paths) - 1):
        for last in range(first + 1, len(paths)):
            left, top, right, bottom = width, height, 0, 0
            for y in range(height):
                for x in range(paths[first, y], paths[last, y]):
                    if darkness[y, x] > INK:
                        left, right = min(left, x), max(right, x + 1)
                        top, bottom = min(top, y), y + 1
            if right - left > widest and last > first + 1:
                break
            if right > left:
                edges.append((first, last, left, top, right, bottom))
    return edges
