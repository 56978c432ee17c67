"""`heullim learn`: store the characters of labelled ink as lessons."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

from app.cli.console import silent_progress, warn
from app.cli.ink_files import InkFiles, add_ink_arguments
from recognizer.errors import FileError

if TYPE_CHECKING:
    from recognizer.ink.model import Record
    from recognizer.online.reader import Recognizer
    from recognizer.online.results import Lesson

SUMMARY = "learn your hand from labelled ink"


def configure(parser: ArgumentParser) -> None:
    add_ink_arguments(parser)


def run(arguments: Namespace) -> int:
    from prototypes.profile.digest import personal_recognizer
    from prototypes.profile.store import Profile

    files, profile = InkFiles(arguments.files), Profile(arguments.profile, warn)
    contents, changed = profile.load(), False
    for name, records in files:
        lessons = list(_lessons(name, records, _shipped_recognizer))
        if not lessons:
            files.fail(FileError(name, "it has no record with a label that fits its ink"))
            continue
        new = {lesson.id for lesson in lessons} - {lesson.id for lesson in contents.lessons}
        contents, changed = profile.add(lessons), changed or bool(new)
        known = f" ({len(lessons) - len(new):,} known already)" if len(new) < len(lessons) else ""
        warn(f"{name}: learnt {len(new):,} character{'s' * (len(new) != 1)}{known}")
    if changed:  # work the lessons out now, so that the next reading starts at once
        personal_recognizer(arguments.profile, contents)
    return files.status


def _lessons(
    name: str, records: Sequence["Record"], recognizer: Callable[[], "Recognizer"]
) -> Iterator["Lesson"]:
    from recognizer.online.adaptation.forced_alignment import Mismatch, lessons_in

    labelled = [(number, record) for number, record in enumerate(records, 1) if record.label]
    if 0 < len(labelled) < len(records):
        warn(f"{name}: no label on {len(records) - len(labelled):,} of {len(records):,} records")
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
