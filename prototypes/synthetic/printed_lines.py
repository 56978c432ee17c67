"""Setting text in many fonts, as lines for the network to learn from."""

from collections import Counter
from collections.abc import Iterator, Mapping
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from prototypes.synthetic.degradation import Degradation, Ink, Sample
from prototypes.synthetic.fonts import Bitmap, Font, Style, find_fonts, fonts_of, stamp
from prototypes.synthetic.line_texts import ALPHABET, Texts
from recognizer import hangul
from recognizer.scan.recognition.alphabet import HEIGHT
from recognizer.scan.results import UNREADABLE

EM = 40  # pixels: enough above the network's resolution for degradation to look natural
WIDTH = 320  # of a training line: a dozen syllables, of which the network sees four at a time
_SIGNS = hangul.JAMO + "○●◎□■△▲▼◇◆☆★▶※"
_LOOKALIKES = {"-": "-–−－", "~": "~∼～", "·": "·‧ㆍ", "<": "<〈", ">": ">〉", "%": "%％"}


class Placed(NamedTuple):
    """A character, its ink, and that ink's top left corner. A space has no ink."""

    text: str
    ink: np.ndarray | None
    left: int
    top: int


class Typesetter:
    """Sets lines in fonts drawn by `shares` of each style, every family of a style alike."""

    def __init__(self, seed: int, shares: Mapping[Style, float], held_out: bool = False) -> None:
        self.random = Random(seed)
        self.fonts = find_fonts(*shares, held_out=held_out)
        weights = Counter(font.family for font in self.fonts)
        families = Counter(family.style for family in weights)
        self._odds = [
            shares[font.family.style] / families[font.family.style] / weights[font.family]
            for font in self.fonts
        ]
        self._latin = find_fonts(Style.LATIN)
        names = ("Un Batang", "Un Dotum", "Noto Serif CJK", "Noto Sans CJK", "Baekmuk Gulim")
        self._complete = [font for name in names for font in fonts_of(name)]

    def set(self, text: str) -> Iterator[Placed]:
        uniform, rand, choice = self.random.uniform, self.random.random, self.random.choice
        font, spare = self.random.choices(self.fonts, self._odds)[0], choice(self._complete)
        latin = choice(self._latin) if rand() < 0.4 else font
        tracking = EM * choice((0, uniform(-0.1, 0), uniform(-0.1, 0.05), uniform(-0.03, 0.16)))
        space = EM * choice((uniform(0.22, 0.36), uniform(0.26, 0.6))) + max(tracking, 0)
        latin_em, latin_rise = choice((EM, EM, 36, 44)), round(self.random.gauss(0, 1))
        sign_em = choice((EM, EM, 34, 28))  # bullets and lone jamo differ most between fonts
        pen = 0.0
        for character in text:
            if character == " ":
                pen += space + (EM * uniform(0.3, 2) if rand() < 0.05 else 0)
                yield Placed(" ", None, round(pen), 0)
                continue
            shape = choice(_LOOKALIKES.get(character, character))
            em, rise = EM, 0
            if shape.isascii() and shape.isalnum() and rand() < 0.02:
                em, rise = 28, choice((-4, -4, 12))  # a subscript or a superscript
            elif shape.isascii():
                em, rise = latin_em, latin_rise
            elif shape in _SIGNS:
                em, rise = sign_em, (EM - sign_em) // 3
            bitmap = _first_glyph(shape, em, latin if shape.isascii() else font, font, spare)
            if bitmap is None:
                continue
            label = character if character in ALPHABET else UNREADABLE
            left, advance = bitmap.left, bitmap.advance
            if not label.isalpha() and advance > bitmap.ink.shape[1] + 0.4 * EM:
                left = round(EM * uniform(0.05, 0.4 if label == "·" else 0.2))
                advance = bitmap.ink.shape[1] + 2 * left  # any wider, and it would be a space
            yield Placed(label, bitmap.ink, round(pen) + left, bitmap.top - rise)
            pen += advance + tracking * (1 if hangul.is_hangul(label) else 0.45)


def _first_glyph(character: str, em: int, *fonts: Font) -> Bitmap | None:
    return next(filter(None, (font.glyph(character, em) for font in fonts)), None)


