"""The default engine on real ink: accuracy, robustness, and each judge's share."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from random import Random
from statistics import fmean

from prototypes.pen import load_recognizer
from prototypes.synthetic import augmentation
from recognizer.ink.model import Character
from recognizer.online.options import DEFAULTS, Charset, Options
from tests.benchmarks.pen_sets import words
from tests.benchmarks.report import print_table

ALONE = Options(context=False)


def main():
    recognizer = load_recognizer()
    mouse, stylus = words("mouse"), words("stylus")
    accuracy(recognizer, mouse, stylus)
    robustness(recognizer, mouse)
    judges(recognizer, mouse, stylus)


def read_cells(recognizer, some_words, options):
    """Return (writer, truth, reading) for every cell."""
    read = recognizer.read_records((word.grid for word in some_words), options)
    return [
        (word.writer, truth, reading)
        for word, readings in zip(some_words, read, strict=True)
        for truth, reading in zip(word.label, readings, strict=True)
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


def accuracy(recognizer, mouse, stylus):
    read = partial(read_cells, recognizer)
    sets = {
        "mouse": read(mouse, ALONE),
        "stylus, `--no-context`": read(stylus, ALONE),
        "stylus, with context": read(stylus, DEFAULTS),
        "digits, `--charset digits`": read(words("digits-test"), Options(charset=Charset.DIGITS)),
        "UJI letters and digits, ignoring case": read(words("alnum-uji"), DEFAULTS),
    }
    rows = [
        (name, share(right(cells)), share(right(cells, 5)), worst(right(cells)))
        for name, cells in sets.items()
    ]
    print_table("Accuracy", ["set", "first", "top five", "worst writer"], rows)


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
    for name in ("strings", "network"):
        without = replace(recognizer, weights=replace(recognizer.weights, **{name: 0}))
        scores = read_cells(without, mouse, ALONE), read_cells(without, stylus, DEFAULTS)
        rows.append((name, *(share(right(cells)) for cells in scores)))
    print_table("One score left out", ["without", "mouse alone", "stylus with context"], rows)


if __name__ == "__main__":
    main()
