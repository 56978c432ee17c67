"""What a ring, a box or an underline costs a real stylus word. The marks are synthetic."""

import argparse
import random

import numpy as np

from prototypes.pen import load_recognizer
from prototypes.synthetic.augmentation import extent
from recognizer.ink.layout.lines import cut_into_lines
from tests.benchmarks import pen_sets
from tests.benchmarks.report import character_errors, print_table, squeeze
from tests.marks import MARKS


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, help="take only every nth word")
    words = pen_sets.words("stylus")[:: parser.parse_args().every]
    recognizer, texts = load_recognizer(), {}

    def read(line):
        """Most lines come out of layout analysis exactly as they are without the mark."""
        key = tuple(stroke.tobytes() for stroke in line.strokes)
        if key not in texts:
            texts[key] = "".join(reading.text for reading in recognizer.read_record(line))
        return texts[key]

    total, rows = sum(len(squeeze(word.label)) for word in words), []
    plain = sum(character_errors(read(word.line), word.label) for word in words)
    for name, draw in {"none": lambda *_: [], **MARKS}.items():
        generator, errors, exact = random.Random(0), 0, 0
        for word in words:
            strokes = word.line.strokes
            lines = cut_into_lines([*strokes, *draw(*np.array(extent(strokes)), generator)])
            exact += [list(map(id, line.strokes)) for line in lines] == [list(map(id, strokes))]
            errors += character_errors("".join(map(read, lines)), word.label)
        cost = 100 * (errors - plain) / total
        rows.append([name, f"{exact / len(words):.1%}", f"{1 - errors / total:.1%}", f"{cost:.1f}"])
    header = ["mark", "words with exactly their strokes", "characters right", "points lost"]
    print_table("Marks round stylus words", header, rows)


if __name__ == "__main__":
    main()
