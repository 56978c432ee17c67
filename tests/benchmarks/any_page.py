"""Pages as people bring them, read with no flag: `python -m tests.benchmarks.any_page`."""

import re
import unicodedata
from collections import Counter

import cv2

from prototypes.scanning import load_page_reader
from tests.benchmarks import notes
from tests.benchmarks.pages import Settings, heullim, labelled_pages, tesseract, warm_up
from tests.benchmarks.report import character_errors, print_table, squeeze
from tests.data import DATA

FAULTS = DATA.parent / "faults" / "scans"
PEER = Settings("kor+eng", 3, 1)


def paper(reader):
    """Scored whatever the order of the lines."""
    rows, totals = [], (Counter(), Counter())
    for name, path, truth in labelled_pages(DATA / "paper"):
        outputs = heullim(reader, path), tesseract(path, PEER)
        counts = [notes.score(truth, text) + Counter(seconds=took) for text, took in outputs]
        rows.append(_row(name, *counts))
        for total, own in zip(totals, counts, strict=True):
            total.update(own)
    header = ["page", "errors", "Tesseract", "length", "times Tesseract's time"]
    print_table("Handwriting as people keep it", header, [*rows, _row("all", *totals)])


def _row(name, ours, theirs):
    (*_, right, length, _), (*_, peer_right, _, _) = map(notes.figures, (ours, theirs))
    # Where Tesseract finds no text, its time is lost in that of its start.
    ratio = f"{ours['seconds'] / theirs['seconds']:.1f}" if theirs["seconds"] else ""
    return [name, f"{1 - right:.1%}", f"{1 - peer_right:.1%}", f"{length:.0%}", ratio]


def fault_rates(reader):
    """A sign such as ㎡ may be read as its letters.

    A chat's times may stand on either side, and a seal's words in a block of their own.
    """
    rates = {}
    for name, path, truth in labelled_pages(FAULTS):
        if path.suffix != ".pdf":
            texts = heullim(reader, path)[0], truth
            read, truth = (unicodedata.normalize("NFKC", text) for text in texts)
            if name == "chat-order":
                read, truth = (re.sub(r"오후 ?\d:\d\d", "", text) for text in (read, truth))
            if name == "stamp":
                read = read.partition("\n\n")[0]
            rates[name] = character_errors(read, truth) / len(squeeze(truth))
    return rates


def main():
    cv2.setNumThreads(1)
    reader = load_page_reader()
    warm_up(reader)
    paper(reader)
    if FAULTS.is_dir():
        rows = [[name, f"{rate:.1%}"] for name, rate in fault_rates(reader).items()]
        print_table("Kinds of fault (synthetic pages)", ["page", "errors"], rows)


if __name__ == "__main__":
    main()
