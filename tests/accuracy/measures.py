"""Character accuracy on seeded synthetic input, hard enough that every engine makes mistakes.

After a change of a model or of the synthetic writer, `python -m tests.accuracy.measures [NAME...]`
measures again, and writes the figures from which the floors follow.
"""

import json
import sys
from functools import cache, partial
from pathlib import Path

import cv2
import numpy as np

from prototypes.pen import load_recognizer
from prototypes.scanning import load_page_reader
from recognizer.ink.model import Grid
from recognizer.online.options import Engine, Options
from recognizer.sheet import Sheet
from tests import digit_pages
from tests.benchmarks.report import character_errors, squeeze
from tests.ink import free_line, text_of, written
from tests.paper import MORE_PROSE, PROSE, page_of, photographed
from tests.price_lists import keystoned, price_list

FIGURES = Path(__file__).with_name("measured.json")
MARGIN = 0.02  # two characters of a hundred, since processors round differently
LINES = PROSE + MORE_PROSE


def floor(name):
    return json.loads(FIGURES.read_text())[name] - MARGIN


def accuracy(readings, truths):
    errors = sum(character_errors(*pair) for pair in zip(readings, truths, strict=True))
    return 1 - errors / len(squeeze("".join(truths)))


@cache
def handwriting(cursiveness):
    """The cells of each line, every line in another hand."""
    return [written(line, 9000 + seed, cursiveness) for seed, line in enumerate(LINES)]


def pen(record, cursiveness, **options):
    """The ink is shaken, as by a poor digitizer, so that the language has something to mend."""
    recognizer, random = load_recognizer(), np.random.default_rng(0)
    texts = []
    for cells in handwriting(cursiveness):
        shaken = tuple(
            cell.of([s + random.normal(0, 0.035, 2) for s in cell.strokes], cell.cell_size)
            for cell in cells
        )
        texts.append(text_of(recognizer.read_record(record(shaken), Options(**options))))
    return accuracy(texts, LINES)


def scan(image, lines, kind, engine="full"):
    return accuracy([load_page_reader(kind, engine).read(Sheet(image)).text], ["".join(lines)])


def small_print(engine):
    return scan(photographed(page_of(LINES, size=13)), LINES, "print", engine)


def written_page(cell=36):
    page = np.full((cell * (2 + 3 * len(LINES) // 2), cell * 19), 245, np.uint8)
    for row, cells in enumerate(handwriting(0.5)):
        for stroke in free_line(cells).strokes:
            points = (stroke + np.array([1, 1 + 1.5 * row])) * cell
            cv2.polylines(page, [points.round().astype(np.int32)], False, 30, 2, cv2.LINE_AA)
    return page


def any_page():
    """With no kind named: small print, handwriting and a receipt, the last two seen askew."""
    receipt, rows = price_list(0, counts=True, leading=1.1)
    pages = (
        (photographed(page_of(LINES, size=11)), "".join(LINES)),
        (photographed(written_page()), "".join(LINES)),
        (cv2.resize(keystoned(receipt, 0.2, 1), None, fx=0.5, fy=0.5), "".join(map("".join, rows))),
    )
    reader = load_page_reader()
    return accuracy([reader.read(Sheet(image)).text for image, _ in pages], [t for _, t in pages])


def touching_digits():
    numbers = [str(n) for n in np.random.default_rng(0).integers(10**9, 10**10, 10)]
    page = digit_pages.paper(900, 500)
    for row, number in enumerate(numbers):
        digit_pages.put(page, digit_pages.written(number, -8, seed=row), 20, 20 + 85 * row)
    return scan(page, numbers, "digits")


MEASURES = {
    "cells": partial(pen, Grid, 0.9),
    "cells by strings": partial(pen, Grid, 0.5, engine=Engine.STRINGS),
    "free lines": partial(pen, free_line, 0.5),
    "print": partial(small_print, "full"),
    "classic print": partial(small_print, "classic"),
    "paper": lambda: scan(written_page(), LINES, "hand"),
    "digits": touching_digits,
    "auto": any_page,
}

if __name__ == "__main__":
    figures = json.loads(FIGURES.read_text())
    for name in sys.argv[1:] or MEASURES:
        before, figures[name] = figures.get(name), round(MEASURES[name](), 3)
        print(f"{name}: {figures[name]}, and {before} before", flush=True)
    FIGURES.write_text(json.dumps(figures, indent=2) + "\n")
