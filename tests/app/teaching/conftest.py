import pytest

from tests.app.window.conftest import open_window  # noqa: F401

PATIENCE = 300_000  # milliseconds; the first reading on a new machine compiles the kernels


@pytest.fixture
def until(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)


@pytest.fixture
def launch(open_window, until):  # noqa: F811
    """Opens the real window on the real models."""

    def launch():
        window = open_window()
        until(lambda: window.teacher.recognizer)
        window.welcome.hide()
        return window

    return launch


@pytest.fixture
def window(launch):
    return launch()
