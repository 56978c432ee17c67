"""The other parts of the program, reached through the window."""

import multiprocessing

from PIL import Image
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QMessageBox

from app.send.instance import Instance
from tests.app.pad.hand import read, write_text
from tests.app.window.user import answering, drop, press


def test_closing_in_mid_scan_asks_and_then_stops_the_reading(window, tmp_path, qtbot):
    page = Image.new("1", (600, 800), 1)
    page.save(tmp_path / "SCAN.PDF", save_all=True, append_images=[page] * 99)
    assert drop(window, tmp_path / "SCAN.PDF")
    assert window.views.scanning and window.views.scan.busy
    qtbot.waitUntil(lambda: window.views.scan.open_pages.reading, timeout=60_000)
    with answering(QMessageBox.StandardButton.Cancel):
        assert not window.close()
    window.views.show_paper()
    write_text(window.pad, "가나")
    assert read(window.pad) == "가나"
    window.controller.save_to(tmp_path / "kept.heullim")
    with answering(QMessageBox.StandardButton.Discard):
        assert window.close()
    assert not multiprocessing.active_children()


def test_a_pasted_picture_goes_to_the_scan_view(window, qapp):
    picture = QImage(40, 40, QImage.Format.Format_RGB32)
    picture.fill("white")
    qapp.clipboard().setImage(picture)
    press(window, "Ctrl+V")
    assert window.views.scan.busy and window.pad.editor.document.empty
    qapp.clipboard().clear()


def test_the_input_panel_keeps_its_own_mode_and_hands_back_to_the_window(window):
    press(window, "F8")
    press(window, "Ctrl+K")
    panel = window.input_panel
    write_text(panel.pad, "다")
    assert read(panel.pad) == "다" and window.isMinimized()
    assert not Instance().claim(patience=0)
    panel.close()
    assert not window.isMinimized()
