"""Reading every number on a page: scale it, level it, find which way is up, read each field."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median_low

import numpy as np

from recognizer.confidence import LEGIBLE
from recognizer.digits.fields import Field, find_fields
from recognizer.digits.ink import FieldInk, Marks, find_ink, find_strokes
from recognizer.digits.labels import labels_in_line, labels_on_page, without_labels
from recognizer.digits.light import PAPER, dark_on_light, evenly_lit
from recognizer.digits.network import DigitReader
from recognizer.digits.pattern import is_bare_pattern
from recognizer.scan.layout.analysis import turned
from recognizer.scan.layout.components import Numbers
from recognizer.scan.layout.view import Progress, moved
from recognizer.scan.page import NO_TEXT, PageReader, Text
from recognizer.scan.preprocess.normalize import resized, to_grey
from recognizer.scan.results import Block, Box, Gray, Line, LineReader, Picture, Word

_FIRST_PIXELS = 2_000_000  # A4 at 150 dpi, where a ballpoint line is still two pixels wide
_MOST_PIXELS = 9_000_000
_SMALLEST, _WORKING, _LARGEST = 20, 40, 90  # heights of a digit, in pixels
_STEEPEST = 12  # degrees of skew
_CROP = 100  # pixels; a lower image is one line, which the reader follows by itself
_PROBES = 10  # fields that are read to judge which way is up
_LEGIBLE = 0.82  # the share of the writing read surely, at which no other way is tried
_LUCK = 0.9  # how much more legible one digit height of writing may be by chance, upside down


class _TurnedPage:
    """The page held one way up, after `turn` degrees. No field of it is read twice."""

    def __init__(self, ink: FieldInk, reader: LineReader, turn: int, turning: Numbers) -> None:
        self.ink, self.turn, self.turning = ink, turn, turning
        self.rows = find_fields(ink)
        self.fields = [field for row in self.rows for field in row]
        self._reader = reader
        self._read: dict[Box, tuple[Word, ...]] = {}

    def numbers(self, field: Field) -> tuple[Word, ...]:
        if field.box not in self._read:
            reader, (left, top, *_) = self._reader, field.box
            if isinstance(reader, DigitReader) and np.array_equal(field.image, self.ink.cleaned):
                self._read[field.box] = reader.read_ink(self.ink)  # a crop: no need to look again
            else:
                words = reader.read(field.image)
                self._read[field.box] = moved(words, lambda box: box.moved(left, top)).words
        return self._read[field.box]

    def legibility(self) -> tuple[float, float]:
        """Of a sample of the writing: the share read as sure numbers, and its length in heights."""
        sure = whole = 0.0
        for field in self.fields[:: max(len(self.fields) // _PROBES, 1)]:
            # A digit on its side is easily taken for another, but stands in no row of them.
            glyphs = [g for n in self.numbers(field) if len(n.glyphs) > 1 for g in n.glyphs]
            sure += sum(g.box.width * g.confidence**3 for g in glyphs) / field.writing.height
            whole += field.writing.width / field.writing.height
        return (sure / whole, whole) if whole else (0.0, 1.0)


@dataclass(frozen=True)
class DigitPageReader(PageReader):
    """The text is one block, with a line for each row of fields."""

    def find_text(self, picture: Picture, progress: Progress) -> Text:
        ink, skew, from_page = _prepared(to_grey(picture))
        held = self._unlabelled(self._upright(ink, progress), progress)
        lines = []
        for done, row in enumerate(held.rows, 1):
            if numbers := tuple(number for field in row for number in held.numbers(field)):
                lines.append(Line(numbers))
            progress(done, len(held.rows))
        written = any(_is_surely_written(word) for line in lines for word in line.words)
        if not lines or (not written and is_bare_pattern(ink.lit)):
            return NO_TEXT
        to_page = np.linalg.inv(held.turning @ from_page).astype(np.float64)
        return Text((Block(tuple(lines)),), skew + held.turn, to_page)

    def _upright(self, ink: FieldInk, progress: Progress) -> _TurnedPage:
        """Many digits are digits upside down as well, so a turn must read clearly better."""
        best = _TurnedPage(ink, self.lines, 0, np.eye(3))
        if len(ink.marks.tall) < 4 or len(ink.lit) < max(3 * ink.marks.digit_height, _CROP):
            return best
        to_beat, _ = best.legibility()
        for turn in (180, 90, 270):
            if to_beat > _LEGIBLE:
                break
            progress(0, len(best.rows))
            image, turning = turned(ink.lit, turn)
            held = _TurnedPage(find_ink(image), self.lines, turn, turning)
            share, length = held.legibility()
            if (surely := share - _LUCK / math.sqrt(length)) > to_beat:
                best, to_beat = held, surely
        return best

    def _unlabelled(self, held: _TurnedPage, progress: Progress) -> _TurnedPage:
        """Paint out printed words. A lone field that reads surely is taken to have none."""
        if not isinstance(self.lines, DigitReader) or not held.fields:
            return held
        ink, reader, lone = held.ink, self.lines.print_reader, len(held.fields) == 1
        if lone and all(word.confidence >= LEGIBLE for word in held.numbers(held.fields[0])):
            return held
        if len(ink.lit) < _CROP or (lone and held.fields[0].box.height == len(ink.lit)):
            labels = labels_in_line(ink, reader)
        else:
            labels = labels_on_page(ink, reader, lambda *_: progress(0, len(held.rows)))
        if not labels:
            return held
        return _TurnedPage(without_labels(ink, labels), self.lines, held.turn, held.turning)


def _is_surely_written(number: Word) -> bool:
    """The lines of a pattern make good ones, and no other digit."""
    return number.confidence >= LEGIBLE and any(c in "023456789" for c in number.text)


def _prepared(grey: Gray) -> tuple[FieldInk, float, Numbers]:
    """Return the ink at a size fit for work, its skew, and the matrix that takes `grey` there."""
    scale = min(1.0, math.sqrt(_FIRST_PIXELS / grey.size))
    small = resized(grey, scale)
    positive = dark_on_light(small)
    skew = _skew(positive)
    ink, matrix = _levelled(positive, skew, grey.shape)
    height = ink.marks.digit_height
    if ink.marks.tall and (height > _LARGEST or (height < _SMALLEST and scale < 1)):
        again = resized(
            grey, min(scale * _WORKING / height, 1, math.sqrt(_MOST_PIXELS / grey.size))
        )
        ink, matrix = _levelled(again if positive is small else 255 - again, skew, grey.shape)
    return ink, skew, matrix


def _levelled(image: Gray, skew: float, page_shape: tuple[int, ...]) -> tuple[FieldInk, Numbers]:
    down, across = np.divide(image.shape, page_shape)
    level, turning = turned(evenly_lit(image) if skew else image, skew, fill=PAPER)
    return find_ink(level), turning @ np.diag([across, down, 1])


def _skew(image: Gray) -> float:
    """The angle, clockwise, along which rules and writing pile up in the sharpest rows."""
    if len(image) < _CROP:
        return 0.0
    strokes = find_strokes(image)
    heights = [box.height for box in Marks.of(strokes).tall.values()]
    rows, columns = np.nonzero(strokes)
    if not heights or np.ptp(columns) < 4 * min(heights):
        return 0.0
    sample = np.random.default_rng(0).integers(len(rows), size=20_000)
    # Strip by strip, or two numbers far apart would line up at some angle by chance.
    strips, columns = np.divmod(columns[sample], max(8 * median_low(heights), _CROP))
    rows = rows[sample] + 2 * len(image) * strips

    def sharpness(angle: float) -> float:
        across = rows - columns * math.tan(math.radians(angle))
        return float(np.square(np.bincount(((across - across.min()) / 2).astype(int))).sum())

    def sharpest(angles: Iterable[float]) -> float:
        return float(max(angles, key=sharpness))

    angle = sharpest(np.arange(-_STEEPEST, _STEEPEST + 0.1, 0.5))
    angle = sharpest(angle + np.arange(-0.4, 0.5, 0.1))
    return angle if abs(angle) > 0.25 and sharpness(angle) > 1.1 * sharpness(0) else 0.0
