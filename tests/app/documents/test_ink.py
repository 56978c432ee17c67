import tracemalloc

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from app.documents.ink import Ink

shapes = st.tuples(st.integers(1, 6), st.just(4))
numbers = st.floats(width=32, allow_nan=False, allow_infinity=False)


@given(st.lists(arrays(np.float32, shapes, elements=numbers), min_size=1, max_size=4))
def test_packing_keeps_every_bit(strokes):
    ink, points = Ink(strokes), np.concatenate(strokes)[:, :2]
    assert [stroke.tobytes() for stroke in ink.strokes] == [stroke.tobytes() for stroke in strokes]
    assert ink.shape == Ink(strokes).shape != Ink([*strokes, strokes[0]]).shape
    assert ink.bounds == (*points.min(axis=0), *points.max(axis=0))


def test_ink_is_not_changed_through_the_strokes_that_went_in_or_came_out():
    stroke = np.ones((3, 4), np.float32, order="F")
    ink = Ink([stroke])
    stroke[:] = ink.strokes[0][:] = 0
    assert ink.strokes[0].tolist() == [[1] * 4] * 3


def test_ink_weighs_less_than_its_bare_points():
    turn = np.linspace(0, 6, 120)
    points = np.float32([np.cos(turn), np.sin(turn), 4 * np.arange(120), np.sin(turn / 2)]).T
    tracemalloc.start()
    inks = [Ink(np.split(points, 4)) for _ in range(100)]
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 0.9 * points.nbytes * len(inks)
