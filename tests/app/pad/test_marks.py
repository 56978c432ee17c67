"""Proofreader's marks, and that writing is never taken for one."""

import numpy as np
import pytest

from app.documents.model import Place
from tests.app.pad.hand import draw_on_row, read, tap_reading, write_on_row

SYLLABLES = "가나다라마바사아"


def box(text, left):
    """Return a square of ink that the fake recognizer reads as `text`."""
    count = SYLLABLES.index(text) + 1
    return [[(left + 0.15, 0.2), (left + 0.85, 0.8)]] * count


def write(pad, text, index=0):
    for offset, character in enumerate(text):
        for stroke in box(character, index + offset) if character != " " else ():
            draw_on_row(pad, 0, stroke)
    return read(pad)


def level(left, right, y=0.5):
    return [(x, y + 0.02 * np.sin(9 * x)) for x in np.linspace(left, right, 20)]


def upright(x):
    return [(x - 0.03, -0.15), (x, 0.5), (x + 0.02, 1.05)]


def wedge(x, tip, feet):
    return [(x - 0.22, feet), (x, tip), (x + 0.22, feet)]


def arc(left, right, y, depth):
    return [(left + (right - left) * t, y + 4 * depth * t * (1 - t)) for t in np.linspace(0, 1, 15)]


def loop(left, right):
    angles = np.linspace(0, 6.1, 30)
    return np.c_[(left + right + (right - left) * np.cos(angles)) / 2, 0.5 + 0.55 * np.sin(angles)]


@pytest.fixture(params=["grid", "ruled"])
def page(pad, request):
    pad.set_ruled(request.param == "ruled")
    assert write(pad, "가나 다바 나가") == "가나 다바 나가"
    return pad


@pytest.mark.parametrize(
    ("mark", "text"),
    [
        (level(3.05, 4.95), "가나 나가"),
        (level(4.9, 0.1), "나가"),
        (level(6.1, 7.9), "가나 다바"),
        (level(3.2, 3.8, y=-0.18), "가나 바 나가"),
        (level(3.98, 5.1), "가나 다 나가"),
        (upright(4.0), "가나 다 바 나가"),
        (wedge(1.0, 0.3, -0.1), "가 나 다바 나가"),
        (arc(1.7, 3.3, 0.85, 0.25), "가나다바 나가"),
        (arc(6.3, 4.7, 0.2, -0.3), "가나 다바나가"),
    ],
)
def test_a_mark_edits_the_text_in_one_step(page, mark, text):
    draw_on_row(page, 0, mark)
    assert read(page) == text
    page.editor.undo()
    assert read(page) == "가나 다바 나가"


def cross(left, right):
    return [[(left, 0.15), (right, 0.85)], [(right, 0.15), (left, 0.85)]]


@pytest.mark.parametrize(
    "strokes",
    [[level(3.05, 4.95, 0.4), level(3.1, 5.0, 0.6)], [level(3, 5)] * 3, cross(3.05, 4.95)],
    ids=["two lines", "three lines", "cross"],
)
def test_a_strike_of_several_strokes_is_one_step_and_leaves_no_ink(page, strokes):
    before = [len(character.strokes) for character in page.characters()]
    for stroke in strokes:
        draw_on_row(page, 0, stroke)
    assert read(page) == "가나 나가"
    assert sum(len(character.strokes) for character in page.characters()) == 6
    page.editor.undo()
    assert read(page) == "가나 다바 나가"
    assert [len(character.strokes) for character in page.characters()] == before


def test_a_cross_strikes_out_typed_text(pad):
    pad.editor.type("가나 다라 마")
    for stroke in cross(3.05, 4.95):
        draw_on_row(pad, 0, stroke)
    assert read(pad) == "가나 마"


def test_a_word_that_was_struck_out_is_rewritten_in_its_place(page):
    draw_on_row(page, 0, level(3.05, 4.95))
    assert write(page, "사아사", index=3) == "가나 사아사 나가"
    tap_reading(page, 0)
    line = page.editor.line(0)
    assert read(page) == "가나 사아사 나가" and not line.gaps[:-1]
    assert (
        page.canvas.paper_layout.cell_rect(Place(0, 6)).width()
        < 1.1 * page.canvas.paper_layout.size
    )


@pytest.mark.parametrize(
    ("x", "index", "text"),
    [
        (1.0, 1, "가사아나 다바 나가"),
        (1.95, 2, "가나사아 다바 나가"),
        (3.0, 3, "가나 사아 다바 나가"),
    ],
)
def test_a_caret_makes_room_to_write_in(page, x, index, text):
    draw_on_row(page, 0, wedge(x, 0.6, 1.0))
    assert read(page) == "가나 다바 나가"
    assert write(page, "사아", index) == text


def test_a_loop_selects(page):
    draw_on_row(page, 0, loop(2.8, 5.2))
    assert page.editor.selected_text == "다바"
    page.editor.backspace()
    assert read(page) == "가나  나가"
    page.editor.undo()
    draw_on_row(page, 0, loop(2.8, 5.2))
    page.editor.clear_cell()
    assert write(page, "사", index=3) == "가나 사 나가"


def test_a_joined_word_stays_joined_when_its_line_is_cut_again(pad):
    pad.set_ruled(True)
    write(pad, "가 나")
    draw_on_row(pad, 0, arc(0.7, 2.3, 0.85, 0.25))
    cut = pad.worker.recognizer.cut
    pad.worker.recognizer.cut = lambda *given: [
        each for character in cut(*given) for each in (character, type(character)(()))
    ][:-1]
    assert write(pad, "다", index=2) == "가나 다"


def test_a_wrong_cut_is_mended_and_stays_mended(pad):
    pad.set_ruled(True)
    for left in (0, 0.6, 1.5, 2.4):
        draw_on_row(pad, 0, box("가", left)[0])
    assert read(pad) == "나가가"
    draw_on_row(pad, 0, upright(0.8))
    assert read(pad) == "가가가가"
    draw_on_row(pad, 0, arc(2.0, 2.9, 0.85, 0.2))
    assert read(pad) == "가가나"
    assert write(pad, "다", index=4) == "가가나 다"
    pad.editor.split(Place(0, 2))
    assert read(pad) == "가가가가 다"


@pytest.mark.parametrize(
    "stroke",
    [level(0.1, 1.9, y=0.93), wedge(2.5, 0.2, 0.8), [(1.9, 0.1), (1.9, 0.9)], loop(0.1, 0.9)],
    ids=["underline", "ㅅ between words", "late ㅣ", "ring"],
)
def test_strokes_that_resemble_marks_are_ink(page, stroke):
    before = sum(len(character.strokes) for character in page.characters())
    draw_on_row(page, 0, stroke)
    assert sum(len(character.strokes) for character in page.characters()) == before + 1


def test_a_full_stop_can_be_added_to_a_ruled_line_later(pad):
    pad.set_ruled(True)
    write_on_row(pad, 0, "나 다")
    read(pad)
    draw_on_row(pad, 0, [(0.95, 0.3)])
    assert [len(each.strokes) for each in pad.characters() if each.strokes] == [2, 1, 3]
