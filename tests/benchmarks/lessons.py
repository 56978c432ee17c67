"""What learning from half of a writer's words does for the other half, and what lessons cost."""

from random import Random

from prototypes.pen import load_recognizer
from prototypes.writer.writer import Writer
from recognizer.online.adaptation.forced_alignment import text_before
from recognizer.online.options import DEFAULTS
from recognizer.online.results import Lesson
from tests.benchmarks.pen import read_cells
from tests.benchmarks.pen_sets import by_writer, words
from tests.benchmarks.report import print_table, timed

MANY = 5000


def main():
    recognizer = load_recognizer()
    stylus = words("stylus")
    gains(recognizer, stylus)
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


def gains(recognizer, stylus):
    rows = []
    for writer, own in by_writer(stylus).items():
        lessons, rest = lessons_from(own[: len(own) // 2]), own[len(own) // 2 :]
        seen = {lesson.text for lesson in lessons}
        errors = misread(recognizer, rest), misread(recognizer.taught(lessons), rest)
        unseen = [sum(truth not in seen for truth in each) for each in errors]
        rows.append([writer, sum(len(word.label) for word in rest), *map(len, errors), *unseen])
    cuts = [1 - after / before for _, _, before, after, *_ in rows if before]
    rows.append(["all", *map(sum, list(zip(*rows, strict=True))[1:])])
    header = ["writer", "cells", "errors", "after", "errors in unseen syllables", "after"]
    print_table("Learning from the first half of each writer's words", header, rows)
    print(f"\nErrors fall by {1 - rows[-1][3] / rows[-1][2]:.0%} in all,", end=" ")
    print(f"and by {sum(cuts) / len(cuts):.0%} in the mean over writers.")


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
    lessons = [writer.write(text) for text in Random(0).choices(texts, k=MANY)]
    taught, learning = timed(lambda: recognizer.taught(lessons))
    _, plain = timed(lambda: misread(recognizer, stylus[::3]))
    _, personal = timed(lambda: misread(taught, stylus[::3]))
    row = (f"{personal / plain:.2f}", f"{learning:.1f} s")
    print_table(f"{MANY} synthetic lessons", ["reading time, against none", "to take in"], [row])


if __name__ == "__main__":
    main()
