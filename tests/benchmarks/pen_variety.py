"""Free lines beyond tidy Hangul: other proportions, real drawings of signs, and English pages."""

from collections import Counter
from random import Random

import numpy as np

from prototypes.pen import load_recognizer
from prototypes.synthetic.augmentation import extent
from prototypes.synthetic.notes.glyphs import held_out_signs
from prototypes.writer.metrics import Metrics
from prototypes.writer.style import Textbook
from recognizer.ink.model import FreeLine
from recognizer.ink.read import read_ink
from tests.benchmarks import notes, pen_sets
from tests.benchmarks.report import character_errors, print_table, squeeze
from tests.data import DATA
from tests.ink import text_of

STRETCHES = (0.7, 1, 1.5)
SPACE = 0.55  # syllable heights
DRAWINGS = 10  # of each sign


def read(recognizer, inks):
    return list(map(text_of, recognizer.read_records(FreeLine(tuple(ink)) for ink in inks)))


def stretched(recognizer, words, stretch):
    """The share of syllables right, when every word is made so many times as wide."""
    texts = read(recognizer, ([s[:, :2] * (stretch, 1) for s in w.line.strokes] for w in words))
    errors = sum(map(character_errors, texts, [word.label for word in words]))
    return 1 - errors / sum(len(word.label) for word in words)


def scaled(ink, middle, size):
    """Divide by `size`, start at x = 0, and centre on y = `middle`."""
    low, high = extent(ink)
    return [(stroke - (low[0], (low[1] + high[1]) / 2)) / size + (0, middle) for stroke in ink]


def between_words(sign, drawing, before, after):
    """A sign of the usual size and place, in its own proportions, between two real words."""
    frame = Metrics(Textbook()).slot(sign, 0, 0).frame
    size = np.ptp(np.concatenate(drawing), axis=0).max() / max(frame.width, frame.height)
    first, last = (
        scaled(
            [stroke[:, :2] for stroke in word.line.strokes],
            0,
            np.mean([np.ptp(cell.points[:, 1]) for cell in word.cells]),
        )
        for word in (before, after)
    )
    line = first
    for ink in (scaled(drawing, frame.top + frame.height / 2, size), last):
        line = line + [stroke + np.array([extent(line)[1][0] + SPACE, 0]) for stroke in ink]
    return line


def lines_with_signs(words):
    random, writers = Random(0), list(pen_sets.by_writer(words).values())
    return {
        sign: [
            between_words(sign, drawing, *random.sample(random.choice(writers), 2))
            for drawing in drawings[:DRAWINGS]
        ]
        for sign, drawings in held_out_signs(DATA).items()
    }


def english_pages(recognizer):
    """Yield each page's name and its counts, as for pages of notes."""
    for path in sorted((DATA / "ink" / "english").glob("*.inkml")):
        text = "\n".join(map(text_of, recognizer.read_records(read_ink(path))))
        yield path.stem, notes.score(path.with_suffix(".gt.txt").read_text("utf-8"), text)


def main():
    recognizer, words = load_recognizer(), pen_sets.words("stylus")
    rows = [(each, f"{stretched(recognizer, words, each):.1%}") for each in STRETCHES]
    print_table("Stylus words, stretched", ["width", "syllables right"], rows)

    found = {
        sign: [sign in squeeze(text) for text in read(recognizer, lines)]
        for sign, lines in lines_with_signs(words).items()
    }
    rows = [(f"`{sign}`", f"{sum(own)} of {len(own)}") for sign, own in found.items()]
    rows.append(("all", f"{np.concatenate(list(found.values())).mean():.1%}"))
    print_table("Real drawings of signs, between two stylus words", ["sign", "read"], rows)

    pages = dict(english_pages(recognizer))
    pages["all pages"] = sum(pages.values(), Counter())
    rows = [(name, notes.row(name, counts)[2]) for name, counts in pages.items()]
    print_table("Pages of English", ["page", "letters and digits right"], rows)


if __name__ == "__main__":
    main()
