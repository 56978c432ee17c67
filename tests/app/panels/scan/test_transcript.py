from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.panels.scan.transcript import Transcript
from recognizer.scan.results import Block, Box, Glyph, Guess, Line, Page, Word


def cell(row, column):
    return Box(20 * column, 40 * row, 20 * column + 18, 40 * row + 20)


def transcript(*lines, unsure=""):
    def word(row, start, text):
        guesses = [(Guess(c, 0.5 if c in unsure else 0.9), Guess("?", 0.1)) for c in text]
        return Word(tuple(Glyph(cell(row, start + i), g) for i, g in enumerate(guesses)))

    read = [
        Line(tuple(word(row, line.index(text), text) for text in line.split()))
        for row, line in enumerate(lines)
    ]
    return Transcript.of(Page(np.zeros((200, 400), np.uint8), (Block(tuple(read)),) * bool(read)))


def box_of(character, edited):
    return edited.box(edited.text.index(character), edited.text.index(character) + 1)


def test_characters_keep_their_places_through_edits_round_them():
    edited = transcript("가나 다라", "마바 사아").edited("새 줄\n가나다라\n바 사아!")
    assert [box_of(c, edited) for c in "라바아"] == [cell(0, 4), cell(1, 1), cell(1, 4)]


@pytest.mark.parametrize(
    ("text", "column"), [("가X 다라", 1), ("가나X 다라", 1), ("가나 X다라", 3)]
)
def test_a_typed_character_stands_where_it_was_put(text, column):
    assert box_of("X", transcript("가나 다라").edited(text)) == cell(0, column)


def test_a_doubt_ends_with_a_change_or_a_confirmation_and_returns_with_undoing():
    read = transcript("가나 다라", unsure="나라")
    assert read.unsure == [1, 4]
    changed = read.edited("XX가너 다라")
    assert changed.unsure == [6] and changed.candidates(3)[0].text == "나"
    assert changed.confirming(6).unsure == []
    assert changed.edited(read.text).unsure == [1, 4]


def test_a_point_finds_its_character_and_blank_paper_none():
    read = transcript("가나 다라", "마바")
    assert [read.position_at(*point) for point in ((25, 5), (58, 10), (2, 45))] == [1, 3, 6]
    assert read.position_at(300, 150) is None


def test_what_was_typed_is_exported_as_certain():
    (block,) = transcript("가나", unsure="가나").edited("가 너").blocks()
    assert [(w.text, w.confidence) for w in block.lines[0].words] == [("가", 0.5), ("너", 1)]


def test_text_typed_for_a_blank_page_lies_on_the_page():
    (block,) = transcript().edited("메모").blocks()
    assert (block.text, block.box) == ("메모", Box(0, 0, 400, 200))


@given(st.text("가나다라마 \n\t😀x", max_size=30))
def test_any_edit_is_exported_word_for_word(text):
    edited = transcript("가나 다라", "마바", unsure="다").edited(text)
    words = [word for block in edited.blocks() for line in block.lines for word in line.words]
    assert [word.text for word in words] == text.split()
    assert all(word.box.width > 0 for word in words)
    assert all(text[position] == "다" for position in edited.unsure)


def test_the_fields_of_a_row_are_phrases_of_their_own():
    row = transcript("이름 칸      나이 열", "끝")
    assert [row.text[slice(*row.phrase_at(at))].strip() for at in (0, 3, 5, 8, 10)] == [
        *["이름 칸"] * 2,
        *["나이 열"] * 2,
        "끝",
    ]


@pytest.mark.parametrize(
    ("text", "taught"),
    [
        ("가너다라마 바사", ["나너"]),
        ("거너다라마 바사", ["가거", "나너"]),
        ("가나다라마바사", []),
        ("가너어다라마 바사", []),
        ("거너더러마 바사", []),
        ("가ㄴ다라마 바사", []),
        ("가 다라마 바사", []),
        ("가나다라마 버사", []),
    ],
)
def test_only_handwriting_that_is_replaced_one_for_one_can_teach(text, taught):
    edited = replace(transcript("가나다라마 바사"), by_hand=((0, 5),)).edited(text)
    assert [each.read + each.text for _, each in edited.substitutions()] == taught
