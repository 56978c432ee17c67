"""Reading pen ink: the string engine, the network and the language under one ranking."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Character, Grid, Record, Stroke
from recognizer.online.lines.oversegmentation import Piece
from recognizer.online.lines.segmentation import Guesses, cut_line
from recognizer.online.network.classifier import INDEX, Network, Prediction
from recognizer.online.network.corrections import Corrections
from recognizer.online.options import DEFAULTS, Engine, Options
from recognizer.online.ranking import context
from recognizer.online.ranking.fusion import Weights, judge, ranked
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.ranking.placement import extent_of, misplacement, place_of, shape_trust
from recognizer.online.ranking.shortlist import shortlist
from recognizer.online.ranking.spacing import space_odds
from recognizer.online.results import Lesson, Part, Reading
from recognizer.online.strings.delayed_strokes import with_late_stroke
from recognizer.online.strings.engine import StringEngine

_SPACE = Reading.certain(" ")
_STRING_CANDIDATES = 3  # those beside the network's; the search slows with every one
_SURE = 0.5  # under this cost of the network's best, only a lesson could bring a better candidate
_PIECE_CANDIDATES = 6


@dataclass(frozen=True, eq=False)
class Recognizer:
    """Immutable, and safe to share between threads."""

    strings: StringEngine
    network: Network
    context_model: LanguageContext
    corrections: Corrections = field(default_factory=Corrections)
    weights: Weights = field(default_factory=Weights)

    def read_record(self, record: Record, options: Options = DEFAULTS) -> list[Reading]:
        """Return a reading for each character and space of a grid or a free line."""
        cells = record.cells if isinstance(record, Grid) else self.cut(record.strokes, options)
        return self.in_context([*self._read_each(cells, options), _SPACE], options)[:-1]

    def read(self, character: Character, options: Options = DEFAULTS) -> Reading:
        """Return the likeliest readings of one cell on its own. Without ink it is a space."""
        return self._read_each([character], options)[0]

    def in_context(self, readings: Sequence[Reading], options: Options = DEFAULTS) -> list[Reading]:
        """Revise what `read` gave for a run of cells. Pass `Reading.certain` for a fixed one."""
        is_alone = sum(reading.text != " " for reading in readings) < 2
        if is_alone or not options.context or options.engine is Engine.STRINGS:
            return list(readings)
        sized = context.compare_sizes(readings)
        return context.weigh_words(sized, self.context_model, self.weights.language)

    def cut(self, strokes: Sequence[Stroke], options: Options = DEFAULTS) -> list[Character]:
        """Return the characters of a free line, with an empty one for each space."""
        return cut_line(strokes, partial(self._guess, options=options), self.context_model)

    def split(self, character: Character, text: str) -> tuple[Part, ...]:
        """Propose where the graphemes of `text` lie in the ink."""
        return self.strings.align(character, [text])[0].parts

    def needs(self, lesson: Lesson) -> bool:
        """Whether a lesson is worth keeping: it is misread, or wins only narrowly."""
        reading = self.read(lesson.character)
        return reading.text != lesson.text or reading.unsure

    def taught(self, lessons: Sequence[Lesson], disabled: Collection[str] = ()) -> "Recognizer":
        """Return a recognizer with the shipped knowledge and exactly these lessons, oldest first.

        `disabled` names prototypes that are not to take part.
        """
        silenced = set(map(self.strings.lesson_of, disabled))
        heeded = [lesson for lesson in lessons if lesson.text and lesson.id not in silenced]
        return replace(
            self,
            strings=self.strings.taught(lessons, disabled),
            context_model=self.context_model.taught(heeded),
            corrections=self.corrections.taught(heeded, self.network),
        )

    def digest(self) -> dict[str, NDArray]:
        """Return what was worked out from the lessons, as plain arrays that a cache can hold."""
        return self.strings.digest() | self.corrections.digest()

    def primed(self, arrays: Mapping[str, NDArray]) -> "Recognizer":
        """Return a recognizer whose `taught` is quick for the lessons of that `digest`."""
        return replace(
            self, strings=self.strings.primed(arrays), corrections=Corrections.primed(arrays)
        )

    def suggest(self, text: str) -> list[str]:
        """Return endings of the last word, or words that often follow it."""
        return self.context_model.language.suggest(text)

    def is_space(self, before: str, after: str) -> bool:
        """Whether a space more likely than not stands between two texts."""
        return bool(after) and space_odds(self.context_model.language, before, after) > 0

    def _read_each(self, cells: Sequence[Character], options: Options) -> list[Reading]:
        inked = [cell for cell in cells if cell.strokes]
        if options.engine is Engine.STRINGS:
            readings = (Reading(tuple(self.strings.read(cell, options))) for cell in inked)
        else:
            predictions = self.network.look([cell.strokes for cell in inked])
            readings = (self._rank(*pair, options) for pair in zip(inked, predictions, strict=True))
        return [next(readings) if cell.strokes else _SPACE for cell in cells]

    def _rank(self, character: Character, prediction: Prediction, options: Options) -> Reading:
        attempt = self.strings.match(character, options)
        corrected = self.corrections.corrected(prediction)
        place = place_of(character)
        texts = shortlist(corrected, options.charset, place, character)
        if self.strings.is_taught or prediction.costs[INDEX[texts[0]]] > _SURE:
            texts += [c.text for c in attempt.best(_STRING_CANDIDATES) if c.text not in texts]
        aligned = with_late_stroke(
            attempt.align(texts),
            character,
            lambda ink: self.strings.match(ink, options).align(texts),
        )
        new_forms = self.strings.new_forms
        scores = judge(
            aligned, prediction, corrected, new_forms, place, self.context_model, self.weights
        )
        return ranked(aligned, scores, None if place else extent_of(character))

    def _guess(self, pieces: Sequence[Piece], options: Options) -> list[Guesses]:
        if options.engine is Engine.STRINGS:
            shapes = [self._by_strings(piece, options) for piece in pieces]
        else:
            predictions = self.network.look([piece.strokes for piece in pieces])
            shapes = list(map(partial(self._by_network, options=options), pieces, predictions))
        return [
            (
                texts,
                shape_trust(piece.place) * costs + [misplacement(t, piece.place) for t in texts],
            )
            for piece, (texts, costs) in zip(pieces, shapes, strict=True)
        ]

    def _by_strings(self, piece: Piece, options: Options) -> Guesses:
        candidates = self.strings.read(Character(piece.strokes), options, _PIECE_CANDIDATES)
        costs = np.array([candidate.scores.strings for candidate in candidates])
        return [candidate.text for candidate in candidates], self.weights.strings * costs

    def _by_network(self, piece: Piece, prediction: Prediction, options: Options) -> Guesses:
        costs = self.corrections.corrected(prediction)
        texts = shortlist(costs, options.charset, piece.place, Character(piece.strokes))
        texts = texts[:_PIECE_CANDIDATES]
        return texts, costs[[INDEX[text] for text in texts]].astype(np.float64)
