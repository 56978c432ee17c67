import re
from functools import partial

import pytest

from prototypes.loaders.language import load_language_model
from recognizer.language.spacing import space_probability
from recognizer.scan.layout.paragraphs import joints
from recognizer.scan.results import Block, Box, Glyph, Guess, Line, Word


@pytest.fixture(scope="module")
def running():
    """Sets lines in square cells, across or down, and joins them again."""
    spacing = partial(space_probability, load_language_model())

    def running(text, vertical=False):
        def glyph(row, column, character):
            x, y = (900 - 30 * row, 20 * column) if vertical else (20 * column, 30 * row)
            return Glyph(Box(x, y, x + 20, y + 20), (Guess(character, 1.0),))

        def line(row, written):
            words = [enumerate(word[0], word.start()) for word in re.finditer(r"\S+", written)]
            return Line(tuple(Word(tuple(glyph(row, *at) for at in word)) for word in words))

        block = Block(tuple(line(*each) for each in enumerate(text.split("\n"))))
        pairs = zip(block.lines, joints(block, spacing), strict=True)
        return "".join(line.text + joint for line, joint in pairs).rstrip()

    return running


@pytest.mark.parametrize("vertical", [False, True])
def test_a_break_within_a_word_leaves_no_space(running, vertical):
    text = "오늘 아침에는 친구와 함께 도서\n관에 가서 오래된 소설책을 한 권\n빌렸습니다."
    assert running(text, vertical) == text.replace("서\n", "서").replace("\n", " ")


def test_a_sentence_at_the_margin_runs_on_unless_the_next_line_is_indented(running):
    text = "우리는 해가 질 때까지 강가를\n따라 천천히 걸어 내려갔다네.\n그리고 잤다."
    assert running(text) == text.replace("\n", " ")
    assert running(text.replace("\n그", "\n 그")).endswith("다네.\n그리고 잤다.")


def test_numbers_never_run_together_and_a_hyphen_stays(running):
    assert running("the room that we want is 12\n34 people will use a well-\nlit hall") == (
        "the room that we want is 12 34 people will use a well-lit hall"
    )


@pytest.mark.parametrize(
    "text",
    [
        "사과\n배추\n감자",
        "마을 소식\n오늘 아침에는 눈이 아주 많이 내렸다.",
        "바람이 불어 나뭇잎이 흔들린다.\n강물은 오늘도 조용히 흐른다.",
        "① 토요일 아침 그림책 읽어 주기\n② 일요일 오후 붓글씨 교실 열기",
        "제품명: 일회용 렌즈 닦이 티슈\n제조국: 대한민국",
        "010-1234-5678\n010-8765-4321",
        "아메리카노 두 잔     9,000\n치즈 케이크 조각     6,500",
    ],
)
def test_lists_headings_and_rows_keep_their_lines(running, text):
    assert running(text) == re.sub(" +", " ", text)
