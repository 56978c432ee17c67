"""All that a profile holds, as an immutable value."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from recognizer.hangul import Role
from recognizer.online.adaptation.self_training import retained
from recognizer.online.results import Lesson

Grapheme = tuple[Role, str]

MOST_WORDS = 2000
_WORD_LENGTHS = range(2, 25)  # one character is no word, and a longer run has lost its spaces


@dataclass(frozen=True)
class Habits:
    """What was learnt without being asked. All of it is oldest first, and the oldest makes room."""

    observations: tuple[Lesson, ...] = ()
    """Sure readings that the user let stand."""
    words: tuple[str, ...] = ()
    """Words that the user has confirmed."""
    enabled: bool = True

    @property
    def in_use(self) -> "Habits":
        return self if self.enabled else Habits(enabled=False)

    def with_observations(self, more: Iterable[Lesson]) -> "Habits":
        return replace(self, observations=retained([*self.observations, *more]))

    def count_kept(self, observations: Iterable[Lesson]) -> int:
        return len({each.id for each in observations} & {each.id for each in self.observations})

    def without_observation(self, name: str) -> "Habits":
        return replace(self, observations=tuple(o for o in self.observations if o.id != name))

    def with_words(self, more: Iterable[str]) -> "Habits":
        fit = (word for word in more if len(word) in _WORD_LENGTHS and word.isprintable())
        latest_first = tuple(dict.fromkeys(reversed([*self.words, *fit])))
        return replace(self, words=latest_first[:MOST_WORDS][::-1])

    def without_word(self, word: str) -> "Habits":
        return replace(self, words=tuple(each for each in self.words if each != word))


@dataclass(frozen=True)
class Contents:
    lessons: tuple[Lesson, ...] = ()
    """Oldest first."""
    disabled: frozenset[str] = frozenset()
    """The ids of prototypes that take no part."""
    uses: Mapping[str, int] = field(default_factory=dict)
    """For each prototype, how often it was in a reading that the user let stand."""
    corrections: Mapping[Grapheme, int] = field(default_factory=dict)
    """For each grapheme, how often it was meant and something else was read."""
    learns_from_use: bool = True
    habits: Habits = Habits()

    @property
    def teaching(self) -> tuple[list[str], frozenset[str]]:
        """Equal for two contents that teach the same."""
        return [lesson.id for lesson in self.lessons], self.disabled

    def with_lessons(self, lessons: Iterable[Lesson]) -> "Contents":
        """Add those that are new, by their id."""
        by_id = {lesson.id: lesson for lesson in self.lessons}
        for lesson in lessons:
            by_id.setdefault(lesson.id, lesson)
        return replace(self, lessons=tuple(by_id.values()))

    def without_lessons(self, ids: Collection[str]) -> "Contents":
        return replace(self, lessons=tuple(each for each in self.lessons if each.id not in ids))

    def with_restored(self, ids: Collection[str], earlier: "Contents") -> "Contents":
        """Put lessons back where they stood in `earlier`."""
        ranks = {lesson.id: rank for rank, lesson in enumerate(earlier.lessons)}
        lessons = self.with_lessons(each for each in earlier.lessons if each.id in ids).lessons
        ordered = sorted(lessons, key=lambda lesson: ranks.get(lesson.id, len(ranks)))
        return replace(self, lessons=tuple(ordered))

    def with_observations(self, more: Iterable[Lesson]) -> "Contents":
        """Nothing is added while adaptation is off."""
        habits = self.habits
        return replace(self, habits=habits.with_observations(more)) if habits.enabled else self

    def without_habits(self) -> "Contents":
        """Forget all that was learnt unasked, which includes the text ahead of each lesson."""
        lessons = tuple(replace(each, before="") if each.before else each for each in self.lessons)
        return replace(self, lessons=lessons, habits=Habits(enabled=self.habits.enabled))

    def with_disabled(self, ids: Collection[str], disabled: bool) -> "Contents":
        changed = self.disabled.union(ids) if disabled else self.disabled.difference(ids)
        return replace(self, disabled=changed)

    def with_uses(self, more: Mapping[str, int]) -> "Contents":
        return replace(self, uses=Counter(self.uses) + Counter(more))

    def with_corrections(self, graphemes: Iterable[Grapheme], step: int = 1) -> "Contents":
        more = Counter(dict.fromkeys(graphemes, step))
        return replace(self, corrections=Counter(self.corrections) + more)
