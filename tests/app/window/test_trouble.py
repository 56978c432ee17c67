"""Faults of the system and of the program end in a message, with nothing lost."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from app.documents import storage
from app.documents.recovery import recovery_folder
from app.startup import libraries
from prototypes.loaders import shipped
from tests.app.pad.hand import read, write_text

ROOT = Path(__file__).parents[3]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="X11 and signals")


def launch(prelude="", **environment):
    code = f"{prelude}\nfrom app.cli import run\nraise SystemExit(run([]))"
    inherited = {k: v for k, v in os.environ.items() if not k.endswith("DISPLAY")}
    return subprocess.run(
        [sys.executable, "-c", code],
        env=inherited | environment,
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=120,
    )


def in_the_window(*lines):
    """Return a prelude that runs `lines` once the window has begun, without a recognizer."""
    begin = "\n    ".join(["def begin(window, file):", *lines])
    return f"from app.window.main_window import MainWindow\n{begin}\nMainWindow.begin = begin"


@pytest.mark.parametrize(
    ("manager", "advice"),
    [
        ("apt", "sudo apt install libegl1 libx11-xcb1 libglib2.0-0 libxcb-cursor0"),
        ("dnf", "'libxcb-cursor.so.0()(64bit)'"),
        ("pacman", "xcb-util-cursor"),
    ],
)
def test_missing_libraries_are_named_by_their_packages(monkeypatch, tmp_path, manager, advice):
    missing = "libxcb-cursor.so.0", "libX11-xcb.so.1", "libglib-2.0.so.0"
    listing = "".join(f"\t{name} => not found\n" for name in missing)
    monkeypatch.setattr(libraries.shutil, "which", lambda name: name == manager)
    monkeypatch.setattr(
        libraries.subprocess, "run", lambda *_, **__: subprocess.CompletedProcess([], 0, listing)
    )
    assert advice in libraries.diagnose("libEGL.so.1: cannot open shared object file")


@on_linux
def test_a_library_that_stops_qt_from_loading_gives_advice_and_no_traceback():
    run = launch(
        "import sys\n"
        "class Loader:\n"
        "    def find_spec(self, name, *_):\n"
        "        if name == 'PySide6.QtWidgets':\n"
        "            raise ImportError('libEGL.so.1: cannot open shared object file')\n"
        "sys.meta_path.insert(0, Loader())"
    )
    assert run.returncode == 1 and "Traceback" not in run.stderr
    assert libraries.install_command(["libEGL.so.1"]) in run.stderr


@on_linux
@pytest.mark.parametrize(
    ("platform", "said"), [("", "no display"), ("none", "could not start|sudo")]
)
def test_a_platform_that_cannot_start_is_explained_without_an_abort(platform, said):
    run = launch(QT_QPA_PLATFORM=platform)
    assert run.returncode == 1 and any(words in run.stderr for words in said.split("|"))


@on_linux
def test_being_told_to_stop_keeps_the_page():
    run = launch(
        in_the_window(
            "window.pad.editor.type('끝')", f"import os; os.kill(os.getpid(), {signal.SIGTERM})"
        )
    )
    (copy,) = recovery_folder().iterdir()
    assert run.returncode == 0 and storage.load(copy).document.text == "끝"


def test_a_missing_model_is_named_and_the_ink_can_still_leave(
    open_window, qtbot, tmp_path, monkeypatch, gate
):
    monkeypatch.setattr(shipped, "FOLDER", tmp_path)
    window = open_window()
    write_text(window.pad, "가나")
    window.exporter.export("inkml", tmp_path / "a.inkml")
    qtbot.waitUntil((tmp_path / "a.inkml").exists, timeout=60_000)
    qtbot.waitUntil(lambda: "this model file is missing" in window.notice.label.text())
    assert (tmp_path / "a.inkml").read_text("utf-8").count("</trace>") == 3


def test_an_exception_in_the_worker_is_told_and_reading_goes_on(window, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(window.worker.recognizer, "read", lambda *_: 1 / 0)
        write_text(window.pad, "가")
        read(window.pad)
    write_text(window.pad, "나", index=1)
    assert read(window.pad) == "�나"
    assert "ZeroDivisionError" in window.notice.label.text()
    window.do.read_again.trigger()
    assert read(window.pad) == "가나"
