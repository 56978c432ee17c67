"""Typing on Wayland with the virtual keyboard protocol, which sway and its kin have.

The keyboard's key map puts our characters on F13 to F24. wtype takes the letter keys, which a
Korean input method reads by their position, and so turns into jamo.
"""

import re
import time
from contextlib import closing
from tempfile import TemporaryFile

from app.send.backends import data_control, fcitx
from app.send.backends.base import EVDEV_CODES, NoFocus, keysym_of
from app.send.backends.borrowing import INSERT, LONGEST_LAG
from app.send.backends.compositor import Compositor, unsupported
from app.send.backends.spare_keys import SpareKeys

SETTLE = 0.15  # seconds for a clipboard manager to take its copy, and for a program to paste

# Chromium cuts a key's character down to 16 bits, so emoji and the rarest Hanja are pasted.
_ASTRAL = re.compile("([\U00010000-\U0010ffff]+)")
_SPARE_KEYS = [*range(183, 195)]
_KEYBOARDS, _WINDOWS = "zwp_virtual_keyboard_manager_v1", "zwlr_foreign_toplevel_manager_v1"
# Requests, events and values, as the protocols number them.
_CREATE_KEYBOARD, _KEYMAP, _KEY, _MODIFIERS = 0, 0, 1, 2
_WINDOW, _STATE = 0, 4
_XKB_FORMAT, _ACTIVATED, _SHIFT_MASK = 1, 2, 1
_INSERT_KEYSYM = 0xFF63
_XKB_OFFSET = 8  # from an evdev code


class Wayland:
    """The keyboard stays until `close`.

    Once it is gone, sway 1.7 gives new programs no key map until a real key is pressed.
    """

    def __init__(self) -> None:
        self._keyboard: _Keyboard | None = None
        self._fcitx = fcitx.suspension()

    def type(self, text: str) -> None:
        keyboard = self._keyboard = self._keyboard or _Keyboard()
        if _no_window_is_active():
            raise NoFocus
        try:
            with self._fcitx.use():
                for run in filter(None, _ASTRAL.split(text)):
                    if _ASTRAL.match(run) and data_control.is_offered(keyboard.compositor):
                        keyboard.paste(run)
                    else:
                        keyboard.type(run)
        except OSError:
            self.close()
            raise

    def undisturbed(self) -> None:
        """Wayland tells no program of another's keys and clicks."""

    def close(self) -> None:
        self._fcitx.wait()
        if self._keyboard:
            self._keyboard.compositor.close()
        self._keyboard = None


class _Keyboard:
    def __init__(self) -> None:
        self.compositor = compositor = Compositor()
        if not (compositor.has("wl_seat") and compositor.has(_KEYBOARDS)):
            compositor.close()
            raise unsupported()
        manager, seat = compositor.bind(_KEYBOARDS), compositor.bind("wl_seat")
        self._id, self._spare = compositor.new_id(), SpareKeys(_SPARE_KEYS)
        compositor.request(manager, _CREATE_KEYBOARD, seat, self._id)
        self._load(EVDEV_CODES)

    def type(self, text: str) -> None:
        for batch, loans in self._spare.lend(text):
            self._load(keys := EVDEV_CODES | loans)
            self._tap(*(keys[character] for character in batch))

    def paste(self, text: str) -> None:
        with (clipboard := data_control.DataControl()).borrowed():
            clipboard.offer(text)
            time.sleep(SETTLE)
            clipboard.fetched.clear()
            self.compositor.request(self._id, _MODIFIERS, _SHIFT_MASK, 0, 0, 0)
            self._tap(INSERT)
            is_pasted = clipboard.fetched.wait(LONGEST_LAG)
            self.compositor.request(self._id, _MODIFIERS, 0, 0, 0, 0)
            if not is_pasted:
                raise NoFocus
            time.sleep(SETTLE)

    def _load(self, keys: dict[str, int]) -> None:
        keysyms = {key: keysym_of(character) for character, key in keys.items()}
        with TemporaryFile(buffering=0) as file:
            size = file.write(_keymap(keysyms | {INSERT: _INSERT_KEYSYM}).encode() + b"\0")
            self.compositor.request(self._id, _KEYMAP, _XKB_FORMAT, size, descriptor=file.fileno())

    def _tap(self, *keys: int) -> None:
        for key in keys:
            for down in (True, False):
                milliseconds = int(time.monotonic() * 1000) % 2**32
                self.compositor.request(self._id, _KEY, milliseconds, key, down)
        self.compositor.round_trip()


def _keymap(keysyms: dict[int, int]) -> str:
    codes = "".join(f"<K{key}> = {key + _XKB_OFFSET};" for key in keysyms)
    symbols = "".join(f"key <K{key}> {{[{keysym:#x}]}};" for key, keysym in keysyms.items())
    return (
        f'xkb_keymap {{ xkb_keycodes "heullim" {{ minimum = 8; maximum = 255; {codes} }};'
        'xkb_types "heullim" { include "complete" }; xkb_compat "heullim" { include "complete" };'
        f'xkb_symbols "heullim" {{ {symbols} }}; }};'
    )


def _no_window_is_active() -> bool:
    with closing(Compositor()) as compositor:  # of its own, since the news would go on coming
        if not compositor.has(_WINDOWS):
            return False
        manager = compositor.bind(_WINDOWS)
        events = compositor.round_trip()
    windows = {e.words()[0] for e in events if (e.sender, e.opcode) == (manager, _WINDOW)}
    states = (e.words()[1:] for e in events if e.sender in windows and e.opcode == _STATE)
    return not any(_ACTIVATED in state for state in states)
