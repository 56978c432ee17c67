import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.hangul import Role
from recognizer.online.strings.coding import in_context, spell
from recognizer.online.strings.knowledge.bank import Bank, Prototype, match_every
from recognizer.online.strings.matching import (
    GAPS,
    STEPS,
    SUBSTITUTIONS,
    UNIT,
    EditOperation,
    Strings,
    edit_path,
    match,
    saving,
)
from tests.benchmarks.strings_matchers import wagner_fischer

SYMBOLS = {word: symbol for symbol, word in enumerate(spell(np.arange(48)))}

strings = st.lists(st.integers(0, 47), min_size=1, max_size=30).map(lambda s: np.array(s, np.uint8))


def string(words):
    return np.array([SYMBOLS[word] for word in words.split()], np.uint8)


def cost(a, b):
    return UNIT * match(in_context(a), Strings.of([b])).item()


def path(a, b):
    return edit_path(in_context(a), in_context(b))


@pytest.mark.parametrize(
    ("ink", "prototype", "edits", "expected"),
    [
        ("0 1", "F 9", "SS", 1 / 8 + 1),  # directions differ round the circle
        ("0 0 0 0' C", "0 0' C", "SIISS", 0.5),  # the longer run pays while the other waits
        ("0 0' C", "0 0 0 0' C", "SDDSS", 0.5),
        ("0 0' C C", "0 C C", "SISS", 0.25),  # a corner that only the ink has
        ("C 2 2 C", "C 2* 2* C", "SSSS", 0.75),  # a move on the paper for one in the air
        ("C C C C", "C C", "SSII", 0.5),  # past the end mark, a longer stroke costs little...
        ("C C 4* 0", "C C", "SSII", 2.5),  # ...and another stroke much
    ],
)
def test_the_first_rule_that_applies_wins(ink, prototype, edits, expected):
    a, b = string(ink), string(prototype)
    assert "".join(edit.name[0] for edit, *_ in path(a, b)) == edits
    assert cost(a, b) == expected


def test_the_cheapest_split_is_where_the_prototype_ends():
    ink = in_context(string("0 0' C C 2* 2* C C"))
    bank = Bank("ㄱ", [Prototype("", Role.INITIAL, "ㄱ", None, string("0 0' C C"), None)])
    spans = np.array([(0, stop) for stop in range(1, 9)])
    winners, costs = np.empty((8, 1), np.int32), np.empty((8, 1))
    match_every(bank.groups, bank.strings, bank.scales, STEPS, GAPS, ink, spans, winners, costs)
    assert costs.ravel().tolist() == [1.75, 1.5, 0.25, 0, 1.25, 1.5, 2.75, 3]


@given(strings, strings)
def test_the_cost_is_the_same_either_way_round_and_nothing_for_a_copy(a, b):
    assert cost(a, b) == cost(b, a)
    assert cost(a, a) == 0


@given(strings, strings)
def test_the_path_that_is_shown_is_the_one_that_is_charged(a, b):
    steps = path(a, b)
    assert sum(price for *_, price in steps) == cost(a, b)
    assert sum(edit is not EditOperation.DELETE for edit, *_ in steps) == len(a)
    assert sum(edit is not EditOperation.INSERT for edit, *_ in steps) == len(b)


@given(strings, st.lists(strings, max_size=9))
def test_paths_that_move_in_step_cost_what_each_does_alone(a, others):
    codes, bank = in_context(a), Strings.of(others)
    saved = [saving(STEPS, codes, bank.codes, start) for start in bank.starts]
    assert match(codes, bank).tolist() == (GAPS[codes].sum() + bank.gaps - saved).tolist()
    assert (UNIT * match(codes, bank)).tolist() == [cost(a, b) for b in others]


@given(strings, strings)
def test_the_single_path_is_one_of_those_that_wagner_fischer_weighs(a, b):
    """That one runs uncompiled here, as nothing else in the tests needs it."""
    codes, row = (in_context(a), in_context(b)), np.empty(len(b) + 1, int)
    assert UNIT * wagner_fischer.py_func(SUBSTITUTIONS, GAPS, *codes, row) <= cost(a, b)
