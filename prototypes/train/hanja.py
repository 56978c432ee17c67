"""Build the Hanja table from libhangul's. Nothing is random, so every run gives the same file."""

import argparse
import lzma
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from prototypes.loaders import shipped
from prototypes.loaders.hanja import FILE, pack
from recognizer.files import write_atomically
from recognizer.hangul import is_syllable
from recognizer.language.hanja import LONGEST

SOURCE = Path("text", "more", "hanja.txt.xz")


class HanjaEntry(NamedTuple):
    reading: str
    hanja: str
    gloss: str


def entries_of(lines: Iterable[str]) -> Iterator[HanjaEntry]:
    """Yield the words that have a standard Hanja for each syllable."""
    for line in lines:
        if line.count(":") >= 2 and not line.startswith("#"):
            reading, hanja, gloss = line.split(":", 2)
            is_paired = len(reading) == len(hanja) and all(map(is_syllable, reading))
            if is_paired and all(map(_is_standard, hanja)):
                yield HanjaEntry(reading, unicodedata.normalize("NFC", hanja), gloss)


def words_of(entries: Sequence[HanjaEntry]) -> str:
    """The source gives no frequencies, but a common word is part of many compounds."""
    compounds = Counter(part for entry in entries for part in _parts(entry))
    spellings: dict[str, dict[str, int]] = defaultdict(dict)
    for reading, hanja, _ in entries:
        if len(reading) <= LONGEST:
            spellings[reading][hanja] = compounds[reading, hanja]
    return _lines(
        (reading, "".join(sorted(counts, key=counts.__getitem__, reverse=True)))
        for reading, counts in spellings.items()
    )


def glosses_of(entries: Sequence[HanjaEntry]) -> str:
    """A character is named by the first meaning of its commonest sound."""
    sounds = Counter(pair for e in entries for pair in zip(e.reading, e.hanja, strict=True))
    named = [entry for entry in entries if len(entry.hanja) == 1 and entry.gloss]
    named.sort(key=lambda entry: sounds[entry.reading, entry.hanja])
    return _lines({entry.hanja: entry.gloss.split(",")[0].strip() for entry in named}.items())


def _parts(entry: HanjaEntry) -> Iterator[tuple[str, str]]:
    for length in range(1, LONGEST + 1):
        for start in range(len(entry.reading) - length + 1):
            yield entry.reading[start : start + length], entry.hanja[start : start + length]


def _is_standard(character: str) -> bool:
    """Whether it is one of the 4,888 Hanja of KS X 1001, which every Korean font has."""
    is_hanja = unicodedata.name(character, "").startswith("CJK")
    return is_hanja and len(character.encode("euc-kr", "ignore")) == 2


def _lines(pairs: Iterable[tuple[str, str]]) -> str:
    return "\n".join(sorted(f"{key}:{value}" for key, value in pairs))


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA", help=f"holds {SOURCE}")
    parser.add_argument("--output", type=Path, default=shipped.FOLDER / FILE)
    given = parser.parse_args(arguments)
    lines = lzma.decompress((given.data / SOURCE).read_bytes()).decode().splitlines()
    notice = "\n".join(line for line in lines if line.startswith("#"))
    entries = list(entries_of(lines))
    write_atomically(given.output, pack(notice, words_of(entries), glosses_of(entries)))


if __name__ == "__main__":
    main()
