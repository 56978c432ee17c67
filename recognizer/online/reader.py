"""Reading pen ink: the string engine, the network and the language under one ranking."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.layout.marks import is_writing
from recognizer.ink.model import Character, Grid, Record, Stroke
from recognizer.language.morphology import Morphology
from recognizer.language.spacing import space_probability
from recognizer.language.words import WordCandidate
from recognizer.online.lines.formulas import with_formulas_marked
from recognizer.online.lines.network import LineNetwork
from recognizer.online.lines.reader import LineReader
from recognizer.online.lines.segmentation import read_by_cutting
from recognizer.online.lines.written import Written
from recognizer.online.network.classifier import INDEX, Network, Prediction
from recognizer.online.network.corrections import Corrections
from recognizer.online.options import DEFAULTS, Engine, Options
from recognizer.online.ranking import context
from recognizer.online.ranking.fusion import Weights, judge, ranked
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.ranking.placement import extent_of, place_of
from recognizer.online.ranking.shortlist import shortlist
from recognizer.online.results import Lesson, Part, Reading
from recognizer.online.strings.delayed_strokes import with_late_stroke
from recognizer.online.strings.engine import StringEngine

_SPACE = Reading.certain(" ")
_STRING_CANDIDATES = 3  # those beside the network's; the search slows with every one
_SURE = 0.5  # under this cost of the network's best, only a lesson could bring a better candidate


@dataclass(frozen=True, eq=False)
class Recognizer:
    """Immutable, and safe to share between threads."""

    strings: StringEngine
    network: Network
    line_network: LineNetwork
    context_model: LanguageContext
    corrections: Corrections = field(default_factory=Corrections)
    habits: Corrections = field(default_factory=Corrections)
    """The like from the recognizer's own sure readings."""
    weights: Weights = field(default_factory=Weights)

    def read_record(self, record: Record, options: Options = DEFAULTS) -> list[Reading]:
        """Return a reading for each character and space of a grid or a free line."""
        if not isinstance(record, Grid):
            line = with_formulas_marked(self.read_line(record.strokes, options))
            return [written.reading for written in line]
        return self.in_context([*self._read_each(record.cells, options), _SPACE], options)[:-1]

    def read_line(self, strokes: Sequence[Stroke], options: Options = DEFAULTS) -> list[Written]:
        """Return each character and space of a free line, with its ink and its reading.

        The strokes of a ring, a box or an underline belong to no character.
        """
        writing = np.flatnonzero(is_writing(strokes)).tolist()
        line = [
            each._replace(strokes=tuple(writing[number] for number in each.strokes))
            for each in self._read_line([strokes[number] for number in writing], options)
        ]
        readings = self.in_context([*(written.reading for written in line), _SPACE], options)
        return [each._replace(reading=new) for each, new in zip(line, readings, strict=False)]

    def read(self, character: Character, options: Options = DEFAULTS) -> Reading:
        """Return the likeliest readings of one cell on its own. Without ink it is a space."""
        return self._read_each([character], options)[0]

    def in_context(self, readings: Sequence[Reading], options: Options = DEFAULTS) -> list[Reading]:
        """Revise what `read` gave for a run of cells. Pass `Reading.certain` for a fixed one."""
        is_alone = sum(reading.text != " " for reading in readings) < 2
        if is_alone or not options.context or options.engine is not Engine.FULL:
            return list(readings)
        return context.weigh_words(context.compare_sizes(readings), self.context_model)

    def word_candidates(
        self, readings: Sequence[Reading], before: str = "", options: Options = DEFAULTS
    ) -> list[WordCandidate]:
        """Return the likeliest words for what `read` gave for one word's cells, best first."""
        if not options.context or options.engine is not Engine.FULL:
            return []
        return context.word_candidates(context.compare_sizes(readings), self.context_model, before)

    def split(self, character: Character, text: str) -> tuple[Part, ...]:
        """Propose where the graphemes of `text` lie in the ink."""
        return self.strings.align(character, [text])[0].parts

    def needs(self, lesson: Lesson) -> bool:
        """Whether a lesson is worth keeping: it is misread, or wins only narrowly."""
        reading = self.read(lesson.character)
        return reading.text != lesson.text or reading.unsure

    def taught(
        self, lessons: Sequence[Lesson], disabled: Collection[str] = (), words: Sequence[str] = ()
    ) -> "Recognizer":
        """Return a recognizer with the shipped knowledge and exactly these lessons, oldest first.

        `disabled` names prototypes that are not to take part. `words` count as known.
        """
        silenced = set(map(self.strings.lesson_of, disabled))
        heeded = [lesson for lesson in lessons if lesson.text and lesson.id not in silenced]
        return replace(
            self,
            strings=self.strings.taught(lessons, disabled),
            context_model=self.context_model.taught(heeded, words),
            corrections=self.corrections.taught(heeded, self.network),
        )

    def adapted(self, observations: Sequence[Lesson]) -> "Recognizer":
        """Return a recognizer that has observed exactly these readings, oldest first."""
        return replace(self, habits=self.habits.taught(observations, self.network))

    def with_morphology(self, morphology: Morphology | None) -> "Recognizer":
        return replace(self, context_model=self.context_model.with_morphology(morphology))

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
        return bool(after) and space_probability(self.context_model.language, before, after) > 0.5

    def _read_each(self, cells: Sequence[Character], options: Options) -> list[Reading]:
        inked = [cell for cell in cells if cell.strokes]
        if options.engine is not Engine.FULL:
            readings = (Reading(tuple(self.strings.read(cell, options))) for cell in inked)
        else:
            predictions = self.network.look([cell.strokes for cell in inked])
            readings = (self._rank(*pair, options) for pair in zip(inked, predictions, strict=True))
        return [next(readings) if cell.strokes else _SPACE for cell in cells]

    def _rank(self, character: Character, prediction: Prediction, options: Options) -> Reading:
        attempt = self.strings.match(character, options)
        corrected = self.corrections.corrected(prediction, self.habits)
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

    def _read_line(self, strokes: Sequence[Stroke], options: Options) -> list[Written]:
        if not strokes:
            return []
        if options.engine is not Engine.FULL:
            return read_by_cutting(strokes, self.strings, self.context_model, options)
        reader = LineReader(
            self.line_network,
            self.network,
            partial(self.corrections.corrected, habits=self.habits),
            self.context_model.costs,
            partial(self._rank, options=options),
            self.strings.is_taught,
        )
        return reader.read(strokes, options.charset)
