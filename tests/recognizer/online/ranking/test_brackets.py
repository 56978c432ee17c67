import pytest

from recognizer.online.ranking.brackets import pair_brackets
from tests.ink import text_of
from tests.recognizer.online.ranking.test_context import fixed, leading


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ([*fixed("값이 "), leading(2, "C", "("), *fixed("r<n)")], "값이 (r<n)"),
        ([*fixed("f((2,"), leading(1, "7", ")"), *fixed(")")], "f((2,))"),
        ([*fixed("a.ob"), leading(1, ")", "j")], "a.obj"),
        ([leading(1, "[", "("), *fixed("보기) 참고")], "(보기) 참고"),
    ],
)
def test_a_bracket_finds_its_partner(line, meant):
    assert text_of(line) != meant
    assert text_of(pair_brackets(line)) == meant


@pytest.mark.parametrize(
    "line",
    [
        [*fixed("12"), leading(0.5, ")", "7"), *fixed(" 항목")],
        [*fixed("다음 줄로 "), leading(3, "(", "C"), *fixed("이어진다")],
        [*fixed("앞 줄에서"), leading(5, ")", "7")],
        fixed("(((((("),
        [],
    ],
)
def test_an_item_mark_or_a_plain_bracket_may_stand_alone(line):
    assert text_of(pair_brackets(line)) == text_of(line)
