"""`.tools/run.py` says what it will install, and asks where it can. Nothing is really run."""

import io
import runpy
import sys
from pathlib import Path

import pytest

TOOL = Path(__file__).parents[1] / ".tools" / "run.py"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks Qt's libraries")
@pytest.mark.parametrize(
    ("is_terminal", "typed", "installs"),
    [(True, "y\n", True), (True, "n\n", False), (True, "", False), (False, "data\n", True)],
)
def test_sudo_is_announced_first(monkeypatch, capsys, is_terminal, typed, installs):
    said, calls, keyboard = [], [], io.StringIO(typed)

    def call(command, **_):
        said.append(capsys.readouterr().err)
        calls.append(" ".join(command))

    keyboard.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stdin", keyboard)
    monkeypatch.setattr("ctypes.util.find_library", lambda name: name != "EGL")
    monkeypatch.setattr("os.geteuid", lambda: 1000)
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr("subprocess.call", call)
    runpy.run_path(str(TOOL))["install_qt_libraries"]()
    assert len(calls) == 2 * installs
    assert all(command.startswith("sudo") and command in said[0] for command in calls)
    if not is_terminal:  # the input belongs to the command, and nobody can type a password
        assert keyboard.read() == typed and "--non-interactive" in calls[0]
