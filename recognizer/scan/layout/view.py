"""A page held one way up, whose lines are read as they are asked for."""

from collections.abc import Callable, Iterable

import numpy as np

from recognizer.scan.layout.analysis import ScanLayout
from recognizer.scan.layout.text_filter import SURE_LETTERS, hanja, is_plausible, letters
from recognizer.scan.layout.track import Track
from recognizer.scan.results import Box, Glyph, Line, LineReader, Word

Progress = Callable[[int, int], None]
"""Told the lines done and the lines in all. It may raise an exception to stop the reading."""

_PROBES = 4  # lines read to judge which way is up
_PICTURES = 10  # large shapes that prove illegible, before only long ones are still tried
_PATIENCE = 30  # illegible lines in a row, before the less promising are taken for texture


class LayoutView:
    """No line is read twice."""

    def __init__(self, layout: ScanLayout, reader: LineReader, reach: float) -> None:
        self._reader = reader
        self._read: dict[Track, Line | None] = {}
        self._pictures = 0
        self.layout = layout
        tracks = layout.tracks(reach, layout.blobs.area > 0, self._letters_in)
        self.tracks = sorted(tracks, key=lambda track: -track.promise)

    def line(self, track: Track) -> Line | None:
        if track not in self._read:
            self._read[track] = read_track(self._reader, self.layout, track)
        return self._read[track]

    def lines(self, progress: Progress) -> dict[Track, Line]:
        """Read the whole page, the likeliest lines first."""
        lines, failures = {}, 0
        for done, track in enumerate(self.tracks, 1):
            if failures < _PATIENCE:
                if line := self.line(track):
                    lines[track] = line
                failures = 0 if line and is_plausible(line) else failures + 1
            progress(done, len(self.tracks))
        return self._rescued(lines)

    def legibility(self) -> float:
        """The reader's mean confidence, from 0 to 1, in the better half of the likeliest lines."""
        probes = self.tracks[:_PROBES]
        lines = sorted((line.glyphs for line in map(self.line, probes) if line), key=letters)
        glyphs = [glyph for line in lines[-_PROBES // 2 :] for glyph in line]
        sure = sum(glyph.confidence for glyph in glyphs if glyph.text.isalnum())
        return sure / (sum(glyph.text.isalnum() or not glyph.legible for glyph in glyphs) + 1)

    def is_one_character(self) -> bool:
        """Then nothing tells which way is up."""
        return len(self.tracks) == 1 and 0.4 < self.tracks[0].length < 2

    def _rescued(self, lines: dict[Track, Line]) -> dict[Track, Line]:
        """Look again at the smaller blobs of illegible lines: a streak may have drawn them in."""
        blobs, free = self.layout.blobs, np.zeros(len(self.layout.blobs.area), bool)
        for track in self.tracks:
            if track not in lines or not is_plausible(lines[track]):
                sizes = np.maximum(blobs.width[track.members], blobs.height[track.members])
                free[track.members] = sizes < 0.7 * track.height
        if np.count_nonzero(free) < 8:
            return lines
        tracks = self.layout.tracks(1.5, free, letters_in=lambda _: 0)
        found = read_while_legible(self._reader, self.layout, tracks)
        for track, line in found.items():
            rivals = [other for other in lines if np.isin(track.members, other.members).any()]
            if letters(line.glyphs) > 2 * sum(letters(lines[other].glyphs) for other in rivals):
                lines = {other: lines[other] for other in lines if other not in rivals}
                lines[track] = line
        return lines

    def _letters_in(self, track: Track) -> float:
        if self._pictures > (_PICTURES if track.length < 3 else _PATIENCE):
            return 0
        line = self.line(track)
        glyphs = line.glyphs if line and is_plausible(line) else ()
        if sum(g.box.height > 0.55 * track.height for g in glyphs) < 0.3 * len(glyphs):
            glyphs = ()  # smaller writing, which something large beside it has drawn in
        # Two lines that touch, read as one, look like Hanja too, but have more pieces.
        count = letters(glyphs) + hanja(glyphs) * (len(track.members) < 7 * track.length)
        self._pictures += count < 1.6
        return count


def read_track(reader: LineReader, layout: ScanLayout, track: Track) -> Line | None:
    """Read one line. Its boxes are in the pixels of the layout."""
    strip = layout.strip(track)
    words = reader.read(strip.image)
    return moved(words, strip.page_box) if words else None


def read_while_legible(
    reader: LineReader, layout: ScanLayout, tracks: Iterable[Track]
) -> dict[Track, Line]:
    """Keep those of some doubtful lines that are surely writing, giving up after a few are not."""
    lines: dict[Track, Line] = {}
    long = (track for track in tracks if track.length > 3 and len(track.members) > SURE_LETTERS)
    for tried, track in enumerate(sorted(long, key=lambda track: -track.promise)):
        if tried - len(lines) == _PROBES:
            break
        line = read_track(reader, layout, track)
        if line and letters(line.glyphs) > max(SURE_LETTERS, 0.55 * len(line.glyphs)):
            lines[track] = line
    return lines


def moved(words: Iterable[Word], move: Callable[[Box], Box]) -> Line:
    def moved_word(word: Word) -> Word:
        glyphs = tuple(Glyph(move(g.box), g.guesses, g.strokes) for g in word.glyphs)
        return Word(glyphs, word.handwritten)

    return Line(tuple(map(moved_word, words)))
