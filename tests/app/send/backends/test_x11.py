"""Hangul arrives in a second real program: xterm, under a window manager, on a private Xvfb."""

import shutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Timer

import pytest

from app.send.backends.base import DOWN, LEFT, RIGHT, TAB, UP, NoFocus, NotResponding
from app.send.backends.x11 import X11
from tests.desktops.desktop import PATIENCE, Openbox, lacking, wait_for
from tests.desktops.user import Panel, messages

PROGRAMS = *Openbox.needs, "xterm"
pytestmark = pytest.mark.skipif(not all(map(shutil.which, PROGRAMS)), reason=f"needs {PROGRAMS}")


class Terminal(Openbox):
    def begin(self):
        super().begin()
        self._received = self.home / "received"
        self.terminal = self.start("xterm", "-e", "tee", self._received)
        assert wait_for(lambda: self._received.exists() and self.xdotool("getactivewindow"))

    def received(self, lines=1):
        """The terminal passes a line on when Enter is pressed."""
        wait_for(lambda: self._received.read_bytes().count(b"\n") >= lines)
        return self._received.read_text("utf-8")


def type_on(desktop, text):
    with closing(X11(desktop.display)) as backend:
        backend.type(text)


@pytest.fixture
def desktop():
    with Terminal() as desktop:
        yield desktop


def test_50_messages_written_without_waiting_all_arrive(desktop):
    written = messages(50)
    Panel(desktop).write(written)
    assert desktop.received(50).splitlines() == written


