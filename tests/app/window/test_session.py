"""What changes the whole window at once: language, theme, and a fault of ours."""

import signal
import sys

import pytest
from PySide6.QtCore import QEvent, QTimer

from app.documents.recovery import recovery_folder
from app.startup.compiler import Compiler
from app.startup.session import Session
from app.ui.language import speak
from app.ui.theme import DARK, LIGHT
from tests.app.imports.reviewer import settle
from tests.app.pad.hand import read, write_text
from tests.scan_files import save_pages


@pytest.fixture
def session(qapp, qtbot, fake_recognizer, monkeypatch):
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(Compiler, "start", Compiler._announce)
    palette = qapp.palette()
    session = Session(qapp, None)
    qtbot.waitUntil(lambda: session.window.worker.recognizer is not None)
    yield session
    session.window.shut_down()
    session.window.deleteLater()
    session.end()
    qapp.setStyleSheet("")
    qapp.setPalette(palette)
    speak("en")


def test_a_new_language_and_theme_keep_the_page_and_its_history(session, qtbot):
    def paper():
        return session.window.pad.canvas.grab().toImage().pixelColor(2, 2)

    write_text(session.window.pad, "가나")
    session.settings.change(language="en", theme="light")
    qtbot.waitUntil(lambda: paper() == LIGHT.paper)
    session.settings.change(language="ko", theme="dark")
    qtbot.waitUntil(lambda: paper() == DARK.paper)
    window = session.window
    assert window.do.save.text() == "저장" and window.isWindowModified()
    assert read(window.pad) == "가나"
    assert len(list(recovery_folder().glob("*.heullim"))) == 1
    window.do.undo.trigger()
    assert read(window.pad) == "가가"


def test_a_fault_of_ours_is_told_in_one_line_and_kept_in_a_file(session, qtbot):
    sys.excepthook = session._on_exception  # pytest-qt has put its own there
    QTimer.singleShot(0, lambda: 1 / 0)
    qtbot.waitUntil(session.window.notice.isVisible)
    assert "ZeroDivisionError" in session.window.notice.label.text()
    assert "Traceback" in recovery_folder().with_name("last-error.txt").read_text("utf-8")


@pytest.fixture
def busy_session(session, gate, tmp_path):
    """With ink and a corrected scan, neither of them autosaved yet."""
    window = session.window
    window.open(save_pages(tmp_path / "page.png", "바람이 분다"))
    settle(window).editor.type("x")
    window.editor.new_page()
    write_text(window.pad, "가나")
    return session


def test_a_new_language_keeps_the_scans_and_asks_nothing(busy_session, qtbot):
    old = busy_session.window
    busy_session.settings.change(language="ko")
    qtbot.waitUntil(lambda: busy_session.window is not old)
    window = busy_session.window
    window.editor.turn_to(0)
    assert read(settle(window).pad) == "x바람이 분다\n\n가나" and window.notice.isHidden()
    assert len(list(recovery_folder().glob("*.heullim"))) == 1


def test_logging_out_keeps_all_unsaved_work_and_asks_nothing(
    busy_session, qapp, open_window, monkeypatch
):
    qapp.commitDataRequest.emit(None)
    assert {".heullim", ".backgrounds"} <= {path.suffix for path in recovery_folder().iterdir()}
    monkeypatch.setattr(qapp, "exit", lambda: None)
    busy_session.eventFilter(qapp, QEvent(QEvent.Type.Quit))  # sent, it would end later tests too
    assert busy_session.window.close()
    after = open_window()
    assert read(settle(after).pad) == "x바람이 분다\n\n가나"
