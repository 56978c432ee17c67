"""Writing read pages out. Every format takes one page at a time, and keeps none."""

from collections.abc import Callable, Iterable
from typing import BinaryIO, NamedTuple

from recognizer.scan.export.alto import write_alto
from recognizer.scan.export.csv import write_csv
from recognizer.scan.export.hocr import write_hocr
from recognizer.scan.export.json import write_json
from recognizer.scan.export.pages import NamedPage
from recognizer.scan.export.pdf.pictures import write_pdf
from recognizer.scan.export.tables import write_tables
from recognizer.scan.export.text import write_text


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
