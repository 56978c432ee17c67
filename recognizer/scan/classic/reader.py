"""The classic engine: cut everywhere plausible, classify every piece, take the shortest path."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from recognizer.scan.classic.classifier import Classifier
from recognizer.scan.classic.cuts import Paths, find_cuts
from recognizer.scan.classic.features import Features
from recognizer.scan.classic.graph import pieces_between
from recognizer.scan.classic.model import Model
from recognizer.scan.classic.placing import LineFrame
from recognizer.scan.classic.solution import PRIOR_WEIGHT, Solution, solve
from recognizer.scan.classic.spacing import find_spaces
from recognizer.scan.classic.strip import SIZE, ScaledStrip, make_strip
from recognizer.scan.classic.templates import Templates
from recognizer.scan.classic.trace import LineTrace, SimilarSet, flatten
from recognizer.scan.results import Glyph, Gray, Guess, Word

_WIDEST = 1.45 * SIZE  # a W, on a line without descenders
_GUESSES = 5

# A piece whose misfit passes its line's usual one by this much is as likely none of our classes.
_STRANGE, _STRANGE_SPREAD = 18.0, 3.0
_WORST_USUAL = 9.0  # a fax stays below this; a line of Hanja must not set its own measure


class ClassicReader:
    """A LineReader for print. It is safe to share between threads."""

    def __init__(self, model: Model, own_digits: Templates | None = None) -> None:
        self._model = model
        self._classifier = Classifier(model, own_digits)

    def read(self, line: Gray) -> tuple[Word, ...]:
        strip = make_strip(line)
        return self.read_between(strip, find_cuts(strip.darkness).paths) if strip else ()

    def read_between(self, strip: ScaledStrip, paths: Paths) -> tuple[Word, ...]:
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
        if solution is None:
            return None
        pieces, rows = solution.pieces, solution.rows
        chosen = [*pieces.first[rows], *pieces.last[rows]]
        sets = map(self._similar_set, solution.ranking.points[rows], solution.classes.tolist())
        trace = LineTrace.of(strip, cuts, chosen, self._words(strip, solution))
        return replace(trace, similar_sets=tuple(sets))

    def _solve(self, strip: ScaledStrip, paths: Paths) -> Solution | None:
        pieces = pieces_between(strip.darkness, paths, _WIDEST)
        if not len(pieces):
            return None
        ranking = self._classifier.rank([pieces.image(row) for row in range(len(pieces))])
        return solve(self._model, pieces, ranking, LineFrame.level(strip.top, SIZE))

    def _words(self, strip: ScaledStrip, solution: Solution) -> tuple[Word, ...]:
        texts = self._model.texts[solution.classes].tolist()
        change = self._model.priors.change_costs
        leaning = np.array(
            [
                change([a], [b])[0, 0] - change([a], [" "])[0, 0] - change([" "], [b])[0, 0]
                for a, b in pairwise(texts)
            ]
        )
        bearings = self._model.placing.bearings[solution.classes]
        height = solution.frame.height
        spaces = find_spaces(np.array(texts), solution.boxes, bearings, height, leaning)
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
        texts = self._model.texts[classes].tolist()
        places = solution.frame.places(solution.pieces.boxes[[row]])
        costs = (
            costs
            + model.placing.costs(places, classes[None])[0]
            + PRIOR_WEIGHT * model.priors.rarity[classes]
            + PRIOR_WEIGHT * model.priors.change_costs([before], texts)[0]
            + PRIOR_WEIGHT * model.priors.change_costs(texts, [after])[:, 0]
        )
        odds = np.exp(costs.min() - costs)
        misfit = solution.misfits[index] - np.clip(np.median(solution.misfits), 0, _WORST_USUAL)
        known = (1 - np.tanh((misfit - _STRANGE) / (2 * _STRANGE_SPREAD))) / 2
        confidences = known * odds / odds.sum()
        return tuple(Guess(texts[at], float(confidences[at])) for at in costs.argsort()[:_GUESSES])

    def _similar_set(self, point: Features, winner: int) -> SimilarSet:
        space = self._classifier.space_of(winner)
        centres = self._model.gaussians.means[space.classes] @ space.transform
        labels = tuple(self._model.texts[space.classes].tolist())
        return flatten(labels, centres, point @ space.transform)
