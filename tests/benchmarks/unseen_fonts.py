"""Synthetic lines in font families that no model saw: `python -m tests.benchmarks.unseen_fonts`."""

from random import Random

import numpy as np

from prototypes.scanning import load_line_reader
from prototypes.synthetic.degradation import Degradation
from prototypes.synthetic.fonts import FAMILIES, fonts_of
from prototypes.synthetic.lines.line_texts import Texts
from recognizer import hangul
from recognizer.scan.recognition.alphabet import HEIGHT
from tests.benchmarks.report import character_errors, print_table, squeeze
from tests.data import DATA

LINES = 40
SEED = 100  # training uses others


def damaged(line, degradation):
    ink = degradation.press(1 - line[4:-18].astype(np.float32) / 255)
    captured = degradation.capture(ink, round(ink.shape[1] * HEIGHT / len(ink)), coarsest=20)
    return (255 - 255 * captured).astype(np.uint8)


def error_rate(reader, fonts, texts, spoil=lambda line: line):
    errors = length = 0
    for index, text in enumerate(texts):
        font = fonts[index % len(fonts)]
        text = "".join(c for c in text if c == " " or (c in reader.alphabet and font.glyph(c, 36)))
        words = reader.read(spoil(font.line(text, 36)))
        errors += character_errors("".join(word.text for word in words), text)
        length += len(squeeze(text))
    return f"{errors / length:.1%}"


def main():
    reader, degradation, random = load_line_reader("print").printed, Degradation(SEED), Random(SEED)
    source = Texts(DATA / "text", SEED, rare=0, foreign=0)
    prose = [source.draw(24) for _ in range(LINES)]
    syllables = [" ".join(random.choices(hangul.SYLLABLES, k=16)) for _ in range(LINES)]
    rows = [
        [
            family.name,
            error_rate(reader, fonts, prose),
            error_rate(reader, fonts, prose, lambda line: damaged(line, degradation)),
            error_rate(reader, fonts, syllables),
        ]
        for family in FAMILIES
        if family.held_out and (fonts := fonts_of(family.name))
    ]
    header = ["family", "prose", "prose, damaged", "random syllables that the font has"]
    print_table("Character errors in fonts left out of training (synthetic)", header, rows)


if __name__ == "__main__":
    main()
