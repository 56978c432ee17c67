"""What the benchmarks of printed and handwritten pages share: the pages, Tesseract, the scores."""

import argparse
import itertools
import os
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

from recognizer.scan.load import sheets
from tests.benchmarks.report import character_errors, print_table, squeeze, timed
from tests.data import DATA


class Settings(NamedTuple):
    languages: str
    mode: int
    scale: float

    def __str__(self):
        return f"{self.languages}, mode {self.mode}, x{self.scale:g}"


class Score(NamedTuple):
    errors: int
    space_errors: int
    seconds: float


def labelled_pages(folder):
    """Give the name, the file and the true text of each page."""
    for label in sorted(folder.glob("*.gt.txt")):
        name = label.name.removesuffix(".gt.txt")
        (image,) = set(folder.glob(f"{name}.*")) - {label}
        yield name, image, label.read_text("utf-8")


def space_errors(read, truth):
    """Spaces added or lost between neighbours that were both read right. A line break is one."""
    breaks = [set(itertools.accumulate(map(len, text.split()))) for text in (read, truth)]
    return sum(
        (match.a + step in breaks[0]) != (match.b + step in breaks[1])
        for match in Levenshtein.opcodes(squeeze(read), squeeze(truth)).as_matching_blocks()
        for step in range(1, match.size)
    )


def score(read, seconds, truth):
    return Score(character_errors(read, truth), space_errors(read, truth), seconds)


def heullim(reader, path):
    """Return the text and the processor seconds, decoding the file included."""
    return timed(lambda: "\n".join(reader.read(sheet).text for sheet in sheets(path)))


def warm_up(reader):
    """The kernels load on first use, and Tesseract's loading is not counted either."""
    _, path, _ = next(labelled_pages(DATA / "hand"))
    heullim(reader, path)


def error_rate(reader, folder):
    pairs = [(heullim(reader, path)[0], truth) for _, path, truth in labelled_pages(folder)]
    return sum(character_errors(*pair) for pair in pairs) / sum(len(squeeze(t)) for _, t in pairs)


def tesseract(path, settings):
    """Return the text and the processor seconds: rescaling included, loading the model not."""
    with tempfile.TemporaryDirectory() as folder:
        blank, rescaling = Path(folder, "blank.png"), 0
        cv2.imwrite(str(blank), np.zeros((8, 8), np.uint8))
        if settings.scale != 1:
            path, rescaling = timed(lambda: _rescaled(path, settings.scale, folder))
        text, seconds = run_tesseract(path, settings)
        return text, rescaling + seconds - run_tesseract(blank, settings)[1]


def _rescaled(path, scale, folder):
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    copy = Path(folder, "page.ppm")
    cv2.imwrite(str(copy), cv2.resize(cv2.imread(str(path)), None, None, scale, scale, method))
    return copy


def run_tesseract(path, settings):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = ["tesseract", path, "-", "-l", settings.languages, "--psm", str(settings.mode)]
    one_core = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    text = subprocess.run(command, env=one_core, capture_output=True, check=True).stdout.decode()
    return text, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def best_settings(path, truth):
    """Try both languages and page modes, at every scale that gives a page of sensible size."""
    longest = max(cv2.imread(str(path)).shape)
    scales = [s for s in (0.25, 0.5, 1, 1.5, 2) if s == 1 or 450 < s * longest < 3600]
    grid = itertools.starmap(Settings, itertools.product(("kor", "kor+eng"), (3, 6), scales))
    return min(grid, key=lambda settings: character_errors(tesseract(path, settings)[0], truth))


def wants_search(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--search", action="store_true", help="find Tesseract's settings again")
    return parser.parse_args().search


def compare(title, reader, folder, known):
    """Print both engines' errors on each page. Settings not among the `known` are searched for."""
    if not shutil.which("tesseract"):
        raise SystemExit("Install Tesseract with its Korean data first.")
    cv2.setNumThreads(1)
    warm_up(reader)
    rows, lengths, scores = [], [], []
    for name, path, truth in labelled_pages(folder):
        settings = known.get(name) or best_settings(path, truth)
        lengths.append(len(squeeze(truth)))
        scores.append(
            [score(*heullim(reader, path), truth), score(*tesseract(path, settings), truth)]
        )
        rows.append([name, *_cells(lengths[-1], scores[-1]), settings])
    totals = [Score(*map(sum, zip(*engine, strict=True))) for engine in zip(*scores, strict=True)]
    rows.append(["all", *_cells(sum(lengths), totals), ""])
    measures = ("errors", "Tesseract", "space errors", "Tesseract", "seconds", "Tesseract")
    print_table(title, ["page", "characters", *measures, "Tesseract's best settings"], rows)
    ours, theirs = totals
    print(f"\nPages a second on one core: {theirs.seconds / ours.seconds:.1f} times Tesseract's.")


def _cells(length, engines):
    return [
        length,
        *(f"{engine.errors / length:.1%}" for engine in engines),
        *(engine.space_errors for engine in engines),
        *(f"{engine.seconds:.2f}" for engine in engines),
    ]
