import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.language.matching import (
    Query,
    build_lattice,
    decode,
    encode,
    offsets_of_slots,
    pairs_in,
)


def lattice(text, confidence=0.9, **others):
    """Each keyword gives a character its other candidates."""
    offered = ([(each, confidence), *others.get(each, {}).items()] for each in text)
    return encode(build_lattice(text, offered))


def found(query, text, **how):
    offsets = offsets_of_slots(text)
    return [
        text[offsets[start] : offsets[stop - 1] + 1] + "?" * doubtful
        for start, stop, _, doubtful in Query(query).find(lattice(text, **how))
    ]


@pytest.mark.parametrize(
    ("query", "text", "expected"),
    [
        ("여러개의", "값이 여러 개의 층", ["여러 개의"]),
        ("여러 개의", "값이 여러개의 층", ["여러개의"]),
        ("행렬", "행렬을 역행렬로", ["행렬", "행렬"]),
        ("svd", "SVD와 Svd", ["SVD", "Svd"]),
        (unicodedata.normalize("NFD", "하강법"), "경사 하강법", ["하강법"]),
        ("가가", "가가가가가", ["가가", "가가"]),
        ("가방", "아버지가 방에", ["가 방?"]),
        ("a", "B C", []),
        ("1", "① ²", []),
        ("[a-z]*", "a [a-z]* z", ["[a-z]*"]),
        ("^]\\가나다", "x^]\\가나다", ["^]\\가나다"]),
        ("", "가", []),
    ],
)
def test_what_is_found(query, text, expected):
    assert found(query, text) == expected


def test_a_candidate_is_a_doubtful_match_unless_it_is_improbable():
    assert found("행렬", "행결 분해", 결={"렬": 0.08}) == ["행결?"]
    assert found("행렬", "행결 분해", 결={"렬": 0.002}) == []


def test_the_probability_is_that_of_the_candidates():
    (match,) = Query("행렬").find(lattice("행결", 0.7, 결={"렬": 0.22}))
    assert match.probability == pytest.approx(0.7 * 0.22, rel=0.05)


def test_a_longer_word_may_have_a_syllable_that_is_no_candidate():
    assert found("하강법", "허강법 하깅법 하강볍", confidence=0.7) == [
        "허강법?",
        "하깅법?",
        "하강볍?",
    ]
    assert found("하강법", "하숲법 허깅법", confidence=0.7) == []
    assert found("경사하강법", "경사숲강법", confidence=0.7) == ["경사숲강법?"]
    assert found("하강", "허강", confidence=0.7) == []


def test_what_was_typed_or_corrected_is_only_what_it_says():
    assert found("경사하강법", "경사허강법", confidence=1.0) == []


def test_another_number_is_no_match():
    assert found("일곱시반2024", "일곱시반2025", confidence=0.5) == []


def test_scattered_words_must_all_be_there_and_rank_below_a_phrase():
    query = Query("분해 행렬")
    matches = query.find_scattered(lattice("행렬을 분해"))
    assert [match[:2] for match in matches] == [(0, 2), (3, 5)]
    assert matches[0].probability < query.find(lattice("분해행렬"))[0].probability
    assert query.find_scattered(lattice("행렬을 곱해")) == []


TEXT = st.text("가각거나aA1. ", min_size=1, max_size=12)


@given(TEXT, TEXT, TEXT)
def test_any_part_of_a_text_is_found(before, part, after):
    assert bool(found(part, before + part + after)) == bool(part.strip())


@given(st.text("가각거", min_size=2, max_size=5), st.text("가각거나 ", min_size=8, max_size=30))
def test_the_pairs_of_a_term_rule_out_no_match(query, text):
    term, searched = Query(query).phrase, lattice(text, 0.5, 나={"거": 0.3})
    if term.find(searched):
        assert any(pairs_in(decode(searched)).issuperset(pairs) for pairs in term.required_pairs())
