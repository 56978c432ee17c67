"""The `.heullim` file: JSON that holds the ink, its readings and the user's corrections."""

import base64
import hashlib
import json
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, TypeVar

import numpy as np

from app.documents.ink import Ink, Trace
from app.documents.model import BLANK, CANDIDATES_KEPT, Cell, Document, Gap, Joint, Line, Page
from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE, check_unchanged, read_limited, replacing
from recognizer.ink.formats.checks import MAX_BYTES, MAX_STROKES, Malformed, Tally, check_amount
from recognizer.ink.formats.jsonl import to_line
from recognizer.ink.formats.text import decode_text
from recognizer.online.options import Charset

SUFFIX = ".heullim"
FORMAT, VERSION = "heullim-document", 2
REACH = 10_000  # cells from its origin that ink may lie: some hundred metres of ruled line
POINT = np.dtype("<f4")

Value = TypeVar("Value")
Member = TypeVar("Member", bound=StrEnum)


@dataclass
class Origin:
    """The file that a document belongs to."""

    path: Path
    digest: str | None = None
    """Its SHA-256 when it was last opened or saved here. With None, it may be replaced unseen."""


class Stored(NamedTuple):
    document: Document
    origin: Origin | None
    """In a recovery copy, the file that it was opened from."""
    digest: str


def is_document(path: Path) -> bool:
    """Whether a file says that it is a document, by its name or by how it starts."""
    if path.suffix.lower() == SUFFIX or not path.is_file():
        return path.suffix.lower() == SUFFIX
    try:
        with path.open("rb") as file:
            return FORMAT.encode() in file.read(100)
    except OSError:
        return False


def save(document: Document, path: Path, replaces: str | None = None) -> str:
    """Return the new file's hash. Given the old one's, refuse to replace any other content."""
    with replacing(path) as file:
        digest = _write(document, path, file)
        check_unchanged(path, replaces)  # as late as can be, since a long document takes seconds
    return digest


def save_recovery_copy(document: Document, origin: Origin | None, path: Path) -> None:
    with replacing(path, private=True) as file:
        _write(document, path, file, origin)


def load(path: Path) -> Stored:
    try:
        return parse(read_limited(path, MAX_BYTES))
    except Malformed as error:
        raise FileError(path, str(error), error.kind) from error


def _write(document: Document, path: Path, file: BinaryIO, origin: Origin | None = None) -> str:
    """Return the hash of what was written. A document that `load` would refuse raises."""
    size, digest = 0, hashlib.sha256()
    try:
        for piece in map(str.encode, _pieces(document, origin)):
            size += file.write(piece)
            digest.update(piece)
    except Malformed as error:
        raise FileError(path, str(error), error.kind) from error
    if size > MAX_BYTES:
        cause = f"it is larger than the limit of {MAX_BYTES // MEGABYTE} MB"
        raise FileError(path, cause, ErrorKind.TOO_LARGE)
    return digest.hexdigest()


def parse(content: bytes) -> Stored:
    text = decode_text(content)
    check_amount(text.count("{") + text.count("["), 3 * MAX_STROKES, "cells")
    check_amount(text.count(","), 20 * MAX_STROKES, "values")
    try:
        root = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise Malformed(
            "it is cut short, or not a Heullim document", ErrorKind.NOT_DOCUMENT
        ) from error
    if not isinstance(root, dict) or root.get("format") != FORMAT:
        raise Malformed("it is not a Heullim document", ErrorKind.NOT_DOCUMENT)
    if _get(root, "version", VERSION) > VERSION:
        raise Malformed("it was saved by a newer Heullim", ErrorKind.TOO_NEW)
    tally = Tally()
    pages = tuple(
        Page(tuple(_line(line, tally) for line in _list(page, "lines")))
        for page in _list(root, "pages")
    )
    origin = _get(root, "origin", "")
    # A copy that does not say what its file held gets a hash that no file has.
    known = Origin(Path(origin), _get(root, "origin_sha256", "")) if origin else None
    return Stored(Document(pages or (Page(),)), known, hashlib.sha256(content).hexdigest())


def _pieces(document: Document, origin: Origin | None) -> Iterator[str]:
    """Yield the file a cell at a time, so that saving on a thread never holds up the pen."""
    tally = Tally()
    yield f'{{"format":"{FORMAT}","version":{VERSION},'
    if origin:
        digest = origin.digest or ""
        yield f'"origin":{json.dumps(str(origin.path))},"origin_sha256":{json.dumps(digest)},'
    yield '"pages":['
    for page_number, page in enumerate(document.pages):
        yield "," * bool(page_number) + '\n{"lines":['
        for number, line in enumerate(page.lines):
            head = to_line(_heading(line))
            yield "," * bool(number) + f'\n {head[:-1]},"cells":['
            for index, cell in enumerate(line.cells):
                yield "," * bool(index) + "\n  " + to_line(_fields(cell, tally))
            yield "]}"
        yield "]}"
    yield "]}\n"


