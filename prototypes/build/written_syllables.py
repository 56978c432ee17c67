"""Single handwritten syllables, as they look once they have been cut out of a line."""

from random import Random

import cv2
import numpy as np

from prototypes.build.fonts import Style, find_fonts
from prototypes.build.line_texts import COMMON_SYLLABLES, Texts
from prototypes.build.printed_lines import EM
from prototypes.build.samples import Damage, Ink
from prototypes.build.writer import Writer
from prototypes.build.written_lines import Pen
from recognizer import hangul
from recognizer.scan.close_up import normalised
from recognizer.scan.results import Gray

_CANVAS = 72  # room for a syllable of one EM to lean and to have neighbours
_FROM_FONTS = 0.3
_ECHO = 0.55  # writing costs more than learning from it, so most syllables return, bent otherwise
_REMEMBERED = 30_000


class Syllables:
    """An endless source of close-ups and the syllables in them."""

    def __init__(self, texts: Texts, damage: Damage) -> None:
        self._damage, self._random = damage, damage.random
        self._prose = [c for _ in range(3000) for c in texts.draw(30) if hangul.is_syllable(c)]
        self._fonts = find_fonts(Style.HAND) * 6 + find_fonts(Style.SANS, Style.SERIF)[::3]
        self._written: list[tuple[Gray, str]] = []

    def draw(self) -> tuple[Ink, str]:
        random = self._random
        if random.random() < _FROM_FONTS:
            syllable = self._syllable()
            if bitmap := random.choice(self._fonts).glyph(syllable, EM * 5 // 4):
                ink = bitmap.ink
                if ink.mean() > 55 and random.random() < 0.5:  # most fonts are bolder than a pen
                    ink = cv2.erode(ink, np.ones((2, 2), np.uint8))
                return self._pictured(ink, bending=random.uniform(0.8, 1.8)), syllable
        if len(self._written) < 1000 or random.random() > _ECHO:
            syllable = self._syllable()
            self._written.append((_write(syllable, random), syllable))
            ink, syllable = self._written[-1]
        else:
            ink, syllable = random.choice(self._written)
        if len(self._written) > 2 * _REMEMBERED:
            del self._written[:_REMEMBERED]
        return self._pictured(ink, bending=random.uniform(0.2, 1.1)), syllable

    def _syllable(self) -> str:
        choice = self._random.choice
        return choice(choice((self._prose, COMMON_SYLLABLES, hangul.SYLLABLES)))

    def _pictured(self, written: Gray, bending: float) -> Ink:
        damage, uniform, chance = self._damage, self._random.uniform, self._random.random
        gauss, (height, width) = self._random.gauss, written.shape
        scale = 1.15 * EM / max(height, width)
        matrix = np.array([[scale, -gauss(0.05, 0.13), 0], [-gauss(0.04, 0.08), scale, 0]])
        matrix[:, 2] = _CANVAS / 2 - matrix[:, :2] @ (width / 2, height / 2)
        ink = cv2.warpAffine(written, matrix, (_CANVAS, _CANVAS)).astype(np.float32) / 255
        ink = damage.warp(ink, bending)
        if chance() < 0.1 and ink.mean() < 0.08:
            ink = cv2.dilate(ink, np.ones((2, 2), np.uint8), iterations=self._random.randint(1, 2))
        if chance() < 0.2:
            self._intrude(ink, reach=round(_CANVAS / 2 - scale * width / 2))
        if chance() < 0.05:
            damage.rule(ink, _CANVAS / 2 + self._random.choice((-0.58, 0.58)) * scale * height)
        ink = cv2.GaussianBlur(ink, (7, 7), 0.3 + 1.3 * chance() ** 3)
        ink *= 1 + uniform(0, 0.2) * damage.noise(ink.shape, self._random.choice((1, 6)))
        contrast = uniform(1, 1.7) / max(float(ink.max()), 0.05)
        return normalised(np.clip(ink * contrast - uniform(0, 0.2), 0, 1))

    def _intrude(self, ink: Ink, reach: int) -> None:
        """A cut is never exact: lose a sliver of the syllable, or gain one of its neighbour."""
        random = self._random
        side = ink[:, :: random.choice((1, -1))]
        if random.random() < 0.4 or not self._written:
            side[:, : reach + random.randint(0, 4)] = 0
        else:
            sliver = random.choice(self._written)[0][: _CANVAS - 14, -random.randint(2, 7) :]
            under = side[14 : 14 + len(sliver), max(reach - random.randint(2, 9), 0) :]
            under[:, : sliver.shape[1]] += sliver / 255


def _write(syllable: str, random: Random) -> Gray:
    writer = Writer(random.getrandbits(32), cursiveness=0.85 * random.random() ** 1.3)
    strokes = writer.strokes(syllable)
    points = np.concatenate(strokes)
    size = 1.35 * EM / np.ptp(points, axis=0).max()
    return Pen(random).draw([(stroke - points.min(axis=0)) * size for stroke in strokes])
