"""The forms in which a document can leave the program."""

from enum import StrEnum
from pathlib import Path

from app.documents.model import Document
from app.documents.records import records_of
from app.exports.pictures import pdf_of, png_of
from recognizer.files import write_atomically
from recognizer.formats.inkml.writer import format_inkml
from recognizer.formats.jsonl import format_jsonl


class Export(StrEnum):
    """Each value is the ending of such a file's name."""

    TEXT = ".txt"
    INKML = ".inkml"
    JSON_LINES = ".jsonl"
    PNG = ".png"
    PDF = ".pdf"


def export(document: Document, kind: Export, path: Path, page_number: int = 0) -> None:
    """Write the whole document, or for a PNG the one page."""
    content: str | bytes
    match kind:
        case Export.TEXT:
            content = document.text + "\n"
        case Export.INKML:
            content = format_inkml(records_of(document))
        case Export.JSON_LINES:
            content = format_jsonl(records_of(document))
        case Export.PNG:
            content = png_of(document.pages[page_number])
        case Export.PDF:
            content = pdf_of(document, path.stem)
    write_atomically(path, content)
