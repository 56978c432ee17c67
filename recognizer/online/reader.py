"""Reading pen ink: the string engine, the network and the language under one ranking."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.layout.mending import mend_character
from recognizer.ink.model import Character, FreeLine, Grid, Record, Stroke
from recognizer.language.spacing import is_space
from recognizer.language.words import WordCandidate
from recognizer.online.given_ink import CleanLine, restore_cell
from recognizer.online.lines.formulas import with_formulas_marked
from recognizer.online.lines.network import LineNetwork
from recognizer.online.lines.own_shapes import OwnShapes
from recognizer.online.lines.reader import FreeLineReader
from recognizer.online.lines.segmentation import read_by_cutting
from recognizer.online.lines.written import CutCandidate, WrittenCharacter
from recognizer.online.network.classifier import INDEX, Network, Prediction
from recognizer.online.network.corrections import Corrections
from recognizer.online.options import DEFAULTS, Engine, Options
from recognizer.online.placement import extent_of
from recognizer.online.ranking import context
from recognizer.online.ranking.brackets import pair_brackets
from recognizer.online.ranking.fusion import FusionWeights, fuse_scores
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.ranking.shortlist import shortlist
from recognizer.online.results import Lesson, Part, Reading
from recognizer.online.strings.attempt import Attempt
from recognizer.online.strings.delayed_strokes import with_late_stroke
from recognizer.online.strings.engine import StringEngine

_SPACE = Reading.certain(" ")
_BATCH = 250  # strokes of the records that are read together
_CELLS = 32  # that are ranked together
_STRING_CANDIDATES = 3  # those beside the network's; the search slows with every one
_SURE = 1.0  # under this cost of the network's best, only a lesson could bring a better candidate
_CONCEIVABLE = 12.0  # nats; beyond it, a rewording is far likelier than a misreading


@dataclass(frozen=True, eq=False)
class Recognizer:
    """Immutable, and safe to share between threads."""

    strings: StringEngine
    network: Network
    line_network: LineNetwork
    context_model: LanguageContext
    corrections: Corrections
    weights: FusionWeights = field(default_factory=FusionWeights)

    def read_record(self, record: Record, options: Options = DEFAULTS) -> list[Reading]:
        """Return a reading for each character and space of a grid or a free line."""
        return self._read_together([record], options)[0]

    def read_records(
        self, records: Iterable[Record], options: Options = DEFAULTS
    ) -> Iterator[list[Reading]]:
        """As `read_record` for each, and faster: short records go through each stage together."""
        batch: list[Record] = []
        strokes = 0
        for record in records:
            batch.append(record)
            inks = record.cells if isinstance(record, Grid) else [record]
            strokes += 1 + sum(len(ink.strokes) for ink in inks)
            if strokes >= _BATCH:
                yield from self._read_together(batch, options)
                batch, strokes = [], 0
        yield from self._read_together(batch, options)

    def read_line(
        self, line: FreeLine | Sequence[Stroke], options: Options = DEFAULTS
    ) -> list[WrittenCharacter]:
        """Return each character and space of a free line, with its ink and its reading.

        Marks, such as a ring or a caret, and what is struck out belong to no character.
        """
        record = line if isinstance(line, FreeLine) else FreeLine(tuple(line))
        return self._read_lines([record], options)[0]

    def rival_cuts(self, word: FreeLine, options: Options = DEFAULTS) -> list[CutCandidate]:
        """Return the likeliest ways to cut a word's ink into characters, best first."""
        clean = CleanLine.of(word)
        if not clean.ink.strokes or not options.context or options.engine is not Engine.FULL:
            return []
        cuts = self._line_reader(options).read_rivals(clean.ink, options.charset)
        return [
            CutCandidate(self._in_line(clean.restore(line), options), confidence)
            for line, confidence in cuts
        ]

    def read(self, character: Character, options: Options = DEFAULTS) -> Reading:
        """Return the likeliest readings of one cell on its own. Without ink it is a space."""
        return self._read_each([character], options)[0]

    def in_context(self, readings: Sequence[Reading], options: Options = DEFAULTS) -> list[Reading]:
        """Revise what `read` gave for a run of cells. Pass `Reading.certain` for a fixed one."""
        is_alone = sum(reading.text != " " for reading in readings) < 2
        if is_alone or not options.context or options.engine is not Engine.FULL:
            return list(readings)
        return context.weigh_words(
            context.compare_sizes(readings), self.context_model, options.charset
        )

    def word_candidates(
        self, readings: Sequence[Reading], before: str = "", options: Options = DEFAULTS
    ) -> list[WordCandidate]:
        """Return the likeliest words for what `read` gave for one word's cells, best first."""
        if not options.context or options.engine is not Engine.FULL:
            return []
        return context.word_candidates(
            context.compare_sizes(readings), self.context_model, before, options.charset
        )

    def split(self, character: Character, text: str) -> tuple[Part, ...]:
        """Propose where the graphemes of `text` lie in the ink."""
        return tuple(self.strings.align(character, [text])[0].parts)

    def could_be(self, character: Character, text: str) -> bool:
        """Whether the ink may have been meant as `text`, however badly it was written."""
        (prediction,) = self.network.predict([character.strokes])
        (reading,) = self._rank_each([(character, prediction)], DEFAULTS)
        if any(candidate.text == text for candidate in reading.candidates):
            return True
        if text not in INDEX:  # nothing is known of its shape, except that it is no other's
            return reading.unsure
        return bool(self.corrections.corrected(prediction)[INDEX[text]] < _CONCEIVABLE)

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
        strings = self.strings.taught(lessons, disabled)
        taught = replace(
            self, strings=strings, context_model=self.context_model.taught(heeded, words)
        )
        return taught._with_corrections(self.corrections.taught(heeded, self.network))

    def adapted(self, observations: Sequence[Lesson]) -> "Recognizer":
        """Return a recognizer that has observed exactly these readings, oldest first."""
        return self._with_corrections(self.corrections.adapted(observations, self.network))

    def digest(self) -> dict[str, NDArray]:
        """Return what was worked out from the lessons, as plain arrays that a cache can hold."""
        return self.strings.digest() | self.corrections.digest()

    def primed(self, arrays: Mapping[str, NDArray]) -> "Recognizer":
        """Return a recognizer whose `taught` is quick for the lessons of that `digest`."""
        return replace(
            self, strings=self.strings.primed(arrays), corrections=self.corrections.primed(arrays)
        )

    def suggest(self, text: str) -> list[str]:
        """Return endings of the last word, or words that often follow it."""
        return self.context_model.language.suggest(text)

    def is_space(self, before: str, after: str) -> bool:
        """Whether a space more likely than not stands between two texts."""
        return is_space(self.context_model.language, before, after)

    def _with_corrections(self, corrections: Corrections) -> "Recognizer":
        context_model = self.context_model.with_usage(corrections.syllables)
        return replace(self, corrections=corrections, context_model=context_model)

    def _read_together(self, records: Sequence[Record], options: Options) -> list[list[Reading]]:
        cells = [cell for record in records if isinstance(record, Grid) for cell in record.cells]
        alone = iter(self._read_each(cells, options))
        inks = [record for record in records if not isinstance(record, Grid)]
        lines = map(with_formulas_marked, self._read_lines(inks, options))
        return [
            self.in_context([*islice(alone, len(record.cells)), _SPACE], options)[:-1]
            if isinstance(record, Grid)
            else [written.reading for written in next(lines)]
            for record in records
        ]

    def _read_each(self, cells: Sequence[Character], options: Options) -> list[Reading]:
        inked = [cell for cell in cells if cell.strokes]
        readings: Iterator[Reading]
        if options.engine is not Engine.FULL:
            readings = (Reading(tuple(self.strings.read(cell, options))) for cell in inked)
        else:
            cleans = [mend_character(cell.strokes) for cell in inked]
            mended = [
                replace(cell, strokes=tuple(stroke.points for stroke in clean))
                for cell, clean in zip(inked, cleans, strict=True)
            ]
            predictions = self.network.predict([cell.strokes for cell in mended])
            ranked = self._rank_each(zip(mended, predictions, strict=True), options)
            readings = map(restore_cell, ranked, cleans, inked)
        return [next(readings) if cell.strokes else _SPACE for cell in cells]

    def _rank_each(
        self, cells: Iterable[tuple[Character, Prediction]], options: Options
    ) -> Iterator[Reading]:
        """A stage that runs over many cells finds its code and its tables in the cache."""
        remaining = iter(cells)
        while batch := list(islice(remaining, _CELLS)):
            attempts = [self.strings.match(character, options) for character, _ in batch]
            predictions = [prediction for _, prediction in batch]
            corrected = [self.corrections.corrected(each) for each in predictions]
            shortlists = [
                shortlist(costs, options.charset, attempt.place, attempt.character)
                for costs, attempt in zip(corrected, attempts, strict=True)
            ]
            Attempt.match_together(attempts, shortlists)
            rank = partial(self._rank, options)
            yield from list(map(rank, attempts, predictions, corrected, shortlists))

    def _rank(
        self,
        options: Options,
        attempt: Attempt,
        prediction: Prediction,
        corrected: NDArray[np.float32],
        texts: list[str],
    ) -> Reading:
        character, place = attempt.character, attempt.place
        if self.strings.is_taught or prediction.costs[INDEX[texts[0]]] > _SURE:
            own, _ = attempt.search(_STRING_CANDIDATES)
            texts += [guess.text for guess in own if guess.text not in texts]
        aligned = with_late_stroke(
            attempt.weigh(texts),
            character,
            lambda ink: self.strings.match(ink, options).weigh(texts),
        )
        weights = self.weights.adapted(self.corrections.trust)
        judges = self.strings.new_forms, place, self.context_model, weights
        reading = fuse_scores(texts, aligned, prediction, corrected, *judges)
        return reading if place else Reading(reading.candidates, extent_of(character))

    def _read_lines(
        self, records: Sequence[FreeLine], options: Options
    ) -> list[list[WrittenCharacter]]:
        """Overlaid ink has no gaps to cut at, so it takes the networks whatever the engine."""
        inks = list(map(CleanLine.of, records))
        by_network = [
            ink
            for ink, _, _ in inks
            if ink.strokes and (ink.overlaid or options.engine is Engine.FULL)
        ]
        found = self._line_reader(options).read(by_network, options.charset) if by_network else []
        read = dict(zip(by_network, found, strict=True))

        def cut(ink: FreeLine) -> list[WrittenCharacter]:
            return read_by_cutting(ink.strokes, self.strings, self.context_model, options)

        return [
            self._in_line(each.restore(read.get(each.ink) or cut(each.ink)), options)
            if each.ink.strokes
            else []
            for each in inks
        ]

    def _in_line(self, line: list[WrittenCharacter], options: Options) -> list[WrittenCharacter]:
        if not options.context or options.engine is not Engine.FULL:
            return line
        readings = self.in_context([*(written.reading for written in line), _SPACE], options)
        pairs = zip(line, pair_brackets(readings), strict=False)
        return [each._replace(reading=reading) for each, reading in pairs]

    def _line_reader(self, options: Options) -> FreeLineReader:
        find = partial(self.strings.read_new_form, options=options)
        return FreeLineReader(
            self.line_network,
            self.network,
            self.corrections.corrected_segment,
            self.context_model,
            partial(self._rank_each, options=options),
            self.strings.is_taught,
            OwnShapes(self.network, find) if self.strings.new_forms else None,
        )
