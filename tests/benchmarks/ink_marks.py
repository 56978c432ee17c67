"""What marks and mishaps cost real stylus words. The marks and the mishaps are synthetic."""

import argparse
import random
from functools import cache

import numpy as np

from prototypes.pen import load_recognizer
from prototypes.synthetic.augmentation import extent
from recognizer.ink.layout.cleaning import clean_line, clean_points
from recognizer.ink.layout.kinds import StrokeKind
from recognizer.ink.layout.lines import cut_into_lines, find_layout
from recognizer.ink.model import Character, FreeLine, Grid
from tests.benchmarks import pen_sets
from tests.benchmarks.ink_lines import normalized
from tests.benchmarks.report import character_errors, print_table, squeeze
from tests.marks import CARETS, MARKS, STRIKES
from tests.mishaps import MISHAPS

recognizer = cache(load_recognizer)
texts = {}


def read(record):
    """Most lines come out of layout analysis exactly as they are without the mark."""
    if isinstance(record, Grid):
        return "".join(reading.text for reading in recognizer().read_record(record))
    key = tuple(stroke.round(6).tobytes() for stroke in clean_points(record))
    if key not in texts:
        texts[key] = "".join(reading.text for reading in recognizer().read_record(record))
    return texts[key]


def share_right(words, pages):
    pairs = zip(words, pages, strict=True)
    errors = sum(character_errors("".join(map(read, page)), word.label) for word, page in pairs)
    return 1 - errors / sum(len(squeeze(word.label)) for word in words)


def marked(strokes, draw, generator):
    return [*strokes, *draw(*np.array(extent(strokes)), generator)]


def ids(lines):
    return [list(map(id, line.strokes)) for line in lines]


def ids_as_read(line):
    return [id(line.strokes[number]) for stroke in clean_line(line) for number in stroke.parts]


def moved(strokes, across, down):
    return [stroke + np.array([across, down]) for stroke in strokes]


def marks(words):
    rows = []
    for name, draw in {"none": lambda *_: [], **MARKS}.items():
        generator = random.Random(0)
        layouts = [find_layout(marked(word.line.strokes, draw, generator)) for word in words]
        pages = [[line.ink for block in each.blocks for line in block] for each in layouts]
        exact = np.mean([ids(page) == ids([w.line]) for w, page in zip(words, pages, strict=True)])
        struck = sum(StrokeKind.STRUCK_OUT in each.kinds for each in layouts)
        rows.append([name, f"{exact:.1%}", f"{share_right(words, pages):.1%}", struck])
    header = ["mark", "words with exactly their strokes", "characters right", "taken as struck out"]
    print_table("Marks round stylus words", header, rows)


def in_lines(words, generator):
    """Yield each word between two others by its writer, as three lists of strokes."""
    for own in pen_sets.by_writer(words).values():
        for word in own:
            line, left = [], 0.0
            for strokes in map(normalized, (generator.choice(own), word, generator.choice(own))):
                line.append(moved(strokes, left, 0))
                left = extent(line[-1])[1][0] + generator.uniform(0.4, 0.8)
            yield line


def strikes(words):
    rows = []
    for name, draw in STRIKES.items():
        generator = random.Random(0)
        alone = [not cut_into_lines(marked(word.line.strokes, draw, generator)) for word in words]
        within = []
        for before, word, after in in_lines(words, generator):
            struck = marked(word, draw, generator)
            later = generator.random() < 0.5
            line = before + word + after + struck[len(word) :] if later else before + struck + after
            within.append(ids(cut_into_lines(line)) == [list(map(id, before + after))])
        rows.append([name, f"{np.mean(alone):.1%}", f"{np.mean(within):.1%}"])
    print_table("Stylus words left out, exactly", ["struck out by", "alone", "in a line"], rows)


def carets(words):
    """The line has another above it and below it, and the word is added after all three."""
    rows = []
    for name, insert in CARETS.items():
        generator, right = random.Random(0), []
        for before, word, after in in_lines(words, generator):
            after = moved(after, extent(word)[0][0] - extent(after)[0][0], 0)
            above, below = (moved(before + after, 0.5, down) for down in (-2.4, 2.4))
            caret, added = insert(before, word, after, generator)
            lines = cut_into_lines([*above, *before, *after, *below, *caret, *added])
            meant = [list(map(id, each)) for each in (above, before + added + after, below)]
            right.append(list(map(ids_as_read, lines)) == meant)
        rows.append([name, f"{np.mean(right):.1%}"])
    print_table("Stylus words that are added to a line", ["caret", "exactly in place"], rows)


def mishaps(words):
    rows = []
    for name, befall in {"none": lambda strokes, _: strokes, **MISHAPS}.items():
        generator = random.Random(0)
        inks = [tuple(befall(word.line.strokes, generator)) for word in words]
        routes = [map(cut_into_lines, inks), ([FreeLine(ink)] for ink in inks)]
        if "turned" not in name:
            cells = (
                [befall(cell.strokes, generator) for cell in w.cells if cell.strokes] for w in words
            )
            routes.append([Grid(tuple(map(Character.of, own)))] for own in cells)
        shares = [f"{share_right(words, pages):.1%}" for pages in routes]
        rows.append([name, *shares, ""][:4])
    print_table("Stylus words: characters right", ["mishap", "page", "free line", "grid"], rows)


def main():
    tables = {table.__name__: table for table in (marks, strikes, carets, mishaps)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, help="take only every nth word")
    parser.add_argument("tables", nargs="*", default=list(tables))
    given = parser.parse_args()
    for name in given.tables:
        tables[name](pen_sets.words("stylus")[:: given.every])


if __name__ == "__main__":
    main()
