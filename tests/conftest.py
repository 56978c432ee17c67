import os

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def private_profile(tmp_path_factory, monkeypatch):
    """No test may touch the profile of whoever runs it."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("HEULLIM_PROFILE", str(home / "profile"))
    for kind in ("CACHE", "CONFIG", "DATA", "STATE"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(home / kind.lower()))


@pytest.fixture(scope="session")
def recognizer():
    from prototypes.pen import load_recognizer

    return load_recognizer()
