"""What stands in the text where a row ends, and when the paper moves on. Rows have eight cells."""

import time

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication

from app.documents.model import Joint, Place
from app.pad import rest_timer, scrolling
from tests.app.pad.hand import NONE, Pen, draw_on_row, read, write_on_row


def choose_joint(pad, row, joint):
    Pen(pad.canvas).tap(pad.canvas.paper_layout.row_end_rect(row).center())
    assert pad.joint_popup.isVisible()
    pad.joint_popup.buttons[joint].click()


def column_of(pad, place):
    layout = pad.canvas.paper_layout
    return layout.row_of(place), round((layout.origin(place).x() - layout.left) / layout.size)


@pytest.mark.parametrize(
    ("first", "second", "joint"),
    [
        ("가" * 8, "나", ""),
        ("가" * 7 + "다", "나", " "),  # the fake recognizer takes 다 for the end of a word
        ("가" * 7, "나", " "),
        ("가" * 6, "나", "\n"),
        ("가" * 6, "나나 나", " "),  # that word would not have fitted
        ("가" * 3, "나나나나나", "\n"),
    ],
)
def test_the_cells_left_free_and_the_words_decide_how_a_row_goes_on(pad, first, second, joint):
    write_on_row(pad, 0, first)
    write_on_row(pad, 1, second)
    assert read(pad) == first + joint + second
    assert column_of(pad, pad.editor.cursor) == (1, len(second) - 1)


@pytest.mark.parametrize("ruled", [False, True])
@pytest.mark.parametrize("first", ["가" * 7 + "다", "가" * 8, "가" * 7, "가" * 6])
def test_the_user_has_the_last_word_on_a_row_end(pad, first, ruled):
    pad.set_ruled(ruled)
    write_on_row(pad, 0, first)
    write_on_row(pad, 1, "나")
    for joint, text in [
        (Joint.NONE, ""),
        (Joint.SPACE, " "),
        (Joint.BREAK, "\n"),
        (Joint.NONE, ""),
    ]:
        read(pad)
        choose_joint(pad, 0, joint)
        assert read(pad) == f"{first}{text}나"
    choose_joint(pad, 0, Joint.NONE)
    write_on_row(pad, 1, "가", index=1)
    assert read(pad) == f"{first}나가"


@pytest.mark.parametrize(
    ("first", "joint"), [("가" * 8, ""), ("가" * 7 + "다", " "), ("가" * 6, " "), ("가" * 4, "\n")]
)
def test_a_ruled_line_that_reaches_the_edge_runs_on(pad, first, joint):
    pad.set_ruled(True)
    write_on_row(pad, 0, first)
    write_on_row(pad, 1, "나")
    assert read(pad) == f"{first}{joint}나"


def test_a_line_that_was_ended_with_the_key_stays_ended(pad):
    write_on_row(pad, 0, "가" * 6)
    pad.editor.new_line()
    write_on_row(pad, 1, "나나")
    assert read(pad) == "가" * 6 + "\n나나"


def test_a_space_in_the_margin_takes_a_cell_once_the_rows_are_wider(pad):
    write_on_row(pad, 0, "가" * 7 + "다")
    write_on_row(pad, 1, "나")
    text = read(pad)
    pad.resize(1100, 520)
    assert (read(pad), column_of(pad, pad.editor.cursor)) == (text, (0, 9))


def test_writing_in_the_cells_left_free_keeps_the_space(pad):
    write_on_row(pad, 0, "가" * 6)
    write_on_row(pad, 1, "나나")
    write_on_row(pad, 0, "바", index=6)
    assert read(pad) == "가" * 6 + "바 나나"
    write_on_row(pad, 0, "다", index=7)
    assert read(pad) == "가" * 6 + "바다 나나"


@pytest.mark.parametrize("ruled", [False, True])
@pytest.mark.parametrize(("last", "left"), [("가", ""), ("다", "다")])
def test_backspace_over_a_row_end_takes_one_character(pad, ruled, last, left):
    pad.set_ruled(ruled)
    write_on_row(pad, 0, "바" * 7 + last)
    write_on_row(pad, 1, "나")
    read(pad)
    pad.editor.pick(Place(1, -1) if ruled else Place(0, 8))
    pad.editor.backspace()
    assert read(pad) == "바" * 7 + left + "나"


def test_the_dot_that_starts_a_syllable_does_not_scroll_a_row_into_view(pad):
    pad.resize(760, 330)
    draw_on_row(pad, 2, [(3.5, 0.1)])
    assert pad.verticalScrollBar().value() == 0
    draw_on_row(pad, 2, [(3.2, 0.2), (3.8, 0.2)])
    assert read(pad).strip() == "나"


@pytest.mark.parametrize("ruled", [False, True])
def test_the_paper_waits_for_the_pen_to_leave_the_character(pad, qtbot, monkeypatch, ruled):
    monkeypatch.setattr(scrolling, "DELAY", 1)
    pad = type(pad)(pad.worker)
    qtbot.addWidget(pad)
    pad.set_ruled(ruled)
    pad.set_pause(1)
    pad.resize(760, 260)
    with qtbot.waitExposed(pad):
        pad.show()
    layout, bar = pad.canvas.paper_layout, pad.verticalScrollBar()
    corner = layout.row_rect(1).topLeft()
    draw_on_row(pad, 1, [(7.2, 0.2), (7.8, 0.2)])
    Pen(pad.canvas).move(corner + QPointF(7.1, 0.4) * layout.size, NONE)
    qtbot.wait(800)  # a hand that stops to think
    assert bar.value() == 0
    draw_on_row(pad, 1, [(7.2, 0.4), (7.8, 0.4)])
    Pen(pad.canvas).move(corner + QPointF(4, 0.8) * layout.size, NONE)
    qtbot.waitUntil(lambda: pad.scroller.view.contains(layout.row_rect(2).center()))
    assert read(pad).strip() == "나"


def test_the_paper_does_not_scroll_under_a_stroke_that_was_drawn_during_a_stall(
    pad, qtbot, monkeypatch
):
    monkeypatch.setattr(rest_timer, "GRACE", 60_000)
    pad.resize(760, 260)
    qtbot.wait(20)
    layout = pad.canvas.paper_layout
    draw_on_row(pad, 1, [(7.2, 0.2), (7.8, 0.2)])
    Pen(pad.canvas).move(layout.row_rect(1).topLeft() + QPointF(4, 0.8) * layout.size, NONE)
    time.sleep(scrolling.DELAY / 1000 + 2 * rest_timer.LATE)
    QApplication.processEvents()  # the timers that are due come before the pen's events
    assert pad.verticalScrollBar().value() == 0
