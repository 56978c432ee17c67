"""The string engine, classic and with outlines: accuracy, search, lessons, and time."""

import os
import subprocess
import sys
import tempfile
from random import Random

import numpy as np

from prototypes.loaders.strings import load_string_engine
from prototypes.writer.writer import Writer
from recognizer.ink.model import Character
from recognizer.online.options import Cursiveness, Engine, Options
from recognizer.online.results import Lesson
from recognizer.online.strings.search import Search
from tests.benchmarks import strings_matchers
from tests.benchmarks.pen_sets import by_writer, words
from tests.benchmarks.report import print_table, timed

SETS = "mouse", "stylus"
ENGINES = Engine.CLASSIC, Engine.STRINGS
MANY = 5000  # lessons
FIRST_READING = """
import time
from prototypes.loaders.strings import load_string_engine
from recognizer.ink.model import Character
start = time.process_time()
load_string_engine().read(Character.of([[(0, 0), (4, 0), (1, 8)], [(7, 0), (7, 9)]]))
print(time.process_time() - start)
"""


def main():
    engine = load_string_engine()
    sets = {name: by_writer(words(name)) for name in SETS}
    cells = {name: cells_of(words(name)) for name in SETS}
    for kind in ENGINES:
        for name, writers in sets.items():
            accuracy(engine, kind, name, writers)
    strings_matchers.compare(engine, cells)
    search(engine, cells)
    lessons(engine, sets["stylus"])
    growth(engine, cells["stylus"][::8])


def cells_of(some_words):
    return [pair for word in some_words for pair in zip(word.label, word.cells, strict=True)]


def ranks(engine, cells, level=Cursiveness.MEDIUM, kind=Engine.STRINGS):
    """Where the truth stands among three candidates, from 0; 3 if it is not among them."""
    options = Options(engine=kind, cursiveness=level)
    read = ([c.text for c in engine.read(cell, options, 3)] for _, cell in cells)
    return np.array([[*r, t].index(t) for r, (t, _) in zip(read, cells, strict=True)])


def accuracy(engine, kind, name, writers):
    def figures(found):
        return f"{np.mean(found == 0):.1%} / {np.mean(found < 3):.1%}"

    groups = [cells_of(own) for own in writers.values()]
    sizes = [len(group) for group in groups]
    columns = [[*writers, "all", "ms a syllable"], [*sizes, sum(sizes), ""]]
    for level in Cursiveness:
        ranks(engine, groups[0][:3], level, kind)  # loads and compiles
        found, seconds = timed(lambda at=level: [ranks(engine, own, at, kind) for own in groups])
        pace = f"{1000 * seconds / sum(sizes):.2f}"
        columns.append([*map(figures, [*found, np.concatenate(found)]), pace])
    title = f"--engine {kind} on {name}.jsonl: first candidate / top three"
    print_table(title, ["writer", "syllables", *Cursiveness], zip(*columns, strict=True))


def exhaustive(tree):
    """The least cost of every initial, medial and final together, over every pair of cuts."""
    costs = np.full((1, 1, 1), np.inf)
    for cut in np.flatnonzero(tree.initials.min(axis=1) < np.inf).tolist():
        rest = (tree.medials[cut, :, :, None] + tree.finals[:, None]).min(axis=0)
        costs = np.minimum(costs, tree.initials[cut, :, None, None] + rest)
    return costs


def search(engine, cells):
    rows = []
    for name, own in cells.items():
        lattices = [engine.match(cell).lattice for _, cell in own[::5]]
        cheapest = [np.sort(exhaustive(lattice), axis=None)[:10] for lattice in lattices]
        inner = np.mean([_inner_nodes(lattice) for lattice in lattices])
        for count in (1, 10):
            searches = [Search(lattice, count) for lattice in lattices]
            expanded = np.mean([len(each.expanded) for each in searches])
            same = sum(
                np.allclose([route.cost for route in each.best], best[best < np.inf][:count])
                for each, best in zip(searches, cheapest, strict=True)
            )
            figures = f"{inner:.0f}", f"{expanded:.1f}", f"{1 - expanded / inner:.1%}"
            rows.append([name, count, *figures, f"{same} of {len(lattices)}"])
    header = ["set", "candidates", "inner nodes", "expanded", "skipped", "as exhaustive search"]
    print_table("A* on every fifth syllable", header, rows)


def _inner_nodes(lattice):
    """Count each initial at each cut, and each medial that can follow one."""
    initials, medials = np.isfinite(lattice.initials), np.isfinite(lattice.medials)
    return initials.sum(axis=1) @ (1 + medials.sum(axis=(1, 2)))


def lessons(engine, writers):
    rows = []
    for writer, own in writers.items():
        first, rest = cells_of(own[: len(own) // 2]), cells_of(own[len(own) // 2 :])
        taught = engine.taught([Lesson(cell, text) for text, cell in first])
        errors = (
            np.count_nonzero(ranks(each, rest, kind=kind))
            for kind in ENGINES
            for each in (engine, taught)
        )
        rows.append([writer, len(rest), *errors])
    rows.append(["all", *map(sum, list(zip(*rows, strict=True))[1:])])
    header = ["writer", "syllables"]
    header += [title for kind in ENGINES for title in (f"errors, {kind}", "after the lessons")]
    print_table("stylus.jsonl: learning from the first half of each writer's words", header, rows)


def growth(engine, cells):
    def denser(cell):
        steps = (np.linspace(s[:-1], s[1:], 10, endpoint=False, axis=1) for s in cell.strokes)
        pairs = zip(steps, cell.strokes, strict=True)
        return Character.of(np.vstack([*between, stroke[-1:]]) for between, stroke in pairs)

    writer = Writer(seed=1, cursiveness=0.8)
    many = [writer.write(text) for text, _ in Random(0).choices(cells, k=MANY)]
    taught, learning = timed(lambda: engine.taught(many))
    digest = taught.digest()
    _, restoring = timed(lambda: engine.primed(digest).taught(many))
    dense = [(text, denser(cell)) for text, cell in cells]
    cases = (engine, cells), (engine, dense), (taught, cells)
    rounds = [[timed(lambda c=case: ranks(*c))[1] for case in cases] for _ in range(2)]
    usual, *others = np.min(rounds, axis=0)
    with tempfile.TemporaryDirectory() as cache:
        command, environment = (
            [sys.executable, "-c", FIRST_READING],
            {**os.environ, "NUMBA_CACHE_DIR": cache},
        )
        cold, warm = (float(subprocess.check_output(command, env=environment)) for _ in range(2))
    rows = [
        ("reading with ten times the points", f"{others[0] / usual:.2f} times as long"),
        (f"reading with {MANY:,} synthetic lessons", f"{others[1] / usual:.2f} times as long"),
        (
            "taking in those lessons",
            f"{learning:.1f} s; from the profile's cache {restoring:.1f} s",
        ),
        ("loading and the first reading", f"{warm:.1f} s; on the very first launch {cold:.1f} s"),
    ]
    print_table("Time", ["job", "processor time"], rows)


if __name__ == "__main__":
    main()
