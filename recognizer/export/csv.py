"""CSV for a spreadsheet: one row for each word or number, with the doubtful ones flagged."""

import codecs
import csv
import re
from collections.abc import Iterable
from typing import BinaryIO

from recognizer.export.pages import NamedPage, writable

_COLUMNS = ("file", "page", "line", "word", "text", "confidence", "doubtful")
_BOX_COLUMNS = ("left", "top", "right", "bottom")

# A spreadsheet drops a leading zero and keeps fifteen digits. Unless they are grouped it shows
# only eleven, and turns a longer number into scientific notation or rounds it.
_AMOUNT = re.compile(
    r"""(?: (?!(?:\D*\d){12}) (?:0|[1-9]\d*) | (?!(?:\D*\d){16}) [1-9]\d{0,2}(?:,\d{3})+ )
    (?:\.\d+)?""",
    re.ASCII | re.VERBOSE,
)
# What it would run as a formula, or take for a number, date, error or truth value.
_CONVERTED = re.compile(
    r"""\s*(?: [-=+@＝＋－＠'\#] | [($₩€£.,]*\d | (?:true|false)\s*$
    | (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*\d )""",
    re.IGNORECASE | re.VERBOSE,
)


def write_csv(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    rows = csv.writer(for_spreadsheet(file), quoting=csv.QUOTE_NONNUMERIC)
    rows.writerow(_COLUMNS + _BOX_COLUMNS)
    for source, page, _ in pages:
        for line_number, line in enumerate(page.lines, 1):
            for word_number, word in enumerate(line.words, 1):
                place = as_text(source), page.number, line_number, word_number
                doubtful = "yes" if any(glyph.unsure for glyph in word.glyphs) else "no"
                reading = as_text(word.text), round(float(word.confidence), 3), doubtful
                rows.writerow((*place, *reading, *map(int, word.box)))


def for_spreadsheet(file: BinaryIO) -> codecs.StreamWriter:
    """Without a byte-order mark, Excel reads the file in the system's code page."""
    return codecs.getwriter("utf-8-sig")(file)


def as_text(text: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would run or change."""
    text = writable(text)
    return f"'{text}" if _CONVERTED.match(text) and not _AMOUNT.fullmatch(text) else text
