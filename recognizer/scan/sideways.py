"""Lines that run up or down a page whose other lines are level, as on labels and in margins."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from recognizer.scan.blobs import Blobs, Indices
from recognizer.scan.layout import Layout
from recognizer.scan.lines import Track
from recognizer.scan.results import Line, LineReader, Word
from recognizer.scan.sift import is_prose, letters
from recognizer.scan.view import read_track

_LEAST_LETTERS = 5  # fewer on their side cannot be told from a drawing
_PATIENCE = 3  # lines that prove illegible, before the less promising are left unread


class Side(NamedTuple):
    """The lines found with the page turned one way, in the pixels of `layout`."""

    layout: Layout
    lines: dict[Track, Line]


def read_sides(reader: LineReader, layout: Layout, level: Mapping[Track, Line]) -> Iterator[Side]:
    """Look among the blobs that the `level` lines do not explain."""
    blobs = layout.blobs
    free = blobs.area > 0
    for track, line in level.items():
        needed = 0.8 if is_prose(line) else 1.7
        sure = [word for word in line.words if letters(word.glyphs) > needed]
        free[track.members[_covered(blobs, track.members, sure).any(axis=1)]] = False
    downwards = layout.on_its_side()
    for side in (downwards, downwards.on_its_side().on_its_side()):
        if np.count_nonzero(free & (blobs.area > layout.size)) < _LEAST_LETTERS:
            return
        if lines := _legible(reader, side, side.tracks(1.2, free, letters_in=lambda _: 0)):
            free[np.concatenate([track.members for track in lines])] = False
            yield Side(side, lines)


def without(level: Mapping[Track, Line], side: Side, blobs: Blobs) -> dict[Track, Line]:
    """Drop the words that were made of the ink of sideways lines."""
    taken = np.concatenate([track.members for track in side.lines])
    kept = {}
    for track, line in level.items():
        spoilt = _covered(blobs, np.intersect1d(track.members, taken), line.words).any(axis=0)
        if words := tuple(word for word, bad in zip(line.words, spoilt, strict=True) if not bad):
            kept[track] = Line(words)
    return kept


def _legible(reader: LineReader, side: Layout, tracks: Sequence[Track]) -> dict[Track, Line]:
    long = [track for track in tracks if track.length > 3 and len(track.members) >= _LEAST_LETTERS]
    lines: dict[Track, Line] = {}
    for tried, track in enumerate(sorted(long, key=lambda track: -track.promise)):
        if tried - len(lines) == _PATIENCE:
            break
        line = read_track(reader, side, track)
        if line and letters(line.glyphs) > max(_LEAST_LETTERS - 1, 0.6 * len(line.glyphs)):
            lines[track] = line
    return lines


def _covered(blobs: Blobs, members: Indices, words: Sequence[Word]) -> np.ndarray:
    """For each member and each word, whether the one lies in the columns of the other."""
    left, _, right, _ = np.reshape([word.box for word in words], (-1, 4)).T
    x = blobs.x[members, None]
    return (x > left) & (x < right)
