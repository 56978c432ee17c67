"""Build the classic print engine: `python -m prototypes.train.scan.classic_print DATA`."""

import argparse
import string
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import cycle, islice, pairwise
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import ArrayLike

from prototypes.loaders import shipped
from prototypes.loaders.classic_print import FILE, pack
from prototypes.synthetic.degradation import Degradation
from prototypes.synthetic.fonts import FAMILIES, Bitmap, Font, FontStyle, find_fonts, fonts_of
from prototypes.synthetic.lines.line_texts import COMMON_SYLLABLES, Texts
from prototypes.synthetic.lines.printed_glyphs import EM, damaged_glyphs
from recognizer import hangul
from recognizer.files import write_atomically
from recognizer.scan.classic.bayes import Gaussians
from recognizer.scan.classic.discriminant import discriminant
from recognizer.scan.classic.features import Features, crop, describe
from recognizer.scan.classic.model import Model
from recognizer.scan.classic.placing import LineFrame, Placing
from recognizer.scan.classic.priors import Priors, kind_of, kinds_of
from recognizer.scan.classic.similar import SET_SIZE, similar_sets
from recognizer.scan.classic.strip import Darkness
from recognizer.scan.classic.templates import DIGITS, Templates, Trim

SEED = 2001

ASCII = string.digits + string.ascii_letters + string.punctuation
SYMBOLS = ASCII + hangul.JAMO + "①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮㉠㉡㉢㉣㉤‘’“”《》≪≫「」『』【】·…※○●□■△▲◆★→×℃₩"
CHARACTERS = SYMBOLS + COMMON_SYLLABLES

DIMENSIONS, AXES = 120, 16  # as many as fit in 5.5 MB
SHRINKAGE = 0.5  # real print strays from the fonts in ways that no one class has seen
# Samples of each character from each family. Most Korean pages are set in a serif.
ROUNDS = {FontStyle.SERIF: 10, FontStyle.SANS: 6, FontStyle.DISPLAY: 1, FontStyle.LATIN: 10}
SYMBOL_ROUNDS = 4  # times as many of the symbols: they are few, and differ most between fonts
PRIOR_LINES = 20_000
KEPT = 0.94  # of a class's samples; the rest are damaged past reading, and would blur it

_BODY = "한글을밝혀국물"  # syllables that fill the whole height
_LATIN_BODY = (-0.8 * EM, 0.9 * EM)  # the top and height of Hangul set beside a Latin font
_LEAST_SPREADS = (0.035, 0.05, 0.07)  # what a pixel of degradation does to a place


def printings() -> Iterator[tuple[Font, str]]:
    """Yield a font and the characters to print in it, each family's weights in turn."""
    for family in FAMILIES:
        if family.style in ROUNDS and not family.held_out:
            rounds, fonts = ROUNDS[family.style], fonts_of(family.name)
            for turn, font in enumerate(islice(cycle(fonts), rounds * SYMBOL_ROUNDS)):
                if family.style is FontStyle.LATIN:
                    yield font, ASCII + "‘’“”"
                else:
                    yield font, CHARACTERS if turn < rounds else SYMBOLS


def draw_samples(degradation: Degradation) -> list[Features]:
    rows = defaultdict(list)
    for font, characters in printings():
        texts, images = zip(*damaged_glyphs(font, characters, degradation), strict=True)
        for text, row in zip(texts, describe(images), strict=True):
            rows[text].append(row)
    return [np.array(rows.pop(text)) for text in CHARACTERS]


def typical(samples: Features) -> Features:
    strangeness = np.linalg.norm(samples - samples.mean(axis=0), axis=1)
    return samples[strangeness <= np.quantile(strangeness, KEPT)]


def common_transform(samples: list[Features], dimensions: int) -> Features:
    """Return the one optimum linear transform for all classes."""
    scatters = (np.cov(rows, rowvar=False, dtype=np.float32) for rows in samples)
    within = reduce(np.add, scatters) / len(samples)
    means = np.array([rows.mean(axis=0) for rows in samples])
    ridge = 1e-3 * np.trace(within) / len(within)  # some features hardly vary in training
    return discriminant(within + ridge * np.eye(len(within)), means, dimensions)


