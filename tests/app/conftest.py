import threading

import pytest


@pytest.fixture(scope="session")
def qapp_cls():
    from app.ui.application import Application

    return Application


@pytest.fixture
def to_shut_down(qtbot):
    """Windows and panels put in this list are closed after the test, without a question."""
    from app.ui.language import speak

    widgets = []
    yield widgets
    for widget in widgets:
        widget.shut_down()
        widget.close()
        widget.deleteLater()
    speak("en")


@pytest.fixture
def pad(qtbot, recognizer):
    """A pad of eight columns."""
    from app.pad.pad import Pad
    from app.pad.reading.worker import RecognizerWorker

    worker = RecognizerWorker()
    worker.set_recognizer(recognizer)
    pad = Pad(worker)
    qtbot.addWidget(pad)
    pad.resize(760, 520)
    with qtbot.waitExposed(pad):
        pad.show()
    yield pad
    worker.close()


@pytest.fixture
def gate(monkeypatch):
    """Does the jobs in this process, which spares each test the start of children.

    While a test holds the gate, every job waits.
    """
    from app.tasks import process

    lock = threading.Lock()

    def ask(_, job, *__):
        with lock:
            return job.work()

    monkeypatch.setattr(process.WorkerProcess, "_ask", ask)
    return lock
