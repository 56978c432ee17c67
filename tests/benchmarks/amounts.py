"""Numbers in photographs, and the rows of price lists: `python -m tests.benchmarks.amounts`."""

import re
from collections import Counter
from functools import partial

import cv2

from prototypes.scanning import load_page_reader
from recognizer.scan.load import sheets
from recognizer.sheet import Sheet
from tests.benchmarks.pages import labelled_pages
from tests.benchmarks.report import print_table, squeeze
from tests.data import DATA
from tests.price_lists import curled, keystoned, price_list

NUMBER = re.compile(r"-?₩?\d+(?:[.,]\d+)*g?")
# Each price with its item, where the label has them on lines of their own.
REAL_ROWS = {
    "menu-black": "삼겹숙주볶음 18,000; 토마토치즈스튜 18,000; 감바스 18,000; "
    "목살큐브스테이크 18,000; 공기밥 1,000",
}
VIEWS = {
    "level": [lambda image: image],
    "10% keystone": [partial(keystoned, share=0.1, side=side) for side in range(4)],
    "20% keystone": [partial(keystoned, share=0.2, side=side) for side in range(4)],
    "curled": [partial(curled, bow=bow, twist=t) for bow, t in ((1, 0), (0, 0.7), (-0.7, -0.5))],
}
LISTS = {}, {"counts": True, "leading": 1.2}, {"leader": "·"}, {"leader": "-"}


def numbers_in(text):
    return Counter(number.replace("₩", "") for number in NUMBER.findall(text))


def count_numbers(page, truth):
    """Return the numbers of the label, those that are whole, and those lost with no mark.

    A lost one has its mark if an unsure word with a digit stands in the output in its stead.
    """
    wanted, read = numbers_in(truth), numbers_in(page.text)
    lost, invented = wanted - read, read - wanted
    words = (word for line in page.lines for word in line.words)
    marks = sum(
        any(glyph.unsure for glyph in word.glyphs) and bool(numbers_in(word.text) & invented)
        for word in words
    )
    return wanted.total(), wanted.total() - lost.total(), max(lost.total() - marks, 0)


def count_rows(page, rows):
    """Return the rows, those whose last number stands with its item, and the exact ones."""
    lines = [line.text for line in page.lines]
    kept = sum(any(row[0] in squeeze(ln) and row[-1] in ln for ln in lines) for row in rows)
    return len(rows), kept, sum(row in map(str.split, lines) for row in rows)


def _summed(counts):
    return [*map(sum, zip(*counts, strict=True))]


def main():
    cv2.setNumThreads(1)
    reader = load_page_reader()
    photos = {name: (*sheets(path), truth) for name, path, truth in labelled_pages(DATA / "photos")}
    counts = {name: count_numbers(reader.read(s), truth) for name, (s, truth) in photos.items()}
    counts["all"] = _summed(counts.values())
    header = ["photograph", "numbers", "whole", "lost with no mark"]
    print_table("Numbers", header, [[name, *own] for name, own in counts.items()])
    made = [price_list(seed, **how) for seed, how in enumerate(2 * LISTS)]
    real = [
        (photos[name][0].image, [row.split() for row in rows.split("; ")])
        for name, rows in REAL_ROWS.items()
    ]
    for title, lists in (("Price lists (synthetic)", made), ("A real menu, bent further", real)):
        rows = [
            [
                name,
                *_summed(count_rows(reader.read(Sheet(v(i))), t) for v in views for i, t in lists),
            ]
            for name, views in VIEWS.items()
        ]
        print_table(title, ["view", "rows", "price with its item", "wholly right"], rows)


if __name__ == "__main__":
    main()
