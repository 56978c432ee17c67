"""Handwritten digits: `python -m tests.benchmarks.digits`.

Every image is read as `heullim scan --kind digits` reads it: as a page, with no hint of its length.
"""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

import cv2
import numpy as np

from prototypes.loaders.digits import load_perceptron
from prototypes.scanning import load_page_reader
from recognizer.digits.classic.reader import ClassicDigitReader
from recognizer.scan.load import sheets
from recognizer.sheet import Sheet
from tests.benchmarks.digit_sheets import made_up_pages, slid_together
from tests.benchmarks.report import character_errors, print_table, timed
from tests.data import DATA

PAPERS_RATES = {1: 88.8, 2: 92.6, 3: 94.0, 4: 96.1, 5: 92.1, 6: 66.9}
STRINGS = 500
ABLATED = 1000  # pairs, for the engines that lack one of our extensions


class Result(NamedTuple):
    truth: str
    text: str
    flagged: bool
    seconds: float

    @property
    def right(self):
        return self.errors == 0

    @property
    def errors(self):
        """Separators are not labelled, so only the digits count."""
        return min(character_errors(re.sub(r"\D", "", self.text), self.truth), len(self.truth))


class TypeNoter:
    """The classic engine, noting the touching type that it sees in each field."""

    def __init__(self, reader):
        self.reader, self.last = reader, None

    def read(self, line):
        trace = self.reader.trace(line)
        self.last = next((touch for c in trace.clusters for touch in c.touches), None)
        return trace.numbers


def main():
    cv2.setNumThreads(1)
    with np.load(DATA / "digits" / "touching-pairs.npz") as arrays:
        pairs = list(zip(arrays["images"], arrays["labels"].tolist(), strict=True))
    rows = map(str.split, (DATA / "digits" / "cheques.tsv").read_text().splitlines())
    cheques = [(next(sheets(DATA / "digits" / name)).image, amount) for name, amount in rows]
    fours = [slid_together(*pairs[index : index + 2]) for index in range(0, 2 * STRINGS, 2)]

    default, classic = (load_page_reader("digits", engine) for engine in ("full", "classic"))
    for reader in (default, classic):
        read(reader, *pairs[0])  # compiles
    noter = TypeNoter(classic.lines)
    typed = [(read(replace(classic, lines=noter), *pair), noter.last) for pair in pairs]
    results = {
        ("touching pairs", "default"): read_all(default, pairs),
        ("touching pairs", "classic"): [result for result, _ in typed],
        ("four touching digits", "default"): read_all(default, fours),
        ("four touching digits", "classic"): read_all(classic, fours),
        ("cheques", "default"): read_all(default, cheques),
        ("cheques", "classic"): read_all(classic, cheques),
        ("cheques", "default, with no `--kind`"): read_all(load_page_reader(), cheques),
    }
    report_fields(results)
    report_separators(results["cheques", "default"])
    report_types(typed)
    report_extensions(classic, pairs[:ABLATED], results["touching pairs", "classic"][:ABLATED])
    report_pages(default, classic, pairs)


def read(reader, image, truth):
    page, seconds = timed(lambda: reader.read(Sheet(image)))
    glyphs = [glyph for line in page.lines for glyph in line.glyphs]
    return Result(truth, page.text, any(glyph.unsure for glyph in glyphs), seconds)


def read_all(reader, fields):
    return [read(reader, image, truth) for image, truth in fields]


def share(flags):
    flags = list(flags)
    return f"{fmean(flags):.1%}" if flags else ""


def digit_rate(results):
    return f"{1 - sum(r.errors for r in results) / sum(len(r.truth) for r in results):.1%}"


def report_fields(results):
    header = "set", "engine", "wholly right", "digits", "flagged", "wrong, of the unflagged"
    rows = [
        (
            *(f"{name} ({len(got):,})", engine, share(r.right for r in got), digit_rate(got)),
            *(share(r.flagged for r in got), share(not r.right for r in got if not r.flagged)),
            "{:.0f} / {:.0f}".format(*np.percentile([1000 * r.seconds for r in got], (50, 99))),
        )
        for (name, engine), got in results.items()
    ]
    print_table("Fields", (*header, "ms, median / 99%"), rows)


def report_separators(results):
    """These amounts are whole pesos, so a true separator has three digits after it."""
    texts = [result.text for result in results if result.right]
    groups = [group for text in texts for group in re.findall(r"[.,](\d*)", text)]
    row = len(groups), share(len(group) == 3 for group in groups)
    print_table("Separators in the cheques read right", ("read", "before three digits"), [row])


def report_types(typed):
    by_type = defaultdict(list)
    for result, touch in typed:
        by_type[int(touch or 0)].append(result)
    rows = [
        (touch or "no sign", len(got), digit_rate(got), f"{PAPERS_RATES[touch]}%" if touch else "")
        for touch, got in sorted(by_type.items())
    ]
    print_table("Classic engine by touching type", ("type", "pairs", "digits", "paper"), rows)


def report_extensions(classic, pairs, shipped):
    engines = {
        "the paper's cuts; trained on lone digits, never on what is no digit": ("lone", False),
        "trained on cut pieces too": ("pieces", False),
    }
    results = {
        name: read_all(replace(classic, lines=ClassicDigitReader(load_perceptron(p), e)), pairs)
        for name, (p, e) in engines.items()
    } | {"and inner and winding cuts (shipped)": shipped}
    rows = [(name, digit_rate(got), share(r.right for r in got)) for name, got in results.items()]
    print_table(f"Classic engine on {len(pairs):,} pairs", ("", "digits", "wholly right"), rows)


def report_pages(default, classic, pairs):
    rows = []
    for name, image, numbers in made_up_pages(pairs):
        found = (Counter(reader.read(Sheet(image)).text.split()) for reader in (default, classic))
        rows.append((name, *((read & Counter(numbers)).total() for read in found)))
    print_table(f"Made-up pages of {len(numbers)} numbers", ("page", "default", "classic"), rows)


if __name__ == "__main__":
    main()
