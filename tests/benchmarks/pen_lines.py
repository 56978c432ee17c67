"""The stylus words as free lines, beside the same words in their cells; and what each part adds."""

import argparse
import gc
from collections import Counter
from functools import partial
from itertools import product
from unittest.mock import patch

from prototypes.pen import load_recognizer
from recognizer.online.lines import guesses
from recognizer.online.lines.alignment import align
from tests.benchmarks import pen_sets
from tests.benchmarks.report import character_errors, print_table, timed
from tests.ink import text_of

TURN = 50  # words
LEFT_OUT = {
    "the cell network": {"_ON_SYLLABLES": 0, "_ON_SYMBOLS": 0},
    "the line network's shapes of syllables": {"_ON_SYLLABLES": 1},
}


def measure(recognizer, words, *kinds):
    """For each kind of record, the share of syllables right, and the milliseconds for each.

    The kinds take turns, so that a change in the machine's load falls on them alike.
    """
    errors, seconds = Counter(), Counter()
    for start, kind in product(range(0, len(words), TURN), kinds):
        some = words[start : start + TURN]
        read = recognizer.read_records(getattr(word, kind) for word in some)
        texts, taken = timed(partial(list, map(text_of, read)))
        errors[kind] += sum(map(character_errors, texts, [word.label for word in some]))
        seconds[kind] += taken
    count = sum(len(word.label) for word in words)
    return [(1 - errors[kind] / count, 1000 * seconds[kind] / count) for kind in kinds]


def aligned_alike(recognizer, words):
    """The share of syllables that a label gives exactly the strokes of their cells."""
    alike = 0
    for word in words:
        _, characters = align(word.line.strokes, word.label, recognizer.line_network)
        for character, cell in zip(characters, word.cells, strict=False):
            alike += set(map(id, character.strokes)) == set(map(id, cell.strokes))
    return alike / sum(len(word.label) for word in words)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", action="store_true", help="also leave out each part in turn")
    arguments = parser.parse_args()
    recognizer, words = load_recognizer(), pen_sets.words("stylus")
    measure(recognizer, words[::10], "grid", "line")  # models load on first use
    gc.freeze()  # as `recognize` and the window do
    grid, line, overlaid = measure(recognizer, words, "grid", "line", "overlaid")
    results = {"in cells": grid, "as free lines": line, "on one spot": overlaid}
    for name, settings in LEFT_OUT.items() if arguments.parts else ():
        with patch.multiple(guesses, **settings):
            (results[f"without {name}"],) = measure(recognizer, words, "line")
    rows = [
        (name, f"{right:.1%}", f"{time:.2f}", f"{time / grid[1]:.2f}")
        for name, (right, time) in results.items()
    ]
    print_table("Stylus words", ["read", "right", "ms a syllable", "time against cells"], rows)
    print(f"\nAligned with its label, {aligned_alike(recognizer, words):.1%} get their cell's ink.")


if __name__ == "__main__":
    main()
