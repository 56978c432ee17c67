"""The table of formats, with a row for Heullim's own documents."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from app.documents import storage
from app.documents.model import Document
from app.documents.records import records_of
from recognizer.errors import FileError
from recognizer.files import read_limited
from recognizer.formats import table
from recognizer.formats.base import Format, Opening, Pages
from recognizer.ink.model import Record


class _DocumentPages(Pages):
    """Only its ink. A sheet cannot hold what was read and corrected, so `storage` gives that."""

    def __init__(self, opening: Opening) -> None:
        content = read_limited(opening.source.path, storage.MAX_BYTES, opening.file)
        self._opening, self._pages = opening, storage.parse(content).document.pages
        self.count = len(self._pages)

    def records(self, numbers: Iterable[int]) -> Iterator[list[Record]]:
        pages = (self._pages[number - 1] for number in numbers)
        for source, run in groupby(pages, lambda page: page.imported and page.imported.source):
            if not source:
                yield list(records_of(Document(tuple(run))))
                continue
            try:
                with table.open_file(source, on_error=self._opening.on_error) as file:
                    yield from file.records(page.imported.number for page in run if page.imported)
            except FileError as error:
                self._opening.report(f"{error.path}: {error.cause}", error.kind)


DOCUMENT = Format("Heullim", (storage.SUFFIX,), storage.is_document, _DocumentPages)
ALL_FORMATS = (DOCUMENT, *table.FORMATS)
