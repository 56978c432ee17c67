"""Searching a library. It loads no model, and imports only what starts at once."""

import struct
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from app.library.index import NAME, open_index
from recognizer.language.matching import Query, TextMatch, decode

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


# A line with matches, in the order of the hits: whether its best match is doubtful, the chance that
# none is true, its path, page and first slot; then the slot after its last, its text, its matches
# and its reading. A plain tuple, since a common word has tens of thousands.
_Line = tuple[bool, float, str, int, int, int, str, list[TextMatch], int]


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
        found: list[_Line] = []
        for path, page, reading, lattice, encoded in index.narrow(query):
            if abandoned():
                return []
            matches = query.find(lattice)
            if query.words and all(match.doubtful for match in matches):
                matches = sorted(matches + query.find_scattered(lattice))
            if matches:
                found += _group_by_line(decode(encoded), matches, path, page, reading)
        found.sort()
        hits = []
        for doubtful, doubt, path, page, start, stop, line, matches, reading in found[:limit]:
            hit = Hit(path, page, line, 1 - doubt, doubtful)
            if boxes:
                hit = _with_boxes(hit, range(start, stop), matches, index.get_boxes(reading))
            hits.append(hit)
        return hits


def _rank(match: TextMatch) -> tuple[bool, float]:
    return match.doubtful, -match.probability


def _group_by_line(
    text: str, matches: list[TextMatch], path: str, page: int, reading: int
) -> Iterator[_Line]:
    """A match that runs on into the next line belongs to the one where it begins."""
    lines, taken, stop = iter(text.split("\n")), 0, 0
    while taken < len(matches):
        first, wanted = taken, matches[taken].start
        for line in lines:
            if (stop := stop + (length := len(line) - line.count(" "))) > wanted:
                break
        doubt, taken = 1.0, taken + 1
        while taken < len(matches) and matches[taken].start < stop:
            taken += 1
        if len(held := matches[first:taken]) > 1:
            held.sort(key=_rank)
        for match in held:
            doubt *= 1 - match.probability
        yield held[0].doubtful, doubt, path, page, stop - length, stop, line, held, reading


def _with_boxes(hit: Hit, slots: range, matches: Sequence[TextMatch], compressed: bytes) -> Hit:
    packed = zlib.decompress(compressed)

    def around(start: int, stop: int) -> Corners:
        part = packed[start * BOX.size : min(stop, slots.stop) * BOX.size]
        lefts, tops, rights, bottoms = zip(*BOX.iter_unpack(part), strict=True)
        return min(lefts), min(tops), max(rights), max(bottoms)

    boxes = dict.fromkeys(around(match.start, match.stop) for match in matches)
    return hit._replace(boxes=tuple(boxes), line_box=around(slots.start, slots.stop))
