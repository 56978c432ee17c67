"""Ink that a pen delivers badly is still the same syllable, for the real recognizer."""

import random

import numpy as np
import pytest

from prototypes.pen import load_recognizer
from prototypes.synthetic.augmentation import extent
from prototypes.writer.writer import standard_strokes
from tests.app.pad.hand import Pen, draw_on_row, on_paper, read, write
from tests.marks import STRIKES
from tests.mishaps import retraced, skipping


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


def hover_trails(pad, strokes, index):
    pen = Pen(pad.canvas)
    pen.press(on_paper(pad, strokes[0], index)[0])
    for stroke, following in zip(strokes, [*strokes[1:], strokes[-1][-1:]], strict=True):
        for point in on_paper(pad, stroke, index):
            pen.move(point)
        for point in on_paper(pad, np.linspace(stroke[-1], following[0], 30)[1:-1], index):
            pen.move(point, pressure=0.01)
    pen.release(point)
    assert len(pad.characters()[index].strokes) == len(strokes)


def skips(pad, strokes, index):
    write(pad, skipping(strokes, random.Random(0)), index)


def gone_over(pad, strokes, index):
    write(pad, retraced(strokes, random.Random(0)), index)


@pytest.mark.parametrize(
    "deliver", [late_start, few_points, faint_tail, stray_tap, hover_trails, skips, gone_over]
)
def test_the_syllable_stays_the_same(pad, deliver):
    for index, syllable in enumerate("한글공부"):
        deliver(pad, standard_strokes(syllable).character.strokes, index)
    assert read(pad, seconds=300) == "한글공부"


def in_cell(syllable, index):
    return [s[:, :2] + (index, 0) for s in standard_strokes(syllable).character.strokes]


@pytest.mark.parametrize("ruled", [False, True])
def test_a_cross_takes_one_syllable_and_a_retraced_one_stays(pad, ruled):
    pad.set_ruled(ruled)
    first, wrong, last = map(in_cell, "학몰교", range(3))
    for stroke in [*retraced(first, random.Random(0)), *wrong, *last]:
        draw_on_row(pad, 0, stroke)
    assert read(pad, seconds=300).replace(" ", "") == "학몰교"
    for stroke in STRIKES["cross"](*np.array(extent(wrong)), random.Random(3)):
        draw_on_row(pad, 0, stroke)
    assert read(pad, seconds=300).replace(" ", "") == "학교"
    pad.editor.undo()
    assert read(pad, seconds=300).replace(" ", "") == "학몰교"
