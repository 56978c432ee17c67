"""Keeping a profile safe from crashes, full disks, damage and other windows.

A change takes a lock, reads what is on the disk now, and replaces the file whole. Readers need no
lock, since they see either the old file or the new one.
"""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from prototypes.profile.contents import Contents
from prototypes.profile.folders import make_folder, make_private
from prototypes.profile.habits import HabitsFile
from prototypes.profile.lines import Parsed, TooNew, format_profile, parse_profile
from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE, read_limited, write_atomically
from recognizer.online.results import Lesson

FILE = "profile.jsonl"
SPARE = "spare.jsonl"  # a second copy, from which a damaged or missing profile is mended
MAX_BYTES = 256 * MEGABYTE  # some 60,000 lessons
LOCK_PATIENCE = 60  # seconds; the largest profile is saved in a few

Change = Callable[[Contents], Contents]


class Profile:
    """For one thread at a time. `warn` hears of damage that was found and got round."""

    def __init__(self, folder: Path, warn: Callable[[FileError], object] = lambda _: None) -> None:
        self.folder = folder
        self._file = folder / FILE
        self._spare = folder / SPARE
        self._warn = warn
        self._habits = HabitsFile(folder, warn)
        self._last_seen = b"", Parsed(Contents(), damaged=False)

    def load(self) -> Contents:
        """Return what is stored. A folder that does not exist is an empty profile."""
        make_private(self.folder)
        content = self._read(self._file)
        contents, damaged = self._parse(content)
        if content is None and (spare := self._read(self._spare)) is not None:
            contents, damaged = parse_or_refuse(spare, self._spare).contents, True
        if not damaged:
            return replace(contents, habits=self._habits.load())
        try:
            return self.change(lambda contents: contents)
        except FileError as error:
            state = "damaged, and cannot be set aside"
            state = "missing, and cannot be restored" if content is None else state
            cause = f"the profile is {state} ({error.cause}); its intact lessons are in use"
            self._warn(FileError(self._file, cause, ErrorKind.PROFILE_NOT_MENDED))
            return replace(self._mended(contents), habits=self._habits.load())

    def add(self, lessons: Iterable[Lesson]) -> Contents:
        return self.change(lambda contents: contents.with_lessons(lessons))

    def change(self, change: Change) -> Contents:
        """Apply `change` to what is stored now. Once this returns, the result is on the disk."""
        with self._locked():
            content = self._read(self._file)
            contents, damaged = self._parse(content)
            if content is None:
                contents = self._restore()
            elif damaged:
                contents = self._repair(content, contents)
            habits = self._habits.load()
            changed = change(replace(contents, habits=habits))
            # First, since a change that fails is tried again, and only this part can be repeated.
            if changed.habits != habits:
                habits = self._habits.save(changed.habits)
            changed = replace(changed, habits=contents.habits)
            if changed != contents:
                self._save(changed)
            return replace(changed, habits=habits)

    def _read(self, file: Path) -> bytes | None:
        try:
            file.lstat()
        except FileNotFoundError:
            return None
        except NotADirectoryError as error:
            raise FileError(
                self.folder, "a profile is a folder, and this is a file", ErrorKind.NOT_FOLDER
            ) from error
        except OSError as error:
            raise FileError.from_os_error(file, error) from error
        return read_limited(file, MAX_BYTES)

    def _parse(self, content: bytes | None) -> Parsed:
        if content is None:
            return Parsed(Contents(), damaged=False)
        if (mark := sha256(content).digest()) != self._last_seen[0]:
            self._last_seen = mark, parse_or_refuse(content, self._file)
        return self._last_seen[1]

    def _save(self, contents: Contents) -> None:
        content = format_profile(contents)
        if len(content) > MAX_BYTES:
            raise FileError(
                self._file,
                f"it would pass the limit of {MAX_BYTES // MEGABYTE} MB",
                ErrorKind.TOO_LARGE,
            )
        write_atomically(self._file, content, private=True)
        self._last_seen = sha256(content).digest(), Parsed(contents, damaged=False)
        with suppress(FileError):  # the lesson is safe; a full disk shows at the next one
            write_atomically(self._spare, content, private=True)

    def _restore(self) -> Contents:
        """Bring a missing file back from the spare copy. With neither, the profile is new."""
        if (spare := self._read(self._spare)) is None:
            return Contents()
        contents, damaged = parse_or_refuse(spare, self._spare)
        cause = "the profile was missing, and is restored from its spare copy"
        if damaged:
            cause += f", which was damaged and is set aside as {self._set_aside(spare)}"
        return self._recover(contents, cause, ErrorKind.PROFILE_RESTORED)

    def _repair(self, content: bytes, intact: Contents) -> Contents:
        cause = f"the profile was damaged, and is set aside as {self._set_aside(content)}"
        return self._recover(self._mended(intact), cause, ErrorKind.PROFILE_MENDED)

    def _recover(self, contents: Contents, cause: str, kind: ErrorKind) -> Contents:
        self._save(contents)
        cause += f"; lessons recovered: {len(contents.lessons):,}"
        self._warn(FileError(self._file, cause, kind))
        return contents

    def _set_aside(self, content: bytes) -> str:
        name = f"damaged-{time.strftime('%Y-%m-%d')}-{sha256(content).hexdigest()[:8]}.jsonl"
        write_atomically(self.folder / name, content, private=True)
        return name

    def _mended(self, intact: Contents) -> Contents:
        with suppress(FileError, TooNew):
            spare, damaged = parse_profile(read_limited(self._spare, MAX_BYTES))
            better, other = (intact, spare) if damaged else (spare, intact)
            return better.with_lessons(other.lessons)
        return intact

    @contextmanager
    def _locked(self) -> Iterator[None]:
        from filelock import FileLock, Timeout  # slow to import, and reading never needs it

        make_folder(self.folder)
        make_private(self.folder)
        lock = FileLock(self.folder / ".lock", timeout=LOCK_PATIENCE, mode=0o600)
        try:
            lock.acquire()
        except Timeout as error:
            raise FileError(
                self.folder, "another program keeps the profile locked", ErrorKind.PROFILE_LOCKED
            ) from error
        except OSError as error:
            raise FileError.from_os_error(self.folder, error) from error
        try:
            yield
        finally:
            lock.release()


def parse_or_refuse(content: bytes, source: Path) -> Parsed:
    try:
        return parse_profile(content)
    except TooNew:
        cause = "the profile is from a newer version of Heullim, and is left untouched"
        raise FileError(source, cause, ErrorKind.TOO_NEW) from None
