"""What each reading of each piece costs, in nats, and the cheapest way through a printed line."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from recognizer.scan.classic.bayes import Classes
from recognizer.scan.classic.classifier import Ranking
from recognizer.scan.classic.cuts import darkness_along
from recognizer.scan.classic.graph import Pieces, shortest_path
from recognizer.scan.classic.model import Model
from recognizer.scan.classic.placing import LineFrame

PRIOR_WEIGHT = 0.7  # below one, or a clear rare syllable would lose to a common look-alike

_FIRST_PLACE_WEIGHT = 0.5  # until characters have been read, the line's frame is a guess
# A misfit counts by the width that it spoils, or one bad piece would beat two fair ones.
_MISFIT_BASE, _MISFIT_PER_WIDTH = 0.3, 0.5
_SEVERED = 1.0  # per black pixel that a cut runs through
_BLANK, _INNER_GAP = 10.0, 0.2  # per type height of paper inside a piece, beyond that within 이
_DIRT, _DIRT_PER_PIXEL = 6.0, 0.6  # a speck is cheaper as dirt, and a full stop as a full stop
_WITHIN = 5.0  # readings of a piece that trail its best by more are not tried
_SPACE_GAP = 0.3  # of the height: the graph takes such a gap for a space


@dataclass(frozen=True, eq=False)
class Solution:
    """The shortest path through one line: the pieces on it, and the candidate taken for each."""

    pieces: Pieces
    ranking: Ranking
    frame: LineFrame
    rows: NDArray[np.int64]
    choices: NDArray[np.int64]

    @property
    def classes(self) -> Classes:
        return self.ranking.classes[self.rows, self.choices]

    @cached_property
    def misfits(self) -> NDArray[np.floating]:
        return self.ranking.misfits[self.rows] + self.ranking.costs[self.rows, self.choices]

    @property
    def boxes(self) -> NDArray[np.int64]:
        return self.pieces.boxes[self.rows]


def solve(model: Model, pieces: Pieces, ranking: Ranking, frame: LineFrame) -> Solution | None:
    """A first reading tells the size of the type and where it stands; the second uses that."""
    rough = _shortest(model, pieces, ranking, frame, _FIRST_PLACE_WEIGHT)
    frame = model.placing.frame_of(rough.boxes, rough.classes) or frame
    solution = _shortest(model, pieces, ranking, frame, 1.0)
    return solution if len(solution.rows) else None


def _shortest(
    model: Model, pieces: Pieces, ranking: Ranking, frame: LineFrame, place_weight: float
) -> Solution:
    def context(before: Sequence[str], after: Sequence[str]) -> NDArray[np.float32]:
        return PRIOR_WEIGHT * model.priors.change_costs(before, after)

    costs = (
        ranking.costs
        + place_weight * model.placing.costs(frame.places(pieces.boxes), ranking.classes)
        + PRIOR_WEIGHT * model.priors.rarity[ranking.classes]
    )
    costs[costs > costs.min(axis=1, keepdims=True) + _WITHIN] = np.inf
    widths = (pieces.boxes[:, 2] - pieces.boxes[:, 0]) / frame.height
    misfit = ranking.misfits * (_MISFIT_BASE + _MISFIT_PER_WIDTH * widths)
    costs += (misfit + _BLANK * pieces.blanks(_INNER_GAP * frame.height) / frame.height)[:, None]
    dirt = np.where(pieces.last == pieces.first + 1, _DIRT + _DIRT_PER_PIXEL * pieces.inks, np.inf)
    costs = np.column_stack([costs, dirt])
    costs += _SEVERED * darkness_along(pieces.darkness, pieces.paths)[pieces.last, None]

    texts = np.pad(model.texts[ranking.classes], ((0, 0), (0, 1)), constant_values="").tolist()
    spaces = pieces.gaps > _SPACE_GAP * frame.height
    path = shortest_path(pieces, texts, costs, context, spaces=spaces)
    kept = [step for step in path if texts[step.piece][step.choice]]
    return Solution(pieces, ranking, frame, *np.array(kept, np.int64).reshape(-1, 2).T)
