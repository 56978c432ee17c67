"""A page held one way up, whose lines are read as they are asked for."""

from collections.abc import Callable, Iterable

from recognizer.scan.layout import Layout
from recognizer.scan.lines import Track
from recognizer.scan.results import Box, Glyph, Line, LineReader, Word
from recognizer.scan.sift import hanja, is_plausible, letters

_PROBES = 4  # lines read to judge which way is up
_PATIENCE = 12  # large shapes that prove to be pictures, before only long ones are still tried


class View:
    """No line is read twice."""

    def __init__(self, layout: Layout, reader: LineReader, reach: float) -> None:
        self._reader = reader
        self._read: dict[Track, Line | None] = {}
        self._pictures = 0
        self.layout = layout
        self.tracks = layout.tracks(reach, layout.blobs.area > 0, self._letters_in)

    def line(self, track: Track) -> Line | None:
        if track not in self._read:
            self._read[track] = read_track(self._reader, self.layout, track)
        return self._read[track]

    def legibility(self) -> float:
        """The reader's mean confidence, from 0 to 1, in the better half of the likeliest lines."""
        probes = sorted(self.tracks, key=lambda track: track.promise)[-_PROBES:]
        lines = sorted((line.glyphs for line in map(self.line, probes) if line), key=letters)
        glyphs = [glyph for line in lines[-_PROBES // 2 :] for glyph in line]
        sure = sum(glyph.confidence for glyph in glyphs if glyph.text.isalnum())
        return sure / (sum(glyph.text.isalnum() or glyph.unsure for glyph in glyphs) + 1)

    def is_one_character(self) -> bool:
        """Then nothing tells which way is up."""
        return len(self.tracks) == 1 and 0.4 < self.tracks[0].length < 2

    def _letters_in(self, track: Track) -> float:
        if self._pictures > _PATIENCE and track.length < 3:
            return 0
        line = self.line(track)
        if line and is_plausible(line):
            return letters(line.glyphs) + hanja(line.glyphs)
        self._pictures += 1
        return 0


def read_track(reader: LineReader, layout: Layout, track: Track) -> Line | None:
    """Read one line. Its boxes are in the pixels of the layout."""
    strip = layout.strip(track)
    words = reader.read(strip.image)
    return moved(words, strip.page_box) if words else None


def moved(words: Iterable[Word], move: Callable[[Box], Box]) -> Line:
    return Line(tuple(Word(tuple(Glyph(move(g.box), g.guesses) for g in w.glyphs)) for w in words))
