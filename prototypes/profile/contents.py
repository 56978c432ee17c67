"""All that a profile holds, as an immutable value."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from recognizer.hangul import Role
from recognizer.online.results import Lesson

Grapheme = tuple[Role, str]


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

    def with_disabled(self, ids: Collection[str], disabled: bool) -> "Contents":
        changed = self.disabled.union(ids) if disabled else self.disabled.difference(ids)
        return replace(self, disabled=changed)

    def with_uses(self, more: Mapping[str, int]) -> "Contents":
        return replace(self, uses=Counter(self.uses) + Counter(more))

    def with_corrections(self, graphemes: Iterable[Grapheme], step: int = 1) -> "Contents":
        more = Counter(dict.fromkeys(graphemes, step))
        return replace(self, corrections=Counter(self.corrections) + more)
