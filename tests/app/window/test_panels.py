"""The other parts of the program, reached through the window."""

import multiprocessing

from PySide6.QtWidgets import QMessageBox

from app.send.instance import Instance
from tests.app.pad.hand import read, write_text
from tests.app.window.user import answering, drop, press
from tests.paper import PROSE
from tests.scan_files import save_pages


def test_the_pen_writes_on_in_mid_scan_and_closing_leaves_no_process(window, tmp_path, qtbot):
    before, shares = set(multiprocessing.active_children()), []
    window.import_reader.child.progressed.connect(shares.append)
    assert drop(window, save_pages(tmp_path / "book.tif", *[PROSE] * 200, compression="tiff_lzw"))
    qtbot.waitUntil(lambda: window.editor.page.text == "\n".join(PROSE), timeout=120_000)
    assert shares[-1] <= 1 and 0.5 in shares
    window.editor.new_page()
    write_text(window.pad, "가나")
    assert "\n\n가나" in read(window.pad) and window.import_reader.busy
    assert set(multiprocessing.active_children()) > before
    with answering(QMessageBox.StandardButton.Discard):
        assert window.close()
    assert set(multiprocessing.active_children()) <= before


def test_the_input_panel_keeps_its_own_mode_and_hands_back_to_the_window(window):
    press(window, "F8")
    press(window, "Ctrl+K")
    panel = window.input_panel
    write_text(panel.pad, "다")
    assert read(panel.pad) == "다" and window.isMinimized()
    assert not Instance().claim(patience=0)
    panel.pad.editor.reset()  # or it would ask about the row
    panel.close()
    assert not window.isMinimized()
