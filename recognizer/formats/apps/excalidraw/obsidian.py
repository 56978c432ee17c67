"""A drawing in a note of Obsidian, whose pictures are other files of its vault."""

import os
import re
import unicodedata
from functools import cached_property
from pathlib import Path

from recognizer.formats.apps.excalidraw.lz_string import decompress
from recognizer.formats.checks import Malformed
from recognizer.sheet import Source

_DRAWING = re.compile(r"^#{1,2} Drawing[ \t]*+\s*+```(compressed-)?json", re.MULTILINE)
_EMBEDDED = re.compile(r"^(\w++): !?\[\[([^\]|#\n]++)(?:#page=(\d{1,6}))?", re.MULTILINE)


class Note:
    def __init__(self, text: str, path: Path) -> None:
        self._text, self._folder = text, path.absolute().parent
        self._links = {each[1]: each for each in _EMBEDDED.finditer(text)}

    def scene(self) -> str:
        """The note's own prose comes first, and may have such a heading too."""
        if not (found := [*_DRAWING.finditer(self._text)]):
            raise Malformed("the note holds no drawing")
        block = self._text[found[-1].end() :].partition("\n```")[0]
        return decompress(block) if found[-1][1] else block

    def find(self, key: str) -> tuple[Source, int] | None:
        """Return the file that a picture links to, and its page. Only the vault is searched."""
        if not (link := self._links.get(key)):
            return None
        wanted = Path(unicodedata.normalize("NFC", link[2].strip()))
        paths = self._files.get(wanted.name, [])
        nearest = min(
            paths,
            key=lambda path: (
                path.parts[-len(wanted.parts) :] != wanted.parts,
                path.parent != self._folder,
                len(path.parts),
            ),
            default=self._folder / wanted.name,
        )
        return Source(nearest), int(link[3] or 1)

    @cached_property
    def _files(self) -> dict[str, list[Path]]:
        """A link may give only a name, which stands for a file anywhere in the vault."""
        folders = self._folder, *self._folder.parents
        vault = next((each for each in folders if os.access(each / ".obsidian", os.F_OK)), None)
        files: dict[str, list[Path]] = {}
        for folder, inner, names in os.walk(vault or self._folder):
            inner[:] = sorted(name for name in inner if vault and not name.startswith("."))
            for name in names:
                files.setdefault(unicodedata.normalize("NFC", name), []).append(Path(folder, name))
        return files
