"""`heullim learn`: store labelled ink as lessons, or unlabelled notes as habits."""

import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

from app.cli.console import progress_bar, silent_progress, warn
from app.cli.ink_files import InkFiles, add_ink_arguments
from recognizer.errors import FileError

if TYPE_CHECKING:
    from prototypes.profile.store import Profile
    from recognizer.ink.model import Record
    from recognizer.online.reader import Recognizer
    from recognizer.online.results import Lesson

SUMMARY = "learn your hand from labelled ink, or from your notes"

_SHARE_OF_SAVING = 0.2  # of the time, at most


def configure(parser: ArgumentParser) -> None:
    add_ink_arguments(parser)
    parser.add_argument(
        "--adapt",
        action="store_true",
        help="needs no labels: store what is read surely as habits. The ink must be your own, "
        "and may be a .heullim document too",
    )


def run(arguments: Namespace) -> int:
    return _learn_habits(arguments) if arguments.adapt else _learn_lessons(arguments)


def _learn_habits(arguments: Namespace) -> int:
    from app.teaching.notes import observe_file
    from prototypes.profile.digest import personal_recognizer
    from prototypes.profile.store import Profile

    files, profile = InkFiles(arguments.files), Profile(arguments.profile, warn)
    found: list[Lesson] = []
    if not profile.load().habits.enabled:
        cause = "adaptation is off in this profile; turn on Teach > Adapt to my hand"
        raise FileError(arguments.profile, cause)
    for source in files.sources():
        with progress_bar(source.path.name) as report:
            observations, errors = observe_file(source, arguments.profile, report)
        for error in errors:
            files.fail(error)
        if observations:
            warn(f"{source.path}: sure syllables: {len(observations):,}")
            found += observations
    if found:
        contents = profile.change(lambda contents: contents.with_observations(found))
        warn(f"syllables kept as habits: {contents.habits.count_kept(found):,}")
        personal_recognizer(arguments.profile, contents)  # so that the next reading starts at once
    return files.status


def _learn_lessons(arguments: Namespace) -> int:
    from prototypes.profile.digest import personal_recognizer
    from prototypes.profile.store import Profile

    files, store = InkFiles(arguments.files), _BatchedStore(Profile(arguments.profile, warn))
    for name, records in files:
        if lessons := list(_lessons(name, records, _shipped_recognizer)):
            store.add(name, lessons)
        else:
            cause = "it has no record with a label that fits its ink; --adapt needs no labels"
            files.fail(FileError(name, cause))
    store.flush()
    if store.changed:  # work the lessons out now, so that the next reading starts at once
        personal_recognizer(arguments.profile, store.contents)
    return files.status


class _BatchedStore:
    """Saves the lessons of several files at once, and only then reports them as learnt.

    A save writes the whole profile, so one for each file would take quadratic time.
    """

    def __init__(self, profile: "Profile") -> None:
        self.contents, self.changed = profile.load(), False
        self._profile = profile
        self._waiting: list[tuple[str, list[Lesson]]] = []
        self._due = time.monotonic()

    def add(self, name: str, lessons: list["Lesson"]) -> None:
        self._waiting.append((name, lessons))
        if time.monotonic() >= self._due:
            self.flush()

    def flush(self) -> None:
        if not self._waiting:
            return
        start, seen = time.monotonic(), {lesson.id for lesson in self.contents.lessons}
        self.contents = self._profile.add(each for _, lessons in self._waiting for each in lessons)
        self._due = start + (time.monotonic() - start) / _SHARE_OF_SAVING
        for name, lessons in self._waiting:
            new = {lesson.id for lesson in lessons} - seen
            seen |= new
            self.changed |= bool(new)
            old = len(lessons) - len(new)
            known = f" ({old:,} known already)" if old else ""
            warn(f"{name}: learnt {len(new):,} character{'s' * (len(new) != 1)}{known}")
        self._waiting.clear()


def _lessons(
    name: str, records: Sequence["Record"], recognizer: Callable[[], "Recognizer"]
) -> Iterator["Lesson"]:
    from recognizer.formats.checks import LEFT_OUT
    from recognizer.online.adaptation.forced_alignment import Mismatch, lessons_in

    labelled = [(number, record) for number, record in enumerate(records, 1) if record.label]
    if labelled and (unlabelled := len(records) - len(labelled) - records.count(LEFT_OUT)):
        warn(f"{name}: no label on {unlabelled:,} of {len(records):,} records")
    for number, record in silent_progress(labelled, "record"):
        try:
            yield from lessons_in(record, recognizer)
        except Mismatch as error:
            warn(f"{name}: record {number} is left out: {error}")


@cache
def _shipped_recognizer() -> "Recognizer":
    """Without lessons, so that a line is cut in the same places however often it is learnt."""
    from prototypes.pen import load_recognizer

    return load_recognizer()
