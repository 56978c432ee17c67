"""The glyphs that synthetic numbers are made of: MNIST, Pendigits, our own forms and fonts."""

import string
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray

from prototypes.synthetic.digits.forms import FORMS, Points, evenly_spaced, trace_form
from prototypes.synthetic.fonts import Font, FontStyle, find_fonts, stamp
from recognizer import hangul
from recognizer.digits.network import SYMBOLS
from recognizer.digits.numbers import OTHER
from recognizer.ink.model import Grid
from recognizer.ink.read import read_ink
from recognizer.runtime import kernel

Picture = NDArray[np.uint8]
"""Light ink on black, as in MNIST: a digit is `PICTURE_DIGIT` high about the picture's centre."""
PICTURE_DIGIT = 20

# What stands beside numbers on forms. Letters that pass for digits are left out.
_LABELS = (
    "금액원년월일시분번호전화계좌합수량단가성명주소우편생등록날짜총만천정개점자리이름"
    "ACEFHKMNRWXYadefhkmnrtuwx%"
)
_WRITINGS_OF_A_FORM = 120


@dataclass(frozen=True)
class GlyphSources:
    """Each maps a character to its glyphs."""

    mnist: dict[str, list[Picture]]
    thinned: dict[str, list[Points]]
    pen: dict[str, list[Points]]
    forms: dict[str, list[Points]]
    fonts: list[dict[str, list[Picture]]]


def load_sources(data: Path, rng: np.random.Generator) -> GlyphSources:
    mnist = load_mnist(data)
    return GlyphSources(
        mnist=mnist,
        thinned={digit: _centre_lines(pictures) for digit, pictures in mnist.items()},
        pen=_pen_digits(data / "ink" / "digits-train.jsonl"),
        forms={
            text: [trace_form(form, rng) for form in forms for _ in range(_WRITINGS_OF_A_FORM)]
            for text, forms in FORMS.items()
        },
        fonts=[
            _font_glyphs(font, rng)
            for font in find_fonts(FontStyle.HAND, FontStyle.SANS, FontStyle.SERIF)
        ],
    )


def load_mnist(data: Path) -> dict[str, list[Picture]]:
    with np.load(data / "digits" / "mnist-train.npz") as mnist:
        images, labels = mnist["images"], mnist["labels"]
    return {digit: list(images[labels == int(digit)]) for digit in string.digits}


def _centre_lines(pictures: list[Picture]) -> list[Points]:
    """Thin the finer half of `pictures`: a broad pen fills loops, and they thin to nonsense."""
    lines = []
    for picture in sorted(pictures, key=np.sum)[: len(pictures) // 2]:
        ink = cv2.resize(picture, None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC) > 90
        lines.append(_upright([np.argwhere(_thin(ink))[:, ::-1]])[0])
    return lines


@kernel
def _thin(ink: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Guo and Hall's thinning: peel from two sides in turn, and never break a stroke."""
    side, quiet = False, 0
    while quiet < 2:
        before, side, quiet = ink.copy(), not side, quiet + 1
        for y, x in np.argwhere(before[1:-1, 1:-1]):
            nw, n, ne = before[y, x : x + 3]
            w, _, e = before[y + 1, x : x + 3]
            sw, s, se = before[y + 2, x : x + 3]
            runs = (~n & (ne | e)) + (~e & (se | s)) + (~s & (sw | w)) + (~w & (nw | n))
            neighbours = min(
                (nw | n) + (ne | e) + (se | s) + (sw | w), (n | ne) + (e | se) + (s | sw) + (w | nw)
            )
            sheltered = (s | sw | ~nw) & w if side else (n | ne | ~se) & e
            if runs == 1 and 2 <= neighbours <= 3 and not sheltered:
                ink[y + 1, x + 1], quiet = False, 0
    return ink


def _pen_digits(path: Path) -> dict[str, list[Points]]:
    digits = defaultdict(list)
    for record in read_ink(path):
        if isinstance(record, Grid) and record.label:
            strokes = _upright(stroke[:, :2] for stroke in record.cells[0].strokes)
            digits[record.label].append(np.concatenate([evenly_spaced(s) for s in strokes]))
    return digits


def _upright(strokes: Iterable[NDArray[np.number]]) -> list[Points]:
    """Scale `strokes` to stand between 0 and 1."""
    strokes = list(strokes)
    points = np.concatenate(strokes)
    size = max(np.ptp(points[:, 1]), 0.7 * np.ptp(points[:, 0]))
    return [((stroke - points.min(axis=0)) / size).astype(np.float32) for stroke in strokes]


def _font_glyphs(font: Font, rng: np.random.Generator) -> dict[str, list[Picture]]:
    """Draw what `font` has, with its digits as high as MNIST's."""
    large = font.glyph("8", 100)
    if large is None:
        return {}
    size = round(100 * PICTURE_DIGIT / len(large.ink))
    baseline = round(PICTURE_DIGIT / 2 - large.top * size / 100)
    glyphs = defaultdict(list)
    labels = _LABELS + "".join(hangul.SYLLABLES[i] for i in rng.choice(len(hangul.SYLLABLES), 50))
    for text in SYMBOLS.replace(OTHER, labels):
        if bitmap := font.glyph(text, size):
            picture = np.zeros((2 * PICTURE_DIGIT, 2 * PICTURE_DIGIT), np.uint8)
            left = PICTURE_DIGIT - bitmap.ink.shape[1] // 2
            stamp(picture, bitmap.ink, left, baseline + bitmap.top)
            glyphs[OTHER if text in labels else text].append(picture)
    return dict(glyphs)
