"""The folders and files that the user has added, and the files within them."""

import os
import stat
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout
from msgspec import Struct, field

from app.library import FOLDERS_FILE, stored
from recognizer.errors import ErrorKind, FileError
from recognizer.files import make_private_folder

MIRROR_FILE = ".heullim-mirror.json"


class _Added(Struct, tag_field="format", tag="heullim-library"):
    paths: list[str] = field(default_factory=list)


def list_added(library: Path) -> list[Path]:
    return [*map(Path, (stored.load(library / FOLDERS_FILE, _Added) or _Added()).paths)]


def add(library: Path, path: Path) -> None:
    try:
        path = path.resolve(strict=True)
    except OSError as error:
        raise FileError.from_os_error(path, error) from error
    if not (path.is_dir() or path.is_file()):
        raise FileError(path, "it is neither a file nor a folder", ErrorKind.UNSUPPORTED)
    with _editing(library) as paths:
        paths += [path] * (path not in paths)


def remove(library: Path, path: Path) -> bool:
    """Take it off the list, with all that was added from within it. Say whether there was any."""
    path = path.resolve()
    with _editing(library) as paths:
        if above := next((each for each in paths if each in path.parents), None):
            raise FileError(path, f"it is in the library as a part of {above}; remove that")
        kept = [each for each in paths if not each.is_relative_to(path)]
        was_listed, paths[:] = kept != paths, kept
    return was_listed


def is_within(path: Path, added: Collection[Path]) -> bool:
    return path in added or any(parent in added for parent in path.parents)


def walk(
    root: Path, on_error: Callable[[FileError], object], without: Path | None = None
) -> Iterator[tuple[str, os.stat_result]]:
    """Yield the files at or below `root`, by name.

    Hidden ones, backups, mirrors and the folder `without` are passed over. So is a link to a
    folder, which may lead anywhere.
    """

    def visit(path: str, is_root: bool = False) -> Iterator[tuple[str, os.stat_result]]:
        try:
            if stat.S_ISREG((status := os.stat(path)).st_mode):  # noqa: PTH116 (a Path is slow)
                yield path, status
            elif stat.S_ISDIR(status.st_mode) and (is_root or _is_entered(Path(path), without)):
                for name in sorted(os.listdir(path)):  # noqa: PTH208
                    if not (name.startswith(".") or name.endswith("~")):
                        yield from visit(os.path.join(path, name))  # noqa: PTH118
        except OSError as error:
            if is_root or not (isinstance(error, FileNotFoundError) or Path(path).is_symlink()):
                on_error(FileError.from_os_error(path, error))

    return visit(str(root), is_root=True)


def is_unplugged(path: Path, is_drive_seen: bool, device: str, added: Iterable[Path]) -> bool:
    """Whether a file that is not there may only be out of reach.

    `device` is where it last was. A drive may come back with another number, so it also counts as
    there if any of its other files has been seen.
    """
    if any(root in path.parents and not os.access(root, os.F_OK) for root in added):
        return True
    for folder in path.parents:
        try:
            with os.scandir(folder) as entries:
                if is_drive_seen or str(folder.stat().st_dev) == device:
                    return False
                return not any(entries) or folder != path.parent  # as a drive leaves it
        except (FileNotFoundError, NotADirectoryError):
            continue
        except OSError:
            break
    return True


@contextmanager
def locking(path: Path, on_wait: Callable[[], object] = lambda: None) -> Iterator[None]:
    """The system's own lock ends with its process, and takes no room on a full disk."""
    lock = FileLock(path, mode=0o600)
    try:
        try:
            lock.acquire(blocking=False)
        except Timeout:
            on_wait()
            lock.acquire()
    except OSError as error:
        raise FileError.from_os_error(path, error) from error
    try:
        yield
    finally:
        lock.release()


def _is_entered(folder: Path, without: Path | None) -> bool:
    return not (folder == without or folder.is_symlink() or (folder / MIRROR_FILE).exists())


@contextmanager
def _editing(library: Path) -> Iterator[list[Path]]:
    make_private_folder(library)
    with locking(library / "folders.lock"):
        paths = [*(before := list_added(library))]
        yield paths
        if paths != before:
            stored.save(library / FOLDERS_FILE, _Added([*map(str, paths)]))
