import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.scan.results import Box, Correction
from recognizer.scan.transcript import Edit, Transcript, correct, strokes_of
from tests.pages import read_as

TEXT = "바람이 분다\n비가 온다\n\n끝"


def corrections(text, *edits):
    return list(Transcript.of(read_as(text)).corrections(Edit(*edit) for edit in edits))


def test_a_typed_character_is_certain_and_has_the_box_of_the_one_it_replaces():
    page = read_as(TEXT, unsure="람")
    fixed = correct(page, corrections(TEXT, (1, 2, "람"), (4, 5, "운")))
    assert fixed.text == "바람이 운다\n비가 온다\n\n끝"
    assert [glyph.box for glyph in fixed.lines[0].glyphs] == [g.box for g in page.lines[0].glyphs]
    assert page.lines[0].glyphs[1].unsure
    assert not fixed.lines[0].glyphs[1].unsure


def test_a_corrected_glyph_keeps_its_strokes():
    page = read_as("가나", inked=True)
    fixed = correct(page, corrections("가나", (1, 2, "다")))
    assert np.array_equal(fixed.lines[0].glyphs[1].strokes, strokes_of(page)[1])


def test_corrections_find_their_glyphs_when_a_line_is_added_above():
    made = corrections("바람이 분다", (3, 4, ""), (5, 6, "네"))
    again = read_as("새 줄\n바람이 분다", origin=(0, -40))
    assert correct(again, made).text == "새 줄\n바람이분네"


def test_corrections_find_a_glyph_that_is_now_cut_in_two():
    assert correct(read_as("ㄱㅏ 끝"), [Correction((Box(0, 0, 40, 20),), "가")]).text == "가 끝"


@pytest.mark.parametrize("left", ["바람", "바람이 분"])
def test_a_correction_of_glyphs_that_are_gone_leaves_no_trace(left):
    page = correct(read_as(left), corrections("바람이 분다", (4, 6, "비밀번호")))
    assert (page.text, page.corrections) == (left, ())


def test_a_correction_does_not_hang_on_a_dot_that_another_reading_leaves_out():
    (made,) = corrections("분다", (0, 2, "멎다."))
    dotted = made._replace(boxes=(*made.boxes, made.boxes[-1].moved(25, 0)._replace(top=17)))
    assert correct(read_as("분다"), [dotted]).text == "멎다."


def test_text_typed_on_a_page_where_none_was_found_is_kept():
    assert correct(read_as(""), corrections("", (0, 0, "제목"))).text == "제목"


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 4), st.text("가나 \n", max_size=3))))
def test_any_typing_survives_as_edits_and_as_corrections(changes):
    transcript = Transcript.of(read_as(TEXT))
    typed = [(each, None if each.isspace() else row) for row, each in enumerate(TEXT)]
    for start, length, text in changes:
        typed[start : start + length] = [(each, None) for each in text]
    text = "".join(each for each, _ in typed)
    kept = [(at, row, row % 3 == 0) for at, (_, row) in enumerate(typed) if row is not None]
    edits = list(transcript.edits_to(text, kept))
    assert "".join(each.text for each in transcript.place(edits)) == text
    again = transcript.locate(transcript.corrections(edits)).values()
    assert "".join(each.text for each in transcript.place(again)) == text
