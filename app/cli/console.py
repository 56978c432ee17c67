"""Results go to standard output, everything else to standard error."""

import errno
import io
import os
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

Item = TypeVar("Item")

SUCCESS, FAILURE = 0, 1  # argparse exits with 2 for wrong usage
INTERRUPTED, PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE
WINDOWS = sys.platform == "win32"


def speak_utf8() -> None:
    """Print the same bytes in every locale. What would go to a closed stream goes nowhere."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115, PTH123
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def emit(text: str, end: str = "\n") -> None:
    """Print a result as NFC. It is flushed, so that the next program in a pipe can start."""
    print(unicodedata.normalize("NFC", text), end=end, flush=True)


def warn(message: object) -> None:
    text = str(message)
    with suppress(UnicodeError):  # in an ASCII locale a Korean file name arrives as loose bytes
        text = text.encode(errors="surrogateescape").decode()
    with suppress(OSError):
        print(f"heullim: {text}", file=sys.stderr, flush=True)


def is_closed_pipe(error: OSError) -> bool:
    """Windows calls a write to a closed pipe an invalid argument."""
    is_invalid_write = error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (WINDOWS and is_invalid_write)


def abandon_output() -> None:
    """Drop what could not be written, or Python would try again on exit and complain."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def progress(items: Iterable[Item], unit: str, total: int | None = None) -> Iterable[Item]:
    """Show a bar once work has taken a second, unless results already scroll by on the screen."""
    return items if sys.stdout.isatty() else silent_progress(items, unit, total)


def silent_progress(items: Iterable[Item], unit: str, total: int | None = None) -> Iterable[Item]:
    """The same for work that prints no results."""
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, unit=unit, total=total, delay=1, leave=False)


@contextmanager
def progress_bar(name: str) -> Iterator[Callable[[int, int], object]]:
    """The same for work that reports how much is done, and of how much."""
    from tqdm import tqdm

    shape, is_hidden = "{l_bar}{bar}| {remaining}", not sys.stderr.isatty()
    with tqdm(desc=name, total=1, bar_format=shape, delay=1, leave=False, disable=is_hidden) as bar:
        yield lambda done, total: bar.update(done / total - bar.n)


@contextmanager
def showing_pages() -> Iterator[tuple[Callable[[int, int], None], Callable[[object], None]]]:
    """Give what moves a bar to so many pages of so many, and what warns without spoiling it."""
    from tqdm import tqdm

    with tqdm(unit="page", delay=1, leave=False, disable=not sys.stderr.isatty()) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        def tell(message: object) -> None:
            bar.clear()
            warn(message)

        yield show, tell
