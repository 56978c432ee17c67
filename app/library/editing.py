"""Between the corrections that a library keeps and the pages of an open document."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from app.documents import importing, imports
from app.documents.model import Document, Import, Page
from app.library import folders
from app.library.corrections import Change, Corrected, StoredCorrections
from app.library.index import NAME, open_index
from app.library.pages import take_fingerprint
from app.library.readings import hash_context
from app.tasks.process import Job, in_parallel
from recognizer.errors import FileError
from recognizer.files import hash_file
from recognizer.scan.results import Correction
from recognizer.sheet import Source


@dataclass
class _Followed:
    path: Path
    fingerprint: str = ""  # if it is known yet
    stored: tuple[Correction, ...] = ()  # as this window last loaded or saved them
    page: Page | None = None  # as it was last looked at


class Keeper:
    """Keeps what one window corrects in the library's files. One thread does all its work."""

    def __init__(self, library: Path) -> None:
        self._library, self._corrections = library, StoredCorrections(library)
        self._followed: dict[tuple[Source, int], _Followed] = {}

    def restore(self, document: Document) -> Document:
        """Give the pages of files that have just been opened the corrections kept for them."""
        sources = {each.source: each for each in document.imports()}
        paths = {source: path for source in sources if (path := self._find_listed(source.path))}
        kept = self._corrections.load_all(lambda _: None) if paths else {}  # the indexer tells
        for source, path in paths.items():
            own = [each for each in document.imports() if each.source == source]
            known = self._look_up(path)
            if len(known) < own[0].count and any(x.file == str(path) for x in kept.values()):
                known = dict(zip((each.number for each in own), _identify(own), strict=True))
            for each in own:
                self._followed[source, each.number] = _Followed(path, known.get(each.number, ""))

        def restored(page: Page) -> Page:
            followed = self._get_followed(page)
            if not (page.imported and followed and (own := kept.get(followed.fingerprint))):
                return page
            followed.stored = own.corrections
            return Page((), replace(page.imported, corrections=own.corrections, turned=own.turned))

        return Document(tuple(map(restored, document.pages)))

    def keep(self, document: Document) -> bool:
        """Store what has been corrected since the last time, and say whether there was any."""
        added, is_changed = folders.list_added(self._library), False
        for page in document.pages:
            followed = self._get_followed(page)
            if followed and followed.page is not page and folders.is_within(followed.path, added):
                is_changed |= self._keep_page(page, followed)
                followed.page = page
        return is_changed

    def holds_all_of(self, document: Document) -> bool:
        """Whether opening its file again would give the same document."""
        followed = [*map(self._get_followed, document.pages)]
        if not all(x and x.page is page for x, page in zip(followed, document.pages, strict=True)):
            return False
        found = [*document.imports()]
        plain = [(found[0].source, n + 1, "auto", "full", None) for n in range(found[0].count)]
        return plain == [(x.source, x.number, x.kind, x.engine, x.region) for x in found]

    def forget(self, closed: Document) -> None:
        for each in closed.imports():
            if isinstance(each.source.content, Path):  # a copy that no other document has
                self._followed.pop((each.source, each.number), None)

    def update_index(self) -> None:
        with open_index(self._library / NAME) as index, index.transaction():
            self._corrections.update_index(index)

    def _get_followed(self, page: Page) -> _Followed | None:
        """What is written over a page, or typed on an empty one, only a document can hold."""
        if not (imported := page.imported) or imported.ink:
            return None
        is_typed_on = imported.reading and not imported.reading.transcript.text and page.text
        return None if is_typed_on else self._followed.get((imported.source, imported.number))

    def _keep_page(self, page: Page, followed: _Followed) -> bool:
        imported, now = page.imported, imports.to_read_again(page).imported
        assert imported and now
        if not imported.reading or set(now.corrections) == set(followed.stored):
            return False
        followed.fingerprint = followed.fingerprint or _identify([now])[0]
        transcript = imported.reading.transcript
        with self._corrections.locked():
            old: dict[Correction, Change] = {}
            with suppress(FileError):  # saving deals with it
                if own := self._corrections.load(followed.fingerprint):
                    old = dict(zip(own.corrections, own.changes, strict=True))
            changes = [
                old.get(each) or Change(*each, hash_context(transcript, each.boxes))
                for each in now.corrections
            ]
            taken = {box for each in now.corrections for box in each.boxes}
            theirs = (x for x in old if x not in (*followed.stored, *now.corrections))
            changes += [old[each] for each in theirs if taken.isdisjoint(each.boxes)]
            corrected = Corrected(str(followed.path), imported.turned, tuple(changes))
            self._corrections.save(followed.fingerprint, corrected)
        followed.stored = now.corrections
        return True

    def _find_listed(self, path: Path) -> Path | None:
        """Return the path by which the library knows a file, if it is one of the library's."""
        added = folders.list_added(self._library)
        forms = (path.parent.resolve() / path.name, path.resolve()) if path.is_file() else ()
        return next((each for each in forms if folders.is_within(each, added)), None)

    def _look_up(self, path: Path) -> dict[int, str]:
        """Return the fingerprints that the index has for a file as it is now."""
        with suppress(FileError), open_index(self._library / NAME) as index:
            if (file := index.get_file(path)) and file.digest == hash_file(path):
                return index.list_fingerprints(file.digest)
        return {}


def _identify(pages: list[Import]) -> list[str]:
    """Decoders run in a child, as they do for all else in the window."""
    jobs = [Job(partial(_take, each.source, each.number), each.source.path) for each in pages]
    return [*in_parallel(jobs, 1)]


def _take(source: Source, number: int) -> str:
    return take_fingerprint(importing.load_sheet(Import(source, number, number), layered=False))
