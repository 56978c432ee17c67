"""An endless, seeded stream of labelled ink for the pen network."""

import json
import string
from itertools import accumulate
from pathlib import Path
from random import Random

import numpy as np

from prototypes.build import mishaps
from prototypes.build.mishaps import Ink
from prototypes.build.writer import Writer
from prototypes.language import load_language_model
from recognizer.hangul import FINALS, INITIALS, JAMO, MEDIALS, SYLLABLES, compose
from recognizer.language import UNKNOWN
from recognizer.online.options import PUNCTUATION

NO_CHARACTER = ""
_REAL_SETS = {"digits-train": 0.015, "latin-omniglot": 0.008, "jamo-omniglot": 0.005}
_SYMBOL_SETS = {
    string.ascii_letters: 0.085,
    string.digits: 0.012,
    PUNCTUATION: 0.015,
    "ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎㅜㅠ": 0.006,  # as in lists, and in ㅋㅋ and ㅠㅠ
    JAMO: 0.008,
}
_MISCUT_SHARE = 0.04
_INTRUDED = 0.025
# The share of syllables made of random graphemes, in the fastest hand and in the slowest. A rare
# syllable must be read when it is clearly written, and need not be guessed from a scrawl.
_ANY_SYLLABLE = (0.06, 0.5)
_ENDINGS = [*FINALS, *"ㄱㄴㄹㅁㅂㅅㅇ" * 3, *[""] * 26]


class PenSamples:
    def __init__(self, seed: int, data: Path, mouse_share: float = 0.0) -> None:
        self._mouse_share = mouse_share
        self._chance = Random(seed)
        self._real = {name: _read(data / "ink" / f"{name}.jsonl") for name in _REAL_SETS}
        rarity = load_language_model().costs(UNKNOWN, SYLLABLES)
        self._commonness = list(accumulate(np.exp(-0.85 * rarity.astype(float))))

    def draw(self) -> tuple[str, Ink]:
        text, ink = self._clean()
        return text, self._troubled(text, ink)

    def syllable(self, pace: float = 1.0) -> str:
        fastest, slowest = _ANY_SYLLABLE
        if self._chance.random() < fastest + (slowest - fastest) * (1 - pace) ** 2:
            return compose(*map(self._chance.choice, (INITIALS, MEDIALS, _ENDINGS)))
        return self._chance.choices(SYLLABLES, cum_weights=self._commonness)[0]

    def _clean(self) -> tuple[str, Ink]:
        chance = self._chance
        if self._mouse_share and chance.random() < self._mouse_share:
            text = self.syllable(pace=0.2)
            writer = Writer(chance.getrandbits(48), chance.uniform(0, 0.2))
            return text, mishaps.by_mouse(writer.strokes(text), chance)
        pace = chance.random() ** 0.9
        writer = Writer(chance.getrandbits(48), pace)
        draw = chance.random()
        for name, share in _REAL_SETS.items():
            if (draw := draw - share) < 0:
                text, ink = chance.choice(self._real[name])
                stir = np.eye(2) + [[chance.gauss(0, 0.12) for _ in "xy"] for _ in "xy"]
                return text, [stroke @ stir for stroke in ink]
        for symbols, share in _SYMBOL_SETS.items():
            if (draw := draw - share) < 0:
                text = chance.choice(symbols)
                return text, writer.strokes(text)
        if draw < _MISCUT_SHARE:
            return NO_CHARACTER, self._miscut(writer)
        text = self.syllable(pace)
        ink = writer.strokes(text)
        if chance.random() < _INTRUDED * pace:
            ink = mishaps.intrude(ink, writer.strokes(self.syllable()), chance)
        return text, ink

    def _miscut(self, writer: Writer) -> Ink:
        """What a wrong cut through a free line gives: ink of two neighbours."""
        chance = self._chance
        symbols = chance.choice([string.ascii_lowercase, string.digits, *[""] * 8])
        left, written = (
            writer.strokes(chance.choice(symbols) if symbols else self.syllable()) for _ in "12"
        )
        right = mishaps.after(left, written, chance)
        if chance.random() < 0.45:
            right = right[: chance.randint(1, len(right))]
        elif chance.random() < 0.7:
            left = left[chance.randrange(len(left)) :]
        return [*left, *right]

    def _troubled(self, text: str, ink: Ink) -> Ink:
        chance = self._chance
        for mishap, rate in (
            (mishaps.postpone_stroke, 0.07),
            (mishaps.swap_strokes, 0.06),
            (mishaps.shuffle_strokes, 0.015),
            (mishaps.reverse_strokes, 0.05),
            (mishaps.skip, 0.05),
            (mishaps.retouch, 0.02),
            (mishaps.stray_tap, 0.07),
        ):
            if chance.random() < rate:
                ink = mishap(ink, chance)
        if chance.random() < 0.15:
            ink = mishaps.slant(ink, chance.uniform(-20, 24))
        if chance.random() < 0.05:
            ink = mishaps.cut_starts(ink, chance.uniform(0.05, 0.2))
        if chance.random() < 0.07:
            ink = mishaps.thin_out(ink, chance.randint(2, 5))
        if text.isascii() and text.isalnum() and chance.random() < 0.35:
            ink = mishaps.stretch_square(ink)
        return ink


def _read(path: Path) -> list[tuple[str, Ink]]:
    records = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return [
        (record["label"], [np.array(stroke, float)[:, :2] for stroke in record["cells"][0]])
        for record in records
    ]
