"""The files of note apps, read by `heullim scan`, beside pictures of the same pages."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from recognizer.formats.table import open_file
from recognizer.ink.model import Trace
from recognizer.sheet import Source
from tests.benchmarks.notes import CLASSES, figures, score
from tests.benchmarks.report import print_table, timed
from tests.data import DATA

FILES = (
    "sdocx/limits-review.sdocx",
    "remarkable/erasers.rm",
    "remarkable/tools.rm",
    "rnote/magnetism.rnote",
    "excalidraw/korean.excalidraw",
    "others/letter.pdf",
)
MAIN = Path(__file__).parents[2] / "main.py"
HEADER = ["file", "strokes", "seconds to open", "characters labelled", "right", "as a picture"]


def scan(*paths):
    return subprocess.check_output([sys.executable, MAIN, "scan", *paths], encoding="utf-8")


def scan_pictures(sheets):
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{sheet.number}.png") for sheet in sheets]
        for sheet, path in zip(sheets, paths, strict=True):
            Image.fromarray(sheet.image).save(path, dpi=(sheet.dpi,) * 2, compress_level=1)
        return scan(*paths)


def open_sheets(path):
    with open_file(Source(path)) as file:
        return [file.sheet(number) for number in file.numbers]


def measure(path, is_shown):
    truth, text = path.with_suffix(".gt.txt").read_text("utf-8"), scan(path)
    if is_shown:
        print(f"\n{path.name}\n{text}")
    open_sheets(path)  # its reader is imported
    sheets, seconds = timed(lambda: open_sheets(path))
    strokes = sum(isinstance(each, Trace) for sheet in sheets for each in sheet.elements)
    counts = [score(truth, each) for each in (text, scan_pictures(sheets))]
    right = (f"{figures(each)[len(CLASSES)]:.1%}" for each in counts)
    return [path.name, strokes, f"{seconds:.2f}", sum(counts[0][name] for name in CLASSES), *right]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", default=[""], help="the starts of their paths")
    parser.add_argument("--show", action="store_true", help="print what was read")
    arguments = parser.parse_args()
    paths = (DATA / "notebooks" / name for name in FILES if name.startswith(tuple(arguments.files)))
    print_table("Files of note apps", HEADER, [measure(path, arguments.show) for path in paths])


if __name__ == "__main__":
    main()
