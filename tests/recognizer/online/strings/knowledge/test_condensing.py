import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from recognizer.online.strings.knowledge.condensing import condense, cover, squared_distances


def condensed(points, labels, margin, limit=None):
    costs = squared_distances(points, points)
    nothing = np.full((max(labels) + 1, len(labels)), np.inf)
    return condense(labels, costs.__getitem__, margin, nothing, limit), costs


@given(st.integers(0, 1000))
def test_learning_ends_with_every_sample_read_right(seed):
    generator = np.random.default_rng(seed)
    labels = np.arange(60) % 3
    points = generator.normal(labels[:, None], 0.4, (60, 2))
    chosen, costs = condensed(points, labels.tolist(), margin=0.01)
    assert (labels[chosen][costs[chosen].argmin(axis=0)] == labels).all()
    assert len(chosen) < 50


def test_a_narrow_win_makes_a_prototype_and_a_clear_one_does_not():
    points, labels = np.array([[0], [10], [1], [4.9]]), [0, 1, 0, 0]
    assert condensed(points, labels, margin=0)[0] == [0, 1]
    assert condensed(points, labels, margin=3)[0] == [0, 1, 3]


def test_a_limit_caps_the_prototypes_of_each_grapheme():
    chosen, _ = condensed(np.arange(20.0)[:, None], [0, 1] * 10, margin=0, limit=3)
    assert sorted(sample % 2 for sample in chosen) == [0, 0, 0, 1, 1, 1]


def test_cover_takes_the_middle_of_each_form_that_is_not_known_yet():
    points = np.array([[0.0], [1], [2], [20], [21], [22], [23], [24], [50]])
    known = np.array([9.0] * 8 + [0])
    assert list(cover(squared_distances(points, points), known, limit=2)) == [5, 1]
