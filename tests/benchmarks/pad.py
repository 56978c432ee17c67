"""What the pad adds to the recognizer: row ends, marks, and ruled lines beside the grid."""

import argparse
import os
import random
import re
from collections import Counter
from itertools import groupby, product

import numpy as np
from rapidfuzz.distance import Levenshtein

from app.documents.ink import Ink
from app.documents.model import BLANK, Cell, CellLine, Document, Page, Place
from app.pad.gestures.geometry import corner
from app.pad.gestures.marks import cross_of, mark_of
from app.pad.pad import Pad
from app.pad.paper.layout import PaperLayout
from app.pad.reading.worker import RecognizerWorker
from app.ui.application import Application
from prototypes.pen import load_recognizer
from prototypes.synthetic.augmentation import extent
from tests.app.pad.hand import draw_on_row, read
from tests.app.stylus.words import WORD_GAP, Word, centred, moved, records_of
from tests.benchmarks.report import print_table
from tests.data import DATA
from tests.marks import STRIKES

WORDS_TO_A_LINE = 4


def trace(stroke):
    return np.c_[stroke, np.zeros(len(stroke)), np.full(len(stroke), 0.5)].astype(np.float32)


def row_ends(recognizer, every):
    """Any two syllables of a transcribed page could have had the end of a row between them."""
    paths = sorted(
        path for kind in ("hand", "notes", "paper") for path in DATA.glob(f"{kind}/*.gt.txt")
    )
    lines = [line for path in paths for line in path.read_text("utf-8").splitlines()]
    seams = [
        (" " + line[: seam.start()], line[seam.end() :], bool(seam.group()))
        for line in lines
        for seam in re.finditer("(?<=[가-힣]) ?(?=[가-힣])", line)
    ][::every]
    right = np.mean(
        [recognizer.is_space(before, after) == spaced for before, after, spaced in seams]
    )
    never = np.mean([not spaced for *_, spaced in seams])
    rows = [[f"{len(seams):,}", f"{right:.1%}", f"{never:.1%}"]]
    print_table("Spaces at row ends", ["row ends", "right", "right if never a space"], rows)


def false_marks(records):
    """The worst case: a pause before every stroke, so that none counts as carrying on."""
    rows = []
    for name, ruled, fill in (("grid", False, 0.85), ("ruled", True, 0.7), ("ruled", True, 0.45)):
        counts = Counter()
        for word in (Word(record, fill=fill) for record in records):
            cells = [[trace(s) for s in (c if ruled else centred(c, 0.5))] for c in word.cells]
            whole = [Cell(Ink(strokes), "가") for strokes in cells]
            for index, strokes in enumerate(cells):
                for number, stroke in enumerate(strokes):
                    begun = [Cell(Ink(strokes[:number]), "가")] if number else [BLANK] * (not ruled)
                    for where, rest in (("end", []), ("middle", whole[index + 1 :])):
                        sheet = PaperLayout(
                            Page((CellLine((*whole[:index], *begun, *rest), ruled),)), 88, 2000
                        )
                        placed = trace(stroke[:, :2] + corner(sheet, Place(0, index)))
                        mark = mark_of(sheet, placed, None)
                        for following in strokes[number + 1 : number + 2]:
                            second = trace(following[:, :2] + corner(sheet, Place(0, index)))
                            mark = mark or cross_of(sheet, placed, second)
                        counts[where] += mark is not None
                    counts["all"] += 1
        rows.append([name, fill, f"{counts['all']:,}", counts["end"], counts["middle"]])
    header = ["paper", "height of the writing", "strokes", "writing on", "rewriting in mid-word"]
    print_table("Strokes of real words taken for marks", header, rows)


def strikes(records):
    """The strikes are synthetic, and drawn with the emulated pen."""
    pad, rows = Pad(RecognizerWorker(), one_row=True), []
    pad.resize(1400, 300)
    pad.show()
    for name, draw in STRIKES.items():
        generator, gone = random.Random(0), Counter()
        for ruled, word in product((False, True), map(Word, records)):
            cells = [[trace(s) for s in (c if ruled else centred(c, 0.5))] for c in word.cells]
            line = CellLine(tuple(Cell(Ink(own, boxed=not ruled), "가") for own in cells), ruled)
            pad.editor.reset(Document((Page((line,)),)))
            ink = [s[:, :2] + (n * (not ruled), 0) for n, own in enumerate(cells) for s in own]
            for stroke in draw(*np.array(extent(ink)), generator):
                draw_on_row(pad, 0, stroke.clip((0, -0.2), None))
            gone[ruled] += not any(character.strokes for character in pad.characters())
        rows.append([name, *(f"{gone[ruled] / len(records):.1%}" for ruled in (False, True))])
    print_table("Real words that a strike takes away whole", ["strike", "grid", "ruled"], rows)


def papers(recognizer, records):
    worker = RecognizerWorker()
    worker.set_recognizer(recognizer)
    pad, rows = Pad(worker, one_row=True), []
    for ruled in (False, True):
        pad.set_ruled(ruled)
        wrong, total = Counter(), Counter()
        for words in lines_of(records):
            pad.editor.reset()
            write(pad, words)
            meant = " ".join(word.text for word in words)
            text = read(pad, seconds=600)
            total.update(map(kind_of, meant))
            for edit in Levenshtein.editops(meant, text):
                wrong[
                    kind_of(text[edit.dest_pos] if edit.tag == "insert" else meant[edit.src_pos])
                ] += 1
        shares = (f"{1 - wrong[kind] / total[kind]:.1%} of {total[kind]:,}" for kind in KINDS)
        rows.append(["ruled" if ruled else "grid", *shares])
    print_table("Lines of real words, with drawn full stops and commas", ["paper", *KINDS], rows)


KINDS = ("syllables", "full stops and commas", "spaces")


def kind_of(character):
    return KINDS[2 if character == " " else character in ".,"]


def lines_of(records):
    for _, group in groupby(records, lambda record: record["writer"]):
        own = list(group)
        for start in range(0, len(own) - WORDS_TO_A_LINE + 1, WORDS_TO_A_LINE):
            yield list(map(Word, own[start : start + WORDS_TO_A_LINE], ["", ",", "", "."]))


def write(pad, words):
    index, x = 0, 0.2
    for word in words:
        for cell in word.cells:
            for stroke in (moved(s, x) for s in cell) if pad.editor.ruled else centred(cell, 0.5):
                pad.canvas.written.emit(Place(0, index), trace(stroke))
            index += 1
        index, x = index + 1, x + word.width + WORD_GAP


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, help="take only every so many of the data")
    parser.add_argument("tables", nargs="*", default=["ends", "marks", "strikes", "papers"])
    given = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = Application([])
    recognizer = load_recognizer()
    records = records_of(DATA / "ink" / "stylus.jsonl")[:: given.every]
    if "ends" in given.tables:
        row_ends(recognizer, given.every)
    if "marks" in given.tables:
        false_marks(records)
    if "strikes" in given.tables:
        strikes(records)
    if "papers" in given.tables:
        papers(recognizer, records)
    application.quit()


if __name__ == "__main__":
    main()
