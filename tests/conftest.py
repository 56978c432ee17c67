import gc
import os

import platformdirs
import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")


def move_home(monkeypatch, home):
    """No test may touch the profile, the settings or the unsaved work of whoever runs it."""
    monkeypatch.setenv("HEULLIM_PROFILE", str(home / "profile"))
    monkeypatch.delenv("HEULLIM_LIBRARY", raising=False)
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(home))
    for kind in ("cache", "config", "data", "state"):
        monkeypatch.setenv(f"XDG_{kind.upper()}_HOME", str(home / kind))
        # An old platformdirs heeds none of these on Windows and macOS.
        if not (path := getattr(platformdirs, f"user_{kind}_path")()).is_relative_to(home):
            pytest.exit(f"The tests would write into {path}. Upgrade platformdirs.")


@pytest.fixture(scope="session", autouse=True)
def private_home(tmp_path_factory):
    """For the fixtures that outlast a test, and whatever runs between two tests."""
    with pytest.MonkeyPatch.context() as monkeypatch:
        move_home(monkeypatch, tmp_path_factory.mktemp("home"))
        yield


@pytest.fixture(autouse=True)
def private_profile(tmp_path_factory, monkeypatch):
    move_home(monkeypatch, tmp_path_factory.mktemp("home"))


@pytest.fixture(autouse=True)
def garbage_collected():
    """Once there is an application, only its event loop collects, and few tests run that."""
    yield
    if not gc.isenabled():
        from app.ui.application import collect_garbage

        collect_garbage()


@pytest.fixture(scope="session")
def recognizer():
    from prototypes.pen import load_recognizer

    return load_recognizer()