def learn_placing() -> Placing:
    places, bearings = defaultdict(list), defaultdict(list)
    for font in find_fonts(FontStyle.SERIF, FontStyle.SANS, FontStyle.LATIN)[::2]:
        frame = _frame_of(font)
        for text in ASCII if font.family.style is FontStyle.LATIN else CHARACTERS:
            if glyph := font.glyph(text, EM):
                x, y, width, height = cv2.boundingRect((glyph.ink > 127).astype(np.uint8))
                if width:
                    left, right = glyph.left + x, glyph.left + x + width
                    box = left, glyph.top + y, right, glyph.top + y + height
                    places[text].append(frame.places(np.array([box]))[0])
                    bearings[text].append(np.divide((left, glyph.advance - right), frame.height))
    return Placing(
        _floats([np.median(places[text], axis=0) for text in CHARACTERS]),
        _floats([np.hypot(np.std(places[text], axis=0), _LEAST_SPREADS) for text in CHARACTERS]),
        _floats([np.median(bearings[text], axis=0) for text in CHARACTERS]),
    )


def _frame_of(font: Font) -> LineFrame:
    body = [glyph for text in _BODY if (glyph := font.glyph(text, EM))]
    if not body:
        return LineFrame.level(*_LATIN_BODY)
    top = np.mean([glyph.top for glyph in body])
    return LineFrame.level(float(top), float(np.mean([len(_cropped(g)) for g in body])))


def learn_priors(texts: Texts) -> Priors:
    known = {*CHARACTERS, " "}
    text = [c for _ in range(PRIOR_LINES) for c in f"{texts.draw(40)} " if c in known]
    counts, kinds = Counter(text), kinds_of(CHARACTERS)
    totals: dict[str, float] = defaultdict(float)
    for character in CHARACTERS:
        totals[kind_of(character)] += counts[character] + 1
    rarity = [-np.log((counts[c] + 1) / totals[kind_of(c)]) for c in CHARACTERS]
    pairs = Counter(pairwise(map(kind_of, text)))
    table = np.array([[pairs[before, after] + 0.5 for after in kinds] for before in kinds])
    changes = -np.log(table / table.sum(axis=1, keepdims=True))
    return Priors(CHARACTERS, _floats(rarity), changes.astype(np.float32))


def learn_templates(fonts: list[Font], trim: Trim = Trim.BY_INK) -> Templates:
    drawn = ([font.glyph(digit, EM) for digit in DIGITS] for font in fonts)
    complete = [digits for digits in drawn if all(digits)]
    return Templates.of([[_cropped(g) for g in digits if g] for digits in complete], trim)


def learn_classifier(samples: list[Features]) -> tuple[Features, Gaussians, Features, np.ndarray]:
    samples = [typical(rows) for rows in samples]
    projection = common_transform(samples, DIMENSIONS)
    points = [rows @ projection for rows in samples]
    gaussians = Gaussians.fit(points, AXES, SHRINKAGE)
    usual = [
        np.median(gaussians.distances(rows, np.full((len(rows), 1), label)))
        for label, rows in enumerate(points)
    ]
    candidates = [gaussians.nearest(rows[::5], SET_SIZE, 2 * SET_SIZE)[0] for rows in points]
    return projection, gaussians, _floats(usual), similar_sets(candidates)


def _cropped(glyph: Bitmap) -> Darkness:
    return crop(_floats(glyph.ink / 255))


def _floats(values: ArrayLike) -> Features:
    return np.asarray(values, np.float32)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds text/")
    parser.add_argument("--output", type=Path, default=shipped.FOLDER / FILE)
    given = parser.parse_args(arguments)
    priors = learn_priors(Texts(given.data / "text", SEED, rare=0.03, foreign=0.1))
    classifier = learn_classifier(draw_samples(Degradation(SEED)))
    templates = learn_templates(find_fonts(FontStyle.SERIF, FontStyle.SANS, FontStyle.LATIN))
    model = Model(CHARACTERS, *classifier, learn_placing(), priors, templates)
    write_atomically(given.output, pack(model))


if __name__ == "__main__":
    main()
