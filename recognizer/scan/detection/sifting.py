"""Deciding which of the detector's regions are text, from what was read in them."""

import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from recognizer.confidence import LEGIBLE, UNREADABLE
from recognizer.scan.detection.regions import Region
from recognizer.scan.layout.text_filter import hanja, is_prose, letters
from recognizer.scan.layout.view import Progress
from recognizer.scan.recognition.kinds import word_confidence
from recognizer.scan.results import Box, Glyph, Guess, Line, Word

_SURELY_TEXT = 0.85  # a detector's score at which what cannot be read is marked, not dropped
# So many heights in a row that are no text, and the less likely regions are taken for texture.
_PATIENCE = 120
_JUNK = 0.35  # the confidence below which most of a line is wrong


def read_text(
    read: Callable[[Region], Line], regions: Sequence[Region], progress: Progress
) -> dict[Region, Line]:
    """What the detector is sure of is never passed over unmarked."""
    readings = dict(_read(read, regions, progress))
    text = {r: kept for r, line in readings.items() if (kept := _sifted(line, r))}
    text = _apart_from_clutter(text, regions)
    cells = {r: ln for r, ln in readings.items() if r not in text and _is_cell(r, ln, text)}
    return _without_doubles(text | cells)


def _read(
    read: Callable[[Region], Line], regions: Sequence[Region], progress: Progress
) -> Iterator[tuple[Region, Line]]:
    """Read the likeliest first."""
    wasted = 0.0
    for done, region in enumerate(sorted(regions, key=lambda region: -region.score), 1):
        line = read(region) if wasted < _PATIENCE else Line(())
        is_text = letters(line.glyphs) + hanja(line.glyphs) > 0.1 * region.length
        wasted = 0 if is_text and _sifted(line, region) else wasted + max(region.length, 3)
        yield region, line
        progress(done, len(regions))


def _sifted(line: Line, region: Region) -> Line | None:
    """The less sure the detector, the surer the reader must be."""
    glyphs, sure = line.glyphs, word_confidence(line.words)
    if len(glyphs) == 1:  # to doubt between 0 and O is not to doubt that it is text
        guesses = glyphs[0].guesses
        sure = max(sure, sum(share for text, share in guesses if text.isascii() and text.isalnum()))
    # Any dash or scratch is surely some sign, or an l, which proves nothing.
    written = sum(g.text.isalnum() and g.text not in "lI1" for g in glyphs) / (len(glyphs) or 1)
    evidence = sure * (0.55 + 0.45 * written) + min(letters(glyphs), 4) / 4
    if sure > _JUNK and not _is_pattern(line) and region.score + 0.3 * evidence > 0.98:
        return line
    if region.score < _SURELY_TEXT or region.is_squat:
        return None
    rim = np.abs(region.direction[::-1]) * region.height / 2
    corners = np.r_[region.path.min(axis=0) - rim, region.path.max(axis=0) + rim]
    unread = Glyph(Box(*corners.round().astype(int).tolist()), (Guess(UNREADABLE, 0.0),))
    return Line((Word((unread,), region.handwritten > 0.5),))


def _is_pattern(line: Line) -> bool:
    """Any ornament or empty square looks somewhat like a Hanja."""
    return all(
        not g.legible and unicodedata.name(g.text, "").startswith("CJK") for g in line.glyphs
    )


def _apart_from_clutter(text: dict[Region, Line], regions: Sequence[Region]) -> dict[Region, Line]:
    """Among regions that proved to be no text, a doubtful scrap is part of a drawing too."""
    clutter = np.reshape([region.middle for region in regions if region not in text], (-1, 2))
    return {
        region: line
        for region, line in text.items()
        if region.score > _SURELY_TEXT
        or is_prose(line)
        or np.sum(np.hypot(*(clutter - region.middle).T) < 8 * region.height) < 3
    }


def _is_cell(region: Region, line: Line, text: Mapping[Region, Line]) -> bool:
    """Whether it is a number in a row of text. Alone, a 1 looks like any scratch.

    Among handwriting, where scratches abound, there must be a number in its column too.
    """
    if not line.text.isdigit() or word_confidence(line.words) < LEGIBLE:
        return False
    in_row = in_column = False
    for other, beside in text.items():
        across, down = np.abs(other.middle - region.middle) / other.height
        if 0.7 < line.box.height / other.height * 1.2 < 1.6:
            is_alike = beside.handwritten == line.handwritten
            in_row |= is_alike and down < 0.3 + 0.05 * across and letters(beside.glyphs) > 1
            in_column |= across < 0.5 + other.length / 2 and down < 5 and beside.text.isdigit()
    return in_row and (in_column or not line.handwritten)


def _without_doubles(text: Mapping[Region, Line]) -> dict[Region, Line]:
    """A character may be found by itself, and again as part of its line or its column."""
    ranked = sorted(text, key=lambda r: -sum(glyph.confidence for glyph in text[r].glyphs))
    boxes = np.reshape([glyph.box for region in ranked for glyph in text[region].glyphs], (-1, 4))
    kept, before = {}, 0
    for region in ranked:
        line, box = text[region], text[region].box
        starts, ends = (
            np.maximum(boxes[:before, :2], box[:2]),
            np.minimum(boxes[:before, 2:], box[2:]),
        )
        covered = (ends - starts).clip(0).prod(axis=1).max(initial=0)
        if covered < 0.6 * box.width * box.height:
            kept[region] = line
        before += len(line.glyphs)
    return kept
