"""Having a classic engine read one line again, and show its steps. It runs in a child."""

from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, NamedTuple

from app.documents.importing import load_reader, load_sheet
from app.documents.model import Import
from recognizer.scan.results import Box, Gray, Line, LineReader, Word


class Traced(NamedTuple):
    """A line as the engine saw it, what it read, and how."""

    image: Gray
    words: tuple[Word, ...]
    trace: Any


def trace_line(
    page: Import, kind: str, profile: Path, revision: int, box: Box, text: str
) -> Traced | None:
    """Read round `box`, and give the workings for the line that comes closest to `text`."""
    reader = load_reader(kind, "classic", profile, revision)
    recorder, margin = _Recorder(reader.lines), box.height // 3
    around = Box(box.left - margin, box.top - margin, box.right + margin, box.bottom + margin)
    replace(reader, lines=recorder).read_region(load_sheet(page, False), around, page.turned)
    if not recorder.seen:
        return None
    image, words = max(
        recorder.seen, key=lambda seen: SequenceMatcher(None, Line(seen[1]).text, text).ratio()
    )
    return Traced(image, words, reader.lines.trace(image))  # type: ignore[attr-defined]


class _Recorder:
    def __init__(self, reader: LineReader) -> None:
        self._reader = reader
        self.seen: list[tuple[Gray, tuple[Word, ...]]] = []

    def read(self, line: Gray) -> tuple[Word, ...]:
        if words := self._reader.read(line):
            self.seen.append((line, words))
        return words
