import numpy as np
import pytest

from recognizer.online.lines.features import frames_of
from recognizer.online.lines.normalization import normalize
from recognizer.online.lines.proportions import estimate_stretch
from tests.ink import free_line, textbook


def stretch_for(recognizer, text, width):
    strokes = [stroke * np.array([width, 1]) for stroke in free_line(map(textbook, text)).strokes]
    frames = frames_of(normalize(strokes))
    return estimate_stretch(frames, recognizer.line_network.predict(frames))


def test_a_wide_hand_is_squeezed_and_a_narrow_one_stretched(recognizer):
    narrow, wide = (stretch_for(recognizer, "분포표에서 값을 찾는다", w) for w in (0.6, 1.6))
    assert wide < 0.8 and narrow > 1.2


def test_one_syllable_says_less_than_many(recognizer):
    assert stretch_for(recognizer, "공" * 8, 1.8) < stretch_for(recognizer, "공", 1.8) < 1


@pytest.mark.parametrize("text", ["2025", "."])
def test_a_line_without_syllables_is_left_as_it_is(recognizer, text):
    assert stretch_for(recognizer, text, 1.3) == 1
