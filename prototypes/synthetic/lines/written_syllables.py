"""Single handwritten syllables, as they look once they have been cut out of a line."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

import cv2
import numpy as np

from prototypes.synthetic.degradation import Degradation, Ink
from prototypes.synthetic.fonts import Font, FontStyle, find_fonts, fonts_of
from prototypes.synthetic.lines.line_texts import COMMON_SYLLABLES, Texts
from prototypes.synthetic.lines.typesetting import EM
from prototypes.synthetic.pens import Pen, loosened, overshot, thinned
from prototypes.writer.motor import Floats
from prototypes.writer.style import OnSheet, OnTablet
from prototypes.writer.writer import write_strokes
from recognizer import hangul
from recognizer.scan.recognition.network import Augmentation
from recognizer.scan.recognition.syllable_classifier import normalised
from recognizer.scan.results import Gray

_CANVAS = 80  # room for a syllable to lean and to have neighbours
_SIZE = 54  # of the syllable on it
_FROM_HANDS = 0.45  # fonts that were made from a person's writing
_FROM_FONTS = 0.14  # of the rest
_LIKE_A_PEN = ("Nanum Pen", "Nanum Brush", "Un Pen", "Un Gungseo")
_ECHO = 0.5  # writing costs as much as picturing, so syllables return with another pen
_REMEMBERED = 30_000
_BLUR = 1.7  # pixels, at most


class Syllables:
    """An endless source of close-ups and the syllables in them."""

    def __init__(self, texts: Texts, degradation: Degradation, hands: Sequence[Font]) -> None:
        self._degradation, self._random = degradation, degradation.random
        prose = [c for _ in range(3000) for c in texts.draw(30) if hangul.is_syllable(c)]
        self._stocks = prose, COMMON_SYLLABLES, hangul.SYLLABLES, hangul.SYLLABLES
        self._fonts = find_fonts(FontStyle.SANS, FontStyle.SERIF)[::2] + 4 * find_fonts(
            FontStyle.HAND
        )
        self._fonts += 5 * [font for name in _LIKE_A_PEN for font in fonts_of(name)]
        self._hands = hands
        self._balance = list(accumulate(_balancing_weights(COMMON_SYLLABLES)))
        self._written: list[tuple[list[Floats], str]] = []
        self._neighbour: Gray = np.zeros((1, 8), np.uint8)

    def draw(self) -> tuple[Ink, str]:
        random = self._random
        if random.random() < _FROM_HANDS:
            hand = random.choice(self._hands)
            (common,) = random.choices(COMMON_SYLLABLES, cum_weights=self._balance)
            for syllable in (self._syllable(), common):  # most fonts hold only the common ones
                if bitmap := hand.glyph(syllable, 2 * EM):
                    thin = random.random() < 0.45
                    ink = thinned(bitmap.ink, random.uniform(0.8, 4.5)) if thin else bitmap.ink
                    return self._pictured(loosened(ink, random), freedom=1.2), syllable
        if random.random() < _FROM_FONTS:
            syllable = self._syllable()
            if bitmap := random.choice(self._fonts).glyph(syllable, EM * 3 // 2):
                ink = bitmap.ink
                if ink.mean() > 55 and random.random() < 0.6:  # most fonts are bolder than a pen
                    ink = cv2.erode(ink, np.ones((2, 2), np.uint8))
                return self._pictured(loosened(ink, random), freedom=1.4), syllable
        strokes, syllable = self._strokes()
        size = _SIZE * random.uniform(0.75, 1.15)  # the same pen is bolder in a smaller hand
        ink = Pen(random).draw(overshot([stroke * size for stroke in strokes], random))
        return self._pictured(ink, freedom=0.75), syllable

    def _syllable(self) -> str:
        return self._random.choice(self._random.choice(self._stocks))

    def _strokes(self) -> tuple[list[Floats], str]:
        """Return strokes that fill the unit square one way, and their syllable."""
        if len(self._written) > 1000 and self._random.random() < _ECHO:
            return self._random.choice(self._written)
        if len(self._written) > 2 * _REMEMBERED:
            del self._written[:_REMEMBERED]
        syllable = self._syllable()
        style = self._random.choice((OnSheet, OnSheet, OnTablet))
        cursiveness = 0.8 * self._random.random() ** 1.2
        strokes = write_strokes(syllable, style(self._random.getrandbits(32), cursiveness))
        points = np.concatenate(strokes)
        corner, size = points.min(axis=0), np.ptp(points, axis=0).max()
        self._written.append(([(stroke - corner) / size for stroke in strokes], syllable))
        return self._written[-1]

    def _pictured(self, written: Gray, freedom: float) -> Ink:
        degradation, uniform, rand = self._degradation, self._random.uniform, self._random.random
        height, width = written.shape
        scale = _SIZE / max(height, width)
        ink = self._bent(written, scale, freedom)
        if rand() < 0.08 and ink.mean() < 0.08:
            ink = cv2.dilate(ink, np.ones((2, 2), np.uint8), iterations=self._random.randint(1, 2))
        if rand() < 0.1:
            self._intrude(ink, reach=round(_CANVAS / 2 - scale * width / 2))
        self._neighbour = written
        if rand() < 0.06:
            degradation.rule(ink, _CANVAS / 2 + self._random.choice((-0.58, 0.58)) * scale * height)
        ink *= 1 + uniform(0, 0.2) * degradation.noise(ink.shape, self._random.choice((1, 2, 6)))
        ink = cv2.GaussianBlur(ink, (9, 9), 0.3 + _BLUR * rand() ** 1.4)
        usual = float(ink[ink >= 0.4 * ink.max()].mean()) + 0.02  # the reader stretches likewise
        ink = np.clip(ink * uniform(0.7, 1.15) / usual - uniform(0.05, 0.25), 0, 1)
        return normalised(ink, Augmentation(uniform(0.88, 1.06), uniform(0.88, 1.06)))

    def _bent(self, written: Gray, scale: float, freedom: float) -> Ink:
        """Lean the syllable, shift its proportions and bend its strokes, all in one resampling."""
        noise, random, shape = self._degradation.noise, self._random, (_CANVAS, _CANVAS)
        steps = np.arange(_CANVAS, dtype=np.float32) - _CANVAS / 2
        x, y = (steps + 1.3 * freedom**2 * noise((1, _CANVAS), 16) for _ in range(2))
        tilt = freedom * random.choice((0.08, 0.08, 0.16))
        lean, rise = random.gauss(0.02 * freedom, tilt), random.gauss(0.06 * freedom, tilt)
        bending = freedom * random.uniform(0.3, 1.4)
        # The lower half, where the final is, spreads and trails to the right.
        below = np.maximum(y.T, 0) * freedom
        trail = below * (random.gauss(0.06, 0.15) + random.gauss(0.001, 0.004) * x)
        columns = x + lean * y.T - trail + bending * (noise(shape, 6) + noise(shape, 16))
        rows = y.T + rise * x + bending * (noise(shape, 6) + noise(shape, 16))
        height, width = written.shape
        sources = columns / scale + width / 2, rows / scale + height / 2
        return cv2.remap(written, *sources, cv2.INTER_LINEAR).astype(np.float32) / 255

    def _intrude(self, ink: Ink, reach: int) -> None:
        """A cut is never exact: lose a sliver of the syllable, or gain one of its neighbour."""
        random = self._random
        side = ink[:, :: random.choice((1, -1))]
        if random.random() < 0.3:
            side[:, : reach + random.randint(0, 4)] = 0
        else:
            sliver = self._neighbour[: _CANVAS - 14, -random.randint(3, 9) :]
            under = side[14 : 14 + len(sliver), max(reach - random.randint(2, 9), 0) :]
            under[:, : sliver.shape[1]] += sliver / 255


def _balancing_weights(syllables: Sequence[str]) -> list[float]:
    """Favour those with a rare grapheme, such as the one syllable that ends in ㄿ."""
    graphemes = [list(enumerate(hangul.decompose(syllable))) for syllable in syllables]
    counts = Counter(grapheme for own in graphemes for grapheme in own)
    return [min(counts[grapheme] for grapheme in own) ** -0.8 for own in graphemes]
