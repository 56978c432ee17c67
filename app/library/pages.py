"""What a worker process does for the library: it opens files, and reads their pages."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from app.documents import importing
from app.documents.model import Document
from app.documents.reading import FileReader, ReadingOptions
from app.library.index import NAME, IndexedReading, open_index
from app.library.readings import ReadingOrigin, index_page
from recognizer.errors import ErrorKind, FileError
from recognizer.files import hash_file
from recognizer.ink.model import Trace
from recognizer.scan.results import Page
from recognizer.sheet import Figure, Sheet, Source, TextBox


class Read(NamedTuple):
    fingerprint: str = ""
    reading: IndexedReading | None = None  # unless the index has it
    error: FileError | None = None
    warnings: tuple[FileError, ...] = ()


def survey(path: Path) -> tuple[str, int] | FileError:
    """Return a file's digest and its count of pages. One of no known format is not read through."""
    reader = FileReader(ReadingOptions())
    try:
        written = path.stat().st_mtime_ns
        count, digest = reader.count(Source(path)), hash_file(path)
        if digest and path.stat().st_mtime_ns == written:
            return digest, count
        return FileError(path, "it changed while it was read", ErrorKind.CHANGED)
    except OSError as error:
        return FileError.from_os_error(path, error)
    except Exception as error:  # whatever one file does, the others are still read
        return FileError.from_fault(path, error)
    finally:
        reader.close()


def read(library: Path, edition: str, profile: Path | None, source: Source, number: int) -> Read:
    """A model that cannot be loaded raises."""
    reader = _get_reader(profile)
    try:
        outcome = _read(reader, library, edition, source, number)
    except Exception as error:
        outcome = Read(error=FileError.from_fault(source.path, error))
        if outcome.error and Path(outcome.error.path) != source.path:
            raise
    return outcome._replace(warnings=tuple(reader.take_faults()))


def take_fingerprint(sheet: Sheet) -> str:
    """Return what stays the same as long as a page does, whatever becomes of its file."""
    digest = hashlib.sha256(ascii((sheet.size, sheet.corrections)).encode())
    parts = sheet.background, *sheet.elements
    if not sheet.is_ink or any(isinstance(part, Figure) for part in parts):
        digest.update(np.ascontiguousarray(sheet.image).data)
        return digest.hexdigest()[:32]
    for part in parts:  # which is far quicker than drawing them
        if isinstance(part, Trace):
            digest.update(f"{part.brush.tool.name} {len(part.points)}".encode())
            digest.update(np.rint(part.points[:, :2]).astype("<i8").tobytes())
        elif isinstance(part, TextBox):
            digest.update(ascii((part.text, round(part.left), round(part.top))).encode())
    return digest.hexdigest()[:32]


@cache
def _get_reader(profile: Path | None) -> FileReader:
    return FileReader(ReadingOptions(profile=profile))


def _read(reader: FileReader, library: Path, edition: str, source: Source, number: int) -> Read:
    from recognizer.scan.page import corrections_on

    def is_known(fingerprint: str) -> bool:
        with open_index(library / NAME) as index:
            known = index.get_reading(fingerprint)
        return known is not None and known.edition == edition

    if isinstance(file := reader.open(source), Document):
        return _read_in_document(reader, file, number, edition, is_known)
    if is_known(fingerprint := take_fingerprint(file.sheet(number, layered=False))):
        return Read(fingerprint)
    sheet = file.sheet(number)
    page = reader.reader_for(sheet).recognize(sheet)
    origin = ReadingOrigin(sheet.size, float(page.turned), tuple(corrections_on(page, sheet)))
    return Read(fingerprint, index_page(page, origin, fingerprint, edition))


def _read_in_document(
    reader: FileReader,
    document: Document,
    number: int,
    edition: str,
    is_known: Callable[[str], bool],
) -> Read:
    """A document has its own text and corrections, unless it was saved before a page was read."""
    fingerprint = ""
    if (imported := document.pages[number - 1].imported) and not (imported.reading or imported.ink):
        sheet = take_fingerprint(importing.load_sheet(imported, layered=False))
        how = imported.kind, imported.engine, imported.turned, imported.region, imported.corrections
        if is_known(fingerprint := _hash(sheet, how)):
            return Read(fingerprint)
    page = reader.read_page_of(document, number - 1, "").page
    page = Page(page.image, page.blocks, turned=page.turned)  # without its paper's empty cells
    reading = index_page(
        page, ReadingOrigin(page.image.shape[1::-1], float(page.turned)), "", edition
    )
    fingerprint = fingerprint or _hash(reading)
    return Read(fingerprint, reading._replace(fingerprint=fingerprint))


def _hash(*values: object) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:32]
