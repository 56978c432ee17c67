import threading

import pytest
from PySide6.QtWidgets import QWidget

from app.pad.reading.worker import RecognizerWorker
from app.send.instance import Instance
from app.send.panel import InputPanel
from app.settings import SettingsStore
from app.teaching.profile_worker import ProfileWorker
from app.teaching.teacher import Teacher
from tests.app.pad.fake import FakeRecognizer


class Typist:
    def __init__(self):
        self.typed, self.trouble, self.caret_stayed = "", None, True
        self.gate = threading.Event()
        self.gate.set()

    def undisturbed(self):
        return self.caret_stayed

    def close(self): ...

    def type(self, text):
        self.gate.wait()
        if self.trouble:
            raise self.trouble
        self.typed += text
        self.caret_stayed = None if self.caret_stayed is None else True


@pytest.fixture
def typist():
    typist = Typist()
    yield typist
    typist.gate.set()


@pytest.fixture
def settings(qapp):
    return SettingsStore()


@pytest.fixture
def open_panel(qtbot, to_shut_down, typist, settings, monkeypatch):
    workers = []
    # The first save would load the real recognizer.
    monkeypatch.setattr(ProfileWorker, "sync", lambda *_, **__: None)

    def open_panel(*earlier_backends):
        workers.append(worker := RecognizerWorker())
        worker.set_recognizer(FakeRecognizer())
        teacher = Teacher(worker, None, QWidget())
        teacher.learning_action.setChecked(False)
        panel, instance = InputPanel(teacher, settings, [*earlier_backends, typist]), Instance()
        to_shut_down.append(panel)
        assert instance.claim()
        with qtbot.waitExposed(panel):
            panel.open(instance)
        return panel

    yield open_panel
    for worker in workers:
        worker.recognizer.gate.set()
        worker.close()


@pytest.fixture
def arrives(qtbot, typist):
    def arrives(text):
        def check():
            assert typist.typed == text

        qtbot.waitUntil(check)

    return arrives


@pytest.fixture
def panel(open_panel):
    return open_panel()
