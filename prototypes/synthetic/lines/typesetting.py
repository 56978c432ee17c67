"""Typesetting: placing the glyphs of a text along a line, in one of many fonts."""

import unicodedata
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import compress, pairwise
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from prototypes.synthetic.fonts import Bitmap, Font, FontStyle, find_fonts, fonts_of
from prototypes.synthetic.lines.line_texts import ALPHABET, LEADER
from recognizer import hangul
from recognizer.confidence import UNREADABLE

EM = 40  # pixels: enough above the network's resolution for degradation to look natural
_SIGNS = hangul.JAMO + "○●◎□■△▲▼◇◆☆★▶※"
_LOOKALIKES = {
    "-": "---–−－",
    "~": "~∼～",
    "·": "·‧ㆍ",
    "<": "<〈",
    ">": ">〉",
    "%": "%%％",
    "*": "**＊",
    "□": "□□☐",
    "☑": "☑☑☒",
    "₩": "₩￦",
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁾"
_LIGATURES = {"㎡": "m²", "㎥": "m³"} | {
    c: unicodedata.normalize("NFKC", c) for c in "㎏㎎㎖㎝㎜㎞⑴⑵⑶⑷⑸"
}
_COMPLETE = ("Un Batang", "Un Dotum", "Noto Serif CJK", "Noto Sans CJK", "Baekmuk Gulim")


class PlacedCharacter(NamedTuple):
    """A character, its ink, and that ink's top left corner. A space has none, or a leader."""

    text: str
    ink: np.ndarray | None
    left: int
    top: int


class Typesetter:
    """Sets lines in fonts drawn by `shares` of each style, every family of a style alike.

    A font that is several times among `more` comes more often. What is not `known` is UNREADABLE.
    """

    def __init__(
        self,
        seed: int,
        shares: Mapping[FontStyle, float],
        held_out: bool = False,
        more: Sequence[Font] = (),
        known: Container[str] = ALPHABET,
    ) -> None:
        self.random = Random(seed)
        self._known = known
        self.fonts = [*find_fonts(*shares, held_out=held_out), *more]
        weights = Counter(font.family for font in set(self.fonts))
        families = Counter(font.family.style for font in self.fonts if font in more)
        families.update(family.style for family in weights.keys() - {f.family for f in more})
        self._odds = [
            shares[font.family.style] / families[font.family.style] / weights[font.family]
            for font in self.fonts
        ]
        self._latin, self._fixed = find_fonts(FontStyle.LATIN), find_fonts(FontStyle.FIXED)
        self._complete = [font for name in _COMPLETE for font in fonts_of(name)]
        self._last_resort = fonts_of("DejaVu")

    def set(self, text: str, style: FontStyle | None = None) -> Iterator[PlacedCharacter]:
        """Set it in a font of any style, or else of that one."""
        uniform, rand, choice = self.random.uniform, self.random.random, self.random.choice
        chosen = [style in (None, font.family.style) for font in self.fonts]
        font = self.random.choices(
            list(compress(self.fonts, chosen)), list(compress(self._odds, chosen))
        )[0]
        spares = choice(self._complete), *self._last_resort
        is_hand = font.family.style is FontStyle.HAND
        is_fixed = font.family.style is FontStyle.TILL or (not is_hand and rand() < 0.04)
        latin = font
        if rand() < (0.05 if is_hand else 0.35):
            latin = choice(self._fixed if is_fixed else self._latin)
        tracking = EM * choice((0, uniform(-0.11, 0), uniform(-0.1, 0.05), uniform(-0.03, 0.16)))
        latin_tracking = choice((0.45, 0.45, 0.85, 1)) * tracking
        space = EM * choice((uniform(0.22, 0.36), uniform(0.26, 0.6))) + max(tracking, 0)
        latin_em, latin_rise = choice((EM, EM, 36, 44)), round(self.random.gauss(0, 1))
        if is_fixed:
            tracking = latin_tracking = EM * choice((0, 0, uniform(0, 0.08)))
            space, latin_em = EM / 2 + tracking, choice((EM, 36))
        sign_em = choice((EM, EM, 34, 28))  # bullets and lone jamo differ most between fonts
        raised_em, raised_by = choice((22, 24, 28)), self.random.randint(11, 18)
        pen = 0.0
        for before, character in pairwise(f" {text}"):
            if character == " ":
                pen += space + (EM * uniform(0.3, 2) if rand() < 0.05 + 0.2 * is_fixed else 0)
                yield PlacedCharacter(" ", None, round(pen), 0)
                continue
            if character == LEADER:
                leader = _leader(round(pen + EM * uniform(0.05, 0.5)), self.random)
                pen = leader.left + leader.ink.shape[1] + EM * uniform(0.05, 0.5)
                yield PlacedCharacter(" ", leader.ink, leader.left, leader.top)
                continue
            shape = choice(_LOOKALIKES.get(character, character))
            em, rise = EM, 0
            if shape in _RAISED:
                character = shape = unicodedata.normalize("NFKC", shape)
                em, rise = raised_em, raised_by
            elif shape.isascii() and shape.isalnum() and rand() < 0.01 + 0.1 * before.isupper():
                em, rise = choice((24, 28)), -self.random.randint(3, 7)  # a subscript
            elif shape.isascii():
                em, rise = latin_em, latin_rise
            elif shape in _SIGNS:
                em, rise = sign_em, (EM - sign_em) // 3
            fonts = [font] if is_hand and hangul.is_syllable(shape) else [font, *spares]
            bitmap = _first_glyph(shape, em, latin if shape.isascii() else font, *fonts)
            if character == "☑" and rand() < 0.5:
                bitmap = _ticked(_first_glyph("□", em, *fonts), self.random)
            if bitmap is None:
                continue
            left, advance, width = bitmap.left, bitmap.advance, bitmap.ink.shape[1]
            if is_fixed and shape.isascii() and not rise > 9:
                advance = max(EM / 2, width + 1)
                left = round((advance - width) * (uniform(0.1, 0.5) if shape in ".," else 0.5))
            elif not character.isalpha() and advance > width + 0.4 * EM:
                left = round(EM * uniform(0.05, 0.4 if character == "·" else 0.2))
                advance = width + 2 * left  # any wider, and it would be a space
            placed = PlacedCharacter(character, bitmap.ink, round(pen) + left, bitmap.top - rise)
            yield from _labelled(placed, self._known)
            pen += advance + (tracking if hangul.is_hangul(character) else latin_tracking)


def _first_glyph(character: str, em: int, *fonts: Font) -> Bitmap | None:
    return next(filter(None, (font.glyph(character, em) for font in fonts)), None)


def _leader(left: int, random: Random) -> Bitmap:
    """Draw dots or short dashes, on the baseline or through the middle of the line."""
    thickness = random.randint(1, 5)
    length = random.choice((max(thickness, 2), max(thickness, 2), random.randint(4, 12)))
    pitch = length + random.randint(2, 6 if length > 5 else 12)
    count = max(round(EM * random.uniform(1, 4) / pitch), 4)
    row = np.arange(count * pitch - pitch + length) % pitch < length
    ink = np.tile(row * np.uint8(random.randint(140, 255)), (thickness, 1))
    return Bitmap(ink, left, -thickness - random.choice((0, 12, 12, 14)), len(row))


def _ticked(box: Bitmap | None, random: Random) -> Bitmap | None:
    """Draw a tick in a box, as a pen would."""
    if box is None:
        return None
    ink, rim = np.pad(box.ink, ((4, 0), (0, 4))), 4
    corners = np.array([(0.2, 0.5), (0.42, 0.82), (0.9, 0.1)])
    corners += [[random.gauss(0, 0.07) for _ in "xy"] for _ in corners]
    points = (corners * ink.shape[::-1]).astype(np.int32)
    cv2.polylines(ink, [points], False, 255, random.randint(2, 4), cv2.LINE_AA)
    return Bitmap(ink, box.left, box.top - rim, box.advance + rim / 2)


def _labelled(placed: PlacedCharacter, known: Container[str]) -> Iterator[PlacedCharacter]:
    """A ligature such as ㎏ is taught as the letters that people would search for."""
    text, ink, left, top = placed
    if ink is None or text not in _LIGATURES or _LIGATURES[text][0] not in known:
        yield placed if text in known else placed._replace(text=UNREADABLE)
        return
    letters, columns = _LIGATURES[text], ink.sum(axis=0) / ink.sum(axis=0).max()
    places = np.linspace(0, 1, len(columns))
    cuts = (
        int(np.argmin(columns + 6 * (places - n / len(letters)) ** 2))
        for n in range(1, len(letters))
    )
    for letter, (start, stop) in zip(letters, pairwise([0, *cuts, len(columns)]), strict=True):
        yield PlacedCharacter(letter, ink[:, start : max(stop, start + 1)], left + start, top)
