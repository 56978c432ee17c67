"""Telling blocks that stand side by side from the rows of a table."""

import pytest

from recognizer.scan.layout.reading_order import arrange
from recognizer.scan.results import Box, Glyph, Guess, Line, Word


def line(text, left, top, size):
    boxes = (Box(left + n * size, top, left + (n + 1) * size, top + size) for n in range(len(text)))
    glyphs = (Glyph(box, (Guess(c, 1.0),)) for c, box in zip(text, boxes, strict=True))
    return Line((Word(tuple(glyphs)),))


@pytest.mark.parametrize(
    ("upper", "lower", "order"),
    [
        ((0, 40), (46, 80), ["품질보증", "우수", "바람이불면나뭇잎이", "흔들린다"]),
        ((8, 46), (62, 46), ["품질보증 바람이불면나뭇잎이", "우수 흔들린다"]),
    ],
)
def test_lines_are_read_across_only_if_they_are_level(upper, lower, order):
    lefts = [line("품질보증", 0, *upper), line("우수", 0, *lower)]
    rights = [line("바람이불면나뭇잎이", 280, 8, 46), line("흔들린다", 280, 62, 46)]
    blocks = arrange(lefts + rights, gutter=0.9)
    assert [each.text for block in blocks for each in block.lines] == order


def test_prices_are_never_a_column_of_their_own():
    items = [line("판매금액", 0, 0, 40), line("부가세", 0, 46, 80)]
    prices = [line("1,323,800", 380, 8, 46), line("1,294,364", 380, 62, 46)]
    blocks = arrange(items + prices, gutter=0.9)
    lines = [each.text for block in blocks for each in block.lines]
    assert lines == ["판매금액 1,323,800", "부가세 1,294,364"]
