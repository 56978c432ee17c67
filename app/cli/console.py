"""Results go to standard output, everything else to standard error."""

import sys
import unicodedata
from collections.abc import Iterable
from typing import TypeVar

Item = TypeVar("Item")

SUCCESS, FAILURE, WRONG_USAGE = 0, 1, 2


def emit(text: str, end: str = "\n") -> None:
    """Print a result as NFC. It is flushed, so that the next program in a pipe can start."""
    print(unicodedata.normalize("NFC", text), end=end, flush=True)


def warn(message: object) -> None:
    print(f"heullim: {message}", file=sys.stderr, flush=True)


def progress(items: Iterable[Item], unit: str, total: int | None = None) -> Iterable[Item]:
    """Show a bar once work has taken a second, unless results already scroll by on the screen."""
    if sys.stdout.isatty() or not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, unit=unit, total=total, delay=1, leave=False)
