"""Plain text, with a form feed between pages."""

from collections.abc import Iterable
from typing import BinaryIO

from recognizer.export.pages import NamedPage, writable


def write_text(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    for index, (_, page, _) in enumerate(pages):
        rows = f"{page.text}\n".splitlines() if page.blocks else ()
        lines = "".join(f"{writable(row)}\n" for row in rows)
        file.write((f"\f{lines}" if index else lines).encode())
