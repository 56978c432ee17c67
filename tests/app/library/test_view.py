"""The library in the window."""

import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from app import library
from app.documents import storage
from app.documents.editing import replaced
from app.documents.model import Caret, Document, Place, Span
from app.library import folders
from app.library.view.folder_dialog import FolderDialog
from app.window.side import LIBRARY
from tests.app.pad.hand import write_text
from tests.app.window.conftest import fake_recognizer, open_window, window  # noqa: F401
from tests.app.window.user import answering, press


@pytest.fixture
def panel(shelf, window, qtbot):  # noqa: F811
    shelf.write("a.xopp", "표지", "경사 하깅법\n하깅법 복습")
    press(window, "Ctrl+Shift+F")
    panel = window.side.panel(LIBRARY)
    qtbot.waitUntil(lambda: panel.status.text() == "Pages: 2", timeout=30_000)
    return panel


def look_for(panel, qtbot, text):
    panel.query.setText(text)
    return found(panel, qtbot)


def found(panel, qtbot):
    qtbot.waitUntil(lambda: panel._searched == panel.query.text(), timeout=30_000)
    return [hit.text for hit in panel.hits.hits]


def choose(panel, qtbot, row):
    place = panel.hits.visualItemRect(panel.hits.item(row)).center()
    qtbot.mouseClick(panel.hits.viewport(), Qt.MouseButton.LeftButton, pos=place)
    editor = panel.window().editor
    qtbot.waitUntil(lambda: editor.selected_text == panel.query.text(), timeout=30_000)
    return editor


def test_a_hit_has_a_picture_and_opens_with_its_word_selected(panel, qtbot):
    assert panel.query.hasFocus()
    assert look_for(panel, qtbot, "하깅법") == ["경사 하깅법", "하깅법 복습"]
    qtbot.waitUntil(lambda: len(panel.hits.pictures) == 2, timeout=30_000)
    image, (mark,) = panel.hits.pictures[panel.hits.hits[0]]
    assert 0.35 < mark.left() / image.width() < 0.5 and 0.9 < mark.right() / image.width() < 1
    shades = [image.pixelColor(x, image.height() // 2).red() for x in range(image.width())]
    assert min(shades) < 128 < max(shades)
    editor = choose(panel, qtbot, 1)
    assert editor.selection.start.page == 1 and editor.selection.start.cells == 0
    assert choose(panel, qtbot, 0).selection.start == (1, 0, 3)
    panel.window().import_view.pick(Place(0, 0))
    press(panel.window(), "7")
    assert editor.page.text.startswith("7사") and panel.query.text() == "하깅법"


def test_a_correction_counts_and_needs_no_saving(panel, qtbot, shelf):
    look_for(panel, qtbot, "하깅법")
    choose(panel, qtbot, 0).type("하강법")
    qtbot.waitUntil(lambda: found(panel, qtbot) == ["하깅법 복습"], timeout=30_000)
    window = panel.window()  # noqa: F811
    assert not window.controller.modified and len(shelf.find("하강법")) == 1
    window.controller.new()
    window.open(shelf.folder / "a.xopp")
    qtbot.waitUntil(lambda: "경사 하강법" in window.editor.text, timeout=30_000)
    window.editor.new_page()
    window.controller.file_queue.wait()
    assert window.controller.modified


def test_a_hit_in_a_document_is_selected_on_its_paper(panel, qtbot, shelf):
    start = Caret(0, 0, 0)
    typed = replaced(Document(), Span(start, start), "가을 하늘\n높은 하늘", False)[0]
    storage.save(typed, shelf.folder / "b.heullim")
    panel.window().controller.saved.emit()
    panel.query.setText("하늘")
    qtbot.waitUntil(lambda: len(panel.hits.pictures) == 2, timeout=30_000)
    assert all(picture.marks for picture in panel.hits.pictures.values())
    assert choose(panel, qtbot, 1).selection == ((0, 1, 3), (0, 1, 5))


def test_a_query_can_be_written(panel, qtbot, shelf):
    assert panel.pad.isHidden()
    panel.pen_button.click()
    qtbot.waitUntil(lambda: panel.pad.width() > 200)
    write_text(panel.pad, "가나")
    qtbot.waitUntil(lambda: panel.query.text() == "가나")
    qtbot.keyClicks(panel.query, "a")
    assert panel.pad.editor.document.empty and panel.query.text() == "가나a"


def test_folders_are_added_and_removed(panel, qtbot, shelf):
    other = shelf.write("../other/b.xopp", "겨울").parent
    panel.folder_button.click()
    dialog = panel.findChild(FolderDialog)
    with answering(other):
        dialog.add_button.click()
    panel.query.setText("겨울")
    qtbot.waitUntil(lambda: len(panel.hits.hits) == 1, timeout=30_000)
    dialog.list.setCurrentRow(1)
    with answering(QMessageBox.StandardButton.Yes):
        dialog.remove_button.click()
    qtbot.waitUntil(lambda: dialog.list.count() == 1 and not panel.hits.hits, timeout=30_000)
    assert folders.list_added(shelf.library) == [shelf.folder]


def test_without_a_library_nothing_of_it_is_started(window):  # noqa: F811
    window.library._start.timeout.emit()
    assert window.library._updater is None and not library.locate().exists()
    script = "import sys, app.window.main_window; print(*sys.modules)"
    root = Path(__file__).parents[3]
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=root, text=True).split()
    assert [name for name in loaded if name.startswith(("app.library.", "sqlite3"))] == []
