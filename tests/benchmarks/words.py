"""What context does for words, and that it does no harm to what is not one."""

import re
import string
from collections import defaultdict
from dataclasses import replace
from functools import cache
from random import Random

import numpy as np

from prototypes.pen import load_recognizer
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.results import Reading
from tests.benchmarks.pen import right, share, worst
from tests.benchmarks.pen_sets import Word, by_writer, words
from tests.benchmarks.report import print_table, timed
from tests.data import DATA

SPELT = 200  # words of each kind


def main():
    recognizer, rng = load_recognizer(), Random(0)
    letters = words("alnum-uji")
    sets = {
        "stylus words": words("stylus"),
        "mouse syllables, strung into random words of three": strung(words("mouse"), rng),
        "English words of the notes, spelt with UJI letters": spelt(english(rng), letters, rng),
        "random codes of five, spelt with UJI letters": spelt(codes(rng), letters, rng),
    }
    plain = replace(recognizer, context_model=LanguageContext(recognizer.context_model.language))
    read, rows = cache(recognizer.read), []
    for name, some_words in sets.items():
        alone = [[read(cell) for cell in word.cells] for word in some_words]
        revised = [[in_context(each, cells) for cells in alone] for each in (plain, recognizer)]
        marks = [right(marked(some_words, readings)) for readings in (alone, *revised)]
        rows.append((name, len(marks[0]), *map(share, marks), worst(marks[-1])))
    header = ["set", "cells", "no context", "n-gram", "and morphemes", "worst writer"]
    print_table("Words", header, rows)

    stylus = sets["stylus words"]
    alone = [[read(cell) for cell in word.cells] for word in stylus]
    revised, seconds = timed(lambda: [in_context(recognizer, cells) for cells in alone])
    print(f"\nContext takes {1000 * seconds / sum(map(len, alone)):.2f} ms a stylus cell.")
    one_tap(recognizer, stylus, alone, revised)
    calibration(marked(stylus, revised))


def in_context(recognizer, readings):
    return recognizer.in_context([*readings, Reading.certain(" ")])[:-1]


def marked(some_words, readings):
    return [
        (word.writer, truth, reading)
        for word, own in zip(some_words, readings, strict=True)
        for truth, reading in zip(word.label, own, strict=True)
    ]


def strung(syllables, rng):
    """These syllables are arbitrary and often rare, so context can only speak against them."""
    names = []
    for writer, own in by_writer(syllables).items():
        rng.shuffle(own)
        for three in (own[start : start + 3] for start in range(0, len(own), 3)):
            label = "".join(word.label for word in three)
            names.append(Word(writer, label, tuple(word.cells[0] for word in three)))
    return names


def english(rng):
    labels = (path.read_text("utf-8") for path in sorted((DATA / "notes").glob("*.gt.txt")))
    return rng.choices(re.findall("[A-Za-z]{3,}", " ".join(labels)), k=SPELT)


def codes(rng):
    characters = string.ascii_uppercase + 2 * string.digits
    return ["".join(rng.choices(characters, k=5)) for _ in range(SPELT)]


def spelt(texts, letters, rng):
    inks = defaultdict(list)
    for letter in letters:
        inks[letter.writer, letter.label] += letter.cells
    writers = rng.choices(list(by_writer(letters)), k=len(texts))
    return [
        Word(writer, text, tuple(rng.choice(inks[writer, letter]) for letter in text))
        for writer, text in zip(writers, texts, strict=True)
    ]


def one_tap(recognizer, stylus, alone, revised):
    offered = [
        word.label in dict(recognizer.word_candidates(cells))
        for word, cells, readings in zip(stylus, alone, revised, strict=True)
        if "".join(reading.text for reading in readings) != word.label
    ]
    print(f"Of {len(offered)} misread words, {sum(offered)} are among the word candidates.")


def calibration(cells):
    confidence = np.array([reading.candidates[0].confidence for _, _, reading in cells])
    unsure = np.array([reading.unsure for _, _, reading in cells])
    correct = np.array([mark for _, mark in right(cells)])
    rows = []
    for low, high in ((0, 0.5), (0.5, 0.7), (0.7, 0.9), (0.9, 0.97), (0.97, 1)):
        band = (low < confidence) & (confidence <= high)
        means = (f"{100 * values[band].mean():.1f}%" for values in (confidence, correct))
        rows.append((f"{low} to {high}", band.sum(), *means))
    print_table("Calibration: stylus with context", ["confidence", "cells", "said", "right"], rows)
    print(f"\n{unsure.mean():.1%} of cells are marked unsure; they hold", end=" ")
    print(f"{unsure[~correct].mean():.1%} of the errors.")


if __name__ == "__main__":
    main()
