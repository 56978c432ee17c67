"""Text files as editors, shells and Windows save them."""

import codecs
import re
import unicodedata
from contextlib import suppress

from recognizer.formats.checks import Malformed

# Our formats start with an ASCII character, so zero bytes give a wide encoding away too.
_SIGNS = (
    (rb"\xef\xbb\xbf", "utf-8"),
    (rb"\xff\xfe\0\0|[^\0]\0\0\0", "utf-32-le"),
    (rb"\0\0\xfe\xff|\0\0\0[^\0]", "utf-32-be"),
    (rb"\xff\xfe|[^\0]\0", "utf-16-le"),
    (rb"\xfe\xff|\0[^\0]", "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]+)""")


def decode_text(content: bytes, last_resort: str | None = None, errors: str = "strict") -> str:
    """Decode by the byte-order mark or XML declaration; with neither, as UTF-8 or else CP949.

    If none fits, the likeliest is tried again with the handler `errors`.
    """
    encodings = _encodings(content, last_resort)
    for encoding, handler in (*((each, "strict") for each in encodings), (encodings[0], errors)):
        with suppress(UnicodeError):
            return content.decode(encoding, handler).lstrip("\ufeff")
    raise Malformed("it is not text in UTF-8, UTF-16 or CP949, or it is cut short")


def tidy_label(label: str | None) -> str | None:
    """Compose the jamo that macOS leaves apart. An empty label is none."""
    return unicodedata.normalize("NFC", label) if label else None


def _encodings(content: bytes, last_resort: str | None) -> list[str]:
    for sign, encoding in _SIGNS:
        if re.match(sign, content):
            return [encoding]
    # UTF-8 goes first whatever is declared: editors convert a file and keep its declaration,
    # and text in another encoding is almost never valid UTF-8.
    encodings = ["utf-8"]
    if declared := _DECLARED.match(content):
        with suppress(LookupError):
            name = codecs.lookup(declared[1].decode()).name
            if name.startswith(("iso8859", "cp", "johab", "shift", "gb", "big5")):
                encodings.append(name)
    return [*encodings, "cp949", *([last_resort] if last_resort else [])]
