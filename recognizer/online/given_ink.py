"""Readings are made of cleaned ink. This puts them in terms of the ink as it was given."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recognizer.ink.layout.cleaning import clean_line
from recognizer.ink.model import Character, CleanStroke, FreeLine, Stroke
from recognizer.online.lines.written import WrittenCharacter
from recognizer.online.results import LazyParts, Part, Reading


class CleanLine(NamedTuple):
    """What is to be read of a free line, and the way back to its own strokes."""

    ink: FreeLine
    strokes: Sequence[CleanStroke]
    given: Sequence[Stroke]

    @classmethod
    def of(cls, line: FreeLine) -> "CleanLine":
        clean = clean_line(line)
        ink = FreeLine(tuple(stroke.points for stroke in clean), overlaid=line.overlaid)
        return cls(ink, clean, line.strokes)

    def restore(self, line: Sequence[WrittenCharacter]) -> list[WrittenCharacter]:
        """Give each character its strokes, where they stand, and then those that go over them."""
        _, clean, given = self
        starts: Counter[int] = Counter()
        restored = []
        for each in line:
            pieces: list[tuple[int, Stroke]] = []
            retraces = []
            for index, piece in zip(each.strokes, each.character.strokes, strict=True):
                if index not in starts:
                    retraces += [(number, given[number]) for number in clean[index].retraces]
                pieces += _pieces(clean[index], given, starts[index], starts[index] + len(piece))
                starts[index] += len(piece) - 1  # letters share the point at which they meet
            if pieces:
                numbers, strokes = zip(*pieces, *retraces, strict=True)
                each = each._replace(character=Character(strokes), strokes=numbers)
            restored.append(each)
        return restored


def restore_cell(reading: Reading, clean: Sequence[CleanStroke], cell: Character) -> Reading:
    """Make the spans of graphemes count along all the points of the cell."""
    if not any(stroke.retraces for stroke in clean):
        return reading
    bounds = np.cumsum([0, *map(len, cell.strokes)])
    kept = np.concatenate([np.arange(*bounds[n : n + 2]) for each in clean for n in each.parts])

    def restore(part: Part) -> Part:
        runs = (kept[start:end] for start, end in part.spans if start < end)
        pieces = (p for run in runs for p in np.split(run, 1 + np.flatnonzero(np.diff(run) > 1)))
        return replace(part, spans=tuple((int(piece[0]), int(piece[-1]) + 1) for piece in pieces))

    def parts_of(rank: int) -> tuple[Part, ...]:
        return tuple(map(restore, reading.candidates[rank].parts))

    candidates = (
        replace(c, parts=LazyParts(parts_of, n)) for n, c in enumerate(reading.candidates)
    )
    return replace(reading, candidates=tuple(candidates))


def _pieces(
    stroke: CleanStroke, given: Sequence[Stroke], start: int, end: int
) -> Iterator[tuple[int, Stroke]]:
    """A stroke that is not shared with a neighbour is the very array that was given."""
    for number in stroke.parts:
        part = given[number]
        if start < len(part) and end > 0:
            yield number, part if start <= 0 and end >= len(part) else part[max(start, 0) : end]
        start, end = start - len(part), end - len(part)
