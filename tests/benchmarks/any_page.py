"""Pages as people bring them, read with no flag: `python -m tests.benchmarks.any_page`."""

import re
import tempfile
import unicodedata
from collections import Counter
from contextlib import closing
from pathlib import Path

import cv2
import pypdfium2

from prototypes.scanning import load_page_reader
from tests.benchmarks import notes
from tests.benchmarks.pages import Settings, heullim, labelled_pages, tesseract, warm_up
from tests.benchmarks.report import character_errors, print_table, squeeze
from tests.data import DATA

FAULTS = DATA.parent / "faults" / "scans"
PEER = Settings("kor+eng", 3, 1)
PRINTED_PHOTOS = ("book-spread", "menu-black", "menu-wall", "receipt-tight")
NOTES_WIDTH = 1800  # pixels
LEFT_OUT = "▯"  # in a label, for what was not transcribed


def compare(title, reader, pages):
    rows, totals = [], (Counter(), Counter())
    for name, path, truth in pages:
        counts = [
            _count(truth, *output) for output in (heullim(reader, path), tesseract(path, PEER))
        ]
        rows.append(_row(name, *counts))
        for total, own in zip(totals, counts, strict=True):
            total.update(own)
    errors = ["character errors", "Tesseract", "errors within lines", "Tesseract"]
    header = ["page", "characters", *errors, "length", "times Tesseract's time"]
    print_table(title, header, [*rows, _row("all", *totals)])
    right = zip(notes.CLASSES, notes.figures(totals[0]), strict=False)
    print("\nRight within lines:", ", ".join(f"{name} {share:.1%}" for name, share in right))


def _count(truth, text, seconds):
    """Within lines, neither their order nor extra text counts. In `edits`, both do."""
    labelled = squeeze(truth.replace(LEFT_OUT, ""))
    whole = Counter(characters=len(labelled), edits=character_errors(text, labelled))
    return notes.score(truth, text) + whole + Counter(seconds=seconds)


def _row(name, ours, theirs):
    (*_, right, length, _), (*_, peer_right, _, _) = map(notes.figures, (ours, theirs))
    whole = (counts["edits"] / counts["characters"] for counts in (ours, theirs))
    shares = (f"{share:.1%}" for share in (*whole, 1 - right, 1 - peer_right))
    # Where Tesseract finds no text, its time is lost in that of its start.
    ratio = f"{ours['seconds'] / theirs['seconds']:.1f}" if theirs["seconds"] else ""
    return [name, ours["characters"], *shares, f"{length:.0%}", ratio]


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


def drawn_notes(folder):
    """The pages of pen notes as mere pictures, which is how Samsung Notes exports its own."""
    for name, path, truth in labelled_pages(DATA / "notes"):
        with closing(pypdfium2.PdfDocument(path)) as pdf:
            picture = pdf[0].render(NOTES_WIDTH / pdf[0].get_width()).to_pil()
            picture.save(drawn := folder / f"{name}.png", compress_level=1)
        yield name, drawn, truth


def main():
    cv2.setNumThreads(1)
    reader = load_page_reader()
    warm_up(reader)
    photos = (page for page in labelled_pages(DATA / "photos") if page[0] in PRINTED_PHOTOS)
    compare("Print as people photograph it", reader, photos)
    compare("Handwriting as people keep it", reader, labelled_pages(DATA / "paper"))
    with tempfile.TemporaryDirectory() as folder:
        compare("Pen notes as pictures", reader, drawn_notes(Path(folder)))
    if FAULTS.is_dir():
        rows = [[name, f"{rate:.1%}"] for name, rate in fault_rates(reader).items()]
        print_table("Kinds of fault (synthetic pages)", ["page", "errors"], rows)


if __name__ == "__main__":
    main()
