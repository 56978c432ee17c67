"""Reading a PDF as lines of ink, one page at a time."""

from collections.abc import Callable, Iterable, Iterator

from recognizer.errors import ErrorKind, FileError
from recognizer.ink.formats.pdf.strokes import PageInk, page_ink
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.model import Record
from recognizer.pdf.file import PdfFile


def ink_of_page(pdf: PdfFile, number: int) -> PageInk:
    with pdf.page(number) as page:
        return page_ink(page)


def written_pages(
    pdf: PdfFile,
    on_error: Callable[[FileError], object] | None = None,
    numbers: Iterable[int] | None = None,
) -> Iterator[list[Record]]:
    """Yield the lines of each page that has any. A file with none at all is an error.

    With `on_error`, a page that cannot be read is reported there, and the rest still come.
    """
    is_blank = True
    for number in range(1, len(pdf) + 1) if numbers is None else numbers:
        try:
            lines: list[Record] = [*cut_into_lines(ink_of_page(pdf, number).strokes)]
        except FileError as error:
            if on_error is None:
                raise
            is_blank = False
            on_error(error)
        else:
            if lines:
                is_blank = False
                yield lines
    if is_blank:
        cause = "the PDF holds no pen strokes; `heullim scan` reads print and pictures"
        raise FileError(pdf.path, cause, ErrorKind.NO_STROKES)
