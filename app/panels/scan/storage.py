"""The recovery copy of open scans: JSON that names their files and holds the corrected pages."""

import base64
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from app.panels.scan.jobs import Place, Reading, Source
from app.panels.scan.open_pages import OpenPage
from app.panels.scan.transcript import Transcript
from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE, read_limited, replacing
from recognizer.formats.checks import MAX_SIDE as LONGEST_SIDE
from recognizer.scan.results import Box, Cell, Table

SUFFIX = ".heullim-scans"
FORMAT, VERSION = "heullim-scans", 1

_MOST_BYTES = 1024 * MEGABYTE  # ten thousand corrected pages of a book
_MOST_CELLS = 100_000  # of one table

Value = TypeVar("Value")


class Stored(NamedTuple):
    pages: list[OpenPage]
    in_view: int
    kind: str
    engine: str


def save(stored: Stored, path: Path) -> None:
    with replacing(path, private=True) as file:
        for piece in _pieces(stored):
            file.write(piece.encode())


def load(path: Path) -> Stored:
    content = read_limited(path, _MOST_BYTES)
    try:
        root = json.loads(content)
        _require(root["format"] == FORMAT)
        if root["version"] > VERSION:
            raise FileError(path, "it was saved by a newer Heullim", ErrorKind.TOO_NEW)
        sources = [_source(fields) for fields in root["sources"]]
        pages = [_page(fields, sources) for fields in root["pages"]]
        _require(0 <= _checked(root["in_view"], int) < len(pages))
        kind, engine = (_checked(root[key], str) for key in ("kind", "engine"))
        return Stored(pages, root["in_view"], kind, engine)
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError) as error:
        raise FileError(path, "it is cut short or damaged", ErrorKind.DAMAGED) from error


def _pieces(stored: Stored) -> Iterator[str]:
    """Yield the file a page at a time, so that saving on a thread never holds up the window."""
    sources = dict.fromkeys(page.place.source for page in stored.pages)
    numbers = {source: number for number, source in enumerate(sources)}
    head = {
        "format": FORMAT,
        "version": VERSION,
        "kind": stored.kind,
        "engine": stored.engine,
        "in_view": stored.in_view,
        "sources": [_source_fields(source) for source in sources],
    }
    yield json.dumps(head)[:-1] + ', "pages": ['
    for index, page in enumerate(stored.pages):
        fields = {"source": numbers[page.place.source], "number": page.place.number}
        yield "," * bool(index) + "\n" + json.dumps(fields | _work_fields(page))
    yield "]}\n"


def _source_fields(source: Source) -> dict[str, object]:
    if source.content is None:
        return {"path": str(source.path.absolute()), "sha256": source.digest}
    return {"path": str(source.path), "content": _encoded(source.content)}


def _work_fields(page: OpenPage) -> dict[str, Any]:
    """A page that the user has not touched is read again instead."""
    if not (page.reading and any(transcript.touched for transcript in page.transcripts)):
        return {}
    reading = page.reading
    fields = {
        "size": reading.size,
        "dpi": float(reading.dpi),
        "turned": float(reading.turned),
        "thumbnail": _encoded(reading.thumbnail),
        "transcript": _transcript_fields(reading.transcript),
    }
    if page.region and page.excerpt:
        fields |= {"region": page.region, "excerpt": _transcript_fields(page.excerpt)}
    return fields


def _transcript_fields(transcript: Transcript) -> dict[str, object]:
    return {
        "text": transcript.text,
        "read": transcript.read,
        "confirmed": sorted(transcript.confirmed),
        "wraps": list(transcript.wraps.items()),
        "by_hand": transcript.by_hand,
        "tables": [
            [[*map(int, (*cell.box, *cell[1:]))] for cell in t.cells] for t in transcript.tables
        ],
        "boxes": _encoded(transcript.boxes.astype("<i4").tobytes()),
        "guesses": _encoded(transcript.guesses.astype("<U1").tobytes()),
        "confidences": _encoded(transcript.confidences.astype("<f4").tobytes()),
    }


def _source(fields: Any) -> Source:
    _require("\0" not in _checked(fields["path"], str))
    content = _decoded(fields["content"]) if "content" in fields else None
    digest = fields.get("sha256")
    return Source(Path(fields["path"]), content, digest and _checked(digest, str))


def _page(fields: Any, sources: list[Source]) -> OpenPage:
    _require(fields["source"] >= 0 and _checked(fields["number"], int) >= 1)
    page = OpenPage(Place(sources[fields["source"]], fields["number"]))
    if "transcript" in fields:
        width, height = map(_pixels, fields["size"])
        dpi, turned = float(fields["dpi"]), float(fields["turned"])
        _require(0 < dpi < np.inf and abs(turned) <= 360)
        transcript, thumbnail = _transcript(fields["transcript"]), _decoded(fields["thumbnail"])
        page.reading = Reading(transcript, (width, height), dpi, turned, thumbnail)
        if "excerpt" in fields:
            page.region = Box(*map(_pixels, fields["region"]))
            page.excerpt = _transcript(fields["excerpt"])
    return page


def _transcript(fields: Any) -> Transcript:
    read, text = (_checked(fields[key], str) for key in ("read", "text"))
    boxes, codes, confidences = (
        _rows(fields[key], form, len(read) + 1)
        for key, form in (("boxes", "<i4"), ("guesses", "<u4"), ("confidences", "<f4"))
    )
    _require(boxes.shape[1] == 4 and codes.shape == confidences.shape)
    _require(codes.max() <= sys.maxunicode and np.isfinite(confidences).all())
    confirmed = frozenset(_checked(row, int) for row in fields["confirmed"])
    wraps = {_checked(row, int): _checked(joint, str) for row, joint in fields["wraps"]}
    by_hand = tuple((_checked(a, int), _checked(b, int)) for a, b in fields.get("by_hand", ()))
    tables = tuple(Table(tuple(map(_cell, cells))) for cells in fields.get("tables", ()) if cells)
    guesses = codes.view("<U1")
    return Transcript(read, boxes, guesses, confidences, text, confirmed, wraps, by_hand, tables)


def _cell(numbers: Any) -> Cell:
    left, top, right, bottom, row, column, rows, columns = (_checked(n, int) for n in numbers)
    _require(min(row, column) >= 0 and min(rows, columns) >= 1)
    _require((row + rows) * (column + columns) <= _MOST_CELLS)
    return Cell(Box(left, top, right, bottom), row, column, rows, columns)


def _rows(encoded: Any, form: str, count: int) -> NDArray[Any]:
    return np.frombuffer(_decoded(encoded), form).reshape(count, -1)


def _pixels(value: object) -> int:
    pixels = _checked(value, int)
    _require(0 <= pixels <= 2 * LONGEST_SIDE)  # turning a page makes it larger
    return pixels


def _encoded(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _decoded(encoded: Any) -> bytes:
    return base64.b64decode(encoded, validate=True)


def _checked(value: object, kind: type[Value]) -> Value:
    if not isinstance(value, kind):
        raise TypeError
    return value


def _require(condition: object) -> None:
    if not condition:
        raise ValueError
