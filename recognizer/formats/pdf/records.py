"""Reading a PDF as lines of ink, one page at a time."""

from collections.abc import Callable, Iterable, Iterator

from recognizer.errors import ErrorKind, FileError, InputError
from recognizer.formats.checks import check_lines
from recognizer.formats.pdf.strokes import PageInk, page_ink
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.model import Record
from recognizer.pdf.file import PdfFile, count_paths


def ink_of_page(pdf: PdfFile, number: int) -> PageInk:
    with pdf.page(number) as page:
        count_paths(page.leaf)
        return page_ink(page)


def _lines(pdf: PdfFile, number: int, ink: PageInk) -> list[Record]:
    try:
        lines: list[Record] = [*cut_into_lines(ink.strokes)]
        check_lines(lines)
    except InputError as error:
        raise FileError(pdf.path, f"page {number}: {error}", error.kind) from error
    return lines


def written_pages(
    pdf: PdfFile,
    on_error: Callable[[FileError], object] | None = None,
    numbers: Iterable[int] | None = None,
) -> Iterator[list[Record]]:
    """Yield the lines of each page that has any. A file with none at all is an error.

    With `on_error`, a page that cannot be read is reported there, and the rest still come.
    So are the pages that have a picture and no lines.
    """
    is_blank, pictured = True, []
    for number in range(1, len(pdf) + 1) if numbers is None else numbers:
        try:
            ink = ink_of_page(pdf, number)
            lines = _lines(pdf, number, ink)
        except FileError as error:
            if on_error is None:
                raise
            is_blank = False
            on_error(error)
        else:
            if lines:
                is_blank = False
                yield lines
            elif ink.has_picture:
                pictured.append(number)
    if is_blank:
        cause = "the PDF holds no pen strokes; `heullim scan` reads print and pictures"
        raise FileError(pdf.path, cause, ErrorKind.NO_STROKES)
    if pictured and on_error:
        pages = f"page{'s' * (len(pictured) > 1)} {', '.join(map(str, pictured))}"
        cause = f"{pages}: a picture, with no pen strokes; `heullim scan` reads it"
        on_error(FileError(pdf.path, cause, ErrorKind.NO_STROKES))
