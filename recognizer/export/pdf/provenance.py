"""Telling a searchable PDF of Heullim's from any other, and which files it was made from."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import pikepdf

from recognizer.errors import FileError
from recognizer.pdf.file import explaining
from recognizer.pdf.objects import entry

_KEY = "/HeullimSources"
_FONT = "/HeullimHidden"


def hash_name(path: Path) -> str:
    """A copy may be passed on, so it does not spell out the names of the user's files."""
    return hashlib.sha256(os.fsencode(path.name)).hexdigest()[:16]


def record_sources(pdf: pikepdf.Pdf, paths: Iterable[Path]) -> None:
    pdf.Root[_KEY] = pikepdf.Array(sorted({*map(hash_name, paths)}))


def read_sources(path: Path) -> set[str] | None:
    """Return the hashed names, or None if Heullim did not write it. One of pictures has none."""
    with suppress(FileError), explaining(path), pikepdf.open(path) as pdf:
        if isinstance(names := entry(pdf.Root, _KEY), pikepdf.Array):
            return {str(name) for name in names if isinstance(name, pikepdf.String)}
        if any(entry(each, "/BaseFont") == pikepdf.Name(_FONT) for each in pdf.objects):
            return set()
    return None
