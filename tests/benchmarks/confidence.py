"""What a threshold of confidence marks: `python -m tests.benchmarks.confidence`."""

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

from prototypes.pen import load_recognizer
from prototypes.scanning import load_page_reader
from recognizer.online.options import DEFAULTS
from recognizer.scan.load import sheets
from recognizer.sheet import Sheet
from tests.benchmarks.pages import labelled_pages
from tests.benchmarks.pen import ALONE, read_cells
from tests.benchmarks.pen_sets import words
from tests.benchmarks.report import print_table, squeeze
from tests.data import DATA

THRESHOLDS = 0.7, 0.8, 0.9


def cells(name, options):
    """Give the confidence in each reading, and whether it is right. So do the others."""
    for _, truth, reading in read_cells(load_recognizer(), words(name), options):
        yield reading.candidates[0].confidence, reading.text == truth


def pages(folder):
    reader = load_page_reader("auto")
    for _, path, truth in labelled_pages(DATA / folder):
        glyphs = [g for line in reader.read(next(sheets(path))).lines for g in line.glyphs]
        edits = Levenshtein.editops([glyph.text for glyph in glyphs], list(squeeze(truth)))
        wrong = {edit.src_pos for edit in edits if edit.tag != "insert"}
        yield from ((glyph.confidence, at not in wrong) for at, glyph in enumerate(glyphs))


def amounts():
    reader = load_page_reader("digits")
    for name, amount in map(str.split, (DATA / "digits" / "cheques.tsv").read_text().splitlines()):
        page = reader.read(next(sheets(DATA / "digits" / name)))
        weakest = min((word.confidence for line in page.lines for word in line.words), default=0)
        yield weakest, "".join(filter(str.isdigit, page.text)) == amount


def syllables():
    reader = load_page_reader("hand")
    with np.load(DATA / "hand" / "syllables.npz") as arrays:
        for image, label in zip(arrays["images"][::4], arrays["labels"][::4], strict=True):
            page = reader.read(Sheet(image))
            weakest = min((g.confidence for line in page.lines for g in line.glyphs), default=0)
            yield weakest, squeeze(page.text) == label


def main():
    cv2.setNumThreads(1)
    sets = {
        "mouse cells, `--no-context`": cells("mouse", ALONE),
        "stylus cells": cells("stylus", DEFAULTS),
        "printed pages": pages("print"),
        "handwritten pages": pages("hand"),
        "lone handwritten syllables, every fourth": syllables(),
        "amounts on cheques": amounts(),
    }
    rows = []
    for name, readings in sets.items():
        confidence, right = map(np.array, zip(*readings, strict=True))
        marks = (confidence < threshold for threshold in THRESHOLDS)
        shares = (f"{marked[~right].mean():.0%} / {marked[right].mean():.1%}" for marked in marks)
        rows.append([name, len(right), (~right).sum(), *shares])
    header = ["set", "read", "wrong", *(f"below {threshold}" for threshold in THRESHOLDS)]
    print_table("Marked, of the wrong / of the right", header, rows)


if __name__ == "__main__":
    main()
