import numpy as np
import pytest

from recognizer.online.lines.normalization import normalize, reading_order
from tests.ink import free_line, textbook

STROKES = free_line(map(textbook, "바람이 불면 흔들린다")).strokes


def boxes(*lefts, width=0.3):
    return np.array([(left, 0, left + width, 1) for left in lefts], float)


@pytest.mark.parametrize("unit", [1e-200, 40, 1e200])
def test_the_unit_and_the_origin_play_no_part(unit):
    moved = normalize([(stroke + 7) * unit for stroke in STROKES])
    assert np.allclose(moved.points, normalize(STROKES).points)


def test_a_sloping_line_comes_out_level_and_one_high():
    line = normalize([stroke @ [[0.95, 0.3], [-0.3, 0.95]] for stroke in STROKES])
    assert np.allclose(line.points, normalize(STROKES).points, rtol=0.03, atol=0.05)
    assert 0.9 < np.ptp(line.points[:, 1]) < 1.4


def test_a_character_that_was_rewritten_goes_back_whole():
    assert reading_order(boxes(0, 0.4, 2, 3, 4, 5, 1.3, 1, 6)).tolist() == [
        0,
        1,
        6,
        7,
        2,
        3,
        4,
        5,
        8,
    ]


def test_a_step_back_within_a_syllable_keeps_its_place():
    assert reading_order(boxes(0, 0.6, 0.1, 1.2)).tolist() == [0, 1, 2, 3]


def test_many_leftward_strokes_are_sorted_and_not_inserted_one_by_one():
    """Inserting each would take five thousand million steps."""
    count = 100_000
    order = reading_order(boxes(*range(2 * count, 0, -2)))
    assert np.array_equal(order, np.arange(count)[::-1])
