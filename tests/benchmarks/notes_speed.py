"""The whole of `heullim scan` on the pages of pen notes, beside Tesseract on their pictures."""

import tempfile
from pathlib import Path

import pypdfium2

from tests.benchmarks import pages
from tests.benchmarks.long_notes import cost
from tests.benchmarks.notes import stripped
from tests.benchmarks.report import print_table
from tests.data import DATA

TESSERACT = pages.Settings("kor+eng", 3, 1)
WIDTH = 1800  # pixels


def main():
    with tempfile.TemporaryDirectory() as folder:
        notes, peer = [], 0
        for name, path, _ in pages.labelled_pages(DATA / "notes"):
            notes.append(Path(folder, f"{name}.pdf"))
            notes[-1].write_bytes(stripped(path))
            with pypdfium2.PdfDocument(notes[-1]) as pdf:
                picture = pdf[0].render(WIDTH / pdf[0].get_width()).to_pil().convert("RGB")
            picture.save(Path(folder, "page.ppm"))
            peer += pages.run_tesseract(Path(folder, "page.ppm"), TESSERACT)[1]
        ours = cost("scan", "--jobs", "1", *notes)
    row = [len(notes), ours, f"{peer:.1f} s", f"{peer / ours.seconds:.2f}"]
    print_table("Scanning pen notes", ["pages", "Heullim", "Tesseract", "times its speed"], [row])


if __name__ == "__main__":
    main()
