"""Measures of lines and boxes. A *size* is the height of a syllable."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from statistics import median

import cv2
import numpy as np

from recognizer.confidence import LEGIBLE, UNREADABLE
from recognizer.hangul import is_syllable
from recognizer.scan.results import Box, Glyph, Line

_CAPITAL = 0.85  # sizes, in print
_FORMULA = 3  # heights; what is unread and wider is one
_DOUBTFUL = 0.85  # a mean confidence


def measure_size(glyphs: Sequence[Glyph]) -> float:
    syllables = [glyph.box.height for glyph in glyphs if is_syllable(glyph.text[:1])]
    if len(syllables) > 1:
        return max(median(syllables), 1)
    heights = sorted(g.box.height for g in [g for g in glyphs if g.text.isalnum()] or glyphs)
    return max(heights[len(heights) * 3 // 4] / (1 if glyphs[0].strokes else _CAPITAL), 1)


def measure_usual_size(lines: Iterable[Line], default: float = 1.0) -> float:
    glyphs = [glyph for line in lines for glyph in line.glyphs]
    return measure_size(glyphs) if glyphs else default


def count_sure_letters(line: Line) -> int:
    """Count those that stand together as words do. A syllable is worth two letters."""
    count = 0
    for word in line.words:
        for is_sure, run in groupby(
            word.glyphs, lambda g: g.text.isalpha() and g.confidence >= LEGIBLE
        ):
            letters = sum(1 + is_syllable(glyph.text[:1]) for glyph in run)
            count += letters if is_sure and letters > 3 else 0
    return count


def is_scrap(line: Line) -> bool:
    """Whether it is what a reader makes of a sketch: mere or doubtful signs, and no word."""
    glyphs = line.glyphs
    if has_word(line) or all(glyph.confidence == 1 for glyph in glyphs):
        return False
    if any(g.text == UNREADABLE and g.box.width > _FORMULA * g.box.height for g in glyphs):
        return False
    if any(is_syllable(glyph.text[:1]) and glyph.confidence >= LEGIBLE for glyph in glyphs):
        return False
    is_doubtful = sum(glyph.confidence for glyph in glyphs) < _DOUBTFUL * len(glyphs)
    return is_doubtful or not any(map(str.isalnum, line.text))


def has_word(line: Line) -> bool:
    return bool(re.search("[0-9A-Za-z가-힣]{2}", line.text))


def measure_prose(box: Box, lines: Iterable[Line]) -> float:
    """Return how much of a box is covered by words."""
    near = (line for line in lines if share_within(box, line.box) and count_sure_letters(line))
    return sum(share_within(box, line.box) for line in near)


def grow(box: Box, across: float, down: float | None = None) -> Box:
    x, y = round(across), round(across if down is None else down)
    return Box(box.left - x, box.top - y, box.right + x, box.bottom + y)


def share_within(box: Box, other: Box) -> float:
    """Return how much of `box` lies in `other`."""
    width = min(box.right, other.right) - max(box.left, other.left)
    height = min(box.bottom, other.bottom) - max(box.top, other.top)
    return width * height / (box.width * box.height) if width > 0 and height > 0 else 0.0


def group_touching(boxes: Sequence[Box]) -> Iterator[list[int]]:
    """Yield the connected components of boxes, found on a small picture so as not to try pairs."""
    if not boxes:
        return
    page = Box.around(boxes)
    scale = min(1.0, 600 / max(page.width, page.height, 1))
    corners = ((np.array(boxes) - page[:2] * 2) * scale).astype(int)
    mask = np.zeros(corners.max(axis=0)[:1:-1] + 1, np.uint8)
    for left, top, right, bottom in corners.tolist():
        mask[top : bottom + 1, left : right + 1] = 1
    labels = cv2.connectedComponents(mask, connectivity=4)[1][corners[:, 1], corners[:, 0]]
    for _, group in groupby(np.argsort(labels, kind="stable").tolist(), labels.__getitem__):
        yield list(group)
