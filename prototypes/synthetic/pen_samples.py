"""An endless, seeded stream of labelled ink for the pen network."""

import string
from collections.abc import Callable, Mapping
from itertools import accumulate
from pathlib import Path
from random import Random

import numpy as np

from prototypes.loaders.language import load_language_model
from prototypes.synthetic import augmentation
from prototypes.synthetic.augmentation import Ink
from prototypes.synthetic.notes.glyphs import read_drawings
from prototypes.writer.style import OnTablet, Style, WithMouse
from prototypes.writer.writer import write_strokes
from recognizer.hangul import FINALS, INITIALS, JAMO, MEDIALS, SYLLABLES, compose
from recognizer.language.ngram import UNKNOWN
from recognizer.online.options import PUNCTUATION

Rates = Mapping[Callable[[Ink, Random], Ink], float]  # how often each distortion is made

NO_CHARACTER = ""
_REAL_SETS = {"digits-train": 0.015, "latin-omniglot": 0.008, "jamo-omniglot": 0.005}
_SYMBOL_SETS = {
    string.ascii_letters: 0.15,
    string.digits: 0.012,
    PUNCTUATION: 0.015,
    "ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎㅜㅠ": 0.006,  # as in lists, and in ㅋㅋ and ㅠㅠ
    JAMO: 0.008,
}
_MOUSE_SHARE = 0.33  # of the syllables
_TABLET_SHARE = 0.4  # of the rest
_MISCUT_SHARE = 0.04
_INTRUDED = 0.025
# The share of syllables made of random graphemes, in the fastest hand and in the slowest. A rare
# syllable must be read when it is clearly written, and need not be guessed from a scrawl.
_ANY_SYLLABLE = (0.06, 0.5)
_ENDINGS = [*FINALS, *"ㄱㄴㄹㅁㅂㅅㅇ" * 3, *[""] * 26]
_TROUBLES: Rates = {
    augmentation.postpone_stroke: 0.07,
    augmentation.swap_strokes: 0.06,
    augmentation.shuffle_strokes: 0.015,
    augmentation.reverse_strokes: 0.05,
    augmentation.skip: 0.05,
    augmentation.retouch: 0.02,
    augmentation.stray_tap: 0.07,
}
_MOUSE_TROUBLES: Rates = {
    augmentation.backtrack: 0.15,
    augmentation.skip: 0.08,
    augmentation.shuffle_strokes: 0.03,
    augmentation.reverse_strokes: 0.06,
    augmentation.by_mouse: 0.65,
}


class PenSamples:
    def __init__(self, seed: int, data: Path) -> None:
        self._rng = Random(seed)
        self._real = {name: read_drawings(data, name) for name in _REAL_SETS}
        rarity = load_language_model().costs(UNKNOWN, SYLLABLES)
        self._commonness = list(accumulate(np.exp(-rarity.astype(float))))

    def draw(self) -> tuple[str, Ink]:
        text, ink = self._clean()
        return text, self._troubled(text, ink)

    def syllable(self, pace: float = 1.0) -> str:
        fastest, slowest = _ANY_SYLLABLE
        if self._rng.random() < fastest + (slowest - fastest) * (1 - pace) ** 2:
            return compose(*map(self._rng.choice, (INITIALS, MEDIALS, _ENDINGS)))
        return self._rng.choices(SYLLABLES, cum_weights=self._commonness)[0]

    def _by_mouse(self) -> tuple[str, Ink]:
        rng = self._rng
        text = self.syllable(pace=0.1)
        ink = write_strokes(text, WithMouse(rng.getrandbits(48), rng.uniform(0, 0.2)))
        return text, self._distorted(ink, _MOUSE_TROUBLES)

    def _clean(self) -> tuple[str, Ink]:
        rng = self._rng
        pace = rng.random() ** 0.9
        style = Style(rng.getrandbits(48), pace)
        draw = rng.random()
        for name, share in _REAL_SETS.items():
            if (draw := draw - share) < 0:
                text, ink = rng.choice(self._real[name])
                stir = np.eye(2) + [[rng.gauss(0, 0.12) for _ in "xy"] for _ in "xy"]
                return text, [stroke @ stir for stroke in ink]
        for symbols, share in _SYMBOL_SETS.items():
            if (draw := draw - share) < 0:
                text = rng.choice(symbols)
                return text, write_strokes(text, style)
        if draw < _MISCUT_SHARE:
            return NO_CHARACTER, self._miscut(style)
        if rng.random() < _MOUSE_SHARE:
            return self._by_mouse()
        if rng.random() < _TABLET_SHARE:
            style = OnTablet(rng.getrandbits(48), pace)
        text = self.syllable(pace)
        ink = write_strokes(text, style)
        if rng.random() < _INTRUDED * pace:
            ink = augmentation.intrude(ink, write_strokes(self.syllable(), style), rng)
        return text, ink

    def _miscut(self, style: Style) -> Ink:
        """What a wrong cut through a free line gives: ink of two neighbours."""
        rng = self._rng
        symbols = rng.choice([string.ascii_lowercase, string.digits, *[""] * 8])
        left, written = (
            write_strokes(rng.choice(symbols) if symbols else self.syllable(), style) for _ in "12"
        )
        right = augmentation.after(left, written, rng)
        if rng.random() < 0.45:
            right = right[: rng.randint(1, len(right))]
        elif rng.random() < 0.7:
            left = left[rng.randrange(len(left)) :]
        return [*left, *right]

    def _troubled(self, text: str, ink: Ink) -> Ink:
        rng = self._rng
        ink = self._distorted(ink, _TROUBLES)
        if rng.random() < 0.15:
            ink = augmentation.slant(ink, rng.uniform(-20, 24))
        if rng.random() < 0.05:
            ink = augmentation.cut_starts(ink, rng.uniform(0.05, 0.2))
        if rng.random() < 0.07:
            ink = augmentation.thin_out(ink, rng.randint(2, 5))
        if text.isascii() and text.isalnum() and rng.random() < 0.35:
            ink = augmentation.stretch_square(ink)
        return ink

    def _distorted(self, ink: Ink, rates: Rates) -> Ink:
        for distortion, rate in rates.items():
            if self._rng.random() < rate:
                ink = distortion(ink, self._rng)
        return ink
