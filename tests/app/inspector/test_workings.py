"""The side panel that shows how the classic engines read a scanned line."""

import pytest
from PIL import Image
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from app.documents.importing import load_reader
from app.inspector.workings.digit_fonts import DigitFonts
from app.window.side import TEXT, WORKINGS
from prototypes.profile.digit_templates import list_fonts
from tests import digit_pages
from tests.app.imports.reviewer import LEFT, click_on_page, correct, settle, text_of
from tests.app.window.user import press
from tests.paper import FONT, PROSE, page_of
from tests.scan_files import save_pages

pytestmark = pytest.mark.usefixtures("gate")


def workings_of(window):
    press(window, "Ctrl+Shift+I")
    pane = window.side.panel(WORKINGS)
    settle(window, lambda: pane.traced)
    return pane


def test_the_workings_are_shown_without_costing_a_correction(window, tmp_path):
    assert not window.side.isTabVisible(WORKINGS)
    window.open(save_pages(tmp_path / "책.tif", PROSE[:2]))
    correct(settle(window), "흔")
    click_on_page(window, "물")
    pane = workings_of(window)
    assert text_of(window) == "\n".join(PROSE[:2]).replace("흔", "x")
    assert pane.view.account.text().startswith("물")
    labels = {item.toPlainText() for item in pane.view.plot.items() if hasattr(item, "toPlainText")}
    assert "물" in labels and len(labels) > 2
    for switch in pane.view.switches:
        before = pane.loupe.grab().toImage()
        switch.click()
        assert pane.loupe.grab().toImage() != before
    window.editor.new_page()
    assert window.side.currentIndex() == TEXT and not window.side.isTabVisible(WORKINGS)


@pytest.mark.parametrize("kind", ["hand", "digits"])
def test_the_other_kinds_show_theirs(window, tmp_path, kind):
    image = page_of("바람이 분다") if kind == "hand" else digit_pages.written("2047")
    Image.fromarray(image).save(tmp_path / "line.png")
    window.open(tmp_path / "line.png")
    window.controller.file_queue.wait()
    window.editor.read_imports_again([0], kind=kind, engine="classic")
    pane = workings_of(window)
    assert " ".join(word.text for word in pane.traced.words) == text_of(window)
    before = pane.loupe.grab().toImage()
    pane.view.show_trace(None, QPointF())
    assert pane.loupe.grab().toImage() != before


def test_adding_a_font_has_the_pages_read_again(window, tmp_path):
    window.open(book := save_pages(tmp_path / "책.tif", PROSE[:2]))
    window.controller.file_queue.wait()
    press(window, "Ctrl+Shift+F9")
    QTest.mouseClick(workings_of(window).view.fonts, LEFT)
    dialog, reader = window.findChild(DigitFonts), window.import_reader
    dialog.add(book)
    assert "not a font file" in dialog.notice.label.text()
    dialog.add(FONT)
    dialog.accept()
    assert len(list_fonts(reader.profile)) == 1 and reader.busy
    settle(window)
    assert load_reader(
        "auto", "classic", reader.profile, reader.revision
    ).lines._classifier._own_digits
