"""The help window, and that the marks which it shows do what it says."""

import re

import pytest
from PySide6.QtWidgets import QLabel, QPushButton

from app.help import pictures
from app.help.easel import strokes_of
from app.help.window import HelpWindow
from app.teaching.guided import GuidedLesson
from tests.app.pad.hand import draw_on_row, read
from tests.app.window.user import press


def write(pad, marked):
    for column, character in enumerate(marked.text):
        for stroke in strokes_of(character):
            draw_on_row(pad, 0, stroke[:, :2] + (column, 0))
    assert read(pad, seconds=120) == marked.text  # the kernels may have yet to be compiled
    for stroke in marked.strokes:
        draw_on_row(pad, 0, stroke)


@pytest.mark.parametrize(
    "name", ["STRIKE", "TWO_LINES", "CROSS", "SCRIBBLE", "SPLIT", "VEE", "JOIN"]
)
def test_a_mark_gives_the_text_under_its_picture(pad, name):
    write(pad, marked := getattr(pictures, name))
    assert read(pad).strip() == marked.result


def test_the_caret_opens_room(pad):
    write(pad, pictures.CARET)
    for stroke in strokes_of("날"):
        draw_on_row(pad, 0, stroke[:, :2] + (2, 0))
    assert read(pad) == "오늘날씨"


def test_the_loop_selects(pad):
    write(pad, pictures.LOOP)
    assert [end.cells for end in pad.editor.selection] == [3, 5]


@pytest.mark.parametrize("language", ["en", "ko"])
def test_f1_opens_one_window_whose_tabs_fit_a_laptop(fake_recognizer, open_window, language):
    window = open_window(language=language)
    press(window, "F1")
    press(window, "F1")
    (shown,) = window.findChildren(HelpWindow)
    shown.resize(900, 640)
    for index in range(shown.tabs.count()):
        shown.tabs.setCurrentIndex(index)
        shown.grab()  # every picture is painted
        assert not shown.tabs.currentWidget().horizontalScrollBar().maximum()
    texts = [label.text() for label in shown.findChildren(QLabel)]
    assert {bool(re.search("[가-힣]", text)) for text in texts} == {language == "ko"}


def test_its_button_starts_the_lesson(open_window, qtbot):
    window = open_window()
    qtbot.waitUntil(window.teacher.lesson_action.isEnabled, timeout=60_000)
    press(window, "F1")
    shown = window.findChild(HelpWindow)
    next(b for b in shown.findChildren(QPushButton) if "lesson" in b.text()).click()
    assert window.findChild(GuidedLesson).isVisible() and not shown.isVisible()
    window.findChild(GuidedLesson).close()
