"""Telling writing from what a line reader makes of drawings, textures and dirt."""

from collections.abc import Mapping, Sequence
from statistics import fmean, median

import numpy as np

from recognizer.confidence import UNREADABLE
from recognizer.scan.layout.components import Blobs
from recognizer.scan.layout.reading_order import phrases
from recognizer.scan.layout.track import Track
from recognizer.scan.results import Box, Glyph, Line

_BARS = "lIiㅣㅡ"  # any scratch is one of these
_SPECKS = ".,·'\"`‘’“”_"
_PHRASE_GAP = 1.2  # character heights: wider than a word space
SURE_LETTERS = 3.5  # chance does not put this many in a row


def letters(glyphs: Sequence[Glyph]) -> float:
    """The evidence for writing, in sure letters. A guess among few classes is worth less."""
    chosen = (g for g in glyphs if g.text.isalnum() and g.text not in _BARS)
    return sum(glyph.confidence ** (3 if glyph.text.isascii() else 1) for glyph in chosen)


def hanja(glyphs: Sequence[Glyph]) -> int:
    """How many are square characters that cannot be read. One alone may be any blot."""
    count = sum(g.text == UNREADABLE and 0.6 < g.box.width / g.box.height < 1.5 for g in glyphs)
    return count if count > 1 else 0


def is_prose(line: Line) -> bool:
    """Whether a line is writing beyond doubt, whatever lies around it."""
    written = sum(glyph.text.isalnum() and glyph.text not in _BARS for glyph in line.glyphs)
    return letters(line.glyphs) > max(SURE_LETTERS, 0.4 * written)


def is_plausible(line: Line) -> bool:
    """Whether a line is mostly letters, and the reader fairly sure of them."""
    glyphs = line.glyphs
    return is_prose(line) or letters(glyphs) + 0.7 * hanja(glyphs) > 0.4 * len(glyphs)


def sift(read: Mapping[Track, Line], blobs: Blobs) -> dict[Track, Line]:
    """Keep the writing. Short or doubtful phrases count only where they stand on clear paper."""
    stray = blobs.area > 0
    for track, line in read.items():
        stray[track.members] &= not is_plausible(line)
    prose = [track.height for track, line in read.items() if is_prose(line)]
    tallest = max((track.height for track in read), default=0)
    usual = median(prose) if prose else tallest
    kept = {}
    for track, line in read.items():
        around = stray.copy()
        around[track.members] = False
        parts = phrases(line, _PHRASE_GAP * track.height)
        good = [is_prose(p) or _stands_alone(p, blobs, around, usual) for p in parts]
        if any(good):  # bullets, signs and Hanja belong with the words beside them
            good = [g or _is_mark(p, blobs, around) for g, p in zip(good, parts, strict=True)]
        elif len(read) == 1 and _clutter(line.box, blobs, around) < 1:
            good = [True] * len(parts)
        if words := tuple(w for p, g in zip(parts, good, strict=True) if g for w in p.words):
            kept[track] = Line(words)
    return kept


def _stands_alone(phrase: Line, blobs: Blobs, stray: np.ndarray, usual: float) -> bool:
    """Whether a short phrase is a page number, a label or the like."""
    glyphs, size = phrase.glyphs, phrase.box.height / usual
    sure = letters(glyphs)
    if size < (0.2 if sure > 1.5 else 0.35):
        return False
    clutter = _clutter(phrase.box, blobs, stray, reach=2 if len(glyphs) == 1 else 1)
    if clutter > 0 and len(glyphs) == 1 and glyphs[0].text.islower():
        return False
    if clutter < 0.5:
        return sure > 0.25 * len(glyphs) or (hanja(glyphs) > 0.6 * len(glyphs) and size > 0.6)
    confidence = fmean(glyph.confidence for glyph in glyphs)
    return confidence > 0.9 and sure > (0.9 if clutter < 1.5 and 0.6 < size < 1.5 else 1.8)


def _is_mark(phrase: Line, blobs: Blobs, stray: np.ndarray) -> bool:
    specks = all(glyph.text in _SPECKS for glyph in phrase.glyphs)
    return not specks and _clutter(phrase.box, blobs, stray) < 0.5


def _clutter(box: Box, blobs: Blobs, stray: np.ndarray, reach: int = 1) -> float:
    """The `stray` ink within `reach` heights of a box, as a multiple of the rest in it."""
    rim = reach * box.height
    wider = Box(max(box.left - rim, 0), max(box.top - rim, 0), box.right + rim, box.bottom + rim)
    inside = blobs.labels[max(box.top, 0) : box.bottom, box.left : box.right]
    own = int(np.count_nonzero((inside > 0) & ~stray[inside]))
    return int(np.count_nonzero(stray[blobs.labels[wider.slices]])) / max(own, 1)
