"""Handwriting on paper, beside Tesseract: `python -m tests.benchmarks.hand_pages`."""

import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from prototypes.scanning import load_page_reader
from recognizer.sheet import Sheet
from tests.benchmarks.pages import Settings, compare, run_tesseract, wants_search
from tests.benchmarks.report import print_table, squeeze
from tests.data import DATA

BEST = {  # found with --search
    "page00": Settings("kor", 3, 0.25),
    "page01": Settings("kor", 3, 0.5),
    "page02": Settings("kor", 3, 2),
    "page03": Settings("kor", 3, 0.25),
    "page07": Settings("kor", 3, 1),
    "page08": Settings("kor", 6, 0.25),
    "page09": Settings("kor", 6, 0.5),
    "page11": Settings("kor", 3, 1),
}
ONE_CHARACTER = Settings("kor", 10, 1)


def tesseract_syllables(images):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "syllables.tif")
        first, *others = map(Image.fromarray, images)
        first.save(path, save_all=True, append_images=others)
        return [squeeze(text) for text in run_tesseract(path, ONE_CHARACTER)[0].split("\f")]


def syllables(reader):
    """Each picture is read as a page: nothing says that it holds one syllable."""
    with np.load(DATA / "hand" / "syllables.npz") as arrays:
        images, labels, writers = arrays["images"], arrays["labels"], arrays["writers"]
    pages = [reader.read(Sheet(image)) for image in images]
    glyphs = [[glyph for line in page.lines for glyph in line.glyphs] for page in pages]
    right = np.array([squeeze(page.text) for page in pages]) == labels
    offered = np.array(
        [
            len(read) == 1 and label in dict(read[0].guesses)
            for read, label in zip(glyphs, labels, strict=True)
        ]
    )
    marked = np.array([any(glyph.unsure for glyph in read) for read in glyphs])
    peer = np.array(tesseract_syllables(images)[: len(labels)]) == labels
    groups = {writer: writers == writer for writer in np.unique(writers)} | {"all": writers != ""}
    rows = [
        [name, own.sum(), *(f"{hits[own].mean():.1%}" for hits in (right, offered, peer))]
        for name, own in groups.items()
    ]
    header = ["writer", "syllables", "right", "among the five offered", "Tesseract, mode 10"]
    print_table("Lone handwritten syllables", header, rows)
    print(f"\nMarked unsure: {marked[~right].mean():.0%} of the wrong readings, ", end="")
    print(f"{marked[right].mean():.0%} of the right ones.")


def main(search=False):
    reader = load_page_reader()
    compare("Handwritten pages", reader, DATA / "hand", {} if search else BEST)
    syllables(reader)


if __name__ == "__main__":
    main(wants_search(__doc__))