def test_the_panel_is_dragged_and_resized_and_is_there_at_the_next_launch(desktop):
    def drag(x, y, right, down):
        moves = ("mousemove", x + right // 2, y + down // 2, "mousemove", x + right, y + down)
        desktop.xdotool("mousemove", x, y, "mousedown", 1, *moves, "mouseup", 1)

    def box():
        return panel.ask("session.panel.geometry().getRect()")

    panel, terminal = Panel(desktop), desktop.xdotool("getwindowfocus")
    x, y, width, height = box()
    drag(x + 20, y + 30, -100, -200)
    assert wait_for(lambda: box() == [x - 100, y - 200, width, height])
    drag(x - 100 + width - 5, y - 200 + height - 5, 60, 40)
    assert wait_for(lambda: box() == [x - 100, y - 200, width + 60, height + 40])
    assert desktop.xdotool("getwindowfocus") == terminal
    panel.press("close")
    assert panel.process.wait(60) == 0
    panel = Panel(desktop)
    assert box() == [x - 100, y - 200, width + 60, height + 40]


def test_the_speller_is_not_covered_and_hands_the_focus_back(desktop):
    panel, terminal = Panel(desktop), desktop.xdotool("getactivewindow")
    panel.ask("session.panel.candidates.choices.spell()")
    assert wait_for(lambda: desktop.xdotool("getactivewindow") not in ("", terminal))
    assert not panel.ask("session.panel.isVisible()")
    desktop.xdotool("key", "x", "Return")
    assert wait_for(lambda: panel.ask("session.panel.isVisible()"))
    assert wait_for(lambda: desktop.xdotool("getactivewindow") == terminal)
    panel.press("enter")
    assert desktop.received() == "x\n"


def test_more_characters_than_spare_keys_arrive_despite_caps_lock(desktop):
    text = "다람쥐 헌 쳇바퀴에 타고파 똠 ㅋㅋ é 😀 Ab $(id); `x` --help"
    desktop.xdotool("key", "Caps_Lock")
    type_on(desktop, f"{text}?\b")
    desktop.xdotool("key", "38", "Return")  # the A key: Caps Lock is on again
    assert desktop.received() == f"{text}A\n"


def test_a_busy_program_loses_nothing(desktop):
    desktop.terminal.send_signal(signal.SIGSTOP)
    # The lease is held open, since a loaded machine could outlast its term.
    with closing(X11(desktop.display)) as backend, backend._lease.use():
        for word in ("안녕하세요", " 여러분\n"):
            backend.type(word)
        desktop.terminal.send_signal(signal.SIGCONT)
        assert desktop.received() == "안녕하세요 여러분\n"
        assert backend.undisturbed() is None


@pytest.mark.skipif(bool(lacking(Openbox)), reason="needs GTK")
def test_a_program_that_answers_pings_may_lag_beyond_the_loan(monkeypatch):
    monkeypatch.setattr("app.send.backends.spare_keys.LOAN", 0)
    monkeypatch.setattr("app.send.backends.x11.LOAN", 0)
    sentence = "다람쥐 헌 쳇바퀴에 타고파 키스의 고유 조건은 입술끼리 만나야 한다"
    with Openbox() as desktop:
        text = desktop.open_editor()
        desktop.editor.send_signal(signal.SIGSTOP)
        Timer(0.5, desktop.editor.send_signal, [signal.SIGCONT]).start()
        type_on(desktop, sentence)
        assert wait_for(lambda: text() == sentence), text()


def test_a_qt_program_is_heard_to_answer_the_ping(monkeypatch):
    monkeypatch.setattr("app.send.backends.ewmh.LONGEST_LAG", 2 * PATIENCE)
    with Openbox() as desktop, ThreadPoolExecutor() as typist:
        text = desktop.open_editor(sys.executable, "qt_editor.py")
        typist.submit(type_on, desktop, "안녕하세요").result(PATIENCE)
        assert wait_for(lambda: text() == "안녕하세요"), text()


@pytest.mark.skipif(bool(lacking(Openbox)), reason="needs GTK")
@pytest.mark.parametrize("editor", [(), (sys.executable, "qt_editor.py")], ids=["GTK", "Qt"])
def test_any_key_or_click_disturbs_the_caret_and_a_hung_program_is_told(editor, monkeypatch):
    monkeypatch.setattr("app.send.backends.ewmh._PATIENCE", PATIENCE)
    with Openbox() as desktop, closing(X11(desktop.display)) as backend:
        text = desktop.open_editor(*editor)
        assert backend.undisturbed() is False
        backend.type(f"가다{LEFT}나{RIGHT}\n{UP}{TAB}{DOWN}라")
        assert wait_for(lambda: text() == "\t가나다\n라"), text()
        for disturbance in (("key", "Home"), ("click", 1)):
            backend.type("마")
            desktop.xdotool("mousemove_relative", 5, 5)
            assert backend.undisturbed() is True
            desktop.xdotool(*disturbance)
            assert wait_for(lambda: backend.undisturbed() is False)
        monkeypatch.setattr("app.send.backends.ewmh.LONGEST_LAG", 0.1)
        desktop.editor.send_signal(signal.SIGSTOP)
        with pytest.raises(NotResponding):
            backend.type("바")
        desktop.editor.send_signal(signal.SIGCONT)


def test_with_no_program_to_receive_it_text_is_not_thrown_away(desktop):
    terminal = desktop.xdotool("getwindowfocus", "-f")
    desktop.terminal.kill()
    assert wait_for(lambda: int(desktop.xdotool("getwindowfocus", "-f")) not in (1, int(terminal)))
    with pytest.raises(NoFocus):
        type_on(desktop, "가")


@pytest.mark.skipif(not shutil.which("xkbcomp"), reason="needs xkbcomp")
def test_a_layout_of_two_groups_is_left_as_it_was(desktop, monkeypatch):
    monkeypatch.setattr("app.send.backends.x11.LOAN", 0)
    desktop.run("setxkbmap", "us,ru")
    desktop.xdotool("key", "Shift_L")  # the first key from XTest brings that keyboard's own map
    before = desktop.run("xkbcomp", desktop.display, "-")
    type_on(desktop, "가나다 abc")
    assert "Cyrillic" in before and desktop.run("xkbcomp", desktop.display, "-") == before
