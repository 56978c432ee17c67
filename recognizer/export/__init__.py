"""Writing read pages out. Every format takes one page at a time."""

from collections.abc import Callable, Container, Iterable
from typing import BinaryIO, NamedTuple

from recognizer.errors import ErrorKind
from recognizer.export.alto import write_alto
from recognizer.export.csv import write_csv
from recognizer.export.hocr import write_hocr
from recognizer.export.ink import has_ink, write_inkml, write_jsonl
from recognizer.export.json import write_json
from recognizer.export.markdown import has_crops, write_markdown
from recognizer.export.pages import NamedPage
from recognizer.export.png import write_png
from recognizer.export.tables import write_tables
from recognizer.export.text import write_text
from recognizer.scan.results import Page
from recognizer.sheet import Source


class Content(NamedTuple):
    """What an export is empty without."""

    name: str
    lack: ErrorKind
    is_on: Callable[[NamedPage], bool]


TEXT = Content("text", ErrorKind.NO_TEXT, lambda named: bool(named.page.blocks))
NOTES = TEXT._replace(is_on=lambda named: TEXT.is_on(named) or has_crops(named.page))
TABLES = Content("table", ErrorKind.NO_TABLES, lambda named: bool(named.page.tables))
INK = Content("pen stroke", ErrorKind.NO_INK, has_ink)
PAGES = Content("page", ErrorKind.NO_TEXT, lambda _: True)


class ExportFormat(NamedTuple):
    suffix: str
    write: Callable[[Iterable[NamedPage], BinaryIO], None]
    content: Content = TEXT

    def needs_sheet(self, page: Page | None = None) -> bool:
        """The others need only what was read from a page, and its size."""
        is_cropped = self.content is NOTES and page is not None and has_crops(page)
        return is_cropped or self.content in (INK, PAGES)


def write_pdf(pages: Iterable[NamedPage], file: BinaryIO, whole: Container[Source] = ()) -> None:
    from recognizer.export.pdf.originals import write_searchable  # which is slow to import

    write_searchable(pages, file, whole)


EXPORT_FORMATS = {
    "text": ExportFormat(".txt", write_text),
    "markdown": ExportFormat(".md", write_markdown, NOTES),
    "json": ExportFormat(".json", write_json),
    "hocr": ExportFormat(".hocr", write_hocr),
    "alto": ExportFormat(".xml", write_alto),
    "pdf": ExportFormat(".pdf", write_pdf, PAGES),
    "png": ExportFormat(".png", write_png, PAGES),
    "tables": ExportFormat(".csv", write_tables, TABLES),
    "csv": ExportFormat(".csv", write_csv),
    "inkml": ExportFormat(".inkml", write_inkml, INK),
    "jsonl": ExportFormat(".jsonl", write_jsonl, INK),
}
