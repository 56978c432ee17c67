"""Bringing the index up to date. It can be stopped at any moment, and goes on from there."""

import os
import time
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, suppress
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from app.library import faults, folders
from app.library.corrections import StoredCorrections
from app.library.index import NAME, File, Index, IndexedReading, open_index
from app.tasks.process import Job, count_cores, past_crashes
from prototypes.loaders import shipped
from recognizer.errors import ErrorKind, FileError
from recognizer.files import hash_file, make_private_folder
from recognizer.formats.table import FORMATS

if TYPE_CHECKING:
    from app.library.pages import Read

Item = TypeVar("Item")

_DAMAGED = "damaged.sqlite"
_BATCH = 100  # files or readings to a transaction
_CLOCK_STEP = 2  # seconds; a file that is younger may change again and keep its times


@dataclass
class Summary:
    files: int = 0
    pages: int = 0
    read: int = 0  # pages, this time
    faults: dict[str, FileError] = field(default_factory=dict)  # by their messages
    has_failed: bool = False  # any of them is new


@dataclass
class Indexer:
    library: Path
    profile: Path | None = None
    workers: int | None = None
    on_progress: Callable[[int, int], object] = lambda done, total: None
    on_notice: Callable[[FileError], object] = lambda notice: None
    """Hears of each fault as it happens, and of what is no fault but takes time."""
    summary: Summary = field(default_factory=Summary)

    def update(self, again: bool = False) -> Summary:
        """With `again`, every page is read anew."""
        make_private_folder(self.library)
        with self._alone():
            self._mend()
            with open_index(self.library / NAME) as index:
                corrections = StoredCorrections(self.library)
                if again:
                    with index.transaction():
                        index.expire()
                with index.transaction():  # first, since reading may take hours
                    corrections.update_index(index)
                self._read_pages(index, self._list_files(index), corrections)
                with index.transaction():
                    with corrections.locked():
                        corrections.follow_pages(index, self._fail)
                    corrections.update_index(index)
                    index.sweep()
                files = [file for file in index.list_files().values() if file.pages]
        self.summary.files, self.summary.pages = len(files), sum(file.pages for file in files)
        return self.summary

    def remove(self, path: Path, with_corrections: bool = False) -> int:
        """Take a folder or a file out, and its text. Return how many corrected pages it leaves."""
        if not (folders.remove(self.library, path) or with_corrections):
            self._forget(path.resolve(), with_corrections)  # the last removal may have been cut off
            raise FileError(path, "it is not in the library")
        try:
            return self._forget(path.resolve(), with_corrections)
        except FileError as error:
            if error.kind is not ErrorKind.DAMAGED:
                raise
        with self._alone():
            self._mend()
            with open_index(self.library / NAME) as index:
                present = self._list_files(index)  # or the others' readings would be swept away
                self._read_pages(index, present, StoredCorrections(self.library))
            return self._forget(path.resolve(), with_corrections)

    def _forget(self, removed: Path, with_corrections: bool) -> int:
        """It does not wait for an indexer, which stores nothing that is not on the list."""
        if (self.library / _DAMAGED).exists():
            raise FileError(self.library, "it is being mended", ErrorKind.DAMAGED)
        corrections, left = StoredCorrections(self.library), 0
        with open_index(self.library / NAME) as index, index.transaction():
            added = set(folders.list_added(self.library))
            for path in index.list_files():
                if not folders.is_within(Path(path), added):
                    index.drop_file(path)
            for fingerprint, page in corrections.load_all(self._fail).items():
                is_elsewhere = any(index.list_places(fingerprint))
                if Path(page.file).is_relative_to(removed) and not is_elsewhere:
                    left += not with_corrections
                    if with_corrections:
                        corrections.delete(fingerprint)
            index.sweep()
        return left

    def _alone(self) -> AbstractContextManager[None]:
        waiting = FileError(self.library, "waiting for another program that is indexing it")
        return folders.locking(self.library / "index.lock", partial(self.on_notice, waiting))

    def _mend(self) -> None:
        """Make a new index of what is whole in a damaged one."""
        path, damaged = self.library / NAME, self.library / _DAMAGED
        try:
            with open_index(path) as index, index.transaction(writes=False):
                index.check()
        except FileError as error:
            if error.kind is not ErrorKind.DAMAGED:
                raise
            self.on_notice(FileError(path, "it was damaged or out of date, and is made again"))
            path.with_name(f"{NAME}-journal").unlink(missing_ok=True)
            path.replace(damaged)
        if damaged.exists():
            with open_index(path) as index:
                for readings in _batches(_salvage(damaged)):
                    with index.transaction():
                        for reading in readings:
                            index.put_reading(reading)
            damaged.unlink()

    def _list_files(self, index: Index) -> set[str]:
        """Bring the table of files up to date, and return the paths of those that are there."""
        added, known = folders.list_added(self.library), index.list_files()
        own = self.library.resolve()
        found = {
            path: File(path, stamp(status), str(status.st_dev))
            for root in added
            for path, status in folders.walk(root, partial(self._miss, known), own)
        }
        changed = [x for x in found.values() if x[:3] != known.get(x.path, ())[:3] or not x.stamp]
        arrived = set()
        for files in _batches(self._survey(changed, known.values(), added)):
            with index.transaction():
                wanted = set(folders.list_added(self.library))
                for file in files:
                    if folders.is_within(Path(file.path), wanted):
                        index.put_file(file)
            arrived |= {file.digest for file in files if file.pages and file.path not in known}
        seen = {known[path].device for path in found.keys() & known.keys()}
        with index.transaction():
            for gone in (known[path] for path in known.keys() - found.keys()):
                path, device = Path(gone.path), gone.device
                is_wanted = folders.is_within(path, added) and gone.digest not in arrived
                if not (is_wanted and folders.is_unplugged(path, device in seen, device, added)):
                    index.drop_file(gone.path)
        return set(found)

    def _miss(self, known: dict[str, File], error: FileError) -> None:
        """A file that was added by itself is simply gone. A folder may be on an unplugged drive."""
        prefix = os.path.join(error.path, "")  # noqa: PTH118
        if error.kind is not ErrorKind.MISSING:
            self._fail(error)
        elif any(path.startswith(prefix) for path in known):
            self.on_notice(FileError(error.path, "it is not there now; its pages are kept"))

    def _survey(
        self, changed: Sequence[File], known: Collection[File], added: Sequence[Path]
    ) -> Iterator[File]:
        """Yield each with its digest and its count of pages. A moved one is not even opened."""
        if not changed:
            return
        from app.library import pages

        counts = {file.digest: file.pages for file in known if file.pages}
        suffixes = {os.path.splitext(file.path)[1] for file in known if file.pages}  # noqa: PTH122
        new = []
        for file in changed:
            digest = None
            with suppress(FileError):  # opening it will say what is wrong
                digest = hash_file(Path(file.path)) if Path(file.path).suffix in suffixes else None
            if digest and digest in counts:
                yield file._replace(digest=digest, pages=counts[digest])
            else:
                new.append(file)
        jobs = [Job(partial(pages.survey, Path(file.path)), Path(file.path)) for file in new]
        with closing(past_crashes(jobs, self.workers or count_cores())) as outcomes:
            for file, outcome in zip(new, outcomes, strict=True):
                if isinstance(outcome, tuple):
                    yield file._replace(digest=outcome[0], pages=outcome[1])
                    continue
                error = outcome or faults.crashed(file.path)
                is_told = Path(file.path) in added or faults.is_worth_telling(error)
                if Path(file.path) in added or faults.is_named_as_ours(file.path):
                    self._fail(error)
                kept = "" if error.kind in faults.PASSING and is_told else file.stamp
                yield file._replace(stamp=kept, fault=error.cause if is_told else "")

    def _read_pages(self, index: Index, present: set[str], corrections: StoredCorrections) -> None:
        edition = find_edition()
        done, wanted = index.list_done(edition), dict[tuple[str, int], str]()
        for file in (each for each in index.list_files().values() if each.path in present):
            keys = [(file.digest, number) for number in range(1, file.pages + 1)]
            wanted |= {key: file.path for key in keys if key not in done}
            for fault in dict.fromkeys(filter(None, (file.fault, *map(done.get, keys)))):
                self._tell(FileError(file.path, fault))
        if not wanted:
            return
        from app.library import pages
        from recognizer.sheet import Source

        read = partial(pages.read, self.library, edition, self.profile)
        jobs = [
            Job(partial(read, Source(Path(path), digest=digest), number), Path(path))
            for (digest, number), path in wanted.items()
        ]
        self.on_progress(0, len(jobs))
        with closing(past_crashes(jobs, self.workers or count_cores())) as outcomes:
            for count, (key, outcome) in enumerate(zip(wanted, outcomes, strict=True), 1):
                crash = pages.Read(error=faults.crashed(wanted[key], f"page {key[1]}"))
                self._store(index, corrections, *key, outcome or crash)
                self.on_progress(count, len(jobs))

    def _store(
        self, index: Index, corrections: StoredCorrections, digest: str, number: int, read: "Read"
    ) -> None:
        fingerprint, reading, error, warnings = read
        for each in filter(None, (*warnings, error)):
            self._fail(each)
        with index.transaction():
            if not index.has_content(digest):  # it has been removed meanwhile
                return
            if reading:
                index.put_reading(corrections.apply(reading))
                self.summary.read += 1
            if error and error.kind not in faults.PASSING:
                index.put_page(digest, number, "", find_edition(), error.cause)
            elif index.get_reading(fingerprint):
                index.put_page(digest, number, fingerprint, find_edition(), "")

    def _fail(self, error: FileError) -> None:
        self.summary.has_failed = True
        self._tell(error)

    def _tell(self, error: FileError) -> None:
        if self.summary.faults.setdefault(str(error), error) is error:
            self.on_notice(error)


@cache
def find_edition() -> str:
    """Return what changes whenever the models do."""
    checksum = 0
    for path in sorted(shipped.FOLDER.iterdir()):
        checksum = shipped.load(path.name, partial(_add_to_checksum, checksum))
    return f"{checksum:08x}"


def _add_to_checksum(checksum: int, content: bytes) -> int:
    return zlib.crc32(content, checksum)


def stamp(status: os.stat_result) -> str:
    """A file that was passed over gets another look once there are more formats."""
    if abs(time.time() - status.st_mtime) < _CLOCK_STEP:
        return ""
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {len(FORMATS)}"


def _salvage(damaged: Path) -> Iterator[IndexedReading]:
    with suppress(FileError), open_index(damaged) as index:
        yield from index.salvage()


def _batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    rest = iter(items)
    while batch := list(islice(rest, _BATCH)):
        yield batch
