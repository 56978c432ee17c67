"""Opening a file of any format. Its content decides which, never its name."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from recognizer.formats.apps.rows import NAMED, READ
from recognizer.formats.backgrounds import IMAGE, PDF
from recognizer.formats.base import Format, OnError
from recognizer.formats.file import SheetFile
from recognizer.formats.inkml.pages import open_inkml
from recognizer.formats.jsonl import is_jsonl, open_jsonl
from recognizer.formats.markup import has_root
from recognizer.formats.unipen import is_unipen, open_unipen
from recognizer.formats.xournal import XournalPages, is_xournal
from recognizer.sheet import Source

FORMATS = (  # the first that matches is taken, so the surest signs come first
    IMAGE,
    *READ,
    *NAMED,
    Format("Xournal++", (".xopp", ".xoj"), is_xournal, XournalPages),
    Format("InkML", (".inkml", ".xml"), partial(has_root, b"ink"), open_inkml),
    PDF,
    Format("UNIPEN", (".unp", ".dat"), is_unipen, open_unipen),
    Format("JSON Lines", (".jsonl", ".ndjson", ".json"), is_jsonl, open_jsonl),
)


def open_file(
    source: Source,
    formats: Sequence[Format] = FORMATS,
    on_error: OnError | None = None,
    font: Path | None = None,
) -> SheetFile:
    """A bad record raises, unless `on_error` is there to hear of it. `font` draws typed text."""
    return SheetFile(source, formats, on_error, font)
