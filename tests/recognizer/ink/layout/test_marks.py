import random

import numpy as np
import pytest

from prototypes.pen import load_recognizer
from prototypes.synthetic.augmentation import extent
from recognizer.ink.layout.cleaning import clean_points
from recognizer.ink.layout.erasing import Cover, uncovered
from recognizer.ink.model import FreeLine
from tests.marks import MARKS, ring
from tests.recognizer.ink.layout.test_lines import written


def assert_only(writing, strokes):
    assert list(map(id, clean_points(FreeLine(tuple(strokes))))) == list(map(id, writing))


def polyline(*corners):
    return np.array(corners, float)


@pytest.mark.parametrize("name", MARKS)
@pytest.mark.parametrize("scale", [1, 3000])
def test_a_mark_on_a_word_is_left_out_whenever_it_was_drawn(name, scale):
    before, word, after = (
        [scale * stroke for stroke in written(text, left, 0)]
        for text, left in (("오늘", 0), ("회의를", 2.6), ("취소", 6.1))
    )
    mark = MARKS[name](*extent(word), random.Random(1))
    assert_only(word, word + mark)
    assert_only(before + word + after, before + word + mark + after)
    assert_only(before + word + after, before + word + after + mark)


@pytest.mark.parametrize(
    "text", ["으", "그", "쁘", "음", "를", "쪼", "뷰", "티", "왜", "습", "치", "므흐프"]
)
def test_no_part_of_a_syllable_is_a_mark(text):
    assert_only(strokes := written(text, 0, 0), strokes)


def test_a_circled_number_stays():
    one = polyline((0.5, 0.25), (0.5, 0.75))
    line = [one, *ring(np.array([0.2, 0.25]), np.array([0.8, 0.75]), random.Random(0))]
    line += written("첫째항목", 1.2, 0)
    assert_only(line, line)


def test_an_arrow_between_notes_goes_with_its_head_and_one_in_a_line_stays():
    short = [polyline((2, 0.5), (3, 0.5)), polyline((2.8, 0.3), (3, 0.5), (2.8, 0.7))]
    line = written("원인", 0, 0) + short + written("결과", 3.3, 0)
    long = [polyline((4, 1.3), (6, 3.3)), polyline((5.5, 3.25), (6, 3.3), (5.95, 2.8))]
    note = written("중요", 6.2, 3.4)
    assert_only(line + note, line + long + note)


def test_a_wide_fraction_is_left_out_but_an_underlined_heading_is_none():
    over, under = written("1234", 2, -0.6), written("567", 2.3, 0.7)
    bar = polyline((1.9, 0.5), (5.6, 0.5))
    left = [
        *written("값", 0, 0),
        polyline((1.1, 0.4), (1.6, 0.4)),
        polyline((1.1, 0.6), (1.6, 0.6)),
    ]
    assert_only(left, [*left, *over, bar, *under])
    assert_only(over + under, [*over, bar, *under])


def test_white_out_covers_only_what_was_there_before():
    old, kept, new = polyline((0, 0), (0, 4)), polyline((5, 2), (-15, 2)), polyline((0, 1), (0, 3))
    right, left, last = uncovered([old, kept, Cover(polyline((0, -1), (0, 5)), 2), new])
    assert right[:, 0].min() == pytest.approx(1, abs=0.5) and right[0, 0] == 5
    assert left[:, 0].max() == pytest.approx(-1, abs=0.5) and left[-1, 0] == -15
    assert last is new


def test_a_free_line_is_read_without_its_ring():
    word = written("회의를", 0, 0)
    line = FreeLine((*ring(*extent(word), random.Random(1)), *word))
    assert "".join(reading.text for reading in load_recognizer().read_record(line)) == "회의를"
