"""Ink that a pen delivers badly is still the same syllable, for the real recognizer."""

import numpy as np
import pytest

from prototypes.pen import load_recognizer
from prototypes.writer.writer import standard_strokes
from tests.app.pad.hand import Pen, on_paper, read, write


@pytest.fixture(scope="module")
def recognizer():
    return load_recognizer()


def late_start(pad, strokes, index):
    write(pad, [stroke[len(stroke) // 10 :] for stroke in strokes], index)


def few_points(pad, strokes, index):
    write(pad, [np.vstack([stroke[:-1:4], stroke[-1:]]) for stroke in strokes], index)


def faint_tail(pad, strokes, index):
    pen = Pen(pad.canvas)
    for stroke in strokes:
        first, *rest = on_paper(pad, stroke, index)
        tail = on_paper(pad, stroke[-1] + np.outer([1, 2, 3], [0.015, -0.015]), index)
        pen.press(first)
        for point in rest:
            pen.move(point)
        for point in tail:
            pen.move(point, pressure=0.02)
        pen.release(tail[-1])


def stray_tap(pad, strokes, index):
    write(pad, [*strokes, [(0.9, 0.1)]], index)


@pytest.mark.parametrize("deliver", [late_start, few_points, faint_tail, stray_tap])
def test_the_syllable_stays_the_same(pad, deliver):
    for index, syllable in enumerate("한글공부"):
        deliver(pad, standard_strokes(syllable).character.strokes, index)
    assert read(pad, seconds=300) == "한글공부"
