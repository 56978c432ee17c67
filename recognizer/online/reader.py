"""Reading pen ink: the string engine, the network and the language under one ranking."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Character, Grid, Record, Stroke
from recognizer.online import context
from recognizer.online.lines import Guesses, cut_line
from recognizer.online.network import INDEX, Network
from recognizer.online.options import DEFAULTS, Engine, Options
from recognizer.online.personal import Habits
from recognizer.online.pieces import Piece
from recognizer.online.placement import extent_of, misplacement, place_of, shape_trust
from recognizer.online.ranking import Weights, judge, ranked
from recognizer.online.results import Lesson, Part, Reading
from recognizer.online.shortlist import shortlist
from recognizer.online.strings import StringEngine
from recognizer.online.wording import Wording

_SPACE = Reading.certain(" ")
_STRING_CANDIDATES = 3  # those beside the network's; the search slows with every one
_PIECE_CANDIDATES = 6


@dataclass(frozen=True, eq=False)
class Recognizer:
    """Immutable, and safe to share between threads."""

    strings: StringEngine
    network: Network
    wording: Wording
    habits: Habits = field(default_factory=Habits)
    weights: Weights = field(default_factory=Weights)

    def read_record(self, record: Record, options: Options = DEFAULTS) -> list[Reading]:
        """Return a reading for each character and space of a grid or a free line."""
        cells = record.cells if isinstance(record, Grid) else self.cut(record.strokes, options)
        readings = [self.read(cell, options) for cell in cells]
        return self.in_context([*readings, _SPACE], options)[:-1]

    def read(self, character: Character, options: Options = DEFAULTS) -> Reading:
        """Return the likeliest readings of one cell on its own. Without ink it is a space."""
        if not character.strokes:
            return _SPACE
        attempt = self.strings.match(character, options)
        if options.engine is Engine.STRINGS:
            return Reading(tuple(attempt.best()))
        (impression,) = self.network.look([character.strokes])
        own_costs = self.habits.corrections(impression)
        place = place_of(character)
        texts = shortlist(impression.costs + own_costs, options.charset, place, character)
        texts += [c.text for c in attempt.best(_STRING_CANDIDATES) if c.text not in texts]
        candidates = judge(attempt.align(texts), impression, own_costs, place, self.weights)
        return ranked(candidates, None if place else extent_of(character))

    def in_context(self, readings: Sequence[Reading], options: Options = DEFAULTS) -> list[Reading]:
        """Revise what `read` gave for a run of cells. Pass `Reading.certain` for a fixed one."""
        if not options.context or options.engine is Engine.STRINGS:
            return list(readings)
        sized = context.compare_sizes(readings)
        return context.weigh_words(sized, self.wording, self.weights.language)

    def cut(self, strokes: Sequence[Stroke], options: Options = DEFAULTS) -> list[Character]:
        """Return the characters of a free line, with an empty one for each space."""
        return cut_line(strokes, partial(self._guess, options=options), self.wording)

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
            wording=Wording(self.wording.language, heeded),
            habits=self.habits.taught(heeded, self.network),
        )

    def digest(self) -> dict[str, NDArray]:
        """Return what was worked out from the lessons, as plain arrays that a cache can hold."""
        return self.strings.digest() | self.habits.digest()

    def primed(self, arrays: Mapping[str, NDArray]) -> "Recognizer":
        """Return a recognizer whose `taught` is quick for the lessons of that `digest`."""
        return replace(self, strings=self.strings.primed(arrays), habits=Habits.primed(arrays))

    def suggest(self, text: str) -> list[str]:
        """Return endings of the last word, or words that often follow it."""
        return self.wording.language.suggest(text)

    def _guess(self, piece: Piece, options: Options) -> Guesses:
        character = Character(piece.strokes)
        if options.engine is Engine.STRINGS:
            candidates = self.strings.read(character, options, _PIECE_CANDIDATES)
            texts = [candidate.text for candidate in candidates]
            costs = self.weights.strings * np.array([c.scores.strings for c in candidates])
        else:
            (impression,) = self.network.look([piece.strokes])
            every = impression.costs + self.habits.corrections(impression)
            texts = shortlist(every, options.charset, piece.place, character)[:_PIECE_CANDIDATES]
            costs = every[[INDEX[text] for text in texts]]
        misplaced = np.array([misplacement(text, piece.place) for text in texts])
        return texts, shape_trust(piece.place) * costs + misplaced
