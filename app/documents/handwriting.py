"""The handwriting in any file, a document's included, as records."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from app.documents import storage
from app.documents.model import Document
from app.documents.opening import is_document
from app.documents.records import records_of
from recognizer.errors import ErrorKind, FileError
from recognizer.formats.base import OnError
from recognizer.formats.table import open_file
from recognizer.ink.model import Record
from recognizer.sheet import Source

Batch = tuple[list[Record], float]
"""Some records, and the share of their file that is done after them."""


def read_handwriting(source: Source, on_error: OnError) -> Iterator[Batch]:
    """A PDF comes page by page. Pictures among the pages are passed over without a word."""

    def tell(error: FileError) -> None:
        if error.kind is not ErrorKind.NO_STROKES:
            on_error(error)

    if not is_document(source):
        yield from _read_pages(source, None, tell)
        return
    document = storage.load(source).document
    numbers = defaultdict(list)
    for imported in document.imports():
        numbers[imported.source].append(imported.number)
    own = tuple(page for page in document.pages if not page.imported)
    done, total = len(own), len(document.pages)
    yield list(records_of(Document(own))) if own else [], done / total
    for background, pages in numbers.items():
        try:
            for records, share in _read_pages(background, pages, tell):
                yield records, (done + share * len(pages)) / total
        except FileError as error:
            tell(FileError(source.path, f"{error.path}: {error.cause}", error.kind))
        done += len(pages)


def _read_pages(
    source: Source, numbers: Sequence[int] | None, on_error: OnError
) -> Iterator[Batch]:
    with open_file(source, on_error=on_error) as file:
        numbers, reached = numbers or file.numbers, 0

        def turn_pages() -> Iterator[int]:
            nonlocal reached
            for number in numbers:
                reached += 1
                yield number

        for records in file.records(turn_pages()):
            yield records, reached / len(numbers) if reached else 1
