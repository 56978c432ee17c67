"""Knowing a PDF by its first bytes. Importing this imports no PDF library."""

import re
from contextlib import suppress
from pathlib import Path

_HEADER_WITHIN = 1024  # bytes; viewers allow junk before it, such as a mail header


def is_pdf(content: bytes) -> bool:
    """JSON or XML may mention the header, and an archive or a picture may hold one."""
    return bool(re.match(rb"[^\0{\[<]*?%PDF-", content[:_HEADER_WITHIN]))


def is_pdf_file(path: Path) -> bool:
    """A pipe is not looked into, since that would use up its start."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return is_pdf(file.read(_HEADER_WITHIN))
    return False
