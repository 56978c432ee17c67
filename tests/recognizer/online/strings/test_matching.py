import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.online.strings.coding import spell
from recognizer.online.strings.matching import GAP, Edit, edit_path, match
from tests.benchmarks.strings_matchers import wagner_fischer

SYMBOLS = {word: symbol for symbol, word in enumerate(spell(np.arange(48)))}

strings = st.lists(st.integers(0, 47), min_size=1, max_size=30).map(lambda s: np.array(s, np.uint8))


def string(words):
    return np.array([SYMBOLS[word] for word in words.split()], np.uint8)


def cost(a, b):
    return match(a, b, np.empty(len(a), np.float32))


@pytest.mark.parametrize(
    ("ink", "prototype", "edits", "expected"),
    [
        ("0 1", "F 9", "SS", 1 / 8 + 1),  # directions differ round the circle
        ("0 0 0 0' C", "0 0' C", "SIISS", 2 * GAP),  # the longer run pays while the other waits
        ("0 0' C", "0 0 0 0' C", "SDDSS", 2 * GAP),
        ("0 0' C C", "0 C C", "SISS", GAP),  # a corner that only the ink has
        ("C 2 2 C", "C 2* 2* C", "SSSS", GAP),  # a move on the paper for one in the air
        ("C C 4* 4*", "C C", "SSII", 2 * GAP),  # past the end mark
    ],
)
def test_the_first_rule_that_applies_wins(ink, prototype, edits, expected):
    a, b = string(ink), string(prototype)
    assert "".join(edit.name[0] for edit, *_ in edit_path(a, b)) == edits
    assert cost(a, b) == expected


def test_the_cheapest_split_is_where_the_prototype_ends():
    ink, splits = string("0 0' C C 2* 2* C C C"), np.empty(9, np.float32)
    match(ink, string("0 0' C C"), splits)
    assert splits.tolist() == [1.5, 1, 0.5, 0, 0.5, 1, 1.5, 2, 2.5]


@given(strings)
def test_a_string_matches_itself_for_nothing(a):
    assert cost(a, a) == 0


@given(strings, strings)
def test_the_path_that_is_shown_is_the_one_that_is_charged(a, b):
    steps = edit_path(a, b)
    assert sum(price for *_, price in steps) == pytest.approx(cost(a, b))
    assert sum(edit is not Edit.DELETE for edit, *_ in steps) == len(a)
    assert sum(edit is not Edit.INSERT for edit, *_ in steps) == len(b)


@given(strings, strings)
def test_the_single_path_is_one_of_those_that_wagner_fischer_weighs(a, b):
    """That one runs uncompiled here, as nothing else in the tests needs it."""
    assert wagner_fischer.py_func(a, b, np.empty(len(b) + 1, np.float32)) <= cost(a, b)
