import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from prototypes.loaders.language import load_morphology
from recognizer.language.morphology import KiwiMorphology
from recognizer.language.words import WordModel

TOSS_UP = [[("가", 0.0)], [("나", 0.0), ("다", 0.1)]]


def flat(histories, texts):
    return np.full((len(histories), len(texts)), 3.0)


def against(disliked, cost=20):
    return lambda before, words: [cost if word == disliked else 6 for word in words]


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
    model = WordModel(flat, lambda _, words: [9 + 9 * (w == "가나") for w in words], "가나".__eq__)
    assert model.rescore(TOSS_UP, " ", " ").words[0].text == "가나"


@pytest.mark.parametrize("slots", [[[("가", 0), ("나", 9)]], [[("a", 0), ("b", 0)]]])
def test_kiwi_is_asked_only_about_korean_in_doubt(slots):
    WordModel(flat, lambda *_: pytest.fail("it was asked")).rescore(slots, " ", " ")


def test_kiwi_knows_which_particle_a_word_takes():
    right, wrong = load_morphology()("맑은 ", ["하늘을", "하늘읕"])
    assert 0 < right < wrong - 5


def test_without_kiwi_there_is_one_warning_and_no_opinion(monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "kiwipiepy", None)
    morphology = KiwiMorphology()
    assert morphology("", ["가"]) is morphology("", ["나"]) is None
    assert len(caplog.records) == 1
