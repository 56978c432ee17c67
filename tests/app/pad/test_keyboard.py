"""Typing, with and without an input method, and what it may teach."""

import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QApplication

from app.documents.model import Place
from tests.app.pad.hand import read, tap_reading, write_text

SHIFT = Qt.KeyboardModifier.ShiftModifier


def compose(widget, preedit, commit=""):
    event = QInputMethodEvent(preedit, [])
    event.setCommitString(commit)
    QApplication.sendEvent(widget, event)


@pytest.fixture
def lessons(pad):
    """What a teacher would hold: the text taught, by the number of strokes of its ink."""
    held = {}
    pad.corrected.connect(lambda ink, _, text, __: held.update({len(ink.strokes): text}))
    pad.uncorrected.connect(lambda ink: held.pop(len(ink.strokes)))
    write_text(pad, "가나다바")
    read(pad)
    return held


def test_the_keyboard_corrects_a_picked_cell_and_otherwise_types(pad, lessons, qtbot):
    qtbot.keyClicks(pad, "a b")
    qtbot.keyClick(pad, Qt.Key.Key_Home)
    qtbot.keyClick(pad, Qt.Key.Key_Right)
    before = pad.canvas.grab().toImage()
    compose(pad, "각")
    assert pad.canvas.grab().toImage() != before and pad.editor.text == "가나다바a b"
    compose(pad, "", commit="각")
    assert (read(pad), lessons) == ("각나다바a b", {1: "각"})
    assert len(pad.characters()[0].strokes) == 1


@pytest.mark.skipif(sys.platform == "darwin", reason="there, the Option key types")
def test_a_shortcut_that_is_switched_off_types_nothing(pad, qtbot):
    qtbot.keyClick(pad, "L", SHIFT | Qt.KeyboardModifier.AltModifier)
    qtbot.keyClick(pad, "K", SHIFT)
    assert pad.editor.text == "K"


def test_a_tap_elsewhere_commits_the_preedit_to_its_own_cell(pad, lessons):
    tap_reading(pad, 0)
    compose(pad, "각")
    tap_reading(pad, 2, line=1)
    tap_reading(pad, 2)
    compose(pad, "")
    assert (read(pad), lessons) == ("각나다바", {1: "각"})


def test_an_input_method_that_commits_when_asked_is_not_doubled(pad, lessons, monkeypatch):
    method = QApplication.inputMethod()
    monkeypatch.setattr(method, "commit", lambda: compose(pad, "", commit="끝"), raising=False)
    compose(pad, "끝")
    pad.when_settled(lambda: None)
    assert read(pad) == "가나다바끝"


def test_half_a_syllable_teaches_nothing(pad, lessons):
    tap_reading(pad, 0)
    compose(pad, "ㄱ")
    pad.complete_input()
    assert (read(pad), lessons) == ("ㄱ나다바", {})


@pytest.mark.parametrize(
    "events",
    [
        [("한", ""), ("글", "한"), ("", "글")],  # in one event, as on Windows
        [("한", ""), ("", "한"), ("글", ""), ("", "글")],  # in two, as from IBus
        [("", "한글")],
    ],
)
def test_typing_on_from_a_cell_inserts_and_teaches_nothing(pad, lessons, events):
    tap_reading(pad, 1)
    for event in events:
        compose(pad, *event)
    assert (read(pad), lessons) == ("가한글다바", {})
    while pad.editor.text != "가나다바":
        pad.editor.undo()
    pad.editor.redo()
    assert lessons == {}


def test_two_corrections_in_a_row_both_teach(pad, lessons, qtbot):
    tap_reading(pad, 0)
    compose(pad, "각")
    qtbot.keyClick(pad, Qt.Key.Key_Right)
    compose(pad, "", commit="낙")
    assert (read(pad), lessons) == ("각낙다바", {1: "각", 2: "낙"})


def test_two_characters_for_one_cell_teach_nothing(pad, lessons):
    pad.correct("바다")
    assert (read(pad), lessons) == ("가나다바다", {})


@pytest.mark.parametrize("ruled", [False, True])
@pytest.mark.parametrize(
    ("key", "text"), [(Qt.Key.Key_Delete, "가바"), (Qt.Key.Key_Backspace, "가바"), ("x", "가x바")]
)
def test_a_selection_is_deleted_or_typed_over_in_one_step(pad, qtbot, ruled, key, text):
    pad.set_ruled(ruled)
    write_text(pad, "가나")
    write_text(pad, "다바", line=1)
    read(pad)
    pad.editor.pick(Place(0, 0))
    qtbot.keyClick(pad, Qt.Key.Key_Down, SHIFT)
    assert pad.editor.selected_text == "나\n다"
    qtbot.keyClick(pad, key)
    assert read(pad) == text
    pad.editor.undo()
    assert read(pad) == "가나\n다바"


def test_a_selection_may_span_pages(pad):
    pad.editor.type("가나")
    pad.editor.new_page()
    pad.editor.type("다라")
    pad.editor.select_all()
    assert pad.editor.selected_text == "가나\n\n다라"
    compose(pad, "한")
    pad.complete_input()
    assert pad.editor.text == "한" and len(pad.editor.document.pages) == 1
