import string
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from prototypes.loaders.language import load_language_model, pack, unpack
from prototypes.train.language import ngrams
from prototypes.train.language.build import UNFIT
from recognizer.hangul import SYLLABLES
from recognizer.language.english import NO_WORDS
from recognizer.language.ngram import BITS, UNKNOWN, LanguageModel


@pytest.fixture(scope="module")
def model():
    return load_language_model()


def total_probability(model, history):
    seen = model.grams[1:][model.grams[1:] >> BITS == 0]
    return np.exp(-model.costs(history, [*map(chr, seen), *string.digits[1:]])).sum()


@pytest.mark.parametrize(
    "history", ["", "한", "대한민", "똠쀍", "the ", "the", "Ab", "3.1", "ㄱ, ", "😀"]
)
def test_the_probabilities_after_any_history_sum_to_one(model, history):
    assert total_probability(model, history) == pytest.approx(1, abs=0.06)


@pytest.mark.parametrize(
    ("history", "right", "wrong"),
    [
        ("대한민", "국", "극"),
        ("감사합니", "다", "디"),
        ("", "그", "ㄱ"),
        ("광합", "성", "싱"),
        ("201", "0", "O"),
        ("hell", "o", "0"),
        ("hell", "o", "ㅇ"),
        ("사람을", " ", "을"),
    ],
)
def test_context_tells_look_alikes_apart(model, history, right, wrong):
    likely, unlikely = model.costs(history, [right, wrong])
    assert likely + 2 < unlikely


def test_no_digit_is_preferred_to_another(model):
    assert len(set(model.costs("201", string.digits))) == 1


@given(st.lists(st.text(max_size=6), max_size=4), st.lists(st.characters(), max_size=5))
def test_the_matrix_is_finite_and_equals_its_rows(model, histories, characters):
    matrix = model.pair_costs(histories, characters)
    assert matrix.shape == (len(histories), len(characters))
    assert np.isfinite(matrix).all()
    for history, row in zip(histories, matrix, strict=True):
        assert np.array_equal(row, model.costs(history, characters))


def test_suggestions_finish_a_word_or_offer_the_next(model):
    assert "니다" in model.suggest("정말 감사합")
    assert "있다" in model.suggest("할 수 ")
    assert " 있다" in model.suggest("할 수")
    assert model.suggest("") == model.suggest("할 수\n") == model.suggest("쀍쀍") == []


def test_only_fit_words_are_offered(model):
    assert not any(UNFIT.search(word) for word in (model.words + model.pairs).split())


def test_a_pruned_model_still_sums_to_one_and_survives_packing():
    sources = [
        (1.0, ngrams.count(" 가나다 가나라 가나다 " * 3)),
        (0.1, ngrams.count(" 가나마 바사 ")),
    ]
    small = unpack(pack(LanguageModel(*ngrams.estimate(sources, 11_320), "\n가나다\n", "\n")))
    assert total_probability(small, "가나") == pytest.approx(1, abs=0.06)
    assert np.argmin(small.costs("가나", "마다바")) == 1
    assert small.suggest("가") == ["나다"]


def test_the_word_list_sees_further_back_than_the_n_gram(model):
    assert model.costs("the proba", "bt").argmin() == 0
    assert model.costs("DISTRIBU", "TtI").argmin() == 0
    assert model.costs("probability", " ") < 1 < model.costs("probabilit", " ")


def test_a_capital_begins_a_new_word_in_camel_case(model):
    assert model.costs("Random", "F") < model.costs("Rando", "F") - 1
    assert model.costs("LogisticRegressio", "n") == model.costs("Regressio", "n") < 0.5


def test_leaving_the_word_list_costs_little(model):
    without = replace(model, english=NO_WORDS)
    assert model.costs("hello", "z") < without.costs("hello", "z") + 1.7
    assert model.costs("helloz", "q") == without.costs("helloz", "q")


def test_an_unknown_history_favours_no_syllable(model):
    assert np.exp(-model.costs(UNKNOWN, SYLLABLES)).max() < 0.03
