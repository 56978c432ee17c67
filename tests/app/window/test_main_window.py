"""The window as a person meets it."""

import configparser
import re
import shlex
import sys
from collections import Counter

import platformdirs
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QAbstractSlider,
    QComboBox,
    QScrollBar,
    QTreeWidget,
    QWidget,
)

from app.documents.model import Place
from app.window import desktop_entry
from app.window.dialogs.help_dialogs import commands
from app.window.dialogs.preferences import Preferences
from tests.app.pad.fake import strokes_for
from tests.app.pad.hand import NONE, RIGHT, Pen, on_paper, read, tap_reading, write, write_text
from tests.app.window.user import drop, press

pytestmark = pytest.mark.usefixtures("fake_recognizer")


def menu_commands(window):
    return [action for heading in window.menuBar().actions() for _, action in commands(heading)]


def click(qtbot, bar, action):
    qtbot.mouseClick(bar.widgetForAction(action), Qt.MouseButton.LeftButton)


def test_the_first_steps_show_until_something_was_written(open_window):
    window = open_window()
    assert window.welcome.isVisible()
    middle = window.pad.canvas.mapFrom(window.pad, window.welcome.geometry().center())
    place = window.pad.canvas.paper_layout.place_at(middle.toPointF())
    write(window.pad, strokes_for("가"), place.cell, place.line)
    assert read(window.pad).strip() == "가" and not window.welcome.isVisible()
    window.shut_down()
    assert not open_window().welcome.isVisible()


def test_the_text_builds_up_beside_the_paper_and_leads_back_to_it(window, qtbot, qapp):
    view = window.side.text.view
    write_text(window.pad, "가나 라다")
    window.side.text.copy_button.click()  # before the last cell has been read
    qtbot.waitUntil(lambda: qapp.clipboard().text() == view.toPlainText() == "가나 라다")
    (unsure,) = (
        run
        for run in view.document().begin().textFormats()
        if run.format.background().style().value
    )
    assert (unsure.start, unsure.length) == (3, 1)
    cursor = view.textCursor()
    cursor.setPosition(3)
    point = view.cursorRect(cursor).center()
    point.setX(point.x() + 4)
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=point)
    assert window.pad.editor.caret == (0, 0, 3) and view.hasFocus()


def test_the_keys_under_the_paper_edit(window, qtbot):
    do, pad = window.do, window.pad
    write_text(pad, "가나다")
    read(pad)
    tap_reading(pad, 0)
    for action, text in [
        (do.space, "가 나다"),
        (do.backspace, "가나다"),
        (do.new_line, "가\n나다"),
    ]:
        assert window.keys.widgetForAction(action).height() >= 44
        click(qtbot, window.keys, action)
        assert read(pad) == text
    click(qtbot, window.keys, do.new_page)
    assert window.keys.page_label.text() == "2 / 2"
    click(qtbot, window.keys, do.previous_page)
    assert pad.editor.page.text == "가\n나다"


def test_shortcuts_correct_suggest_and_undo(window, qtbot):
    write_text(window.pad, "라가")
    read(window.pad)
    qtbot.waitUntil(window.candidates.suggestions[0].isVisible)
    for keys, text in [
        ("Ctrl+1", "라가방"),
        ("Space", "라가방"),
        ("Ctrl+2", "라가방"),
        ("F3", "라가방"),
        ("Alt+2", "러가방"),
        ("Ctrl+Z", "라가방"),
        ("Ctrl+Y", "러가방"),
        ("Ctrl+R", " 가방"),
    ]:
        press(window, keys)
        assert read(window.pad).rstrip() == text


def test_a_shortcut_picks_a_whole_word(window, qtbot):
    write_text(window.pad, "가나")
    read(window.pad)
    qtbot.waitUntil(window.candidates.words.isVisible)
    press(window, "Ctrl+Shift+4")
    assert read(window.pad) == "러러"


def test_the_eraser_tool_erases_with_the_tip(window, qtbot):
    write_text(window.pad, "다")
    click(qtbot, window.tools, window.do.tools.actions()[2])
    write(window.pad, [[(0.5, 0.05), (0.5, 0.15)]])
    assert read(window.pad) == "나"


