"""Hangul-to-Hanja conversion, by looking words up in a sorted table."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

LONGEST = 4  # syllables; a longer term is a compound, and is converted a part at a time


class Conversion(NamedTuple):
    start: int
    """Where in the text the syllables begin. There is one for each character of `hanja`."""
    hanja: str


class HanjaTable:
    def __init__(self, words: str, glosses: str) -> None:
        """Both are sorted lines of a key, a colon and a value.

        In `words`, a reading has its spellings run together, the likeliest first. In `glosses`,
        a character has its meaning and sound.
        """
        self._words, self._glosses = words.splitlines(), glosses.splitlines()

    def spellings(self, reading: str) -> list[str]:
        run, length = _look_up(self._words, reading), len(reading)
        return [run[start : start + length] for start in range(0, len(run), length or 1)]

    def gloss(self, hanja: str) -> str:
        """Return how a dictionary names each character, such as `배울 학, 학교 교`."""
        return ", ".join(filter(None, (_look_up(self._glosses, each) for each in hanja)))

    def conversions(self, text: str, index: int) -> Iterator[Conversion]:
        """Yield the spellings of every word that includes `text[index]`, the longest first."""
        for length in range(LONGEST, 0, -1):
            for start in range(max(0, index + 1 - length), min(index, len(text) - length) + 1):
                for hanja in self.spellings(text[start : start + length]):
                    yield Conversion(start, hanja)


def _look_up(lines: list[str], key: str) -> str:
    prefix = f"{key}:"
    index = bisect_left(lines, prefix)
    found = index < len(lines) and lines[index].startswith(prefix)
    return lines[index].removeprefix(prefix) if found else ""
