import numpy as np
import pytest

from prototypes.writer.copybook import model_strokes
from recognizer.online.stroke_order import Slips, find_slips
from tests.ink import textbook


def slips(text, strokes):
    return find_slips(strokes, [stroke.points for stroke in model_strokes(text)])


@pytest.mark.parametrize("text", "가안를뷁와혜ㅡㅇEi4")
def test_another_hand_in_the_standard_order_has_no_slip(text):
    assert not any(slips(text, textbook(text).strokes))


@pytest.mark.parametrize("number", range(6))
def test_each_reversed_stroke_is_named_and_a_ring_too(number):
    strokes = list(textbook("한").strokes)
    strokes[number] = strokes[number][::-1]
    assert slips("한", strokes) == Slips([number], [], [], [])


def test_only_the_stroke_that_moved_is_named():
    first, *middle, last = textbook("밥").strokes
    assert slips("밥", [*middle, last, first]) == Slips([], [], [(0, 1)], [])
    assert slips("밥", [last, first, *middle]) == Slips([], [(9, 8)], [], [])


def test_joined_strokes_are_not_blamed_and_the_rest_still_are():
    *rieul, stem, tick = textbook("라").strokes
    assert slips("라", [np.vstack(rieul), stem[::-1], tick]) == Slips([3], [], [], [0, 1, 2])


@pytest.mark.parametrize("taps", [0, 1, 1000])
def test_taps_are_no_strokes_of_a_syllable(taps):
    assert not any(slips("가", [np.zeros((1, 2))] * taps)[:3])
