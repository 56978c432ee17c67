"""The stylus words as free lines, beside the same words in their cells; and what each part adds."""

import argparse
import gc
from unittest.mock import patch

from prototypes.pen import load_recognizer
from recognizer.online.lines import guesses
from recognizer.online.lines.alignment import align
from tests.benchmarks import pen_sets
from tests.benchmarks.report import character_errors, print_table, timed
from tests.ink import text_of

LEFT_OUT = {
    "the cell network": {"_ON_SYLLABLES": 0, "_ON_SYMBOLS": 0},
    "the line network's shapes of syllables": {"_ON_SYLLABLES": 1},
}


def measure(recognizer, words, record_of):
    """Return the share of syllables that are right, and the milliseconds for each."""
    read = recognizer.read_records(map(record_of, words))
    texts, seconds = timed(lambda: list(map(text_of, read)))
    errors = sum(map(character_errors, texts, [word.label for word in words]))
    count = sum(len(word.label) for word in words)
    return 1 - errors / count, 1000 * seconds / count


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
    measure(recognizer, words[::10], lambda word: word.line)  # models load on first use
    gc.freeze()  # as `recognize` and the window do
    grid = measure(recognizer, words, lambda word: word.grid)
    results = {"in cells": grid, "as free lines": measure(recognizer, words, lambda w: w.line)}
    for name, settings in LEFT_OUT.items() if arguments.parts else ():
        with patch.multiple(guesses, **settings):
            results[f"without {name}"] = measure(recognizer, words, lambda word: word.line)
    rows = [
        (name, f"{right:.1%}", f"{time:.2f}", f"{time / grid[1]:.2f}")
        for name, (right, time) in results.items()
    ]
    print_table("Stylus words", ["read", "right", "ms a syllable", "time against cells"], rows)
    print(f"\nAligned with its label, {aligned_alike(recognizer, words):.1%} get their cell's ink.")


if __name__ == "__main__":
    main()