def _heading(line: Line) -> dict[str, object]:
    fields: dict[str, object] = {"text": line.text, "ruled": line.ruled, "uncut": line.uncut}
    if line.joint is not Joint.BREAK:
        fields["joint"] = line.joint
    return fields | ({"pinned": True} if line.pinned else {})


def _fields(cell: Cell, tally: Tally) -> dict[str, object]:
    strokes = cell.ink.strokes if cell.ink else ()
    _count(strokes, tally)
    optional = {"fixed": cell.fixed, "gap": cell.gap, "pinned": cell.pinned}
    fields: dict[str, object] = {key: value for key, value in optional.items() if value}
    if cell.ink:
        _check_reach(cell.ink)
        fields |= {
            "candidates": cell.candidates,
            "confidence": cell.confidence,
            "charset": cell.charset,
            "stale": cell.stale,
            "boxed": cell.ink.boxed,
            "strokes": [_encoded(stroke) for stroke in strokes],
        }
    return fields


def _encoded(stroke: Trace) -> str:
    return base64.b64encode(stroke.astype(POINT, copy=False).tobytes()).decode()


def _count(strokes: Sequence[Trace], tally: Tally) -> None:
    """A cell counts as a stroke too, since empty ones also take memory."""
    for points in (0, *map(len, strokes)):
        tally.add(points)


def _check_reach(ink: Ink) -> None:
    if max(map(abs, ink.bounds)) > REACH:
        raise Malformed(
            f"ink lies beyond the limit of {REACH:,} cells from the start of its line",
            ErrorKind.TOO_LARGE,
        )


def _line(fields: object, tally: Tally) -> Line:
    cells = tuple(_cell(cell, tally) for cell in _list(fields, "cells"))
    ruled = _get(fields, "ruled", False)
    uncut = ruled and _get(fields, "uncut", False)
    joint = _member(fields, "joint", Joint) or Joint.BREAK
    return Line(cells, ruled, uncut, joint, _get(fields, "pinned", False))


def _cell(fields: object, tally: Tally) -> Cell:
    fixed = _characters(fields, "fixed")
    if len(fixed) > 1:
        raise Malformed("a cell holds more than one character")
    encoded = _list(fields, "strokes")
    check_amount(len(encoded), MAX_STROKES, "strokes")  # before each has cost an array
    strokes = [_decoded(stroke) for stroke in encoded]
    _count(strokes, tally)
    pinned, gap = _get(fields, "pinned", False), _member(fields, "gap", Gap)
    if not strokes:
        return Cell(fixed=fixed) if fixed else Cell(gap=gap, pinned=pinned) if gap else BLANK
    ink = Ink(strokes, _get(fields, "boxed", True))
    _check_reach(ink)
    candidates = _characters(fields, "candidates")[:CANDIDATES_KEPT]
    return Cell(
        ink,
        candidates,
        _get(fields, "confidence", 1.0),
        fixed,
        _member(fields, "charset", Charset) or Charset.ALL,
        stale=_get(fields, "stale", False) or not (candidates or fixed),
        pinned=pinned,
    )


def _decoded(encoded: Any) -> Trace:
    try:
        stroke = np.frombuffer(base64.b64decode(encoded, validate=True), POINT).reshape(-1, 4)
    except (ValueError, TypeError) as error:
        raise Malformed("a stroke is damaged") from error
    if not (len(stroke) and np.isfinite(stroke).all()):
        raise Malformed("a stroke is empty, or holds NaN or a number out of range")
    return stroke


def _characters(fields: object, key: str) -> str:
    text = unicodedata.normalize("NFC", _get(fields, key, ""))
    if any(unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") for character in text):
        raise Malformed(f'"{key}" holds something that is not a character')
    return text


def _member(fields: object, key: str, kind: type[Member]) -> Member | None:
    name = _get(fields, key, "")
    return kind(name) if name in tuple(kind) else None


def _list(fields: object, key: str) -> list[object]:
    return _get(fields, key, [])


def _get(fields: object, key: str, default: Value) -> Value:
    """Return a field, which must be of the same kind as its default."""
    value: Any = fields.get(key, default) if isinstance(fields, dict) else None
    if isinstance(default, float) and type(value) in (int, float):
        value = float(value) if 0 <= value <= 1.001 else None  # the only fraction is a confidence
    if type(value) is not type(default):
        raise Malformed(f'it is damaged at "{key}"')
    return value
