"""From a user's lessons to personal prototypes."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import Role, is_syllable
from recognizer.online.results import Lesson, Part
from recognizer.online.strings.attempt import Attempt
from recognizer.online.strings.knowledge.bank import Prototype
from recognizer.online.strings.knowledge.columns import from_columns, to_columns
from recognizer.online.strings.knowledge.condensing import (
    EXACT_SLOPES,
    SAMPLE_HANDICAP,
    SAMPLE_SLOPES,
    GraphemeSample,
    cover,
    marked_sample,
    nearest_span,
    span_sample,
    squared_distances,
)
from recognizer.online.strings.knowledge.embedding import stretched
from recognizer.online.strings.knowledge.placing import in_each_place
from recognizer.online.strings.lattice import Knowledge

OTHER_ROLE = 1.5  # the handicap of a consonant taught as an initial and used as a final, or back
DOUBT = 6.0  # a part that is read as another grapheme by this much is in doubt...
FAMILIAR = 9.0  # ...unless it costs more than this as any grapheme, which makes it a new form
FAMILIAR_WHOLE = 30.0  # likewise for a lone character, with all that its reading costs
UNHEARD_OF = 13.0  # as its own grapheme, only one real part in ten costs more than this
LATELY = 3  # the examples of a grapheme that show the user's present habit
WITNESS = 7.0  # the cost within which a second lesson shows the same form
MOST_KEPT = 24  # for each grapheme and role; this bounds the time, however many lessons there are
MOST_WEIGHED = 300  # the latest of a grapheme's examples, among which those are chosen
OWN_SCALE = 0.8  # on the classic engine's edit cost: one form of the user's among hundreds shipped
EXACT_SCALE = 1.5  # likewise, for an example that is to claim only ink very like it

_OTHER = {Role.INITIAL: Role.FINAL, Role.FINAL: Role.INITIAL}


@dataclass(frozen=True, eq=False)
class Example:
    """A part of a lesson, as a prototype for one role."""

    prototype: Prototype
    known: float
    """What its outline costs as its own grapheme, against the shipped prototypes."""
    doubtful: bool = False
    """It plainly looks like something else, so the lesson may be a slip."""
    borrowed: bool = False
    """It was written in another role or place."""


@dataclass(frozen=True)
class Selection:
    """The personal prototypes that take part, with the examples from which each set was chosen."""

    groups: Mapping[tuple[Role, str], tuple[list[Example], list[Prototype]]] = field(
        default_factory=dict
    )

    def updated(self, examples: Iterable[Example], disabled: Collection[str]) -> "Selection":
        """Choose among these examples, oldest first, for the graphemes whose examples changed."""
        grouped = defaultdict(list)
        for example in examples:
            prototype = example.prototype
            if prototype.id not in disabled:
                grouped[prototype.role, prototype.grapheme].append(example)
        groups = {}
        for key, group in grouped.items():
            before = self.groups.get(key)
            groups[key] = before if before and before[0] == group else (group, _choose(group))
        return Selection(groups)

    def prototypes(self, role: Role) -> list[Prototype]:
        return [p for key, (_, kept) in self.groups.items() if key[0] is role for p in kept]


def examples_of(lesson: Lesson, attempt: Attempt) -> list[Example]:
    """Return what a lesson teaches. `attempt` is its ink against the shipped prototypes."""
    parts = [part for part in lesson.parts if part.spans]
    if lesson.text and not parts:
        parts = [part for part in attempt.align([lesson.text])[0].parts if part.prototype]
    examples = []
    for part in parts:
        if (
            part.role is not Role.WHOLE
            and part.grapheme in attempt.knowledge.banks[part.role].index
        ):
            examples += _part_examples(f"{lesson.id}:{part.role}", part, attempt)
    # Parts that are in doubt, or that no search could cut out, still teach their own character.
    is_sound = examples and not any(example.doubtful for example in examples)
    text = lesson.text or next((part.grapheme for part in parts if part.role is Role.WHOLE), "")
    if text and not (is_sound and all(len(part.spans) == 1 for part in parts)):
        examples.append(_whole_example(f"{lesson.id}:{Role.WHOLE}", text, attempt))
    return examples


def new_forms_among(
    by_lesson: Mapping[str, Sequence[Example]], marked: Collection[str]
) -> frozenset[str]:
    """Return the ids of the examples that show a form of the user's own.

    One odd example among ordinary ones is more likely a bad split, unless the user `marked` it.
    """
    groups = defaultdict(list)
    for lesson, examples in by_lesson.items():
        once = {(each.prototype.role, each.prototype.grapheme): each for each in examples}
        for key, example in once.items():
            groups[key].append((lesson, example))
    new: set[str] = set()
    for group in groups.values():
        is_habit = fmean(example.known > UNHEARD_OF for _, example in group[-LATELY:]) > 0.5
        new.update(
            example.prototype.id
            for lesson, example in group
            if example.known > UNHEARD_OF and (is_habit or lesson in marked)
        )
    return frozenset(new)


def for_edit_paths(prototype: Prototype) -> Prototype:
    """Return a personal prototype as the classic engine weighs it."""
    if prototype.slopes == EXACT_SLOPES:
        return replace(prototype, scale=EXACT_SCALE)
    return (
        replace(prototype, scale=OWN_SCALE) if prototype.handicap <= SAMPLE_HANDICAP else prototype
    )


def digest_of(by_lesson: Mapping[str, Sequence[Example]]) -> dict[str, NDArray]:
    """Return the examples of each lesson as plain arrays, for `examples_in`."""
    examples = [example for own in by_lesson.values() for example in own]
    return to_columns([example.prototype for example in examples]) | {
        "lessons": np.array(list(by_lesson), str),
        "counts": np.array([len(own) for own in by_lesson.values()], np.int64),
        "known": np.array([example.known for example in examples]),
        "flags": np.array([(example.doubtful, example.borrowed) for example in examples], bool),
    }


def examples_in(digest: Mapping[str, NDArray]) -> dict[str, list[Example]]:
    rows = zip(
        from_columns(digest), digest["known"].tolist(), digest["flags"].tolist(), strict=True
    )
    examples = (Example(prototype, known, *flags) for prototype, known, flags in rows)
    counts = zip(digest["lessons"].tolist(), digest["counts"].tolist(), strict=True)
    return {lesson: list(islice(examples, count)) for lesson, count in counts}


def _part_examples(name: str, part: Part, attempt: Attempt) -> list[Example]:
    first, last = nearest_span(attempt.coding, attempt.cuts, part)
    sample = (
        span_sample(attempt.coding, attempt.cuts, first, last)
        if len(part.spans) == 1 and first < last
        else marked_sample(attempt.coding, part)
    )
    if sample is None:
        return []
    prototype, own, least = _weighed(name, part.role, part.grapheme, sample, attempt.knowledge)
    doubtful = least < FAMILIAR and own > least + DOUBT
    examples = [Example(prototype, own, doubtful)]
    other, knowledge = _OTHER.get(part.role), attempt.knowledge
    others = [other] if other and part.grapheme in knowledge.banks[other].index else []
    if other and own > UNHEARD_OF and not doubtful:  # no shipped form stands in for it elsewhere
        for role in part.role, *others:
            for moved in in_each_place(sample, role, part.grapheme, knowledge.layouts):
                prototype, *_ = _weighed(name, role, part.grapheme, moved, knowledge)
                examples.append(Example(prototype, own, borrowed=True))
        return examples
    for role in others:
        prototype, own, _ = _weighed(name, role, part.grapheme, sample, knowledge)
        prototype = replace(prototype, handicap=prototype.handicap + OTHER_ROLE)
        examples.append(Example(prototype, own, doubtful, borrowed=True))
    return examples


def _whole_example(name: str, text: str, attempt: Attempt) -> Example:
    sample = span_sample(attempt.coding, attempt.cuts, 0, attempt.cuts.last)
    prototype, own, _ = _weighed(name, Role.WHOLE, text, sample, attempt.knowledge)
    if is_syllable(text):
        return Example(replace(prototype, slopes=EXACT_SLOPES), own)
    return Example(prototype, own, doubtful=attempt.is_plainly_not(text, FAMILIAR_WHOLE, DOUBT))


def _weighed(
    name: str, role: Role, grapheme: str, sample: GraphemeSample, shipped: Knowledge
) -> tuple[Prototype, float, float]:
    """Return a sample as a prototype, its cost as its own grapheme, and its least cost as any."""
    assert shipped.embedding, "lessons are weighed once, for every engine"
    (vector,) = shipped.embedding(sample.outline[None])
    own, least = shipped.banks[role].outline_costs(vector, grapheme)
    ink = sample.vertices, sample.symbols
    prototype = Prototype(
        name, role, grapheme, *ink, vector, handicap=SAMPLE_HANDICAP, slopes=SAMPLE_SLOPES
    )
    return prototype, min(own, 4 * FAMILIAR), least


def _choose(group: Sequence[Example]) -> list[Prototype]:
    group = group[-MOST_WEIGHED:]
    vectors = np.array([example.prototype.vector for example in group]) * stretched(SAMPLE_SLOPES)
    distances = squared_distances(vectors, vectors)
    witnessed = np.count_nonzero(distances < WITNESS, axis=1) > 1
    prototypes, rows = [], []
    for row, example in enumerate(group):
        prototype = example.prototype
        if example.doubtful and not witnessed[row]:
            if prototype.role is not Role.WHOLE:
                continue
            prototype = replace(prototype, slopes=EXACT_SLOPES)
        prototypes.append(prototype)
        rows.append(row)
    if len(prototypes) <= MOST_KEPT:
        return prototypes
    handicaps = np.array([[prototype.handicap] for prototype in prototypes], np.float32)
    costs = distances[np.ix_(rows, rows)] + handicaps
    known = np.array([group[row].known for row in rows], np.float32)
    # The latest is always kept: whoever has just taught something expects to see it work.
    chosen = cover(costs, np.minimum(known, costs[-1]), MOST_KEPT - 1)
    return [prototypes[-1], *(prototypes[choice] for choice in chosen)]
