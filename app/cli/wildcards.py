"""Expanding `*.png`, which the shells of Windows leave to the program."""

import glob
from collections.abc import Iterable, Iterator
from os.path import lexists
from pathlib import Path
from typing import TypeVar

Name = TypeVar("Name", str, Path)


def expanded(names: Iterable[Name]) -> Iterator[Name]:
    """A pattern that matches nothing stays, to be reported. Brackets are ordinary characters."""
    for name in names:
        pattern = str(name).replace("[", "[[]")
        matches = [] if lexists(name) else sorted(glob.glob(pattern))  # noqa: PTH207
        yield from map(type(name), matches or [str(name)])
