"""What every export is given, and the text that every one can hold."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from recognizer.confidence import UNREADABLE
from recognizer.errors import naming
from recognizer.formats.backgrounds import IMAGE, PDF
from recognizer.scan.results import Page
from recognizer.sheet import Sheet, Source

# Controls, which XML forbids, and the surrogates that stand for undecodable bytes in a file name.
_UNWRITABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Original(NamedTuple):
    """A page of a picture's file or of a PDF."""

    source: Source
    number: int


class NamedPage(NamedTuple):
    name: str  # of its file
    page: Page
    origin: Original | Sheet | None = None  # a sheet of ink, which is light, comes along itself


def is_pdf(source: Source) -> bool:
    with naming(source.path), source.open() as file:
        return bool(PDF.matches(start := file.read(1024)) and not IMAGE.matches(start))


def numbered(pages: Iterable[NamedPage]) -> Iterator[tuple[int, NamedPage]]:
    """Give each page its physical number, from 1.

    Whole files are counted through, as the leaves of one book. From the first page that is left
    out, such a count would mean nothing, so pages keep the numbers that they have in their files.
    """
    previous, is_whole = 0, True
    for count, named in enumerate(pages, 1):
        is_whole = is_whole and named.page.number in (1, previous + 1)
        previous = named.page.number
        yield (count if is_whole else previous), named


def writable(text: str) -> str:
    """Return one line of NFC that UTF-8 and XML can carry."""
    return _UNWRITABLE.sub(UNREADABLE, unicodedata.normalize("NFC", text))
