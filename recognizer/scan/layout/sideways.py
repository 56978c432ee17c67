"""Lines that run up or down a page whose other lines are level, as on labels and in margins."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from recognizer.scan.layout.analysis import ScanLayout
from recognizer.scan.layout.components import Blobs, Indices
from recognizer.scan.layout.reading_order import phrases
from recognizer.scan.layout.text_filter import SURE_LETTERS, is_prose, letters
from recognizer.scan.layout.track import Track
from recognizer.scan.layout.view import read_while_legible
from recognizer.scan.results import Line, LineReader, Word


class Side(NamedTuple):
    """The lines found with the page turned one way, in the pixels of `layout`."""

    layout: ScanLayout
    lines: dict[Track, Line]


def read_sides(
    reader: LineReader, layout: ScanLayout, level: Mapping[Track, Line]
) -> Iterator[Side]:
    """Look among the blobs that the `level` lines do not explain."""
    blobs = layout.blobs
    free = blobs.area > 0
    for track, line in level.items():
        sure = [word for phrase in phrases(line, track.height) for word in _sure_words(phrase)]
        free[track.members[_covered(blobs, track.members, sure).any(axis=1)]] = False
    downwards = layout.on_its_side()
    for side in (downwards, downwards.on_its_side().on_its_side()):
        if np.count_nonzero(free & (blobs.area > layout.size)) < SURE_LETTERS:
            return
        if lines := read_while_legible(
            reader, side, side.tracks(1.2, free, letters_in=lambda _: 0)
        ):
            free[np.concatenate([track.members for track in lines])] = False
            yield Side(side, lines)


def without(level: Mapping[Track, Line], side: Side, blobs: Blobs) -> dict[Track, Line]:
    """Drop the words that were made of the ink of sideways lines."""
    taken = np.concatenate([track.members for track in side.lines])
    kept = {}
    for track, line in level.items():
        spoilt = _covered(blobs, np.intersect1d(track.members, taken), line.words).sum(axis=0)
        if words := tuple(word for word, bad in zip(line.words, spoilt, strict=True) if not bad):
            kept[track] = Line(words)
    return kept


def _sure_words(phrase: Line) -> list[Word]:
    enough = 0.8 if is_prose(phrase) else 1.9
    return [word for word in phrase.words if letters(word.glyphs) > enough]


def _covered(blobs: Blobs, members: Indices, words: Sequence[Word]) -> np.ndarray:
    """For each member and each word, whether the one lies in the columns of the other."""
    left, _, right, _ = np.reshape([word.box for word in words], (-1, 4)).T
    x = blobs.x[members, None]
    return (x > left) & (x < right)
