"""The folder of pictures beside a Markdown file.

A picture is named for its content. So one that still has that content is Heullim's own, and any
other file is the user's, and is neither replaced nor deleted.
"""

import hashlib
import re
from contextlib import suppress
from itertools import count
from pathlib import Path
from urllib.parse import quote

from recognizer.errors import FileError
from recognizer.files import MEGABYTE, hash_file, read_limited, write_atomically

_DIGITS = 16
_NAME = re.compile(rf"heullim-([0-9a-f]{{{_DIGITS}}})(?:-\d+)?\.png")
_LARGEST_NOTE = 16 * MEGABYTE


class PictureFolder:
    """Enter it before the Markdown file, so that it is tidied once that has been replaced."""

    def __init__(self, markdown: Path) -> None:
        self._markdown, self._folder = markdown, markdown.with_name(f"{markdown.stem}.assets")
        self._used: set[Path] = set()
        self._added: set[Path] = set()

    def __enter__(self) -> "PictureFolder":
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        with suppress(OSError, FileError):  # a picture too many does no harm
            unwanted = self._added if error else self._find_stale()
            for path in unwanted:
                path.unlink()
            if unwanted:
                self._folder.rmdir()  # which fails unless it is empty

    def store(self, png: bytes) -> str:
        """Return its address from the Markdown file."""
        digest = hashlib.sha256(png).hexdigest()
        names = (f"heullim-{digest[:_DIGITS]}{f'-{n}' if n else ''}.png" for n in count())
        paths = map(self._folder.joinpath, names)
        path = next(
            p for p in paths if hash_file(p) == digest or not (p.exists() or p.is_symlink())
        )
        if not path.exists():
            try:
                self._folder.mkdir(exist_ok=True)
            except OSError as error:
                raise FileError.from_os_error(self._folder, error) from error
            write_atomically(path, png)
            self._added.add(path)
        self._used.add(path)
        return self._address(path)

    def _address(self, path: Path) -> str:
        folder = (
            c if c.isalnum() else quote(c, errors="surrogateescape") for c in self._folder.name
        )
        return f"{''.join(folder)}/{path.name}"

    def _find_stale(self) -> set[Path]:
        """A renamed copy of an earlier export keeps the pictures that it shows."""
        stale = set(filter(_is_own, set(self._folder.iterdir()) - self._used))
        for note in self._markdown.parent.glob("*.md") if stale else ():
            if note.is_file() and note.stat().st_size <= _LARGEST_NOTE:
                content = read_limited(note, _LARGEST_NOTE)
                stale = {p for p in stale if self._address(p).encode() not in content}
        return stale


def _is_own(path: Path) -> bool:
    named = _NAME.fullmatch(path.name)
    return bool(named and not path.is_symlink() and (hash_file(path) or "").startswith(named[1]))
