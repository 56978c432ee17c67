"""The user's corrections to files that cannot carry them: a file for each page, by fingerprint."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from uuid import uuid4

import msgspec
from msgspec import Meta, Struct

from app.library import folders, stored
from app.library.index import Index, IndexedReading
from recognizer.errors import ErrorKind, FileError
from recognizer.files import make_private_folder

if TYPE_CHECKING:
    from recognizer.scan.results import Correction

_FOLDER = "corrections"

_Pixels = Annotated[int, Meta(ge=-(2**24), le=2**24)]


class Change(Struct, frozen=True):
    boxes: tuple[tuple[_Pixels, _Pixels, _Pixels, _Pixels], ...]
    text: str
    context: str  # by which it is found again once its page has changed

    def to_correction(self) -> "Correction":
        from recognizer.scan.results import Correction

        return Correction.of(self.boxes, self.text)


class Corrected(Struct, tag_field="format", tag="heullim-corrections"):
    """All the corrections to a page, in its pixels when it is turned by `turned` degrees."""

    file: str  # where the page was last seen
    turned: Annotated[float, Meta(ge=-360, le=360)]
    changes: tuple[Change, ...]

    @property
    def corrections(self) -> tuple["Correction", ...]:
        return tuple(change.to_correction() for change in self.changes)

    @property
    def revision(self) -> str:
        return hashlib.sha256(ascii(msgspec.to_builtins(self)).encode()).hexdigest()[:16]


class StoredCorrections:
    def __init__(self, library: Path) -> None:
        self._folder = library / _FOLDER

    def locked(self) -> AbstractContextManager[None]:
        """Whoever changes them holds this. It is never taken before a transaction of the index."""
        return folders.locking(self._folder.with_suffix(".lock"))

    def load(self, fingerprint: str) -> Corrected | None:
        return stored.load(self._locate(fingerprint), Corrected)

    def load_all(self, on_error: Callable[[FileError], object]) -> dict[str, Corrected]:
        found = {}
        for path in self._folder.glob("[!.]*.json"):
            try:
                found[path.stem] = self.load(path.stem)
            except FileError as error:
                on_error(error)
        return {fingerprint: page for fingerprint, page in found.items() if page}

    def save(self, fingerprint: str, page: Corrected) -> None:
        """A file that cannot be read is put aside, and one of a newer Heullim is left alone."""
        path = self._locate(fingerprint)
        make_private_folder(self._folder)
        try:
            self.load(fingerprint)
        except FileError as error:
            if error.kind is not ErrorKind.DAMAGED:
                raise
            with suppress(OSError):  # then saving fails too
                path.rename(path.with_suffix(f".{uuid4().hex[:8]}.damaged"))
        stored.save(path, page)

    def delete(self, fingerprint: str) -> None:
        self._locate(fingerprint).unlink(missing_ok=True)

    def apply(self, reading: IndexedReading) -> IndexedReading:
        """Return a reading with the corrections that its page has now."""
        from app.library.readings import correct_reading

        with suppress(FileError):  # `follow_pages` tells of it
            if page := self.load(reading.fingerprint):
                return correct_reading(reading, page.corrections, page.turned, page.revision)
        return correct_reading(reading, None, 0.0, "")

    def follow_pages(self, index: Index, on_error: Callable[[FileError], object]) -> None:
        """Take them along to where their pages are now."""
        files = index.list_files()
        for fingerprint, page in self.load_all(on_error).items():
            paths = [path for path, _ in index.list_places(fingerprint)]
            if page.file not in paths:
                file = files.get(page.file)
                heirs = index.list_fingerprints(file.digest) if file else {}
                if not file or len(heirs) == file.pages:  # or its page may yet be read
                    self._follow(fingerprint, page, paths, index, [*heirs.values()])

    def update_index(self, index: Index) -> None:
        wanted = {key: page.revision for key, page in self.load_all(lambda _: None).items()}
        for fingerprint in dict(wanted.items() ^ index.list_corrected().items()):
            if reading := index.get_reading(fingerprint):
                index.put_reading(self.apply(reading))

    def _follow(
        self, fingerprint: str, page: Corrected, paths: list[str], index: Index, heirs: list[str]
    ) -> None:
        """Its file no longer has the page as it was: more may be written on it, or it has moved."""
        left = page.changes
        for heir in heirs:
            if changes := tuple(_find_again(page, index.get_reading(heir))):
                with suppress(FileError):  # they stay where they are
                    own = self.load(heir) or Corrected(page.file, page.turned, ())
                    taken = {change.boxes for change in own.changes}
                    own.changes += tuple(each for each in changes if each.boxes not in taken)
                    self.save(heir, own)
                    left = tuple(change for change in left if change not in changes)
        if paths:
            self.save(fingerprint, Corrected(paths[0], page.turned, page.changes))
        elif not left:
            self.delete(fingerprint)
        elif left != page.changes:
            self.save(fingerprint, Corrected(page.file, page.turned, left))

    def _locate(self, fingerprint: str) -> Path:
        return self._folder / f"{fingerprint}.json"


def _find_again(page: Corrected, reading: IndexedReading | None) -> Iterator[Change]:
    """Yield the changes whose glyphs are on another page: in the same boxes, and read the same."""
    from app.library.readings import get_origin, hash_context, transcribe

    if reading and get_origin(reading).turned == page.turned:
        transcript = transcribe(reading)
        for change in page.changes:
            if change.context and change.context == hash_context(transcript, change.boxes):
                yield change
