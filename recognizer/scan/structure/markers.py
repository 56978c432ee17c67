"""The bullet, number or check box with which a list item begins."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from recognizer.ink.model import Stroke
from recognizer.scan.results import Box, Line, Word
from recognizer.scan.structure.elements import unread_word

_BULLETS = "•·ㆍ∙◦○●▪■▫▶▷►▸‣◆◇➢➤"
# A dash with no word after it may be a minus. A star is left as it was written.
_BULLET = re.compile(
    rf"[{_BULLETS}\uf000-\uf0ff](?![{_BULLETS}]) ?"
    r"|[-–—](?: (?=[^-=]*?(?:[가-힣一-鿿]|[^\W\d_]{2}))|(?=[가-힣]))"
)
_CHECK_BOX = re.compile(
    r"(?:[-•] )?(?:(?P<on>[□☐ㅁ] ?[✓✔√]|[☑☒✅✓✔]|\[[xXvV✓]\])|[□☐]|ㅁ (?![ㄱ-ㅣ])|\[ ?\]) ?"
)
_NUMBER = re.compile(
    r"\(?(\d{1,2}) ?\)(?!\)) ?|([1-9]\d?) ?\.(?: (?!\d+\.)|(?=[가-힣]|[A-Za-z]{2}))|([①-⑳]) ?"
)
_LETTER = re.compile(r"(?:\(?[a-h가나다라마바사]\)|[a-h가나다라마바사]\.|[㉠-㉻ⓐ-ⓩ]) ")
_LIKE_A_DOT = "°oO0ㅇ+"
_DOT = 0.55  # sizes; a letter is taller


class Marker(NamedTuple):
    left: int
    rest: Line
    """What follows. Markdown cannot count in letters, so such a marker stays in the text."""
    number: int | None = None
    is_checked: bool | None = None


def find_marker(line: Line, size: float, bullets: Iterable[Box] = ()) -> Marker | None:
    text, first = line.text, line.glyphs[0]
    number = is_checked = None
    if found := _CHECK_BOX.match(text):
        is_checked = bool(found["on"])
    elif (is_checked := _read_drawn_box(line)) is not None:
        return Marker(first.box.left, Line(line.words[1:]), None, is_checked)
    elif found := _NUMBER.match(text):
        number = int(unicodedata.normalize("NFKC", found[found.lastindex or 0]))
    elif _LETTER.match(text):
        return Marker(first.box.left, line)
    elif not (found := _BULLET.match(text)) or (first.unsure and first.box.height > size):
        if _begins_with_dot(line, size):
            return Marker(first.box.left, Line(tuple(_drop(line, 1))))
        if _begins_with_ring(line):
            return Marker(first.box.left, Line((unread_word(first.box), *_drop(line, 1))))
        beside = (
            box for box in bullets if text[0].isalnum() and stands_before(box, first.box, size)
        )
        return next((Marker(box.left, line) for box in beside), None)
    rest = tuple(_drop(line, len(found[0].replace(" ", ""))))
    return Marker(first.box.left, Line(rest), number, is_checked) if rest else None


def stands_before(dot: Box, first: Box, size: float) -> bool:
    is_level = abs(dot.top + dot.bottom - first.top - first.bottom) < 1.2 * size
    return is_level and 0 < first.left - dot.right < 3 * size


def _begins_with_dot(line: Line, size: float) -> bool:
    """A reader may take a bullet for any small sign. A full stop would stand on the baseline."""
    first, *rest = line.glyphs
    if not rest or rest[0].text in ".," or first.confidence == 1:
        return False
    box, after = first.box, rest[0].box
    is_level = after.top - 0.2 * size < box.top and box.bottom < after.bottom - 0.15 * size
    if first.text in ".,":
        return is_level or after.left - box.right > 0.7 * size
    is_dot = max(box.width, box.height) < _DOT * size and len(line.words[0].glyphs) == 1
    return is_level and is_dot and (first.unsure or first.text in _LIKE_A_DOT)


def _read_drawn_box(line: Line) -> bool | None:
    """Return whether a first word that is a square has a tick in it, whatever it was read as."""
    glyphs, *rest = (word.glyphs for word in line.words)
    strokes = [stroke[:, :2] for glyph in glyphs for stroke in glyph.strokes]
    if not (rest and 0 < len(strokes) <= 5) or glyphs[0].confidence == 1 or line.text[0] == "ㅁ":
        return None
    if _is_square(np.concatenate(strokes)):
        return False
    *sides, tick = strokes
    if not sides or not _is_square(square := np.concatenate(sides)):
        return None
    x, y = ((tick - square.min(axis=0)) / np.ptp(square, axis=0)).T
    foot = y.argmax()
    is_tick = x[0] < x[foot] < x[-1] and y[-1] < y[0] < y[foot] - 0.1
    return True if is_tick and 0 < x[foot] < 1 else None


def _is_square(points: Stroke) -> bool:
    """Its ink lies along all four sides of its box, and reaches the corners."""
    span = np.ptp(points, axis=0)
    if span.min() <= 0.7 * span.max():
        return False
    places = 2 * (points - points.min(axis=0)) / span - 1
    reaches = [np.hypot(*(places - goal).T).min() for goal in product((-1, 0, 1), repeat=2)]
    return bool(abs(places).max(axis=1).min() > 0.6 and max(np.delete(reaches, 4)) < 0.33)


def _begins_with_ring(line: Line) -> bool:
    """A number in a ring or a box that was misread. No letter has one stroke round the others."""
    first, *rest = line.glyphs
    if not rest or not first.unsure or len(first.strokes) < 2:
        return False
    *inner, ring = sorted((s[:, :2] for s in first.strokes), key=lambda s: np.ptp(s, axis=0).prod())
    span = np.ptp(ring, axis=0)
    is_round = span.min() > 0.6 * span.max() and math.dist(ring[0], ring[-1]) < 0.5 * span.min()
    off_centre = (abs(each.mean(axis=0) - ring.min(axis=0) - span / 2) for each in inner)
    return is_round and all((offset < 0.3 * span).all() for offset in off_centre)


def _drop(line: Line, characters: int) -> Iterator[Word]:
    for word in line.words:
        glyphs = word.glyphs
        while glyphs and characters > 0:
            characters, glyphs = characters - len(glyphs[0].text), glyphs[1:]
        if glyphs:
            yield replace(word, glyphs=glyphs)
