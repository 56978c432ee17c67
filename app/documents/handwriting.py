"""The handwriting in any file, a document's included, as records."""

from collections.abc import Iterator

from app.documents.formats import ALL_FORMATS
from recognizer.errors import ErrorKind, FileError
from recognizer.formats.base import OnError
from recognizer.formats.table import open_file
from recognizer.ink.model import Record
from recognizer.sheet import Source


def read_handwriting(source: Source, on_error: OnError) -> Iterator[tuple[list[Record], float]]:
    """Yield some records at a time, with the share of the file that is done after them.

    A PDF comes page by page. Pictures among the pages are passed over without a word.
    """
    reached = 0

    def tell(error: FileError) -> None:
        if error.kind is not ErrorKind.NO_STROKES:
            on_error(error)

    def turn_pages(numbers: range) -> Iterator[int]:
        nonlocal reached
        for number in numbers:
            reached = number
            yield number

    with open_file(source, ALL_FORMATS, tell) as file:
        for records in file.records(turn_pages(file.numbers)):
            yield records, reached / len(file) if reached else 1
