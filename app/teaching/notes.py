"""Learning a hand from unlabelled notes, for `learn --adapt` and the window alike. No Qt here."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from app.documents.handwriting import read_handwriting
from recognizer.errors import ErrorKind, FileError
from recognizer.online.adaptation.self_training import observe, retained
from recognizer.online.results import Lesson
from recognizer.sheet import Source

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer


class Observed(NamedTuple):
    observations: tuple[Lesson, ...]
    errors: list[FileError]
    """Of the parts that were left out, or of a file that teaches nothing."""


def observe_file(
    source: Source, profile: Path, report: Callable[[int, int], object] = lambda *_: None
) -> Observed:
    """Return the syllables that are read surely. `report` hears how many hundredths are done."""
    errors: list[FileError] = []
    observations: tuple[Lesson, ...] = ()
    reader, done = cache(partial(_load_reader, profile)), 0.0
    try:
        for records, share in read_handwriting(source, errors.append):
            found = list(observations)
            for number, record in enumerate(records, 1):
                found += observe(reader(), record)
                report(round(100 * (done + (share - done) * number / len(records))), 100)
            observations, done = retained(found), share
    except FileError as error:
        errors.append(error)
    if not observations and not errors:
        cause = "it has no handwritten syllable that is read surely enough to learn from"
        errors.append(FileError(source.path, cause, ErrorKind.NOTHING_SURE))
    return Observed(observations, errors)


def _load_reader(profile: Path) -> "Recognizer":
    """The lessons help. The habits have no say, so the same notes always teach the same."""
    from prototypes.scanning import load_pen_recognizer

    return load_pen_recognizer(profile).adapted(())
