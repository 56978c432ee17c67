"""Synthetic fields: a likely number, in some hand, on some paper, as the network will see it."""

import random
import string

import cv2
import numpy as np
from numpy.typing import NDArray

from prototypes.synthetic.degradation import LineSample
from prototypes.synthetic.digits import paper
from prototypes.synthetic.digits.hand import DIGIT, LINE, Hand, Ink
from prototypes.synthetic.digits.sources import GlyphSources
from recognizer.digits.network import darkness
from recognizer.digits.numbers import OTHER
from recognizer.scan.recognition.alphabet import HEIGHT

# `9` stands for any digit. Mostly bare digits, so that no layout is ever taken for granted.
_LAYOUTS = {
    "9": 4, "99": 12, "999": 12, "9999": 14, "99999": 12, "999999": 6,
    "9.999": 5, "99.999": 6, "999.999": 2, "9,999": 3, "99,999": 3, "9,999,999": 1,
    "9.9": 1, "99.99": 2, "9,999.99": 1, "999,99": 1, "-999": 1, "99 999": 2,
    "999-9999": 2, "99-999-99": 1, "9.99.9": 1, "9/99": 0.7, "99/9/99": 0.4,
    "(99)999": 0.4, "99)999": 0.4,
    "?999": 1.5, "?9,999": 1, "?? 999": 1.5, "9? 99?": 1, "??": 1, "????": 2,
}  # fmt: skip
_CLOSINGS = {"": 70, ".": 10, ",": 2, "-": 4, ".-": 5, OTHER: 6, f".{OTHER}": 3}
_SHEETS = 300
_WAITING = 12  # fields to choose from, enough to fill a strip nearly to its end
_APART = 6  # columns; as many as the reader puts round a field
_NO_SPANS = np.empty((0, 2), np.float32)


