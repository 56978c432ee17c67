"""The real ink, by writer, as the pen benchmarks use it."""

import json
from typing import NamedTuple

from recognizer.ink.model import Character, FreeLine, Grid
from tests.data import DATA
from tests.ink import on_one_spot


class Word(NamedTuple):
    writer: str
    label: str
    cells: tuple

    @property
    def grid(self):
        return Grid(self.cells)

    @property
    def line(self):
        return FreeLine(tuple(stroke for cell in self.cells for stroke in cell.strokes))

    @property
    def overlaid(self):
        return on_one_spot(self.cells, seed=len(self.cells[0].points))


def words(name):
    lines = (DATA / "ink" / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [
        Word(record["writer"], record["label"], tuple(map(Character.of, record["cells"])))
        for record in map(json.loads, lines)
    ]


def by_writer(some_words):
    writers = sorted({word.writer for word in some_words})
    return {name: [word for word in some_words if word.writer == name] for name in writers}
