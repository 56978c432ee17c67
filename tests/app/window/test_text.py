"""Editing in the text beside the paper, the clipboard, and find and replace."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QInputMethodQueryEvent, QTextCursor

from app.documents import storage
from tests.app.pad.hand import read, tap_reading, write_text
from tests.app.pad.test_keyboard import compose
from tests.app.window.user import answering, press
from tests.pages import imported

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def view(window):
    write_text(window.pad, "가나 다가나")
    read(window.pad)
    window.side.text.view.refresh()
    return window.side.text.view


def point_at(view, position):
    cursor = QTextCursor(view.document())
    cursor.setPosition(position)
    return view.cursorRect(cursor).center()


def inked(window):
    return [len(character.strokes) for character in window.pad.characters()]


def test_a_click_places_a_caret_and_typing_inserts_there(window, view, qtbot, qapp):
    window.pad.corrected.connect(lambda *_: pytest.fail("nothing was corrected"))
    tap_reading(window.pad, 0)
    qtbot.mouseClick(view.viewport(), LEFT, pos=point_at(view, 1))
    query = QInputMethodQueryEvent(Qt.InputMethodQuery.ImEnabled)
    qapp.sendEvent(qapp.focusObject(), query)
    assert query.value(Qt.InputMethodQuery.ImEnabled)
    compose(view, "한")
    assert view.toPlainText() == "가한나 다가나"
    compose(view, "글", commit="한")
    qtbot.keyClicks(view, " x")
    for keys in ("Del", "Right", "Return", "End", "Backspace"):
        press(window, keys)
    assert read(window.pad) == view.toPlainText() == "가한글 x\n다가"
    assert [count for count in inked(window) if count] == [1, 3, 1]


def test_a_selection_in_the_text_is_cut_pasted_and_typed_over(window, view, qtbot, qapp):
    qtbot.mousePress(view.viewport(), LEFT, pos=point_at(view, 1))
    qtbot.mouseMove(view.viewport(), point_at(view, 4))
    qtbot.mouseRelease(view.viewport(), LEFT, pos=point_at(view, 4))
    press(window, "Ctrl+X")
    assert (qapp.clipboard().text(), read(window.pad)) == ("나 다", "가가나")
    press(window, "Shift+Right")
    press(window, "Ctrl+V")
    assert read(window.pad) == "가나 다나" and view.hasFocus()
    press(window, "Ctrl+A")
    press(window, "x")
    assert read(window.pad) == "x"


def test_the_caret_counts_characters_beyond_the_basic_plane(window, qtbot):
    view = window.side.text.view
    window.pad.editor.type("😀😀가")
    view.refresh()
    qtbot.mouseClick(view.viewport(), LEFT, pos=point_at(view, 4))
    press(window, "Backspace")
    assert read(window.pad) == "😀가"


@pytest.mark.parametrize("keys", ["Ctrl+C", "Ctrl+S"])
def test_the_preedit_is_copied_and_saved(window, view, qtbot, qapp, tmp_path, keys):
    tap_reading(window.pad, 1)
    compose(window.pad, "낙")
    if keys == "Ctrl+C":
        press(window, keys)
        qtbot.waitUntil(lambda: qapp.clipboard().text() == "가낙 다가나")
    else:
        with answering(tmp_path / "a.heullim"):
            press(window, keys)
        window.controller.file_queue.wait()
        assert storage.load(tmp_path / "a.heullim").document.text == "가낙 다가나"


def test_find_goes_round_the_pages(window, view):
    editor, bar = window.pad.editor, window.find_bar
    editor.new_page()
    editor.type("Aa.가나")
    press(window, "Ctrl+F")
    bar.wanted.setText("가나")
    seen = []
    for keys in ("Return", "Return", "Return", "Shift+Return"):
        press(window, keys)
        seen.append((editor.selection.start, bar.count.text()))
    assert seen == [
        ((0, 0, 4), "2 / 3"),
        ((1, 0, 3), "3 / 3"),
        ((0, 0, 0), "1 / 3"),
        ((1, 0, 3), "3 / 3"),
    ]
    bar.wanted.setText("aA.")
    assert editor.selected_text == "Aa."
    bar.wanted.setText("..")
    assert bar.count.text() == "0 found"
    press(window, "Esc")
    assert bar.isHidden() and window.pad.hasFocus()


def test_replacing_keeps_the_ink_that_stays_and_is_one_step(window, view):
    window.pad.corrected.connect(lambda *_: pytest.fail("nothing was corrected"))
    bar = window.find_bar
    press(window, "Ctrl+H")
    bar.wanted.setText("가나")
    bar.replacement.setText("가가나무")
    bar.replace_button.click()
    assert read(window.pad) == "가가나무 다가나" and window.pad.editor.selection.start == (0, 0, 6)
    window.pad.editor.undo()
    bar.replacement.setText("가지")
    bar.replace_all_button.click()
    assert (read(window.pad), inked(window)) == ("가지 다가지", [1, 0, 0, 3, 1, 0])
    window.pad.editor.undo()
    assert read(window.pad) == "가나 다가나"


def test_the_caret_stays_in_view_when_the_window_shrinks(window, qtbot):
    view = window.side.text.view
    window.pad.editor.type("가\n" * 8 + "끝")
    view.refresh()
    window.resize(500, 560)
    qtbot.waitUntil(lambda: view.viewport().height() < 100)
    assert view.viewport().rect().contains(view.cursorRect().center())


def test_find_forgives_spacing_and_misreadings_but_replaces_only_what_is_sure(window):
    editor, bar = window.pad.editor, window.find_bar
    editor.insert_pages([imported("가뷁 다라 가나다라\n가뷁다라 가뷁\n다라", unsure="나")], 1)
    press(window, "Ctrl+H")
    bar.wanted.setText("가뷁다라")
    assert (editor.selected_text, bar.count.text()) == ("가뷁 다라", "1 / 4")
    bar.find_next()
    assert (editor.selected_text, bar.count.text()) == ("가나다라", "2 / 4 (doubtful)")
    bar.replacement.setText("새")
    bar.replace_all()
    assert editor.page.text == "새 가나다라\n새 가뷁\n다라"
    assert bar.count.text() == "2 replaced, 2 doubtful left"


def test_replace_all_takes_no_two_words_for_one(window):
    window.pad.editor.type("아버지가 방에 가방 1 2 12")
    for old in ("가방", "12"):
        window.find_bar.wanted.setText(old)
        window.find_bar.replace_all()
    assert window.pad.editor.text.split() == ["아버지가", "방에", "1", "2"]
