"""How well the ink tells a correction from a change of wording, and a slip in the guided lesson."""

from random import Random

from prototypes.pen import load_recognizer
from recognizer.hangul import decompose, is_syllable
from tests.benchmarks.pen_sets import words
from tests.benchmarks.report import print_table, timed


def main():
    recognizer, stylus, rng = load_recognizer(), words("stylus"), Random(0)
    cells = [pair for word in stylus for pair in zip(word.cells, word.label, strict=True)]
    texts = [text for _, text in cells]
    reworded = [(ink, text, other) for ink, text in cells if (other := rng.choice(texts)) != text]
    trials = {
        "every cell, as its label": cells,
        "misread cells, as their labels": [
            (i, t) for i, t in cells if recognizer.read(i).text != t
        ],
        "every cell, as another of the set": [(ink, other) for ink, _, other in reworded],
        "of those, one grapheme apart": [(i, o) for i, t, o in reworded if one_apart(t, o)],
    }
    rows = []
    for name, pairs in trials.items():
        taught, seconds = timed(lambda pairs=pairs: sum(recognizer.could_be(*p) for p in pairs))
        rows.append(
            [name, len(pairs), f"{taught / len(pairs):.1%}", f"{1000 * seconds / len(pairs):.1f}"]
        )
    print_table("Which corrections teach", ["correction", "cells", "taught", "ms each"], rows)


def one_apart(one, other):
    if not (is_syllable(one) and is_syllable(other)):
        return False
    return sum(a != b for a, b in zip(decompose(one), decompose(other), strict=True)) == 1


if __name__ == "__main__":
    main()
