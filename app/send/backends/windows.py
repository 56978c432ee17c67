"""Typing on Windows with SendInput, which takes UTF-16 whatever the keyboard layout is."""

import os
import time
from threading import Event, Thread

from app.send.backends.base import BACKSPACE, DOWN, ENTER, LEFT, RIGHT, TAB, UP, CannotType, NoFocus
from app.send.backends.win32 import EXTENDED, KEY_UP, UNICODE, Focus, Key, Win32
from app.ui.language import tr

KEY_TIME = 0.012  # seconds; Windows 11's Notepad loses characters of a burst
GLANCE = 0.015  # seconds, which no finger's press of a key is shorter than
VIGIL = 60.0  # seconds for which the caret is watched after a text

_VIRTUAL_KEYS = {ENTER: (0x0D, 0), BACKSPACE: (0x08, 0), TAB: (0x09, 0)}
_VIRTUAL_KEYS |= {key: (0x25 + n, EXTENDED) for n, key in enumerate((LEFT, UP, RIGHT, DOWN))}
_SHELL = "Progman", "WorkerW", "Shell_TrayWnd", "Shell_SecondaryTrayWnd"  # desktop and taskbar


class Windows:
    def __init__(self, system: Win32 | None = None) -> None:
        self._system = system or Win32()
        self._disturbed = Event()
        self.close()

    def type(self, text: str) -> None:
        self.close()
        focus = self._system.get_focus()
        if not focus or focus.kind in _SHELL:
            raise NoFocus
        # SendInput reports success even for keys that a higher integrity level turns away.
        theirs, ours = map(self._system.get_integrity, (focus.process, os.getpid()))
        if theirs is None or theirs > (ours or 0):
            raise _refusal()
        for character in text:
            if not self._system.send(_keys_of(character)):
                raise _refusal()
            time.sleep(KEY_TIME)
        self._disturbed = Event()
        watched = focus, self._system.get_keys_down(), self._system.get_pointer()[0]
        Thread(target=self._watch, args=(self._disturbed, *watched), daemon=True).start()

    def undisturbed(self) -> bool:
        return not self._disturbed.is_set()

    def close(self) -> None:
        self._disturbed.set()

    def _watch(self, disturbed: Event, focus: Focus, held: set[int], start: object) -> None:
        """A pen's tap may press no button, so any move over another program counts as a click.

        It polls, since a hook would make all of the desktop's input wait for Python.
        """
        system, deadline = self._system, time.monotonic() + VIGIL
        try:
            while not disturbed.wait(GLANCE) and time.monotonic() < deadline:
                place, process = system.get_pointer()
                if process != os.getpid() and (place != start or system.is_button_down()):
                    break
                if system.get_focus() != focus or system.get_keys_down() - held:
                    break
        finally:
            disturbed.set()


def _keys_of(character: str) -> list[Key]:
    if character in _VIRTUAL_KEYS:
        key, flags = _VIRTUAL_KEYS[character]
        return [Key(key, 0, flags | state) for state in (0, KEY_UP)]
    units = memoryview(character.encode("utf-16-le")).cast("H")
    return [Key(0, unit, UNICODE | state) for unit in units for state in (0, KEY_UP)]


def _refusal() -> CannotType:
    return CannotType(
        tr(
            "Windows refuses the keys; that program may run as administrator.",
            "Windows가 입력을 막았습니다. 관리자 권한의 프로그램일 수 있습니다.",
        )
    )
