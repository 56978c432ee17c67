"""The table of formats, with a row for Heullim's own documents."""

from collections.abc import Iterable, Iterator
from itertools import groupby, tee

from app.documents import storage
from app.documents.free_ink import FreeInk, layers_of
from app.documents.model import Document, Page
from app.documents.records import records_of
from recognizer.errors import FileError
from recognizer.files import read_limited
from recognizer.formats import table
from recognizer.formats.base import Format, Opening, Pages
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.model import Record
from recognizer.sheet import Source


class _DocumentPages(Pages):
    """Only its ink. A sheet cannot hold what was read and corrected, so `storage` gives that."""

    def __init__(self, opening: Opening) -> None:
        content = read_limited(opening.source.path, storage.MAX_BYTES, opening.file)
        self._opening, self._pages = opening, storage.parse(content).document.pages
        self.count = len(self._pages)

    def records(self, numbers: Iterable[int]) -> Iterator[list[Record]]:
        pages = (self._pages[number - 1] for number in numbers)
        for source, run in groupby(pages, _background):
            under, over = tee(run)
            if source:
                try:
                    with table.open_file(source, on_error=self._opening.on_error) as file:
                        yield from file.records(p.imported.number for p in under if p.imported)
                except FileError as error:
                    self._opening.report(f"{error.path}: {error.cause}", error.kind)
            written = tuple(over)
            yield [
                *records_of(Document(tuple(page for page in written if not page.imported))),
                *(line for page in written if page.imported for line in _lines(page.imported.ink)),
            ]


def _background(page: Page) -> Source | None:
    return page.imported.source if page.imported and not page.imported.paper else None


def _lines(ink: FreeInk) -> list[Record]:
    layers = layers_of(ink)
    return [*cut_into_lines(layers.strokes, layers.kinds)]


DOCUMENT = Format("Heullim", (storage.SUFFIX,), storage.is_document, _DocumentPages)
ALL_FORMATS = (DOCUMENT, *table.FORMATS)
