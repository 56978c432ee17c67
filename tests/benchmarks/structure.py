"""The headings, list items and drawings of the pages of tablet notes: found, and invented.

The labels are model-labelled, from pictures of the pages and before any output was seen.
A heading titles what follows. An item begins with a bullet, a dash, a number or a letter, but not
with an arrow or a star. A drawing is a sketch, a graph or a diagram, by pen or in a picture.
"""

import argparse
from collections import Counter
from pathlib import Path

from app.documents.destination import open_export
from app.documents.reading import FileReader, ReadingOptions
from recognizer.scan.results import Box
from recognizer.scan.structure.elements import Heading, Illustration, ListItem
from recognizer.scan.structure.measures import share_within
from recognizer.scan.structure.outline import find_outline
from recognizer.sheet import Source
from tests.benchmarks.report import print_table, timed
from tests.data import DATA

KINDS = "headings", "list items", "drawings"
# The width of the picture that was labelled; a point of each heading, and of the first line of
# each item; the box of each drawing.
LABELS = {
    "d01": (1000, "", "", "170,110,835,362 143,523,458,646"),
    "d02": (924, "60,82 65,335", "150,432 150,550 80,664 100,742 100,817", ""),
    "d03": (924, "55,27 70,236 90,652 200,804", "", "36,822,266,975"),
    "d04": (911, "160,141", "150,194 200,572 200,617 250,665 170,855", ""),
    "d05": (
        911,
        "250,48 170,128 150,296 150,870",
        "120,360 130,602 200,657 200,706 100,929 150,1120",
        "",
    ),
    "d06": (
        952,
        "250,148 300,588 205,868",
        "250,183 250,216 300,650 350,905 290,937 300,964",
        "250,983,452,1150",
    ),
    "d07": (952, "250,281", "300,122 300,155 250,186 250,313 250,376 250,439 250,502", ""),
    "d08": (924, "105,94 100,461", "", "280,552,445,617"),
    "d09": (952, "260,18 170,555 250,788", "240,653 200,694 190,836 170,884", ""),
    "d10": (954, "300,50 150,605", "", "610,457,716,508"),
    "d11": (954, "300,523", "", ""),
    "d12": (
        952,
        "510,172 510,676",
        "400,274 400,324 400,369 285,440 315,463 400,485",
        "283,755,706,1035",
    ),
    "d13": (924, "150,31 80,78 80,406 80,704", "200,124 200,181 100,271 200,1101", ""),
    "d14": (
        952,
        "",
        "300,183 300,224 200,319 250,511 300,777 300,798 300,819 300,855 300,950 300,998",
        "",
    ),
}


def is_match(label, box):
    """A point lies in the box; or two boxes each cover half of the other."""
    if len(label) == 2:
        return box.left <= label[0] < box.right and box.top <= label[1] < box.bottom
    return min(share_within(Box(*label), box), share_within(box, Box(*label))) > 0.5


def score(name, page):
    width, *labelled = LABELS[name[:3]]
    outline, scale, counts = find_outline(page), page.image.shape[1] / width, Counter()
    for kind, element, text in zip(KINDS, (Heading, ListItem, Illustration), labelled, strict=True):
        labels = [[scale * int(number) for number in each.split(",")] for each in text.split()]
        boxes = [each.box for each in outline if isinstance(each, element)]
        counts[kind] = len(labels)
        counts[kind, "found"] = sum(any(is_match(e, box) for box in boxes) for e in labels)
        counts[kind, "invented"] = sum(not any(is_match(e, box) for e in labels) for box in boxes)
    return counts


def row(name, counts):
    cells = ((f"{counts[k, 'found']} of {counts[k]}", str(counts[k, "invented"])) for k in KINDS)
    return [name, *(cell for pair in cells for cell in pair)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--into", type=Path, help="a folder for the Markdown of each page")
    folder = parser.parse_args().into
    reader, rows, total, seconds = FileReader(ReadingOptions(format="markdown")), [], Counter(), 0
    for path in sorted((DATA / "notes").glob("*.pdf")):
        named = reader.read(Source(path), 1)
        counts, taken = timed(lambda path=path, named=named: score(path.stem, named.page))
        total, seconds = total + counts, seconds + taken
        rows.append(row(path.stem, counts))
        if folder:
            with open_export("markdown", folder / f"{path.stem}.md") as (write, file):
                write([named], file)
    columns = ["page", *(cell for kind in KINDS for cell in (f"{kind} found", "invented"))]
    print_table("The structure of tablet notes", columns, [*rows, row("all pages", total)])
    print(f"\nProcessor milliseconds for the outline of a page: {1000 * seconds / len(rows):.0f}.")


if __name__ == "__main__":
    main()
