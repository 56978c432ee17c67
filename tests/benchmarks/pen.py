"""The default engine on real ink: accuracy, robustness, each judge's share, and calibration."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from random import Random
from statistics import fmean

import numpy as np

from prototypes.pen import load_recognizer
from prototypes.synthetic import augmentation
from recognizer.ink.model import Character
from recognizer.online.options import DEFAULTS, Charset, Options
from recognizer.online.results import Reading
from tests.benchmarks.pen_sets import words
from tests.benchmarks.report import character_errors, print_table

ALONE = Options(context=False)


def main():
    recognizer = load_recognizer()
    mouse, stylus = words("mouse"), words("stylus")
    in_context = read_cells(recognizer, stylus, DEFAULTS)
    accuracy(recognizer, mouse, stylus, in_context)
    robustness(recognizer, mouse)
    judges(recognizer, mouse, stylus)
    calibration(in_context)


def read_cells(recognizer, some_words, options):
    """Return (writer, truth, reading) for every cell."""
    return [
        (word.writer, truth, reading)
        for word in some_words
        for truth, reading in zip(
            word.label, recognizer.read_record(word.grid, options), strict=True
        )
    ]


def right(cells, among=1):
    return [
        (writer, truth.lower() in [c.text.lower() for c in reading.candidates[:among]])
        for writer, truth, reading in cells
    ]


def share(marks):
    return f"{100 * fmean(mark for _, mark in marks):.1f}%"


def worst(marks):
    writers = defaultdict(list)
    for writer, mark in marks:
        writers[writer].append(mark)
    name = min(writers, key=lambda writer: fmean(writers[writer]))
    return f"{100 * fmean(writers[name]):.1f}% ({name})"


def accuracy(recognizer, mouse, stylus, in_context):
    read = partial(read_cells, recognizer)
    sets = {
        "mouse, `--no-context`": read(mouse, ALONE),
        "mouse, with context (one syllable a record)": read(mouse, DEFAULTS),
        "mouse, each syllable put after 우리는": after_other_words(recognizer, mouse),
        "stylus, `--no-context`": read(stylus, ALONE),
        "stylus, with context": in_context,
        "digits, `--charset digits`": read(words("digits-test"), Options(charset=Charset.DIGITS)),
        "UJI letters and digits, ignoring case": read(words("alnum-uji"), DEFAULTS),
    }
    rows = [
        (name, share(right(cells)), share(right(cells, 5)), worst(right(cells)))
        for name, cells in sets.items()
    ]
    lines = free_lines(recognizer, stylus)
    rows.append(("stylus words as free lines", share(lines), "", worst(lines)))
    print_table("Accuracy", ["set", "first", "top five", "worst writer"], rows)


def after_other_words(recognizer, mouse):
    """These syllables are arbitrary and often rare, so context can only speak against them."""
    opening = [Reading.certain(text) for text in "우리는 "]
    return [
        (word.writer, word.label, recognizer.in_context([*opening, recognizer.read(cell)])[-1])
        for word in mouse
        for cell in word.cells
    ]


def free_lines(recognizer, stylus):
    """Each character gets its word's share of right ones: 1 - edits / characters."""
    marks = []
    for word in stylus:
        text = "".join(reading.text for reading in recognizer.read_record(word.line))
        errors = character_errors(text, word.label)
        marks += [(word.writer, 1 - errors / len(word.label))] * len(word.label)
    return marks


def robustness(recognizer, mouse):
    rng = Random(0)
    troubles = {
        "as written": list,
        "slanted 20° right": partial(augmentation.slant, degrees=20),
        "slanted 20° left": partial(augmentation.slant, degrees=-20),
        "every fourth point": partial(augmentation.thin_out, every=4),
        "a stray tap": partial(augmentation.stray_tap, rng=rng),
        "one stroke moved to the end": partial(augmentation.postpone_stroke, rng=rng),
        "stroke starts cut by a tenth": partial(augmentation.cut_starts, share=0.1),
        "some strokes drawn backwards": partial(augmentation.reverse_strokes, rng=rng),
    }
    rows = []
    for name, trouble in troubles.items():
        troubled = [
            word._replace(cells=[Character.of(trouble(cell.strokes)) for cell in word.cells])
            for word in mouse
        ]
        marks = right(read_cells(recognizer, troubled, ALONE))
        rows.append((name, share(marks), worst(marks)))
    print_table("Robustness: mouse, `--no-context`", ["ink", "first", "worst writer"], rows)


def judges(recognizer, mouse, stylus):
    rows = []
    for name in ("strings", "network", "language"):
        without = replace(recognizer, weights=replace(recognizer.weights, **{name: 0}))
        scores = read_cells(without, mouse, ALONE), read_cells(without, stylus, DEFAULTS)
        rows.append((name, *(share(right(cells)) for cells in scores)))
    print_table("One score left out", ["without", "mouse alone", "stylus with context"], rows)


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
