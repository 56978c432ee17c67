"""The `.heullim` file: JSON that holds the pages, their backgrounds and the user's corrections."""

import base64
import hashlib
import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, BinaryIO, NamedTuple, TypeVar

import msgspec
from msgspec import Meta, Struct

from app.documents import stored_imports, stored_lines
from app.documents.imports import is_edited, to_read_again
from app.documents.model import Document, Page
from recognizer.errors import ErrorKind, FileError, naming
from recognizer.files import MEGABYTE, check_unchanged, read_limited, replacing
from recognizer.formats.checks import MAX_STROKES, Malformed, Tally, check_amount
from recognizer.sheet import Source

SUFFIX = ".heullim"
FORMAT, VERSION = "heullim-document", 3
MAX_BYTES = 1024 * MEGABYTE
SIGN_WITHIN = 100  # bytes from its start
_CHUNK = 3 * MEGABYTE  # a multiple of three, so that the pieces of Base64 join up

Schema = TypeVar("Schema")


@dataclass
class Origin:
    """The file that a document belongs to."""

    path: Path
    digest: str | None = None
    """Its SHA-256 when it was last opened or saved here. With None, it may be replaced unseen."""


class Stored(NamedTuple):
    document: Document
    origin: Origin | None = None
    """In a recovery copy, the file that it was opened from."""
    digest: str | None = None


class _Background(Struct):
    name: Annotated[str, Meta(max_length=4096)]
    pages: Annotated[int, Meta(ge=1)]
    content: bytes = b""
    copy: Annotated[str, Meta(pattern=r"^\w*\Z")] = ""


class _Page(Struct):
    lines: list[stored_lines.StoredLine] = []
    imported: stored_imports.StoredImport | None = None


class _File(Struct):
    pages: list[_Page] = []
    backgrounds: list[_Background] = []
    origin: str = ""
    origin_sha256: str = ""  # a copy that does not say gets a hash that no file has


def is_document(start: bytes) -> bool:
    return f'"{FORMAT}"'.encode() in start[:SIGN_WITHIN]


def save(document: Document, path: Path, replaces: str | None = None) -> str:
    """Return the new file's hash. Given the old one's, refuse to replace any other content."""
    with replacing(path) as file:
        digest = _write(_pieces(document, {}, _embedded), path, file)
        check_unchanged(path, replaces)  # as late as can be, since a long document takes seconds
    return digest


def save_recovery_copy(document: Document, origin: Origin | None, path: Path) -> None:
    """It is written often, so it leaves out the backgrounds that lie beside it.

    Nor does it hold the readings of imported pages that the user has not touched.
    """
    head = {"origin": str(origin.path), "origin_sha256": origin.digest or ""} if origin else {}
    pages = tuple(
        page if not page.imported or is_edited(page) else to_read_again(page)
        for page in document.pages
    )
    with replacing(path, private=True) as file:
        _write(_pieces(Document(pages), head, _named), path, file)


def load(source: Source | Path, copies: Path | None = None) -> Stored:
    """`copies` is the folder of a recovery copy's backgrounds."""
    source = Source(source) if isinstance(source, Path) else source
    try:
        with naming(source.path), source.open() as file:
            return parse(read_limited(source.path, MAX_BYTES, file), copies)
    except Malformed as error:
        raise FileError(source.path, str(error), error.kind) from error


def parse(content: bytes, copies: Path | None = None) -> Stored:
    root, tally = decode(content, FORMAT, VERSION, _File), Tally()
    sources = [
        (
            Source(Path(each.name), copies / each.copy if copies and each.copy else each.content),
            each.pages,
        )
        for each in root.backgrounds
    ]
    stored_imports.check_size(page.imported for page in root.pages)
    pages = tuple(
        stored_imports.page_from(page.imported, sources)
        if page.imported
        else Page(tuple(stored_lines.line_from(line, tally) for line in page.lines))
        for page in root.pages
    )
    origin = Origin(Path(root.origin), root.origin_sha256) if root.origin else None
    return Stored(Document(pages or (Page(),)), origin, hashlib.sha256(content).hexdigest())