def test_the_charset_and_the_paper_are_chosen_in_the_toolbar_and_kept(open_window, qtbot):
    window = open_window()
    qtbot.keyClick(window.tools.charset, Qt.Key.Key_End)
    click(qtbot, window.tools, window.do.papers.actions()[1])
    write_text(window.pad, "다가")
    assert read(window.pad) == "31" and window.pad.editor.page.lines[0].ruled
    window.settings.save()
    assert open_window().tools.charset.currentText() == "Digits only"


def test_the_settings_count_at_once(window):
    press(window, "Ctrl+,")
    window.findChild(Preferences).cell_size.setValue(121)
    assert window.pad.canvas.paper_layout.size == 120


def test_the_classic_engine_can_be_chosen_in_the_settings(window):
    press(window, "Ctrl+,")
    engines = window.findChild(Preferences).engine
    engines.setCurrentIndex(engines.findData("classic"))
    engines.activated.emit(engines.currentIndex())
    assert window.pad.reader.options.engine == "classic"


def test_the_barrel_button_opens_the_menu_of_the_cell_under_it(window):
    write_text(window.pad, "가나")
    pen, (point,) = Pen(window.pad.canvas), on_paper(window.pad, [(0.5, 0.5)])
    pen.press(point, RIGHT, RIGHT)
    pen.release(point, RIGHT, NONE)
    assert window.menus.on_paper.isVisible() and window.pad.editor.cursor == Place(0, 0)
    window.menus.on_paper.close()


def test_text_can_be_pasted_and_dropped(window, qapp):
    qapp.clipboard().setText("<b>가</b>")
    press(window, "Ctrl+V")
    assert drop(window, text="\n나")
    qapp.clipboard().setText("가" * 100_001)
    press(window, "Ctrl+V")
    assert read(window.pad) == "<b>가</b>\n나"
    assert "At most 100,000" in window.status.currentMessage()


def test_every_action_has_a_shortcut_of_its_own_and_is_listed(window):
    actions = menu_commands(window)
    assert all(action.shortcuts() for action in actions)
    assert {action for action in window.actions() if action.isVisible()} <= set(actions)
    uses = Counter(keys.toString() for action in actions for keys in action.shortcuts())
    assert max(uses.values()) == 1
    press(window, "Ctrl+/")
    tree = window.findChild(QTreeWidget)
    listed = sum(tree.topLevelItem(n).childCount() for n in range(tree.topLevelItemCount()))
    assert listed == len(actions) > 60


@pytest.mark.parametrize("language", ["en", "ko"])
def test_everything_is_named_in_the_language_and_fits_a_small_screen(open_window, language):
    window = open_window(language=language)
    write_text(window.pad, "가라")
    read(window.pad)
    window.show_preferences()
    kinds = QAbstractButton, QComboBox, QAbstractSlider, QAbstractScrollArea
    names = [action.text() for action in menu_commands(window)]
    for widget in window.findChildren(QWidget):
        if widget.isVisible() and isinstance(widget, kinds) and not isinstance(widget, QScrollBar):
            names.append(QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name))
    formats = {
        "InkML…",
        "JSON Lines…",
        "JSON…",
        "hOCR…",
        "ALTO…",
        "&",
        "Language / 언어",
        *"가라러",
        "가라",
        "가러",
    }
    formats |= {"러라", "러러"}
    assert all(names)
    assert {bool(re.search("[가-힣]", name)) for name in set(names) - formats} == {language == "ko"}
    for bar in (window.tools, window.keys):
        assert all(
            bar.widgetForAction(action).isVisible()
            for action in bar.actions()
            if action.isVisible()
        )
    least = window.minimumSizeHint()
    assert least.width() <= 960 and least.height() <= 500  # 1920 x 1080 at scale 2


@pytest.mark.skipif(not desktop_entry.SUPPORTED, reason="only for freedesktop.org desktops")
def test_the_desktop_entry_starts_this_very_installation(window, monkeypatch):
    monkeypatch.setattr(sys, "executable", '/opt/my "100%" venv/python')
    press(window, "Ctrl+Shift+A")
    data, entry = platformdirs.user_data_path(), configparser.ConfigParser(interpolation=None)
    entry.read(data / "applications" / "heullim.desktop", "utf-8")
    python, script, file = shlex.split(entry["Desktop Entry"]["Exec"].replace("\\\\", "\\"))
    assert (python, file) == ('/opt/my "100%%" venv/python', "%f") and script.endswith("main.py")
    assert list(data.glob("icons/hicolor/scalable/apps/heullim.svg"))
