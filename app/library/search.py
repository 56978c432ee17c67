"""Searching a library. It loads no model, and imports only what starts at once."""

import math
import struct
import zlib
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from app.library.index import NAME, decode, open_index
from recognizer.language.matching import Query, TextMatch

Corners = tuple[int, int, int, int]
BOX = struct.Struct("<4i")


class Hit(NamedTuple):
    """A line of a page. Boxes are in the pixels of the upright page."""

    path: str
    page: int
    text: str
    probability: float
    doubtful: bool
    boxes: Sequence[Corners] = ()  # of each match on the line, the best first
    line_box: Corners | None = None


class CutOut(NamedTuple):
    """The picture of a hit."""

    png: bytes
    marks: list[tuple[float, float, float, float]]  # left, top, width and height of each match


class _Line(NamedTuple):
    text: str
    slots: range
    matches: list[TextMatch]  # the best first


def search(
    library: Path,
    text: str,
    limit: int | None = None,
    boxes: bool = False,
    abandoned: Callable[[], bool] = lambda: False,
) -> list[Hit]:
    """Return the hits, the most probable first and the doubtful last."""
    query = Query(text)
    if not (query.phrase.text and (library / NAME).exists()):
        return []
    with open_index(library / NAME) as index, index.transaction(writes=False):
        found = []
        for reading, fingerprint, lattice, encoded in index.narrow(query):
            if abandoned():
                return []
            matches = query.find(lattice)
            if query.words and all(match.doubtful for match in matches):
                matches = sorted(matches + query.find_scattered(lattice))
            if matches:
                lines = [*_group_by_line(decode(encoded), matches)]
                for path, page in index.list_places(fingerprint):
                    found += [
                        (*_rank_line(line), path, page, line.slots.start, line, reading)
                        for line in lines
                    ]
        hits = []
        for doubtful, doubt, path, page, _, line, reading in sorted(found)[:limit]:
            hit = Hit(path, page, line.text, 1 - doubt, doubtful)
            hits.append(_with_boxes(hit, line, index.get_boxes(reading)) if boxes else hit)
        return hits


def _rank_line(line: _Line) -> tuple[bool, float]:
    """It goes by the chance that none of its matches is true."""
    return line.matches[0].doubtful, math.prod([1 - each.probability for each in line.matches])


def _rank(match: TextMatch) -> tuple[bool, float]:
    return match.doubtful, -match.probability


def _group_by_line(text: str, matches: Sequence[TextMatch]) -> Iterator[_Line]:
    """A match that runs on into the next line belongs to the one where it begins."""
    lines, line, slots = iter(text.split("\n")), "", range(0)

    def advance(match: TextMatch) -> range:
        nonlocal line, slots
        while match.start >= slots.stop:
            line = next(lines)
            slots = range(slots.stop, slots.stop + len(line) - line.count(" "))
        return slots

    for held, run in groupby(matches, advance):
        yield _Line(line, held, sorted(run, key=_rank))


def _with_boxes(hit: Hit, line: _Line, compressed: bytes) -> Hit:
    packed = zlib.decompress(compressed)

    def around(start: int, stop: int) -> Corners:
        part = packed[start * BOX.size : min(stop, line.slots.stop) * BOX.size]
        lefts, tops, rights, bottoms = zip(*BOX.iter_unpack(part), strict=True)
        return min(lefts), min(tops), max(rights), max(bottoms)

    boxes = dict.fromkeys(around(match.start, match.stop) for match in line.matches)
    return hit._replace(boxes=tuple(boxes), line_box=around(line.slots.start, line.slots.stop))
