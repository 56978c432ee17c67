"""The classic engine: cut everywhere plausible, classify every piece, take the shortest path."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from recognizer.scan.classic.bayes import Classes
from recognizer.scan.classic.classifier import Classifier, Ranking
from recognizer.scan.classic.cuts import Cuts, darkness_along, find_cuts
from recognizer.scan.classic.graph import Pieces, pieces_between, shortest_path
from recognizer.scan.classic.model import Model
from recognizer.scan.classic.placing import Frame
from recognizer.scan.classic.spacing import find_spaces
from recognizer.scan.classic.strip import SIZE, Strip, make_strip
from recognizer.scan.classic.templates import Templates
from recognizer.scan.classic.topography import Relief, strokes_of
from recognizer.scan.classic.trace import LineTrace, flatten
from recognizer.scan.results import Glyph, Gray, Guess, Word

_WIDEST = 1.45 * SIZE  # a W, on a line without descenders
_GUESSES = 5

# What an edge costs, in nats.
_PRIOR_WEIGHT = 0.7
_PLACE_WEIGHT = 1.0
_FIRST_PLACE_WEIGHT = 0.5  # until characters have been read, the line's frame is a guess
_MISFIT_BASE, _MISFIT_PER_WIDTH = 0.3, 0.5
_PIECE = 0.0
_SEVERED = 0.5
_BLANK = 10.0
_DIRT, _DIRT_PER_PIXEL = 4.0, 0.4
_WITHIN = 5.0  # readings of a piece that trail its best by more are not tried
_SPACE_GAP = 0.3  # of the height: the graph takes such a gap for a space

_STRANGE, _STRANGE_SPREAD = 22.0, 4.0  # the misfit at which a piece is as likely none of ours


@dataclass(frozen=True, eq=False)
class Solution:
    """The shortest path through one line: the pieces on it, and the candidate taken for each."""

    pieces: Pieces
    ranking: Ranking
    frame: Frame
    rows: NDArray[np.int64]
    choices: NDArray[np.int64]

    @property
    def classes(self) -> Classes:
        return self.ranking.classes[self.rows, self.choices]

    @property
    def boxes(self) -> NDArray[np.int64]:
        return self.pieces.boxes[self.rows]


class ClassicReader:
    """A LineReader for print. It is safe to share between threads."""

    def __init__(self, model: Model, own_digits: Templates | None = None) -> None:
        self._model = model
        self._classifier = Classifier(model, own_digits)
        self._texts = np.array([*model.characters])

    def read(self, line: Gray) -> tuple[Word, ...]:
        strip = make_strip(line)
        return self.read_between(strip, find_cuts(strip.darkness).paths) if strip else ()

    def read_between(self, strip: Strip, paths) -> tuple[Word, ...]:
        """Read a line, choosing among the given cuts."""
        solution = self._solve(strip, paths)
        return self._words(strip, solution) if solution else ()

    def trace(self, line: Gray) -> LineTrace | None:
        """Read a line, and tell how. None if there is no writing in it."""
        strip = make_strip(line)
        if strip is None:
            return None
        cuts = find_cuts(strip.darkness)
        solution = self._solve(strip, cuts.paths)
        return self._trace(strip, cuts, solution) if solution else None

    def _solve(self, strip: Strip, paths) -> Solution | None:
        pieces = pieces_between(strip.darkness, paths, _WIDEST)
        if not len(pieces):
            return None
        images = [pieces.image(index) for index in range(len(pieces))]
        return self._search(strip, pieces, self._classifier.rank(images), images)

    def _search(self, strip, pieces, ranking, images):
        ink = np.array([image.sum() for image in images])
        frame = Frame.level(strip.top, SIZE)
        rough = self._shortest(pieces, ranking, ink, frame, _FIRST_PLACE_WEIGHT)
        frame = self._model.placing.frame_of(rough.boxes, rough.classes) or frame
        solution = self._shortest(pieces, ranking, ink, frame, _PLACE_WEIGHT)
        return solution if len(solution.rows) else None

    def _shortest(
        self, pieces: Pieces, ranking: Ranking, ink: NDArray, frame: Frame, place_weight: float
    ) -> Solution:
        model, gaps = self._model, pieces.gaps / frame.height
        widths = (pieces.boxes[:, 2] - pieces.boxes[:, 0]) / frame.height
        costs = (
            ranking.costs
            + place_weight * model.placing.costs(frame.places(pieces.boxes), ranking.classes)
            + _PRIOR_WEIGHT * model.priors.rarity[ranking.classes]
        )
        costs[costs > costs.min(axis=1, keepdims=True) + _WITHIN] = np.inf
        misfit = ranking.misfits * (_MISFIT_BASE + _MISFIT_PER_WIDTH * widths)
        blank = np.cumsum((gaps - 0.2).clip(0))
        costs += (misfit + _PIECE + _BLANK * (blank[pieces.last - 1] - blank[pieces.first]))[
            :, None
        ]
        dirt = np.where(pieces.last == pieces.first + 1, _DIRT + _DIRT_PER_PIXEL * ink, np.inf)
        costs = np.column_stack([costs, dirt])
        costs += _SEVERED * darkness_along(pieces.darkness, pieces.paths)[pieces.last, None]

        texts = [[*row, ""] for row in self._texts[ranking.classes].tolist()]
        path = shortest_path(pieces, texts, costs, self._change_costs, spaces=gaps > _SPACE_GAP)
        kept = [step for step in path if texts[step.piece][step.choice]]
        return Solution(pieces, ranking, frame, *np.array(kept, np.int64).reshape(-1, 2).T)

    def _change_costs(self, before, after):
        return _PRIOR_WEIGHT * self._model.priors.change_costs(before, after)

    def _words(self, strip: Strip, solution: Solution) -> tuple[Word, ...]:
        texts = self._texts[solution.classes].tolist()
        change = self._model.priors.change_costs
        leaning = np.array(
            [
                change([a], [b])[0, 0] - change([a], [" "])[0, 0] - change([" "], [b])[0, 0]
                for a, b in pairwise(texts)
            ]
        )
        bearings = self._model.placing.bearings[solution.classes]
        spaces = find_spaces(solution.boxes, bearings, solution.frame.height, leaning)
        words = []
        for indices in np.split(np.arange(len(texts)), np.flatnonzero(spaces) + 1):
            around = [" ", *(texts[index] for index in indices), " "]
            glyphs = []
            for at, index in enumerate(indices):
                guesses = self._guesses(solution, index, around[at], around[at + 2])
                around[at + 1] = guesses[0].text
                glyphs.append(Glyph(strip.line_box(solution.boxes[index]), guesses))
            words.append(Word(tuple(glyphs)))
        return tuple(words)

    def _guesses(
        self, solution: Solution, index: int, before: str, after: str
    ) -> tuple[Guess, ...]:
        model, row, choice = self._model, solution.rows[index], solution.choices[index]
        image = solution.pieces.image(row)
        classes, costs = self._classifier.refine(image, solution.ranking, row, choice)
        texts = self._texts[classes].tolist()
        places = solution.frame.places(solution.pieces.boxes[[row]])
        costs = (
            costs
            + _PLACE_WEIGHT * model.placing.costs(places, classes[None])[0]
            + _PRIOR_WEIGHT * model.priors.rarity[classes]
            + self._change_costs([before], texts)[0]
            + self._change_costs(texts, [after])[:, 0]
        )
        odds = np.exp(costs.min() - costs)
        misfit = solution.ranking.misfits[row] + solution.ranking.costs[row, choice]
        known = (1 - np.tanh((misfit - _STRANGE) / (2 * _STRANGE_SPREAD))) / 2
        confidences = known * odds / odds.sum()
        return tuple(Guess(texts[at], float(confidences[at])) for at in costs.argsort()[:_GUESSES])

    def _trace(self, strip: Strip, cuts: Cuts, solution: Solution) -> LineTrace:
        def marked(mask: NDArray[np.bool_]) -> NDArray:
            return strip.to_line(np.argwhere(mask)[:, ::-1] + 0.5)

        rows = np.arange(len(strip.darkness)) + 0.5
        lines = [strip.to_line(np.column_stack([path, rows])) for path in cuts.paths]
        chosen = {*solution.pieces.first[solution.rows], *solution.pieces.last[solution.rows]}
        sets = []
        for row, winner in zip(solution.rows, solution.classes, strict=True):
            space = self._classifier.space_of(int(winner))
            centres = self._model.gaussians.means[space.classes] @ space.transform
            sample = solution.ranking.points[row] @ space.transform
            sets.append(flatten(tuple(self._texts[space.classes].tolist()), centres, sample))
        return LineTrace(
            self._words(strip, solution),
            marked(strokes_of(cuts.relief)),
            marked(cuts.relief == Relief.SADDLE),
            tuple(
                (float(strip.to_line(np.array([column, 0]))[0]), rule)
                for column, rule in cuts.candidates.items()
            ),
            tuple(lines[1:-1]),
            tuple(lines[cut] for cut in sorted(chosen) if 0 < cut < len(lines) - 1),
            tuple(sets),
        )
