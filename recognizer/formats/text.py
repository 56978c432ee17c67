"""Text files as editors, shells and Windows save them."""

import math
import unicodedata

LATIN = "latin_1"  # it fits any bytes, and old UNIPEN collections have it in their comments
_WIDE = [f"utf_{bits}{order}" for bits in (16, 32) for order in ("", "_le", "_be")]


def encoding_of(content: bytes) -> str:
    from charset_normalizer import from_bytes, utils  # slow to import

    # Ink is nearly all digits, so neither its tidiness nor its language may rule one out.
    allowed = ["utf_8", *_WIDE, "cp949", LATIN, utils.any_specified_encoding(content) or LATIN]
    found = from_bytes(content, cp_isolation=allowed, threshold=math.inf, language_threshold=2)
    # Accented UTF-8 is valid CP949 too, but hardly any other text is valid UTF-8 by chance.
    is_utf8 = b"\0" not in content and any("utf_8" in each.could_be_from_charset for each in found)
    return "utf_8" if is_utf8 else found[0].encoding


def decode_text(content: bytes) -> str:
    return content.decode(encoding_of(content)).lstrip("\ufeff")


def ascii_of(start: bytes) -> bytes:
    """The start of a text file, without a byte-order mark or the zeros of a wide encoding."""
    return start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n\v\f")


def tidy_label(label: str | None) -> str | None:
    """Compose the jamo that macOS leaves apart. An empty label is none."""
    return unicodedata.normalize("NFC", label) if label else None
