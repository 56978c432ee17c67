"""The free page: real notes replayed on it, and a pen at full rate on a full page of it."""

import argparse
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from app.documents import imports, storage
from app.documents.free_ink import FreeInk, FreeStroke
from app.documents.free_reading import read_ink
from app.documents.model import Document
from prototypes.pen import load_recognizer
from recognizer.drawing import A4
from recognizer.formats.table import open_file
from recognizer.ink.model import Brush, Tool
from recognizer.sheet import Ruling, Source
from tests.benchmarks import notes, pages, window
from tests.benchmarks.report import print_table
from tests.data import DATA
from tests.notes_pdf import handwriting

PEN = Brush(Tool.PEN, (0, 0, 0), 3)
STROKES, PAGES = 3000, 200
SIZE, PITCH = 40, 62  # pixels: 5 mm writing on 8 mm lines


def with_ink(page, paths):
    """Add these strokes to a free page."""
    added = (FreeStroke.of(np.column_stack([path, np.full(len(path), 0.5)]), PEN) for path in paths)
    ink = FreeInk((*page.imported.ink.strokes, *added))
    return replace(page, imported=replace(page.imported, ink=ink))


def strokes_of(content):
    """Return the writing of a page of notes, fitted to the free page."""
    with open_file(Source(Path("notes.pdf"), content)) as file:
        sheet = file.sheet(1)
    scale = min(np.divide(A4, sheet.size))
    return [stroke * scale for stroke in sheet.layers.strokes]


def replay(step):
    recognizer, whole, replayed = load_recognizer(), Counter(), Counter()
    for _, path, truth in pages.labelled_pages(DATA / "notes"):
        content, page, lines = notes.stripped(path), imports.free_page(Ruling.PLAIN), {}
        strokes = strokes_of(content)
        for start in range(0, len(strokes), step):
            page = read_ink(with_ink(page, strokes[start : start + step]), recognizer, lines)
        replayed += notes.score(truth, page.text)
        whole += notes.score(truth, notes.read_page(recognizer, content))
    rows = notes.row("the PDF, whole", whole), notes.row(f"a pause every {step} strokes", replayed)
    print_table("Pages of tablet notes: characters right", ["", *notes.MEASURES], rows)


def full_page():
    """Synthetic writing, in lines that all differ, with room left at the top."""
    words, rng, strokes, top = window.SENTENCE.split(), np.random.default_rng(0), [], 300
    while len(strokes) < STROKES:
        strokes += handwriting(" ".join(rng.permutation(words)[:7]), 60, top, SIZE)
        top += PITCH
    page = with_ink(imports.free_page(Ruling.LINED), strokes[:STROKES])
    return read_ink(page, load_recognizer(), {})


def pen():
    with tempfile.TemporaryDirectory() as name:
        folder, page, runs = Path(name), full_page(), {}
        window.prepare(folder)
        for count in (1, PAGES):
            storage.save(Document((page,) * count), folder / "free.heullim")
            runs[f"{count} × {STROKES:,} strokes"] = window.run_trial(folder, "free_page")
        rows = [
            [
                *window.pen_row(name, run),
                *(f"{s:.2f}" for s in np.percentile(run["late"], [50, 100])),
            ]
            for name, run in runs.items()
        ]
        rows.append([*window.pen_row("bare Qt", window.run_trial(folder, "bare_pen")), "", ""])
    columns = ["", *window.PEN_COLUMNS, "text after the pause, s: median", "worst"]
    print_table("A 240 Hz pen on a full page (99th percentile / worst)", columns, rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", default=["replay", "pen"])
    parser.add_argument("--step", type=int, default=100, help="the strokes between two pauses")
    arguments = parser.parse_args()
    if "replay" in arguments.tables:
        replay(arguments.step)
    if "pen" in arguments.tables:
        pen()


if __name__ == "__main__":
    main()
