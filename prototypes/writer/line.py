"""Writing whole lines: Hangul, Latin words, signs and formulas, with the gaps of a real hand."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from prototypes.writer import doodles
from prototypes.writer.forms import forms_of
from prototypes.writer.letters import Letters
from prototypes.writer.motor import Floats
from prototypes.writer.style import Joined, LowAndWide, OnPaper, OnTablet, Style, TallAndNarrow
from prototypes.writer.writer import write_samples
from recognizer.hangul import MEDIALS, decompose, is_hangul, is_syllable
from recognizer.online.lines.alphabet import NOT_TEXT

CHARACTER, DELAYED = 2, 3
"""The columns after `x, y`: which character a point is of, and whether it was added later."""

Ink = Sequence[Floats]
Glyphs = Mapping[str, Sequence[Ink]]
"""Real drawings of characters, of any size."""

_HANDS = {Style: 24, OnPaper: 8, OnTablet: 40, LowAndWide: 15, TallAndNarrow: 13}  # in a hundred
_CLINGING = ".,:;?!)]}'\"_"  # signs that may stand well apart from their word, with no space meant


class Level(Enum):
    """How large a run is written, and how far below the middle of the line."""

    LINE = 1, 0
    SUBSCRIPT = 0.55, 0.36
    SUPERSCRIPT = 0.55, -0.45
    NUMERATOR = 0.8, -0.52
    DENOMINATOR = 0.8, 0.55


class Run(NamedTuple):
    text: str
    formula: bool = False
    level: Level = Level.LINE


class LineWriter:
    """One imaginary person, whose Latin letters may be `joined` as Western schools teach.

    `trouble` may spoil each syllable's ink before it is placed.
    """

    def __init__(
        self,
        seed: int,
        cursiveness: float | None = None,
        glyphs: Glyphs | None = None,
        trouble: Callable[[Ink], Ink] = lambda ink: ink,
        joined: bool = False,
    ) -> None:
        self._style = style = Style(seed, cursiveness)
        rng, pace = style.rng, style.cursiveness
        self._hangul = rng.choices(list(_HANDS), list(_HANDS.values()))[0](seed + 1, pace)
        self._letters = Letters(Joined(seed + 2, pace) if joined else style)
        self._trouble = trouble
        self._glyphs = glyphs or {}
        self._borrowed: dict[str, Ink | None] = {}
        self._borrows_letters = style.does(0.12) and not joined
        self._gap = rng.uniform(-0.06, 0.25) - 0.13 * pace
        self._space = rng.uniform(0.3, 0.95)
        self._width = math.exp(rng.uniform(-0.42, 0.15))
        self._closed = rng.uniform(-0.04, 0.2)
        self._unevenness = rng.uniform(0.04, 0.19)
        self._hanging = rng.uniform(-0.25, 0.6)
        self._slant = style.noise(0.11) + 0.05
        self._stems = 1.0  # how much taller an open syllable is for an upright vowel
        self._flourishes = rng.choice((0.01, 0.01, 0.01, 0.2))  # the share of stems that run long
        if joined:
            self._slant += rng.uniform(0, 0.45)
            self._space *= rng.uniform(0.8, 1.3)
        if isinstance(self._hangul, LowAndWide):
            self._width *= rng.uniform(1, 1.45)
            self._closed = rng.uniform(0.05, 0.33)
            self._space *= rng.uniform(1, 1.5)
        elif isinstance(self._hangul, TallAndNarrow):
            self._width *= rng.uniform(0.75, 1)
            self._gap -= rng.uniform(0, 0.08)
            self._stems = rng.uniform(1, 1.55)

    def write(self, runs: Sequence[Run]) -> list[Floats]:
        """Return strokes of `x, y, character, delayed`. Spaces count as characters."""
        style = self._style
        strokes: list[Floats] = []
        right, count, last = 0.0, 0, ""
        fraction = 0.0  # where the last numerator began
        for run in runs:
            size, drop = run.level.value
            before = right
            if run.level is Level.NUMERATOR:
                fraction = right + 0.15
            elif run.level is Level.DENOMINATOR:  # its text begins with the bar
                bar = [(fraction - 0.1, 0, count, 0), (right + 0.1, style.noise(0.05), count, 0)]
                strokes.append(np.array(bar))
                right, count, run = fraction - 0.1, count + 1, run._replace(text=run.text[1:])
            tokens = "." if self._borrows_letters else "[A-Za-z]+|."
            for token in re.findall(tokens, run.text):
                if token == " ":
                    right += self._space * math.exp(style.noise(0.27))
                else:
                    ink = self._ink(token)
                    ink[:, :2] *= size
                    left = right + size * self._gap_between(last, token)
                    ink += (left - ink[:, 0].min(), drop + style.noise(0.035), 0, count, 0)
                    right = max(right, ink[:, 0].max())
                    self._append(strokes, ink, is_syllable(last) and is_syllable(token))
                count, last = count + len(token), token[-1]
            right = max(right, before)
        return strokes

    def _append(self, strokes: list[Floats], ink: Floats, may_join: bool) -> None:
        ends = [0, *(np.flatnonzero(ink[1:, 2] != ink[:-1, 2]) + 1).tolist(), len(ink)]
        ink = ink[:, [0, 1, 3, 4]]
        new = [ink[start:end] for start, end in pairwise(ends)]
        if may_join and self._style.does(0.07 * self._style.cursiveness**2):
            new[0] = np.vstack([strokes.pop(), new[0]])
        strokes += new

    def _gap_between(self, last: str, token: str) -> float:
        style = self._style
        if is_hangul(last) and is_hangul(token):
            return self._gap + style.noise(0.115) + (0 if is_syllable(token) else 0.1)
        if token in _CLINGING or last in "([{'\"_":
            return style.between(f"gap at {token}", -0.12, 0.38) + style.noise(0.06)
        if is_hangul(last) or is_hangul(token):
            return style.between("gap between scripts", -0.03, 0.36) + style.noise(0.06)
        return self._letters.gap + 0.05 + 0.08 * (not token.isalnum()) + style.noise(0.055)

    def _ink(self, token: str) -> Floats:
        """Return samples of `x, y, stroke, character, delayed`, at their height on the line."""
        if token == NOT_TEXT:
            return _samples(self._not_text())
        if is_hangul(token):
            return self._syllable(token)
        if token == "•" and self._style.between("filling", 0, 1) > 0.5:
            size = self._style.between("size of a disc", 0.12, 0.45)
            ink = _samples([(stroke - 0.5) * size for stroke in doodles.disc(self._style.rng)])
        elif glyph := self._glyph(token):
            ink = self._fitted(_samples(glyph), token)
        else:
            ink = self._letters.write(token)
        ink[:, 0] -= (self._slant + self._style.noise(0.05)) * ink[:, 1]
        return ink

    def _fitted(self, ink: Floats, text: str) -> Floats:
        """Put a drawing in its place. A sign keeps more or less of its own proportions."""
        _, top, *frame = self._letters.metrics.slot(text, 0, 0).frame
        low, high = ink[:, :2].min(axis=0), ink[:, :2].max(axis=0)
        longest = (high - low).max() + 1e-9
        # A bare stem or dash must not be blown up sideways.
        filling = np.array(frame) / np.maximum(high - low, 0.35 * longest)
        kept = 0 if text.isascii() and text.isalnum() else self._style.rng.random() ** 0.5
        scale = filling ** (1 - kept) * (max(frame) / longest) ** kept
        ink[:, :2] = (ink[:, :2] - (low + high) / 2) * scale + (0, top + frame[1] / 2)
        return ink

    def _glyph(self, text: str) -> Ink | None:
        """Return the real drawing that this writer has for a character, if any."""
        if text not in self._glyphs:
            return None
        if text not in self._borrowed:
            share = 0.7 if text.isalpha() and text.isascii() else 0.35 if text.isdigit() else 0.45
            wanted = self._borrows_letters or not (text.isalpha() and text.isascii())
            borrows = not forms_of(text, "line") or (wanted and self._style.does(share))
            self._borrowed[text] = self._style.rng.choice(self._glyphs[text]) if borrows else None
        return self._borrowed[text]

    def _syllable(self, text: str) -> Floats:
        style = self._style
        samples = write_samples(text, self._hangul)
        whole = np.split(samples[:, :2], np.flatnonzero(samples[1:, 2] != samples[:-1, 2]) + 1)
        ink = _samples(self._trouble(whole))
        top, bottom = ink[:, 1].min(), ink[:, 1].max()
        size = math.exp(style.noise(self._unevenness))
        if is_syllable(text):
            _, medial, final = decompose(text)
            height = size * (1 + self._closed if final else 1 - self._closed)
            if not final and medial not in "ㅜㅠ":
                height *= 0.85 if medial in "ㅗㅛㅡ" else self._stems ** style.rng.uniform(0.3, 1.3)
            # Halfway between keeping the shape, and giving every syllable one width.
            width = self._width * size * (max(np.ptp(ink[:, 0]), 0.2) * (bottom - top)) ** -0.5
            scale = (width, height / max(bottom - top, 0.3))
        else:
            size *= 1 if text in MEDIALS else style.between("lone consonant", 0.9, 1.7)
            height = size * (bottom - top) * (1.3 if text in MEDIALS else 1.15)
            scale = (size * 1.1, height / max(bottom - top, 1e-3))
        ink[:, :2] = (ink[:, :2] - (0, (top + bottom) / 2)) * scale
        ink[:, 1] += self._hanging * (height - 1) / 2
        if style.does(self._flourishes):
            _lengthen_stem(ink, style.rng.uniform(1.2, 2), style.rng.uniform(0.1, 0.7))
        if style.does(0.08 * style.cursiveness):  # the last stroke trails off
            last = ink[:, 2] == ink[-1, 2]
            tail = np.flatnonzero(last)[-6:]
            ink[tail, :2] += (ink[tail, :2] - ink[tail[0], :2]) * style.rng.uniform(0.5, 2)
        return ink

    def _not_text(self) -> Ink:
        rng = self._style.rng
        if self._style.does(0.7):
            return doodles.doodle(rng)
        struck = self._syllable(chr(rng.randint(ord("가"), ord("힣"))))
        low, high = struck[:, :2].min(axis=0), struck[:, :2].max(axis=0)
        strokes = np.split(struck[:, :2], np.flatnonzero(np.diff(struck[:, 2])) + 1)
        return [*strokes, low + doodles.zigzag(rng) * (high - low)]


def _lengthen_stem(ink: Floats, factor: float, anchor: float) -> None:
    """Stretch the last stroke about a share of its height, if it mostly runs down."""
    last = ink[:, 2] == ink[-1, 2]
    width, height = np.ptp(ink[last, :2], axis=0)
    if height > max(1.5 * width, 0.3):
        ink[last, 1] += (factor - 1) * (ink[last, 1] - ink[last, 1].min() - anchor * height)


def _samples(strokes: Ink) -> Floats:
    lengths = [len(stroke) for stroke in strokes]
    samples = np.zeros((sum(lengths), 5))
    samples[:, :2] = np.concatenate(strokes)
    samples[:, 2] = np.repeat(np.arange(len(strokes)), lengths)
    return samples
