"""Finding the printed words of a form, so that no letter of them is read as a digit.

The reader of print knows them surely. It also makes letters of handwritten digits, such as "soo"
of 500 or 이 of 01, so a word must hold something that no digit looks like.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from statistics import fmean

import numpy as np

from recognizer import hangul
from recognizer.digits.ink import FieldInk, find_ink
from recognizer.digits.light import PAPER
from recognizer.scan.layout.analysis import lay_out
from recognizer.scan.layout.view import LayoutView, Progress
from recognizer.scan.page import PRINT
from recognizer.scan.results import Box, Glyph, LineReader, Word

_SURE = 0.95  # clean print reads above 0.98
_LIKE_DIGITS = "aBbCcDeGgIiJjlOoQqSsZz"
_INITIALS_LIKE_DIGITS = "ㄱㄴㄷㄹㅇ"  # with a vowel and no final they pass for 71, 4, 21 or 01
_WITHIN = 0.85  # of a mark's ink
_TRAILING = ".:"
_HALO = 0.12  # of a word's height: the soft edge of its ink, and the slack in its box


def labels_in_line(ink: FieldInk, reader: LineReader) -> list[Box]:
    return list(_labels(reader.read(ink.lit)))


def labels_on_page(ink: FieldInk, reader: LineReader, progress: Progress) -> list[Box]:
    layout = lay_out(ink.lit, ink.marks.digit_height, angle=0)
    lines = LayoutView(layout, reader, PRINT.reach).lines(progress).values()
    scales = np.tile(layout.from_page.diagonal()[:2], 2)
    boxes = _labels(word for line in lines for word in line.words)
    return [Box(*(box / scales).round().astype(int).tolist()) for box in boxes]


def without_labels(ink: FieldInk, labels: Iterable[Box]) -> FieldInk:
    """A letter that touches a digit is left to the network, or the digit would lose a side."""
    image, marks = ink.lit.copy(), ink.marks.labels
    areas = np.bincount(marks.ravel())
    for left, top, right, bottom in labels:
        halo = round(_HALO * (bottom - top)) + 1
        box = Box(max(left - halo, 0), max(top - halo, 0), right + halo, bottom + halo).slices
        is_own = np.bincount(marks[box].ravel(), minlength=len(areas)) > _WITHIN * areas
        image[box][is_own[marks[box]] | (marks[box] == 0)] = PAPER
    return find_ink(image)


def _labels(words: Iterable[Word]) -> Iterator[Box]:
    """A word may be part label and part number, as 25,800원 is."""
    for word in words:
        end = 0
        for script, group in groupby(word.glyphs, _script):
            run = list(group)
            end += len(run)
            if script and _is_label(run):
                run += [glyph for glyph in word.glyphs[end : end + 1] if glyph.text in _TRAILING]
                yield Box.around(glyph.box for glyph in run)


def _script(glyph: Glyph) -> str:
    if hangul.is_syllable(glyph.text):
        return "hangul"
    return "latin" if glyph.text.isascii() and glyph.text.isalpha() else ""


def _is_label(run: Sequence[Glyph]) -> bool:
    sure = [glyph.text for glyph in run if glyph.confidence > _SURE]
    if not sure or fmean(glyph.confidence for glyph in run) < _SURE - 0.05 * (len(sure) - 1):
        return False
    if sure[0].isascii():
        return len(sure) > 1 and any(letter not in _LIKE_DIGITS for letter in sure)
    initial, _, final = hangul.decompose(sure[0])
    return len(sure) > 1 or bool(final) or initial not in _INITIALS_LIKE_DIGITS
