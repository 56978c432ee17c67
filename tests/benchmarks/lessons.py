"""What learning from half of a writer's words does for the other half, and what lessons cost."""

from functools import partial
from itertools import permutations, product
from operator import eq, ne
from random import Random

import numpy as np

from prototypes.pen import load_recognizer
from prototypes.writer.writer import Writer
from recognizer.online.adaptation.forced_alignment import text_before
from recognizer.online.adaptation.self_training import MOST_OBSERVATIONS
from recognizer.online.options import DEFAULTS, Options
from recognizer.online.results import Lesson, Reading
from tests.benchmarks.pen import read_cells
from tests.benchmarks.pen_sets import by_writer, words
from tests.benchmarks.report import character_errors, print_table, timed
from tests.ink import free_line, text_of
from tests.own_shapes import SHAPES, with_shape

MANY = 5000
WAYS = "cells without context", "cells in context", "free lines"
SPACE = Reading.certain(" ")
INVENTED = (  # the grapheme, its lessons, ten initials, ten finals and a line
    ("ㄹ", "라로", "리러루랑레려류란료래", "말글술길을할물일설불", "우리 나라 물결 서울 노래를"),
    ("ㅁ", "마", "미머무망메며모만매문", "감음심점남힘봄금엄숨", "마음 사람들 이름을 나무 지금"),
)


def main():
    recognizer = load_recognizer()
    stylus = words("stylus")
    gains(recognizer, stylus, "stylus words")
    gains(recognizer, words("mouse"), "mouse syllables")
    invented_shapes(recognizer)
    slips(recognizer, stylus)
    speed(recognizer, stylus)


def lessons_from(some_words):
    return [
        Lesson(cell, word.label[index], before=text_before(word.label, index))
        for word in some_words
        for index, cell in enumerate(word.cells)
    ]


def misread(recognizer, some_words):
    cells = read_cells(recognizer, some_words, DEFAULTS)
    return [truth for _, truth, reading in cells if reading.text != truth]


def count_errors(recognizer, some_words):
    """In the order of `WAYS`."""
    alone = iter(read_cells(recognizer, some_words, Options(context=False)))
    errors = np.zeros(len(WAYS), int)
    lines = recognizer.read_records(word.line for word in some_words)
    for word, line in zip(some_words, lines, strict=True):
        cells = [next(alone)[2] for _ in word.label]
        for way, readings in enumerate((cells, recognizer.in_context([*cells, SPACE]))):
            errors[way] += sum(map(ne, word.label, text_of(readings)))
        errors[2] += character_errors(text_of(line), word.label)
    return errors


def print_gains(title, before, after):
    rows = [(way, b, a, f"{1 - a / b:.0%}") for way, b, a in zip(WAYS, before, after, strict=True)]
    print_table(title, ["read", "errors", "after", "fewer by"], rows)


def gains(recognizer, some_words, name):
    after = 0
    for own in by_writer(some_words).values():
        for taught, read in permutations((own[: len(own) // 2], own[len(own) // 2 :])):
            after += count_errors(recognizer.taught(lessons_from(taught)), read)
    title = f"Teaching half of each writer's {name}, both ways round"
    print_gains(title, count_errors(recognizer, some_words), after)


def invented_shapes(recognizer):
    """Each is taught as an initial, and then drawn into other textbook syllables."""
    right, errors = np.zeros(2, int), 0
    for (grapheme, taught, *places, line), shape in product(INVENTED, SHAPES):
        write = partial(with_shape, grapheme=grapheme, shape=shape)
        reader = recognizer.taught(list(map(write, taught)))
        for place, texts in enumerate(places):
            cells = [write(text, seed=n).character for n, text in enumerate(texts, 1)]
            right[place] += sum(map(eq, texts, text_of(map(reader.read, cells))))
        ink = free_line([write(text, seed=n).character for n, text in enumerate(line, 1)])
        errors += character_errors(text_of(reader.read_record(ink)), line)
    header = ["right of 100 initials", "of 100 finals", "errors in 115 syllables of free lines"]
    print_table("Invented shapes, in synthetic ink", header, [(*right, errors)])


def slips(recognizer, stylus):
    """Teach one cell as the syllable of another, and count the harm to other syllables."""
    rng, rows = Random(0), []
    for writer, own in by_writer(stylus).items():
        cell, other = rng.sample(lessons_from(own), 2)
        wrong = recognizer.taught([Lesson(cell.character, other.text)])
        errors = misread(recognizer, own), misread(wrong, own)
        rows.append((writer, *(sum(truth != cell.text for truth in each) for each in errors)))
    totals = [sum(row[column] for row in rows) for column in (1, 2)]
    print_table(
        "One wrong lesson for each writer", ["errors in other syllables", "after"], [totals]
    )


def speed(recognizer, stylus):
    writer, texts = Writer(seed=1, cursiveness=0.8), "".join(word.label for word in stylus)
    lessons = [writer.write(text) for text in Random(0).choices(texts, k=MANY + MOST_OBSERVATIONS)]
    adapted, observing = timed(lambda: recognizer.adapted(lessons[MANY:]))
    taught, learning = timed(lambda: adapted.taught(lessons[:MANY]))
    kinds = [word.grid for word in stylus[::4]], [word.line for word in stylus[::4]]

    def times(reader):
        return np.array([timed(partial(list, reader.read_records(each)))[1] for each in kinds])

    plain = np.minimum(times(recognizer), times(recognizer))  # the first warms the caches
    rows = [
        (name, *(f"{ratio:.2f}" for ratio in times(reader) / plain), f"{seconds:.1f} s")
        for name, reader, seconds in (
            (f"{MOST_OBSERVATIONS:,} observations", adapted, observing),
            (f"and {MANY:,} lessons", taught, learning),
        )
    ]
    header = ["synthetic profile", "time for cells, against none", "for lines", "to take in"]
    print_table("A full profile", header, rows)


if __name__ == "__main__":
    main()
