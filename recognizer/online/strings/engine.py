"""The string engine: preprocess > coding > cuts > lattice > search, behind one immutable class."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from numpy.typing import NDArray

from recognizer.hangul import FINALS, INITIALS, MEDIALS, Role
from recognizer.ink.model import Character
from recognizer.online.options import DEFAULTS, Charset, Cursiveness, Engine, Options
from recognizer.online.results import Candidate, Lesson, Scores
from recognizer.online.strings.attempt import NO_MATCH, Attempt
from recognizer.online.strings.knowledge.bank import Bank, Prototype
from recognizer.online.strings.knowledge.embedding import Embedding
from recognizer.online.strings.knowledge.layouts import Layouts
from recognizer.online.strings.lattice import Knowledge
from recognizer.online.strings.personal_prototypes import (
    FAMILIAR_WHOLE,
    Example,
    Selection,
    digest_of,
    examples_in,
    examples_of,
    for_edit_paths,
    new_forms_among,
)
from recognizer.online.strings.trace import CellTrace, trace
from recognizer.online.strings.weights import CLASSIC_WEIGHTS, WEIGHTS, CostWeights

_GRAPHEMES = {Role.INITIAL: INITIALS, Role.MEDIAL: MEDIALS, Role.FINAL: FINALS}


@dataclass(frozen=True, eq=False)
class Shipped:
    """What the engine knows before any lesson."""

    prototypes: Sequence[Prototype]
    embedding: Embedding
    layouts: Layouts


@dataclass(frozen=True, eq=False)
class StringEngine:
    """With `Engine.CLASSIC` in the options it matches by edit paths alone, against prototypes of
    their own; otherwise outlines help. Lessons count either way.

    Safe to share between threads. Its caches only ever gain values that anyone would compute.
    """

    shipped: Shipped
    classic: Callable[[], Sequence[Prototype]]
    """Gives the classic engine's prototypes, which most users never need to have loaded."""
    weights: CostWeights = WEIGHTS
    classic_weights: CostWeights = CLASSIC_WEIGHTS
    new_forms: frozenset[str] = frozenset()
    """The ids of the personal prototypes that resemble no shipped form of their grapheme."""
    _disabled: frozenset[str] = frozenset()
    _examples: Mapping[str, list[Example]] = field(default_factory=dict)
    _selection: Selection = field(default_factory=Selection)
    _shipped_banks: dict[Role, Bank] = field(default_factory=dict)
    _banks: dict[tuple[Cursiveness, bool], dict[Role, Bank]] = field(default_factory=dict)

    def read(
        self, character: Character, options: Options = DEFAULTS, count: int = 10
    ) -> list[Candidate]:
        """Return up to `count` readings, best first. A cell without ink has none."""
        return self.match(character, options).best(count) if character.strokes else []

    def read_new_form(self, character: Character, options: Options = DEFAULTS) -> Candidate | None:
        """Return the best reading, if it fits closely and rests on one of the `new_forms`."""
        (best,) = self.read(character, options, 1)
        is_new = any(part.prototype in self.new_forms for part in best.parts)
        return best if is_new and best.scores.strings < FAMILIAR_WHOLE else None

    def align(
        self, character: Character, texts: Sequence[str], options: Options = DEFAULTS
    ) -> list[Candidate]:
        """Return each text with its cost and its grapheme split, in the order given."""
        if not character.strokes:
            return [Candidate(text, 1 / len(texts), (), Scores(strings=NO_MATCH)) for text in texts]
        # No beam: the text may be meant for a form that is like none of the prototypes.
        return Attempt(character, _unpruned(self._knowledge(options)), options.charset).align(texts)

    def match(self, character: Character, options: Options = DEFAULTS) -> Attempt:
        """Code a character that has ink, for `best` and `align` to share the work."""
        return Attempt(character, self._knowledge(options), options.charset)

    def trace(
        self, character: Character, options: Options = DEFAULTS, also: Sequence[str] = ()
    ) -> CellTrace:
        """Return every stage of reading a character that has ink, and of aligning `also`."""
        return trace(self.match(character, options), also)

    def taught(self, lessons: Sequence[Lesson], disabled: Collection[str] = ()) -> "StringEngine":
        """Return an engine with exactly these lessons, oldest first, and without the `disabled`
        prototypes. Lessons that this one has, by id, are not worked out again."""
        examples = {
            lesson.id: self._examples[lesson.id]
            if lesson.id in self._examples
            else self._examples_of(lesson)
            for lesson in lessons
        }
        disabled = frozenset(disabled)
        selection = self._selection.updated((e for own in examples.values() for e in own), disabled)
        marked = {lesson.id for lesson in lessons if lesson.parts}
        return replace(
            self,
            new_forms=new_forms_among(examples, marked),
            _disabled=disabled,
            _examples=examples,
            _selection=selection,
            _banks={},
        )

    def digest(self) -> dict[str, NDArray]:
        """Return what was worked out from the lessons, as plain arrays that a cache can hold."""
        return digest_of(self._examples)

    def primed(self, arrays: Mapping[str, NDArray]) -> "StringEngine":
        """Return an untaught engine whose `taught` is quick for the lessons of that `digest`."""
        return replace(self.taught(()), _examples=examples_in(arrays))

    @property
    def is_taught(self) -> bool:
        return bool(self._selection.groups)

    @property
    def personal(self) -> list[Prototype]:
        """Every part of every lesson, oldest first, whether it takes part or not."""
        return [e.prototype for own in self._examples.values() for e in own if not e.borrowed]

    @staticmethod
    def is_personal(prototype: str | None) -> bool:
        return prototype is not None and ":" in prototype

    @staticmethod
    def lesson_of(prototype: str) -> str | None:
        """Return the id of the lesson from which a personal prototype was cut."""
        return prototype.rpartition(":")[0] or None

    def banks(self, level: Cursiveness, engine: Engine = Engine.STRINGS) -> Mapping[Role, Bank]:
        """The prototypes that take part at this setting."""
        is_classic = engine is Engine.CLASSIC
        if (level, is_classic) not in self._banks:
            levels = set(list(Cursiveness)[: list(Cursiveness).index(level) + 1])
            prototypes = self.classic() if is_classic else self.shipped.prototypes
            active = [p for p in prototypes if p.level in levels and p.id not in self._disabled]
            personal = [p for role in Role for p in self._selection.prototypes(role)]
            active += map(for_edit_paths, personal) if is_classic else personal
            self._banks[level, is_classic] = self._gathered(active)
        return self._banks[level, is_classic]

    def _knowledge(self, options: Options) -> Knowledge:
        banks = self.banks(options.cursiveness, options.engine)
        if options.engine is Engine.CLASSIC:
            return Knowledge(banks, None, self.shipped.layouts, self.classic_weights)
        return self._with_outlines(banks)

    def _with_outlines(self, banks: Mapping[Role, Bank]) -> Knowledge:
        return Knowledge(banks, self.shipped.embedding, self.shipped.layouts, self.weights)

    def _gathered(self, prototypes: Sequence[Prototype]) -> dict[Role, Bank]:
        banks = {}
        for role in Role:
            members = [prototype for prototype in prototypes if prototype.role is role]
            graphemes = _GRAPHEMES.get(role) or sorted({member.grapheme for member in members})
            banks[role] = Bank(graphemes, members)
        return banks

    def _examples_of(self, lesson: Lesson) -> list[Example]:
        if not lesson.character.strokes:
            return []
        if not self._shipped_banks:
            self._shipped_banks.update(self._gathered(self.shipped.prototypes))
        knowledge = self._with_outlines(self._shipped_banks)
        return examples_of(lesson, Attempt(lesson.character, _unpruned(knowledge), Charset.ALL))


def _unpruned(knowledge: Knowledge) -> Knowledge:
    return knowledge._replace(weights=knowledge.weights._replace(beam=math.inf))