def decode(content: bytes, format: str, version: int, schema: type[Schema]) -> Schema:
    """Return what one of our own files holds, checked against its types."""
    check_amount(content.count(b"{") + content.count(b"["), 3 * MAX_STROKES, "cells")
    check_amount(content.count(b","), 20 * MAX_STROKES, "values")
    try:
        # msgspec's own parser refuses the lone surrogates of a file name that is not UTF-8.
        root = json.loads(content)
    except (ValueError, RecursionError) as error:
        cause = "it is cut short, or not a Heullim document"
        raise Malformed(cause, ErrorKind.NOT_DOCUMENT) from error
    if not isinstance(root, dict) or root.get("format") != format:
        raise Malformed("it is not a Heullim document", ErrorKind.NOT_DOCUMENT)
    try:
        if msgspec.convert(root.get("version", version), int) > version:
            raise Malformed("it was saved by a newer Heullim", ErrorKind.TOO_NEW)
        return msgspec.convert(root, schema)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise Malformed(f"it is damaged: {error}") from error


def _write(pieces: Iterator[bytes], path: Path, file: BinaryIO) -> str:
    """Return the hash of what was written. A document that `load` would refuse raises."""
    size, digest = 0, hashlib.sha256()
    try:
        for piece in pieces:
            size += file.write(piece)
            digest.update(piece)
    except Malformed as error:
        raise FileError(path, str(error), error.kind) from error
    if size > MAX_BYTES:
        cause = f"it is larger than the limit of {MAX_BYTES // MEGABYTE:,} MB"
        raise FileError(path, cause, ErrorKind.TOO_LARGE)
    return digest.hexdigest()


def _pieces(
    document: Document, head: dict[str, str], background: Callable[[Source, int], Iterator[bytes]]
) -> Iterator[bytes]:
    """Yield the file a little at a time, so that saving on a thread never holds up the pen."""
    counts = {each.source: each.count for each in document.imports()}
    indices, tally = {source: index for index, source in enumerate(counts)}, Tally()
    yield _opening({"format": FORMAT, "version": VERSION} | head, "pages") + b"["
    for page_number, page in enumerate(document.pages):
        yield b"," * bool(page_number) + b"\n"
        if page.imported:
            fields = stored_imports.fields_of(page, indices.get(page.imported.source))
            yield _json({"text": page.text, "imported": fields})
            continue
        yield b'{"lines":['
        for number, line in enumerate(page.lines):
            yield (
                b"," * bool(number) + b"\n " + _opening(stored_lines.heading(line), "cells") + b"["
            )
            for index, cell in enumerate(line.cells):
                yield b"," * bool(index) + b"\n  " + _json(stored_lines.fields_of(cell, tally))
            yield b"]}"
        yield b"]}"
    for index, (source, count) in enumerate(counts.items()):
        yield b",\n" if index else b'],"backgrounds":[\n'
        yield from background(source, count)
    yield b"]}\n"


def _embedded(source: Source, count: int) -> Iterator[bytes]:
    """Only the file's name goes along: its folder is nobody else's business."""
    yield _opening({"name": source.path.name, "pages": count}, "content") + b'"'
    with source.open() as file:
        while chunk := file.read(_CHUNK):
            yield base64.b64encode(chunk)
    yield b'"}'


def _named(source: Source, count: int) -> Iterator[bytes]:
    if isinstance(source.content, Path):
        yield _json({"name": str(source.path), "pages": count, "copy": source.content.name})
    else:
        yield from _embedded(source, count)


def _opening(fields: Mapping[str, object], last: str) -> bytes:
    """Return an object as far as the value of its last key."""
    return _json(fields)[:-1] + f',"{last}":'.encode()


def _json(value: object) -> bytes:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=msgspec.to_builtins)
    return text.encode(errors="backslashreplace")  # which is how JSON spells a lone surrogate
