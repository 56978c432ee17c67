import threading

import pytest

from app.panels.scan.view import ScanView
from app.tasks import process
from app.ui.language import speak


@pytest.fixture
def gate(monkeypatch):
    """Does the jobs in this process, which spares each test the start of children.

    While a test holds the gate, every job waits.
    """
    lock = threading.Lock()

    def ask(_, job, *__):
        with lock:
            return job.work()

    monkeypatch.setattr(process.WorkerProcess, "_ask", ask)
    return lock


@pytest.fixture
def make_view(qtbot, tmp_path, to_shut_down):
    def make_view(kind="auto", language="en"):
        speak(language)
        to_shut_down.append(view := ScanView(tmp_path / "profile"))
        view.set_kind(kind)
        view.resize(1000, 600)
        with qtbot.waitExposed(view):
            view.show()
        return view

    return make_view


@pytest.fixture
def settle(qtbot):
    """The first use of an engine compiles it, which a busy machine takes long over."""

    def settle(view, also=lambda: True):
        def ready():
            return not view.busy and (view.review.page.has_picture or not view.open_pages.current)

        qtbot.waitUntil(lambda: bool(ready() and also()), timeout=180_000)

    return settle
