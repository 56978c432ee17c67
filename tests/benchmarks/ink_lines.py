"""How often a page of strokes is cut into exactly its lines.

The words are real; the pages are put together from them, one writer to a page.
"""

import random

import numpy as np

from prototypes.synthetic import augmentation
from recognizer.ink.layout.lines import cut_into_lines
from tests.benchmarks import pen_sets
from tests.benchmarks.report import print_table

PAGES = 150
# Lines, words to a line, line pitch in character heights, and slope in degrees.
LAYOUTS = {
    "one word": (1, 1, 2.0, 0),
    "one line": (1, 6, 2.0, 0),
    "a list of words": (8, 1, 1.8, 0),
    "a page": (8, 5, 1.8, 0),
    "a tight page": (8, 5, 1.3, 0),
    "a page running uphill by 5°": (8, 5, 1.8, -5),
}


def words_by_writer(name):
    """The writers keep the file's order, on which the seeded pages depend."""
    writers = {}
    for word in pen_sets.words(name):
        writers.setdefault(word.writer, []).append(normalized(word))
    return list(writers.values())


def normalized(word):
    """It starts at x = 0, is centred on y = 0, and its tallest character is 1 high."""
    height = max(np.ptp(cell.points[:, 1]) for cell in word.cells if cell.strokes)
    strokes = [stroke[:, :2] for stroke in word.line.strokes]
    low, high = augmentation.extent(strokes)
    return [(stroke - [low[0], (low[1] + high[1]) / 2]) / height for stroke in strokes]


def make_page(words, layout, generator):
    rows, per_row, pitch, slope = layout
    cos, sin = np.cos(np.radians(slope)), np.sin(np.radians(slope))
    lines = []
    for row in range(rows):
        line, left = [], generator.uniform(0, 0.5)
        for word in generator.choices(words, k=per_row):
            place = np.array([left, row * pitch + generator.gauss(0, 0.06)])
            line += [(stroke + place) @ [[cos, sin], [-sin, cos]] for stroke in word]
            left += max(stroke[:, 0].max() for stroke in word) + generator.uniform(0.3, 0.8)
        lines.append(line)
    return lines


def share_right(writers, layout):
    generator, right = random.Random(0), 0
    for _ in range(PAGES):
        lines = make_page(generator.choice(writers), layout, generator)
        found = cut_into_lines([stroke for line in lines for stroke in line])
        members = {tuple(map(id, line.strokes)) for line in found}
        right += sum(tuple(map(id, line)) in members for line in lines)
    return f"{right / PAGES / layout[0]:.1%}"


def main():
    sets = [words_by_writer(name) for name in ("stylus", "mouse")]
    rows = [[name, *(share_right(s, layout) for s in sets)] for name, layout in LAYOUTS.items()]
    print_table("Lines found with exactly their strokes", ["layout", "stylus", "mouse"], rows)


if __name__ == "__main__":
    main()
