import threading

import pytest

from app.panels.scan.panel import ScanPanel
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
def make_panel(qtbot, tmp_path, to_shut_down):
    def make_panel(kind="print", language="en"):
        speak(language)
        to_shut_down.append(panel := ScanPanel(kind, tmp_path / "profile"))
        panel.resize(860, 600)
        with qtbot.waitExposed(panel):
            panel.show()
        return panel

    return make_panel


@pytest.fixture
def settle(qtbot):
    """The first use of an engine compiles it, which a busy machine takes long over."""

    def settle(panel, also=lambda: True):
        def ready():
            return not panel.busy and (panel.review.page.has_picture or not panel.open_pages.leaf)

        qtbot.waitUntil(lambda: bool(ready() and also()), timeout=180_000)

    return settle
