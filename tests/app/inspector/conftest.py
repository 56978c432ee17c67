from tests.app.window.conftest import fake_recognizer, open_window, window  # noqa: F401
