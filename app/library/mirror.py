"""A folder of searchable PDFs or Markdown that follows a folder of notes."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec import Struct

from app.documents.destination import open_export
from app.documents.importing import turn_corrections
from app.documents.model import Document
from app.documents.reading import FileReader, ReadingOptions
from app.library import faults, folders, pages, stored
from app.library.corrections import StoredCorrections
from app.tasks.process import Job, count_cores, past_crashes
from recognizer.errors import ErrorKind, FileError, naming
from recognizer.export import EXPORT_FORMATS, NamedPage, write_pdf
from recognizer.files import hash_file
from recognizer.scan.transcript import correct
from recognizer.sheet import Source


class _Copy(Struct):
    source: str
    state: str  # of the source and its corrections
    digest: str
    earlier: str | None  # the digest of the file that it replaced, in case that was cut short


class _Manifest(Struct, tag_field="format", tag="heullim-mirror"):
    copies: dict[str, _Copy] = msgspec.field(default_factory=dict)  # by their relative paths


class _Work(NamedTuple):
    source: Source
    pages: int
    name: str  # of the copy
    state: str
    is_corrected: bool


_Read = tuple[NamedPage | FileError, list[FileError]]


@dataclass
class Mirror:
    """It replaces only what it wrote and nobody has changed since, and it deletes nothing."""

    folder: Path
    target: Path
    format: str
    library: Path
    profile: Path | None = None
    workers: int | None = None
    on_progress: Callable[[int, int], object] = lambda done, total: None
    on_notice: Callable[[FileError], object] = lambda notice: None
    written: int = 0
    current: int = 0
    has_failed: bool = False
    _manifest: _Manifest = field(default_factory=_Manifest)

    def update(self) -> None:
        self.folder, self.target = self.folder.resolve(), self.target.resolve()
        if not self.folder.is_dir():
            raise FileError(self.folder, "there is no such folder", ErrorKind.MISSING)
        if self.folder.is_relative_to(self.target):
            raise FileError(self.target, "a mirror cannot hold the folder that it is made from")
        _make_folder(self.target)
        with folders.locking(self.target / ".heullim-mirror.lock"):
            self._manifest = (
                stored.load(self.target / folders.MIRROR_FILE, _Manifest) or _Manifest()
            )
            self._write_all([*self._plan()])

    def _plan(self) -> Iterator[_Work]:
        revisions: dict[str, str] = {}
        for _, page in sorted(StoredCorrections(self.library).load_all(self._fail).items()):
            revisions[page.file] = revisions.get(page.file, "") + page.revision
        suffix = EXPORT_FORMATS[self.format].suffix
        names = {
            x.source: name for name, x in self._manifest.copies.items() if name.endswith(suffix)
        }
        taken = {name.casefold() for name in self._manifest.copies}
        paths = []
        for path in (Path(each) for each, _ in folders.walk(self.folder, self._fail, self.target)):
            name = names.get(self._relative(path), "")
            if not (name and self._is_current(name, path, revisions.get(str(path), ""))):
                paths.append(path)
        jobs = [Job(partial(pages.survey, path), path) for path in paths]
        with closing(past_crashes(jobs, self.workers or count_cores())) as outcomes:
            for path, outcome in zip(paths, outcomes, strict=True):
                if not isinstance(outcome, tuple):
                    if faults.is_worth_telling(error := outcome or faults.crashed(path)):
                        (self._fail if faults.is_named_as_ours(path) else self.on_notice)(error)
                    continue
                relative, revision = self._relative(path), revisions.get(str(path), "")
                name = names.get(relative) or _name_copy(relative, suffix, taken)
                taken.add(name.casefold())
                source = Source(path, digest=outcome[0])
                if self._may_replace(name) and self._may_copy(source):
                    yield _Work(source, outcome[1], name, outcome[0] + revision, bool(revision))

    def _is_current(self, name: str, path: Path, revision: str) -> bool:
        """One that the user has edited is current too, until its source changes."""
        copy = self._manifest.copies[name]
        try:
            is_there = hash_file(self.target / name) not in (None, copy.earlier)
            is_current = is_there and copy.state == f"{hash_file(path)}{revision}"
        except FileError:  # opening it will say what is wrong
            return False
        self.current += is_current
        return is_current

    def _may_replace(self, name: str) -> bool:
        path, copy = self.target / name, self._manifest.copies.get(name)
        if not (path.is_symlink() or path.exists()):
            return True
        digest = None if path.is_symlink() else hash_file(path)
        if copy and digest and digest in (copy.digest, copy.earlier):
            return True
        cause = "you have edited it" if copy else "it was not written by this mirror"
        self.on_notice(FileError(path, f"{cause}, so it is left as it is"))
        return False

    def _may_copy(self, source: Source) -> bool:
        try:
            with closing(FileReader(ReadingOptions())) as reader:
                if self.format == "pdf":
                    reader.check_unprotected(source)
        except FileError as error:
            self._fail(error)
            return False
        return True

    def _write_all(self, works: list[_Work]) -> None:
        options = ReadingOptions(profile=self.profile, format=self.format)
        jobs = [
            Job(partial(_read, options, self.library, work, number), work.source.path)
            for work in works
            for number in range(1, work.pages + 1)
        ]

        def counted(outcomes: Iterable[_Read | None]) -> Iterator[_Read | None]:
            for done, outcome in enumerate(outcomes, 1):
                self.on_progress(done, len(jobs))
                yield outcome

        with closing(past_crashes(jobs, self.workers or count_cores())) as outcomes:
            rest = counted(outcomes)
            for work in works:
                own = islice(rest, work.pages)
                try:
                    self._write(work, self._checked(work, own))
                except FileError as error:
                    if error.kind in (ErrorKind.BAD_MODEL, ErrorKind.DISK_FULL):
                        raise
                    self._fail(error)
                for _ in own:
                    pass

    def _checked(self, work: _Work, outcomes: Iterable[_Read | None]) -> Iterator[NamedPage]:
        """A copy with a page missing would pass for whole, so any such page raises."""
        for page, warnings in (each or (faults.crashed(work.source.path), []) for each in outcomes):
            for warning in warnings:
                self._fail(warning)
            if isinstance(page, FileError):
                raise page
            yield page

    def _write(self, work: _Work, read: Iterable[NamedPage]) -> None:
        _make_folder((path := self.target / work.name).parent)
        with open_export(self.format, path) as (write, file):
            (partial(write_pdf, whole={work.source}) if self.format == "pdf" else write)(read, file)
            file.flush()
            if not self._may_replace(work.name):  # reading a notebook takes minutes
                raise FileError(path, "it changed while its notes were read", ErrorKind.CHANGED)
            digest, earlier = hash_file(Path(file.name)) or "", hash_file(path)
            source = self._relative(work.source.path)
            earlier = None if earlier == digest else earlier
            self._manifest.copies[work.name] = _Copy(source, work.state, digest, earlier)
            stored.save(self.target / folders.MIRROR_FILE, self._manifest)
        self.written += 1

    def _relative(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix()

    def _fail(self, error: FileError) -> None:
        self.has_failed = True
        self.on_notice(error)


def _name_copy(source: str, suffix: str, taken: set[str]) -> str:
    """Of a.jpg and a.xopp, the second keeps its ending."""
    stem = source.removesuffix(Path(source).suffix).removesuffix(".excalidraw")
    names = (f"{(stem, source)[n] if n < 2 else f'{source} {n}'}{suffix}" for n in count())
    return next(name for name in names if name.casefold() not in taken)


def _make_folder(path: Path) -> None:
    with naming(path):
        path.mkdir(parents=True, exist_ok=True)


_get_reader = cache(FileReader)


def _read(options: ReadingOptions, library: Path, work: _Work, number: int) -> _Read:
    """It runs in a worker. A model that cannot be loaded raises."""
    reader, source = _get_reader(options), work.source
    try:
        file = reader.open(source)
        named = reader.read(source, number)
        if work.is_corrected and not isinstance(file, Document):
            sheet = file.sheet(number, layered=False)
            if own := StoredCorrections(library).load(pages.take_fingerprint(sheet)):
                made = turn_corrections(own.corrections, sheet.size, own.turned, named.page.turned)
                named = named._replace(page=correct(named.page, made))
    except Exception as error:  # whatever one page does, the other files are still written
        if (fault := FileError.from_fault(source.path, error)).kind is ErrorKind.BAD_MODEL:
            raise
        return fault, reader.take_faults()
    return named, reader.take_faults()
