"""What is tried on each desktop. A trial returns its entry in the table, or fails an assertion."""

import sys

from app.send.backends.base import LEFT, RIGHT
from app.send.backends.fcitx import DRAIN
from tests.desktops.desktop import HEIGHT, PATIENCE, WIDTH, stop, wait_for
from tests.desktops.user import Heullim, Panel, messages

YES = "yes"
# More different characters than any keyboard has spare keys, with every kind of key among them.
ARRIVED = "다람쥐 헌 쳇바퀴에 타고파, 키스의 고유 조건은 Ab 3%!\n똠 ㅋㅋ 韓 😀 $(id)\n"
SENTENCES = ARRIVED.replace("!", "?\b!").replace("id)", f"i){LEFT}d{RIGHT}")
COPIED = ARRIVED.replace("id)", "i)d")  # the clipboard has no arrows
STEP = 0.004  # seconds for a move of the pen


class Trials:
    needs = ("chromium",)

    def __init__(self, desktop, input_method, count):
        self.desktop, self.input_method, self.count = desktop, input_method, count
        self.text = desktop.open_editor()
        self.panel = Panel(desktop)

    def handwriting(self):
        """Messages are written on the panel, each without waiting for the last to be typed."""
        before, written = self.text(), messages(self.count)
        self.panel.write(written[:1], STEP)
        assert wait_for(lambda: self.text() != before or self.panel.notice), "lost"
        if "Allow remote interaction" in (self.panel.notice or ""):
            self.desktop.consent()
            assert wait_for(lambda: not self.panel.ask("session.panel.courier.busy"))
        if self.panel.notice:
            return self._copied(f"{written[0]}\n")
        self.panel.write(written[1:], STEP)
        return self._arrives(before + "".join(f"{message}\n" for message in written))

    def sentences(self, before=None):
        before = before or self.text()
        self.panel.ask(f"session.panel.send({SENTENCES!a})")
        assert wait_for(lambda: not self.panel.ask("session.panel.courier.busy"))
        return self._copied(COPIED) if self.panel.notice else self._arrives(before + ARRIVED)

    def clipboard_afterwards(self):
        """What was copied in another program can still be pasted."""
        before = self.text()
        self.desktop.xdotool("key", "--delay", 200, "ctrl+a", "ctrl+c", "ctrl+End", "sleep", 0.5)
        outcome = self.sentences()
        if outcome == YES:
            self.desktop.xdotool("sleep", 0.5, "key", "ctrl+v")
            self._arrives(before + ARRIVED + before)
        return outcome

    def replacing(self):
        """A word is replaced after a click on the panel, and not after a key or a click outside."""
        for disturbance in (("key", "--delay", 200, "ctrl+a"), ("mousemove", 400, 200, "click", 1)):
            before = self.text()
            self._edit("", "가나")
            self._arrives(before + "가나")
            self.panel.touch()
            self._edit("가나", "다라")
            if not (can_replace := self.panel.ask("session.panel.courier.can_replace")):
                break
            self._arrives(before + "다라")
            self.desktop.xdotool(*disturbance, "sleep", 0.3)
            assert "click" not in disturbance or wait_for(lambda: not self.panel.has_pointer())
            self.panel.touch()
            self._edit("다라", "마바")
            self.desktop.xdotool("sleep", 0.3, "key", "--delay", 200, "ctrl+End", "sleep", 0.3)
            self._arrives(before + "다라")
        self.panel.ask("session.panel.show_candidates()")  # in place of the notice
        self._arrives(before + ("다라" if can_replace else "가나"))
        return YES if can_replace else "never"

    def qt_editor(self):
        return self._sentences_in("qt_editor.py")

    def browser(self):
        return self._sentences_in("browser.py")

    def korean_mode(self):
        """The same in Korean mode, with a syllable that the keyboard has left in the pre-edit."""
        before = self.text()
        self.input_method.choose_korean()
        self._keys("gksrmf")
        self._arrives(before + "한")
        return self.sentences(before + "한글")

    def keyboard_afterwards(self):
        before = self.text()
        self.desktop.xdotool("sleep", 2 * DRAIN)  # in case another word is coming
        self._keys("rksk")
        return self._arrives(before + "가")  # the second syllable is still in the pre-edit

    def summons(self):
        self.panel.ask("session.panel.hide()")
        assert Heullim(self.desktop, "--panel").process.wait(PATIENCE) == 0
        assert wait_for(lambda: self.panel.ask("session.panel.isVisible()")), "hidden"
        return YES

    def own_window(self):
        """Korean is typed into Heullim's window."""
        self.panel.press("close")
        assert self.panel.process.wait(PATIENCE) == 0
        stop(self.desktop.editor)
        window = Heullim(self.desktop)

        def has_focus():
            self.desktop.xdotool("mousemove", WIDTH // 4, HEIGHT // 6, "click", 1)
            return wait_for(lambda: window.ask("session.window.pad.hasFocus()"), 1)

        assert wait_for(has_focus), "no focus"
        window.ask("session.window.pad.editor.reset()")
        self.input_method.choose_korean()
        self._keys("gksrmf rk.")
        self.text = lambda: window.ask("session.window.pad.editor.text")
        return self._arrives("한글 가.")

    def _edit(self, old, new):
        self.panel.ask(f"session.panel.courier.send(Edit({old!a}, {new!a}))")
        assert wait_for(lambda: not self.panel.ask("session.panel.courier.busy"))

    def _sentences_in(self, script):
        if self.desktop.python != (sys.executable,):  # these are Linux programs
            return "–"
        stop(self.desktop.editor)
        self.text = self.desktop.open_editor(sys.executable, script)
        return self.sentences()

    def _keys(self, text):
        keys = [{" ": "space", ".": "period"}.get(key, key) for key in text]
        self.desktop.xdotool("sleep", 0.3, "key", "--delay", 80, *keys, "sleep", 0.3)

    def _arrives(self, expected):
        while (seen := self.text()) != expected:  # for as long as text keeps coming
            if not wait_for(lambda seen=seen: self.text() != seen):
                break
        assert self.text() == expected, f"{self.text()[-120:]!r} is not {expected[-120:]!r}"
        return YES

    def _copied(self, expected):
        assert self.desktop.clipboard() == expected, f"not on the clipboard: {self.panel.notice}"
        assert self.panel.ask("session.panel.isVisible()"), "the panel has gone"
        return "clipboard"
