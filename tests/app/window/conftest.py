import pytest

from app.settings import SettingsStore
from app.teaching.teacher import Teacher
from app.ui.language import speak
from app.window import main_window
from app.window.main_window import MainWindow
from tests.app.pad.fake import FakeRecognizer


@pytest.fixture
def open_window(qtbot, to_shut_down):
    """Opens windows as a launch does."""

    def open_window(*files, language="en"):
        speak(language)
        window = MainWindow(SettingsStore(), None)
        to_shut_down.append(window)
        window.resize(1280, 688)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        window.begin(files)
        window.load_recognizer()
        window.controller.file_queue.wait()
        return window

    return open_window


@pytest.fixture
def fake_recognizer(monkeypatch):
    def start(teacher):
        teacher.learning_action.setChecked(False)
        teacher.worker.set_recognizer(FakeRecognizer())

    monkeypatch.setattr(Teacher, "start", start)
    monkeypatch.setattr(main_window, "warm_up", lambda _: None)


@pytest.fixture
def window(fake_recognizer, open_window):
    return open_window()
