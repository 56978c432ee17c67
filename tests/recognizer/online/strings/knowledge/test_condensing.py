import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from recognizer.online.strings.knowledge.condensing import (
    ESTABLISHED,
    CondensingRule,
    condense,
    cover,
    squared_distances,
)


def condensed(points, labels, margin, **rule):
    costs = squared_distances(points, points)
    nothing = np.full((max(labels) + 1, len(labels)), np.inf)
    return condense(labels, costs.__getitem__, CondensingRule(margin, **rule), nothing), costs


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


def test_a_win_may_be_narrow_in_proportion_to_its_cost():
    points, labels = np.array([[0], [10], [1], [4.0]]), [0, 1, 0, 0]
    assert condensed(points, labels, margin=0, ratio=2)[0] == [0, 1]
    assert condensed(points, labels, margin=0, ratio=3)[0] == [0, 1, 3]


def test_a_miswritten_sample_is_left_out_once_its_grapheme_is_established():
    points = np.append(np.arange(2 * ESTABLISHED), 1.1)[:, None]
    labels, last = [0, 1] * ESTABLISHED + [0], 2 * ESTABLISHED
    assert last in condensed(points, labels, margin=0)[0]
    assert condensed(points, labels, margin=0, miswritten=2)[0] == list(range(last))


def test_a_limit_caps_the_prototypes_of_each_grapheme():
    chosen, _ = condensed(np.arange(20.0)[:, None], [0, 1] * 10, margin=0, limit=3)
    assert sorted(sample % 2 for sample in chosen) == [0, 0, 0, 1, 1, 1]


def test_cover_takes_the_middle_of_each_form_that_is_not_known_yet():
    points = np.array([[0.0], [1], [2], [20], [21], [22], [23], [24], [50]])
    known = np.array([9.0] * 8 + [0])
    assert list(cover(squared_distances(points, points), known, limit=2)) == [5, 1]
