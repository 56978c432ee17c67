import pytest

from app.tasks.process import WorkerProcess
from tests.app.library.shelf import Shelf


@pytest.fixture
def shelf(tmp_path, monkeypatch):
    """Jobs are done in this process, which spares each test the start of children."""
    monkeypatch.setattr(WorkerProcess, "_ask", lambda _, job, *__: job.work())
    monkeypatch.setenv("HEULLIM_LIBRARY", str(tmp_path / "library"))
    return Shelf(tmp_path)