class FieldMaker:
    def __init__(self, sources: GlyphSources, seed: int) -> None:
        self._sources, self._rng = sources, random.Random(seed)
        self._waiting: list[LineSample] = []
        rng = np.random.default_rng(seed)
        self._patterns = [paper.pattern(rng) for _ in range(_SHEETS)]
        self._clouds = [paper.clouds(rng) for _ in range(_SHEETS)]
        self._grain = list(rng.standard_normal((16, HEIGHT, paper.LENGTH), np.float32))

    def strip(self, width: int) -> LineSample:
        """Return fields side by side, so that short and long ones can share a batch."""
        image, text, spans, left = np.zeros((HEIGHT, width), np.float32), "", [], 0
        while len(self._waiting) < _WAITING:
            self._waiting.append(self.field())
        waiting, self._waiting = self._waiting, []
        for field in waiting:
            right = left + field.image.shape[1]
            if right <= width:
                image[:, left:right] = field.image
                text += field.text
                spans.append(field.spans + left)
                left = right + _APART
            elif right - left <= width:
                self._waiting.append(field)
        return LineSample(image, text, np.concatenate(spans or [_NO_SPANS]))

    def field(self) -> LineSample:
        """A few fields are blank."""
        rng = self._rng
        hand = Hand(self._sources, rng)
        plain = rng.random() < (0.7 if hand.kind == "mnist" else 0.2)
        if rng.random() < 0.03:
            blank = np.zeros((HEIGHT, rng.randint(24, 96)), np.float32)
            return LineSample(darkness(self._on_paper(blank, plain=False)), "", _NO_SPANS)
        text = self._text(bare=hand.kind == "mnist" and rng.random() < 0.8)
        pitch = rng.randint(DIGIT + 4, DIGIT + 16) if text.isdigit() and rng.random() < 0.04 else 0
        line, glyphs = hand.write(text, pitch)
        extent = cv2.boundingRect(line)
        if pitch:
            self._draw_boxes(line, len(text), pitch)
        matrix, length = self._framing(extent)
        ink = np.divide(cv2.warpAffine(line, matrix, (length, HEIGHT)), 255, dtype=np.float32)
        edges = np.array([glyph.span for glyph in glyphs], np.float32) * matrix[0, 0] + matrix[0, 2]
        image = darkness(self._on_paper(ink, plain))
        if rng.random() < 0.35:  # cropped so tightly that the paper ends within sight
            rows = np.flatnonzero(ink.any(axis=1))
            image[: max(rows[0] + rng.randint(-3, 1), 0)] = 0
            image[rows[-1] + rng.randint(0, 4) :] = 0
        return LineSample(image, text.replace(" ", ""), edges)

    def _text(self, bare: bool) -> str:
        rng = self._rng
        if bare:
            return "".join(rng.choices(string.digits, k=rng.choice([1, 2, 2, 2, 2, 3, 3, 4, 5])))
        layout = rng.choices(list(_LAYOUTS), list(_LAYOUTS.values()))[0].replace("?", OTHER)
        round_from = rng.randint(1, len(layout)) if rng.random() < 0.2 else len(layout)
        text = "".join(
            sign if sign != "9" else "0" if index >= round_from else rng.choice(string.digits + "1")
            for index, sign in enumerate(layout)
        )
        return text + rng.choices(list(_CLOSINGS), list(_CLOSINGS.values()))[0]

    def _draw_boxes(self, line: Ink, count: int, pitch: int) -> None:
        """Give each digit a box, or the teeth of a comb."""
        rng = self._rng
        boxes, shade, half = np.zeros_like(line), rng.randint(80, 255), rng.randint(19, 25)
        top, bottom = LINE // 2 + rng.choice([-half, -half, 5]), LINE // 2 + half
        walls = [Hand.FIRST_CENTRE - pitch // 2 + index * pitch for index in range(count + 1)]
        for x in walls:
            cv2.line(boxes, (x, top), (x, bottom), shade, 1)
        for y in (top, bottom) if top < LINE // 2 else (bottom,):
            cv2.line(boxes, (walls[0], y), (walls[-1], y), shade, 1)
        np.maximum(line, boxes, out=line)

    def _framing(self, extent: cv2.typing.Rect) -> tuple[NDArray[np.float32], int]:
        """Return a map and a length that frame the writing as loosely as the reader may."""
        rng = self._rng
        left, top, width, height = extent
        scale = HEIGHT * rng.triangular(0.58, 1.02, 0.82) / max(height, 0.8 * DIGIT)
        before, after = (rng.expovariate(0.2) for _ in range(2))
        length = min(int(before + width * scale + after) + 1, paper.LENGTH)
        slack = max(HEIGHT - height * scale, 1)
        rise = rng.gauss(0, 0.02)
        down = HEIGHT / 2 + rng.uniform(-0.45, 0.45) * slack - (top + height / 2) * scale
        matrix = [
            [scale, 0, before - left * scale],
            [rise * scale, scale, down - rise * scale * (left + width / 2)],
        ]
        return np.array(matrix, np.float32), length

    def _on_paper(self, ink: NDArray[np.float32], plain: bool) -> NDArray[np.float32]:
        """Return grey levels from 0 to 255."""
        rng = self._rng
        if plain:
            return 255 * (1 - ink)
        length = ink.shape[1]

        def cut(sheets: list[paper.PaperImage]) -> paper.PaperImage:
            start = rng.randint(0, paper.LENGTH - length)
            return rng.choice(sheets)[:: rng.choice([1, -1]), start : start + length]

        strength = rng.uniform(0.35, 0.95)
        # A pattern competes with the ink that is really there, which a fine pen leaves pale.
        rival = strength * (float(ink.max()) or 1)
        ink = ink * strength * (1 - rng.uniform(0, 0.55) * cut(self._clouds))
        light = (1 - ink) * (1 - rng.uniform(0, 0.12) * rival * cut(self._clouds))
        if rng.random() < 0.8:
            light *= 1 - rng.uniform(0.04, 0.4) * rival * cut(self._patterns)
        light *= 1 - rival * self._rules(length)
        if rng.random() < 0.65:
            light = np.asarray(cv2.GaussianBlur(light, (5, 5), rng.uniform(0.35, 0.9)), np.float32)
        light += rng.uniform(0, 0.04) * rival * cut(self._grain)
        if rng.random() < 0.06:  # scanned in black and white
            light = (light - 1 + rng.uniform(0.3, 0.45) * rival).clip(-0.04, 0.04) * 12 + 0.5
        return rng.uniform(130, 255) * light

    def _rules(self, length: int) -> NDArray[np.float32]:
        """Printed lines under, over or through the writing, and the edge of a tinted field."""
        rng = self._rng
        rules = np.zeros((HEIGHT, length), np.uint8)
        if rng.random() < 0.15:
            rules[: rng.randint(2, 10)] = rng.randint(10, 70)
            rules = np.ascontiguousarray(rules.max() - rules if rng.random() < 0.6 else rules[::-1])
        for probability, low, high in ((0.4, 22, 32), (0.2, 0, 7), (0.05, 7, 22)):
            if rng.random() < probability:
                y = rng.uniform(low, high)
                ends = (0, round(16 * y)), (16 * length, round(16 * (y + rng.gauss(0, 0.7))))
                cv2.line(rules, *ends, rng.randint(50, 255), 1, cv2.LINE_AA, shift=4)
        if rng.random() < 0.06:
            rules[:, rng.choice([0, 1, -2, -1])] = rng.randint(80, 255)
        if rng.random() < 0.05:  # squared paper
            pitch, shade = rng.randint(10, 36), rng.randint(30, 130)
            rules[rng.randrange(pitch) :: pitch] = rules[:, rng.randrange(pitch) :: pitch] = shade
        return np.divide(rules, 255, dtype=np.float32)
