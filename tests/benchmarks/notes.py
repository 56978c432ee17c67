"""Whole pages of tablet notes, beside the hidden text that their note app wrote into them.

Each true line is aligned with the stretch of the output that is fewest edits away, so the order
of lines does not count, and text that is not on the page shows only in `length`. ▯ in a label
stands for a formula or a sign that was not transcribed.
"""

import argparse
import io
import unicodedata
from collections import Counter
from itertools import accumulate

import numpy as np
import pikepdf
import pypdfium2
from rapidfuzz.distance import Levenshtein

from prototypes.pen import load_recognizer
from recognizer.ink.read import read_ink
from recognizer.pdf.hidden_text import remove_hidden_text
from tests.benchmarks import pages
from tests.benchmarks.report import print_table, squeeze, timed
from tests.data import DATA
from tests.notes_pdf import FORMS, handwriting, saved

CLASSES = ("Hangul", "Latin and digits", "punctuation")
MEASURES = (*CLASSES, "all", "length", "word spaces, F1")


def class_of(character):
    if "가" <= character <= "힣":
        return CLASSES[0]
    return CLASSES[1] if character.isascii() and character.isalnum() else CLASSES[2]


def nearest_stretch(piece, text):
    """Approximate substring matching. Of equally near stretches, the one nearest in length."""
    codes, columns = np.array(list(map(ord, text)), int), np.arange(len(text) + 1)
    edits = np.zeros(len(text) + 1, int)
    for row, character in enumerate(piece, 1):
        edits = np.append(row, np.minimum(edits[1:] + 1, edits[:-1] + (codes != ord(character))))
        edits = columns + np.minimum.accumulate(edits - columns)
    fewest = int(edits.min())
    lengths = range(max(len(piece) - fewest, 0), len(piece) + fewest + 1)
    for length in sorted(lengths, key=lambda length: abs(length - len(piece))):
        for end in np.flatnonzero(edits == fewest).tolist():
            if end >= length and Levenshtein.distance(piece, text[end - length : end]) == fewest:
                return end - length, end
    raise AssertionError("some stretch has the fewest edits")


def breaks(text):
    return set(accumulate(map(len, text.split())))


def score(truth, output):
    """Return counts that add up over pages. Spaces count between neighbours that are both right."""
    truth, output = (unicodedata.normalize("NFC", text) for text in (truth, output))
    read, read_breaks = squeeze(output), breaks(output)
    counts = Counter(output=len(read))
    for spaced in filter(str.strip, truth.replace("▯", "\n").splitlines()):
        piece, true_breaks = squeeze(spaced), breaks(spaced)
        start, end = nearest_stretch(piece, read)
        edits = Levenshtein.editops(piece, read[start:end])
        counts.update(map(class_of, piece))
        for edit in edits:
            charged = piece[max(edit.src_pos - (edit.tag == "insert"), 0)]
            counts[class_of(charged), "errors"] += 1
        for match in edits.as_matching_blocks():
            for step in range(1, match.size):
                counts[match.a + step in true_breaks, start + match.b + step in read_breaks] += 1
    return counts


def figures(counts):
    """Return the share for each of `MEASURES`, or None where there is nothing to measure."""
    true = sum(counts[name] for name in CLASSES)
    errors = sum(counts[name, "errors"] for name in CLASSES)
    right = [(counts[name] - counts[name, "errors"], counts[name]) for name in CLASSES]
    spaces = 2 * counts[True, True]
    f1 = spaces, spaces + counts[True, False] + counts[False, True]
    shares = *right, (true - errors, true), (counts["output"], true), f1
    return [part / whole if whole else None for part, whole in shares]


def row(name, counts):
    return [name, *("" if share is None else f"{share:.1%}" for share in figures(counts))]


def text_of(content):
    with pypdfium2.PdfDocument(content) as pdf:
        return pdf[0].get_textpage().get_text_range()


def stripped(path):
    with pikepdf.open(path) as pdf:
        remove_hidden_text(pdf, pdf.pages[0])
        pdf.save(content := io.BytesIO())
    return content.getvalue()


def read_page(recognizer, content):
    lines = map(recognizer.read_record, read_ink("notes.pdf", io.BytesIO(content)))
    return "\n".join("".join(reading.text for reading in line) for line in lines)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", help="the starts of their names; by default all")
    parser.add_argument("--show", action="store_true", help="print what was read")
    arguments = parser.parse_args()
    recognizer, rows, seconds = load_recognizer(), [], 0
    warm_up = saved(FORMS["outline"](handwriting("준비 운동을 합니다")))
    read_page(recognizer, warm_up)  # kernels load on first use
    ours, ours_where_hidden, theirs = Counter(), Counter(), Counter()
    for name, path, truth in pages.labelled_pages(DATA / "notes"):
        if not name.startswith(tuple(arguments.pages or [""])):
            continue
        content = stripped(path)
        text, taken = timed(lambda content=content: read_page(recognizer, content))
        seconds += taken
        if arguments.show:
            print(f"\n{name}\n{text}")
        counts = score(truth, text)
        ours += counts
        rows.append(row(name, counts))
        hidden = score(truth, text_of(path.read_bytes()))
        # Some apps were set to another language, or left their text with no map to Unicode.
        if figures(hidden)[0] > 0.75:
            ours_where_hidden += counts
            theirs += hidden
    rows.append(row("all pages", ours))
    rows.append(row("pages with Korean hidden text", ours_where_hidden))
    rows.append(row("their hidden text", theirs))
    print_table("Pages of tablet notes: characters right", ["page", *MEASURES], rows)
    print(f"\nProcessor seconds: {seconds:.1f}.")


if __name__ == "__main__":
    main()
