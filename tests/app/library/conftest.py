import pytest

from tests.app.library.shelf import Shelf


@pytest.fixture
def shelf(tmp_path, gate, monkeypatch):
    monkeypatch.setenv("HEULLIM_LIBRARY", str(tmp_path / "library"))
    return Shelf(tmp_path)
