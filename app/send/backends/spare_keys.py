"""Lending the keys that a layout does not use to the characters that it lacks."""

import math
import time
from collections.abc import Iterator, Sequence

from app.send.backends.base import KEYSYMS

LOAN = 0.75  # seconds that an X11 program may lag behind the keys that are lent to characters


class SpareKeys:
    """The key that has rested longest is lent next, so a word seldom waits for the one before."""

    def __init__(self, keys: Sequence[int]) -> None:
        self._pressed = dict.fromkeys(keys, -math.inf)  # when each last was
        self._characters: dict[int, str] = {}

    def lend(self, text: str) -> Iterator[tuple[str, dict[str, int]]]:
        """Yield the text in stretches, each with all the loans that hold while it is typed."""
        for batch, wanted in _batches(text, len(self._pressed)):
            free = [key for key in self._pressed if self._characters.get(key) not in wanted]
            new = sorted(wanted.difference(self._characters.values()))
            for key, character in zip(
                sorted(free, key=self._pressed.__getitem__), new, strict=False
            ):
                time.sleep(max(0, self._pressed[key] + LOAN - time.monotonic()))
                self._characters[key] = character
            loans = {character: key for key, character in self._characters.items()}
            yield batch, loans
            self._pressed |= {loans[character]: time.monotonic() for character in wanted}


def _batches(text: str, count: int) -> Iterator[tuple[str, set[str]]]:
    """Split text into stretches in which at most so many different characters need a key."""
    batch, wanted = "", set[str]()
    for character in text:
        if character not in KEYSYMS and character not in wanted:
            if len(wanted) == count:
                yield batch, wanted
                batch, wanted = "", set()
            wanted.add(character)
        batch += character
    yield batch, wanted
