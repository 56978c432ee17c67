"""Writing read pages out. Every format takes one page at a time, and keeps none."""

from collections.abc import Callable, Iterable
from typing import BinaryIO, NamedTuple

from recognizer.export.alto import write_alto
from recognizer.export.csv import write_csv
from recognizer.export.hocr import write_hocr
from recognizer.export.json import write_json
from recognizer.export.pages import NamedPage
from recognizer.export.pdf.pictures import write_pdf
from recognizer.export.tables import write_tables
from recognizer.export.text import write_text


class Format(NamedTuple):
    suffix: str
    write: Callable[[Iterable[NamedPage], BinaryIO], None]
    has_images: bool = False  # the others need only the size of a page


__all__ = ["FORMATS", "Format", "NamedPage"]

FORMATS = {
    "text": Format(".txt", write_text),
    "json": Format(".json", write_json),
    "hocr": Format(".hocr", write_hocr),
    "alto": Format(".xml", write_alto),
    "pdf": Format(".pdf", write_pdf, has_images=True),
    "tables": Format(".csv", write_tables),
    "csv": Format(".csv", write_csv),
}
