"""What changes the whole window at once: language, theme, and a fault of ours."""

import signal
import sys

import pytest
from PySide6.QtCore import QTimer

from app.documents.recovery import recovery_folder
from app.startup.compiler import Compiler
from app.startup.session import Session
from app.ui.language import speak
from app.ui.theme import DARK, LIGHT
from tests.app.pad.hand import read, write_text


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
