"""Hangul arrives in a second real program: xterm, under a window manager, on a private Xvfb."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

from app.send.backend import CannotType
from app.send.x11 import X11
from tests.app.pad.fake import strokes_for

PROGRAMS = "Xvfb", "openbox", "xterm", "xdotool"
SCREEN = "-screen", "0", "1280x720x24"
pytestmark = pytest.mark.skipif(not all(map(shutil.which, PROGRAMS)), reason=f"needs {PROGRAMS}")


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@contextmanager
def running(*command, **more):
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **more) as process:
        try:
            yield process
        finally:
            # The server has a socket to clear away; xterm would first load fonts for a while.
            process.send_signal(signal.SIGTERM if command[0] == "Xvfb" else signal.SIGKILL)


class Desktop:
    def __init__(self, stack, folder):
        self._stack, self._received = stack, folder / "received"
        server = stack.enter_context(running("Xvfb", "-displayfd", "1", "-noreset", *SCREEN))
        self.display = f":{int(server.stdout.readline())}"
        self._environment = {k: v for k, v in os.environ.items() if k != "WAYLAND_DISPLAY"}
        self._environment |= {"DISPLAY": self.display, "LC_ALL": "C.UTF-8", "XMODIFIERS": ""}
        self._environment["QT_QPA_PLATFORM"] = "xcb"
        assert self.start("openbox", "--sm-disable", "--startup", "echo ready").stdout.readline()
        self.terminal = self.start("xterm", "-e", "tee", self._received)
        assert wait_for(lambda: self._received.exists() and self.xdotool("getactivewindow"))

    def start(self, *command):
        root = Path(__file__).parents[3]
        return self._stack.enter_context(running(*command, env=self._environment, cwd=root))

    def xdotool(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self._environment, capture_output=True).stdout

    def received(self):
        """The terminal passes a line on when Enter is pressed."""
        return wait_for(lambda: self._received.read_text("utf-8"))


@pytest.fixture
def desktop(tmp_path):
    with ExitStack() as stack:
        yield Desktop(stack, tmp_path)


def test_what_is_written_on_the_panel_arrives_in_the_program_with_the_focus(desktop):
    panel = desktop.start(sys.executable, "-m", "tests.app.send.panel_program")
    places = json.loads(panel.stdout.readline())
    (left, top), (size, _) = places["cell"], places["size"]
    for index, text in ((0, "나"), (1, "가"), (3, "다")):
        for stroke in strokes_for(text):
            first, last = ((left + (index + x) * size, top + y * size) for x, y in stroke[::6])
            desktop.xdotool("mousemove", *map(round, first), "mousedown", 1)
            panel.stdout.readline()  # until the window manager passes a press on, moves are lost
            desktop.xdotool("mousemove", *map(round, last), "mouseup", 1)
    desktop.xdotool("mousemove", *places["enter"], "click", 1)
    assert desktop.received() == "나가 다\n"


def test_more_characters_than_spare_keys_arrive_despite_caps_lock(desktop):
    text = "다람쥐 헌 쳇바퀴에 타고파 똠 ㅋㅋ é 😀 Ab $(id); `x` --help"
    desktop.xdotool("key", "Caps_Lock")
    X11(desktop.display).type(f"{text}?\b")
    desktop.xdotool("key", "38", "Return")  # the A key: Caps Lock is on again
    assert desktop.received() == f"{text}A\n"


def test_a_busy_program_loses_nothing(desktop, monkeypatch):
    def lag(_seconds):
        """Stands in for the loan, which a loaded machine could outlast."""
        desktop.terminal.send_signal(signal.SIGCONT)
        desktop.received()

    monkeypatch.setattr("app.send.x11.time", SimpleNamespace(sleep=lag))
    desktop.terminal.send_signal(signal.SIGSTOP)
    X11(desktop.display).type("안녕하세요 여러분\n")
    assert desktop.received() == "안녕하세요 여러분\n"


def test_with_no_program_to_receive_it_text_is_not_thrown_away(desktop):
    terminal = desktop.xdotool("getwindowfocus", "-f")
    desktop.terminal.kill()
    assert wait_for(lambda: int(desktop.xdotool("getwindowfocus", "-f")) not in (1, int(terminal)))
    with pytest.raises(CannotType):
        X11(desktop.display).type("가")
