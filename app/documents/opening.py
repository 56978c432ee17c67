"""Making one document of any files."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from app.documents import storage
from app.documents.backgrounds import copy_into, with_copies
from app.documents.model import Document, Import, Page
from app.documents.records import document_of
from app.documents.storage import Origin
from app.tasks.process import Job, WorkerProcess
from recognizer.errors import ErrorKind, FileError
from recognizer.formats.table import open_file
from recognizer.sheet import Source


class Opened(NamedTuple):
    document: Document
    origin: Origin | None = None
    """The file, if Save may write back to it."""
    errors: Sequence[FileError] = ()
    """Of the files and the parts that were left out."""


def open_files(sources: Sequence[Source], folder: Path) -> Opened:
    """Return the pages of all that can be read, or else raise. `folder` gets the backgrounds."""
    opened: list[Opened] = []
    errors: list[FileError] = []
    decoder = WorkerProcess()  # a file that crashes its decoder must not take the window along
    try:
        for source in sources:
            try:
                if is_document(source):
                    opened.append(_open_document(source, folder))
                else:
                    opened.append(decoder.call(Job(partial(_import, source, folder), source.path)))
                errors += opened[-1].errors
            except FileError as error:
                errors.append(error)
    finally:
        decoder.stop()
    if not opened:
        raise errors[0]
    document = Document(tuple(page for each in opened for page in each.document.pages))
    return Opened(document, opened[0].origin if len(sources) == 1 else None, errors)


def is_document(source: Source) -> bool:
    """One that is damaged at its start is still known by its name, for the better message."""
    with suppress(OSError):
        if source.content is not None or source.path.is_file():
            with source.open() as file:
                if storage.is_document(file.read(storage.SIGN_WITHIN)):
                    return True
    return source.path.suffix.lower() == storage.SUFFIX


def _open_document(source: Source, folder: Path) -> Opened:
    document, _, digest = storage.load(source)
    return Opened(with_copies(document, folder), Origin(source.path.absolute(), digest))


def _import(source: Source, folder: Path) -> Opened:
    errors: list[FileError] = []
    with open_file(source, on_error=errors.append) as file:
        copy = cache(
            lambda: copy_into(folder, Source(source.path, file.packed() or source.content))
        )
        pages: list[Page] = []
        for number in file.numbers:
            if file.is_placed(number):
                pages.append(Page((), Import(copy(), number, len(file))))
            else:  # its records go on the grid or the rules
                pages += document_of(file.sheet(number).records).pages
    if Document(tuple(pages)).empty:
        raise FileError(source.path, "it holds no handwriting", ErrorKind.EMPTY)
    return Opened(Document(tuple(pages)), None, errors)
