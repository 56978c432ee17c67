"""Longer numbers and whole pages for the digit benchmark, made of the touching pairs."""

import cv2
import numpy as np

from recognizer.scan.layout.analysis import turned
from tests.digit_pages import paper, photographed, put, ruled

ROWS, COLUMNS = 8, 3
_TOP, _LEFT, _LINE, _CELL = 60, 50, 64, 270


def slid_together(first, second):
    """Slide one pair up to another until they touch. Return the image and its digits."""
    (left, before), (right, after) = first, second
    width = left.shape[1]
    image = put(paper(len(left), 2 * width), left, 0, 0)
    shift = next(
        (
            x
            for x in range(width, 0, -1)
            if (np.maximum(image[:, x : x + width], right) < 128).any()
        ),
        width // 2,
    )
    return put(image, right, shift, 0), before + after


def made_up_pages(pairs):
    """Give the name, the image and the numbers of each page. A number is one to three pairs."""
    rng = np.random.default_rng(0)
    page, numbers, pairs = paper(660, 920), [], iter(pairs)
    for row, column in np.ndindex(ROWS, COLUMNS):
        left, top, text = _LEFT + column * _CELL + 14, _TOP + row * _LINE + 6, ""
        for _ in range(rng.integers(1, 4)):
            image, label = next(pairs)
            x, y, width, height = cv2.boundingRect(255 - image)
            put(page, image[y : y + height, x : x + width], left, top + rng.integers(4, 16))
            left, text = left + width + 6, text + label
        numbers.append(text)
    lines = range(_TOP, _TOP + ROWS * _LINE + 1, _LINE)
    table = ruled(page.copy(), lines, range(_LEFT, _LEFT + COLUMNS * _CELL + 1, _CELL))
    squared = ruled(page.copy(), range(0, 660, 30), range(0, 920, 30), shade=170)
    askew = photographed(turned(table, 4, fill=255)[0])
    for name, image in {
        "plain": page,
        "ruled": ruled(page.copy(), [line - 6 for line in lines], shade=120),
        "squared": squared,
        "table": table,
        "table, photographed 4° askew": askew,
        "the same on a dark desk": np.pad(askew, 80, constant_values=45),
        "table, three times as large": cv2.resize(table, None, fx=3, fy=3),
        "table, half as large": cv2.resize(
            table, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA
        ),
        "white on black": 255 - page,
        "on its side": np.rot90(table).copy(),
        "upside down": np.rot90(table, 2).copy(),
    }.items():
        yield name, image, numbers
