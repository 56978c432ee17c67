import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.language.words import WordModel

TOSS_UP = [[("가", 0.0)], [("나", 0.0), ("다", 0.1)]]


def flat(histories, texts):
    return np.full((len(histories), len(texts)), 3.0)


def against(disliked, cost=20):
    return lambda word: cost if word == disliked else 6


@given(
    st.lists(
        st.dictionaries(st.sampled_from("가나뷁A1a."), st.floats(0, 20), min_size=1),
        min_size=1,
        max_size=5,
    ),
    st.sampled_from(["", " ", " 수"]),
)
def test_each_place_has_a_distribution(cells, after):
    slots = [list(cell.items()) for cell in cells]
    rescored = WordModel(flat, against("가나")).rescore(slots, " ", after)
    assert [np.exp(-costs).sum() for costs in rescored.costs] == pytest.approx([1] * len(slots))
    assert sum(word.confidence for word in rescored.words) <= 1 + 1e-9


def test_morphemes_settle_what_the_n_gram_cannot():
    assert WordModel(flat).rescore(TOSS_UP, " ", " ").words[0].text == "가나"
    assert WordModel(flat, against("가나")).rescore(TOSS_UP, " ", " ").words[0].text == "가다"


def test_the_penalty_for_an_unknown_word_is_capped():
    clear = [[("가", 0.0)], [("나", 0.0), ("다", 5.0)]]
    assert WordModel(flat, against("가나", 1e6)).rescore(clear, " ", " ").words[0].text == "가나"


def test_morphemes_do_not_count_against_the_users_own_word():
    model = WordModel(flat, lambda word: 9 + 9 * (word == "가나"), "가나".__eq__)
    assert model.rescore(TOSS_UP, " ", " ").words[0].text == "가나"


@pytest.mark.parametrize("slots", [[[("가", 0), ("나", 9)]], [[("a", 0), ("b", 0)]]])
def test_morphemes_are_weighed_only_for_korean_in_doubt(slots):
    WordModel(flat, lambda *_: pytest.fail("it was asked")).rescore(slots, " ", " ")
