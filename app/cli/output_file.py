"""Which files `scan --output` must not replace.

In `--output *.png` with the name forgotten, the shell makes the first picture the output.
"""

import codecs
import re
from collections.abc import Sequence
from pathlib import Path

from recognizer.errors import naming
from recognizer.files import MEGABYTE, is_read_only, is_same_file
from recognizer.formats.backgrounds import PDF

_OWN_JSON = b'{"format": "heullim-scan",'
_UTF_16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_COMMON_SUFFIXES = {".dat", ".json", ".xml"}  # of ink, but of exports and other text too
# Any text that opens with a bracket passes for JSON Lines, so that needs a surer sign.
_INK_AS_JSON = re.compile(rb'"(?:cells|strokes|page)"\s*+:\s*+\[|"heullim-scans"')


def reason_to_keep(output: Path, inputs: Sequence[Path]) -> str | None:
    """Say what is at `output`, unless it is nothing, plain text or an earlier export."""
    if any(is_same_file(output, path) for path in inputs):
        return "an input"
    if not (start := _read_start(output)):
        return None
    if is_read_only(output):
        return "a read-only file"
    if PDF.matches(start):
        return None if _is_earlier_copy(output, inputs) else "a PDF not made from these files"
    if start.startswith(_OWN_JSON):
        return None
    text = start.replace(b"\0", b"")  # which a wide encoding puts between the letters
    if _INK_AS_JSON.search(text) or re.search(rb"<svg[\s>]", text) or _has_format(output, start):
        return "ink, a picture or a Heullim document"
    return None if text == start or start.startswith(_UTF_16) else "a file that is not text"


def _has_format(output: Path, start: bytes) -> bool:
    """Its name counts too, since it may be damaged."""
    from app.documents.formats import ALL_FORMATS
    from recognizer.formats.jsonl import is_jsonl

    formats = [each for each in ALL_FORMATS if each is not PDF]
    suffixes = {suffix for each in formats for suffix in each.suffixes} - _COMMON_SUFFIXES
    is_named = output.name.lower().endswith(tuple(suffixes))
    return is_named or any(each.matches(start) for each in formats if each.matches is not is_jsonl)


def _read_start(path: Path) -> bytes:
    with naming(path):
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(MEGABYTE)


def _is_earlier_copy(output: Path, inputs: Sequence[Path]) -> bool:
    """A searchable PDF may be all that is left of its pages, and a wildcard may have caught it."""
    from recognizer.export.pdf.provenance import hash_name, read_sources

    sources = read_sources(output)
    if sources is None:
        return False
    nearby = (path for path in inputs if is_same_file(path.parent, output.parent))
    beside = any(PDF.matches(_read_start(path)) for path in nearby)
    return not beside or any(hash_name(path) in sources for path in inputs)