def compose(
    line: Iterator[Placed], random: Random, rows: float, stretch: float, slant: float
) -> tuple[Ink, str, np.ndarray]:
    """Draw as much of a line as fits in WIDTH, so that its ink fills `rows` of the HEIGHT."""
    margin = random.randint(3, 16)
    kept: list[Placed] = []
    top, bottom, scale = 10 * EM, -10 * EM, 1.0
    for placed in line:
        if placed.ink is not None:
            high, low = min(top, placed.top), max(bottom, placed.top + len(placed.ink))
            shrink = rows / max(low - high, 0.55 * EM)
            right = placed.left + placed.ink.shape[1] + margin + abs(slant) * EM / 2
            if kept and right * shrink * stretch > WIDTH - 2:
                break
            top, bottom, scale = high, low, shrink
        kept.append(placed)
    height = round(HEIGHT / scale)
    canvas = np.zeros((height, round(WIDTH / scale / stretch)), np.uint8)
    down = round((height - bottom + top) * random.uniform(0.25, 0.75)) - top
    spans = []
    for _, ink, left, above in kept:
        if ink is not None:
            stamp(canvas, ink, left + margin, above + down)
            spans.append((left + margin, left + margin + ink.shape[1]))
    if random.random() < 0.06:  # the feet or the heads of the next line
        depth = random.randint(1, 4)
        rim = np.roll(canvas[height // 4 : height // 4 + depth], 17, axis=1)
        stamp(canvas, rim, 0, random.choice((0, height - depth)))
    tilt = random.gauss(0, 1.2) / canvas.shape[1]
    shear = np.array([[1, -slant, slant * height / 2], [2 * tilt, 1, -tilt * canvas.shape[1]]])
    image = cv2.warpAffine(canvas.astype(np.float32) / 255, shear, canvas.shape[::-1])
    text = " ".join("".join(placed.text for placed in kept).split())
    return image, text, np.array(spans, np.float32).reshape(-1, 2) * WIDTH / canvas.shape[1]


def odd_sample(sample: Sample, degradation: Degradation) -> Sample:
    """Now and then, swap a line for what the page finder may mistake for one."""
    kind = degradation.random.random()
    if kind < 0.03:
        clutter = degradation.capture(degradation.clutter((48, WIDTH * 3 // 2)), WIDTH)
        # Past the first word or two, if any: a picture may stand beside the text.
        words = sample.text.split()[:-1][: degradation.random.randrange(3)]
        spans = sample.spans[: len("".join(words))]
        end = round(spans[-1, 1]) + 2 if len(spans) else 0
        clutter[:, : end + 12] = 0
        clutter[:, :end] = sample.image[:, :end]
        return Sample(clutter, " ".join(words), spans)
    if kind < 0.038:  # across lines that run down the page
        squares = np.split(sample.image, WIDTH // HEIGHT, axis=1)
        quarters = degradation.random.choice((1, 3))
        return Sample(np.hstack([np.rot90(s, quarters) for s in squares]), "", sample.spans[:0])
    if kind < 0.055 and len(sample.text) > 6:  # upside down, which tells how a page is turned
        text = "".join(c if c == " " else UNREADABLE for c in reversed(sample.text))
        return Sample(sample.image[::-1, ::-1], text, WIDTH - sample.spans[::-1, ::-1])
    return sample


def printed_line(texts: Texts, typesetter: Typesetter, degradation: Degradation) -> Sample:
    random = degradation.random
    uniform, rand = random.uniform, random.random
    text = texts.draw(36)[: random.randint(1, 5) if rand() < 0.035 else None]
    stretch = random.choice((1, uniform(0.85, 1.1), uniform(0.55, 1.45)))
    slant = uniform(-0.15, 0.28) if rand() < 0.15 else random.gauss(0, 0.02)
    ink, text, spans = compose(typesetter.set(text), random, uniform(22, 30), stretch, slant)
    if rand() < 0.2 and ink.mean() < 0.17:  # a word processor's bold: struck twice, side by side
        ink = cv2.dilate(ink, np.ones((random.randint(1, 2), random.randint(2, 3)), np.uint8))
    if rand() < 0.45:
        ink = degradation.warp(ink, uniform(0.2, 0.8))
    if rand() < 0.5:
        ink = degradation.press(ink)
    elif rand() < 0.1:
        ink = degradation.dots(ink)
    if rand() < 0.07:
        degradation.rule(ink, len(ink) * random.choice((0.03, 0.93, 0.96)))
    return Sample(degradation.capture(ink, WIDTH), text, spans)
