"""What every export is given, and the text that every one can hold."""

import re
import unicodedata
from typing import NamedTuple

from recognizer.scan.results import UNREADABLE, Page

# Controls, which XML forbids, and the surrogates that stand for undecodable bytes in a file name.
_UNWRITABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class NamedPage(NamedTuple):
    source: str  # the name of its file
    page: Page


def writable(text: str) -> str:
    """Return one line of NFC that UTF-8 and XML can carry."""
    return _UNWRITABLE.sub(UNREADABLE, unicodedata.normalize("NFC", text))
