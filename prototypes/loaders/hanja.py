"""The shipped table of Hanja, and the form in which it is stored."""

import lzma

from prototypes.loaders import shipped
from recognizer.language.hanja import HanjaTable

FILE = "hanja.txt.xz"
HEADING = "heullim-hanja 1"
_PART = "\n\f"


def load_hanja_table() -> HanjaTable:
    return shipped.load(FILE, unpack)


def pack(notice: str, words: str, glosses: str) -> bytes:
    """The source's licence asks that its `notice` go wherever the table does."""
    return lzma.compress(_PART.join([HEADING, notice, words, glosses]).encode())


def unpack(packed: bytes) -> HanjaTable:
    heading, _, words, glosses = lzma.decompress(packed).decode().split(_PART)
    if heading != HEADING:
        raise ValueError("the table is of another version")
    return HanjaTable(words, glosses)
