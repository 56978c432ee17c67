"""The migration of a `.heullim-scans` recovery copy, which holds corrected scans, to a document."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

import numpy as np
from msgspec import Struct

from app.documents import stored_imports
from app.documents.imports import page_of, to_read_again
from app.documents.model import Document, Import, Page, PageReading
from app.documents.storage import MAX_BYTES, Stored, decode
from app.documents.stored_imports import Angle, Corners, Count, Resolution, Side, StoredCell
from recognizer.errors import FileError
from recognizer.files import read_limited
from recognizer.formats.checks import Malformed
from recognizer.scan.results import Box
from recognizer.scan.transcript import CANDIDATES, Edit
from recognizer.sheet import Source

SUFFIX = ".heullim-scans"


class _Transcript(Struct):
    read: str
    text: str
    boxes: bytes
    guesses: bytes
    confidences: bytes
    confirmed: set[Count]
    wraps: list[tuple[Count, str]]
    by_hand: list[tuple[Count, Count]] = []
    tables: list[list[StoredCell]] = []


class _Page(Struct):
    source: Count
    number: Side
    size: tuple[Side, Side] = (1, 1)
    dpi: Resolution = 300.0
    turned: Angle = 0.0
    thumbnail: bytes = b""
    transcript: _Transcript | None = None
    region: Corners | None = None
    excerpt: _Transcript | None = None


class _Source(Struct):
    path: str
    content: bytes = b""


class _Copy(Struct):
    kind: stored_imports.Kind
    engine: stored_imports.Engine
    sources: list[_Source]
    pages: list[_Page]


def load(path: Path) -> Stored:
    try:
        copy = decode(read_limited(path, MAX_BYTES), "heullim-scans", 1, _Copy)
        sources, counts = [*map(_source, copy.sources)], Counter(p.source for p in copy.pages)
        pages = (
            _page(p, Import(sources[p.source], p.number, counts[p.source], copy.kind, copy.engine))
            for p in copy.pages
        )
        return Stored(Document(tuple(pages) or (Page(),)))
    except (ValueError, IndexError) as error:
        refusal = error if isinstance(error, Malformed) else Malformed("it is damaged")
        raise FileError(path, str(refusal), refusal.kind) from error


def _source(stored: _Source) -> Source:
    """The corrections come back even if their file has gone."""
    with suppress(FileError):
        if not stored.content and Path(stored.path).is_file():
            return Source(Path(stored.path), read_limited(stored.path, MAX_BYTES))
    return Source(Path(stored.path), stored.content)


def _page(stored: _Page, imported: Import) -> Page:
    page = Page((), replace(imported, turned=stored.turned))
    if stored.transcript:
        page = _corrected(page, stored, stored.transcript)
    if stored.region and stored.excerpt:
        page = _corrected(to_read_again(page, region=Box(*stored.region)), stored, stored.excerpt)
    return page


def _corrected(page: Page, stored: _Page, old: _Transcript) -> Page:
    assert page.imported
    rows = len(old.read) + 1
    by_hand = np.zeros(rows, bool)
    for start, stop in old.by_hand:
        by_hand[start:stop] = True
    transcript = stored_imports.checked_transcript(
        old.read,
        np.frombuffer(old.boxes, "<i4").reshape(rows, 4),
        np.frombuffer(old.guesses, "<u4").reshape(rows, CANDIDATES),
        np.frombuffer(old.confidences, "<f4").reshape(rows, CANDIDATES),
        by_hand,
    )
    tables, wraps = stored_imports.tables(old.tables), dict(old.wraps)
    reading = PageReading(transcript, stored.size, stored.dpi, stored.thumbnail, tables, wraps)
    return page_of(replace(page.imported, reading=reading), _edits(old))


def _edits(old: _Transcript) -> Iterator[Edit]:
    for change, a, b, c, d in SequenceMatcher(None, old.read, old.text, False).get_opcodes():
        if change != "equal":
            yield Edit(a, b, old.text[c:d])
        else:
            yield from (Edit(n, n + 1, old.read[n]) for n in range(a, b) if n in old.confirmed)
