import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.online.network.features import extract_features
from tests.ink import textbook

INK = textbook("흘").strokes
coordinates = st.floats(-1e9, 1e9)
any_ink = st.lists(st.lists(st.tuples(coordinates, coordinates), min_size=1), min_size=1)


def test_the_picture_ignores_stroke_order_and_the_path_does_not():
    paths, pictures = extract_features([INK, INK[::-1]])
    assert pictures[0] == pytest.approx(pictures[1], abs=1e-4)
    assert np.abs(paths[0] - paths[1]).max() > 0.5


def test_size_and_position_make_no_difference():
    for view in extract_features([INK, [300 * stroke - 5000 for stroke in INK]]):
        assert view[0] == pytest.approx(view[1], abs=1e-3)


def test_a_far_tap_neither_shrinks_the_character_nor_enters_its_path():
    paths, _ = extract_features([INK, [np.array([[3.0, 3.0]]), *INK]])
    assert paths[0] == pytest.approx(paths[1])


def test_a_lone_bar_is_not_stretched_to_fill_the_box():
    (path,), _ = extract_features([[np.array([[0, 0], [50, 2], [100, 0]], float)]])
    assert np.ptp(path[:, 1]) < 0.1 * np.ptp(path[:, 0])


@given(any_ink)
def test_any_ink_gives_finite_views(strokes):
    for view in extract_features([[np.array(stroke) for stroke in strokes]]):
        assert np.isfinite(view).all()
