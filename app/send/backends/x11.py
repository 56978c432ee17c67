"""Typing on X11 with XTest, on spare keys that are given our characters for a moment.

A program looks a key up only when it gets round to the event. xdotool reuses one key for every
character, so a busy program drops syllables or repeats them. Here each character has its own key,
and keeps it until the program has had time. Every program, the desktop too, stops to read a new
key map, so a text's keys are lent in one change.
"""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import POINTER, byref, c_int, c_ubyte, c_ulong, c_void_p

from app.send.backends import ewmh, fcitx
from app.send.backends.base import (
    KEYSYMS,
    UNICODE,
    CannotType,
    NoFocus,
    NotResponding,
    Unsupported,
    keysym_of,
)
from app.send.backends.lease import Lease
from app.send.backends.spare_keys import LOAN, SpareKeys
from app.ui.language import tr

_XLIB, _XTEST = "libX11.so.6", "libXtst.so.6"
_KEYBOARD, _CAPS_LOCK = 0x100, 0x2  # XkbUseCoreKbd, LockMask
_LOCKED_MODIFIERS = 9  # their byte in an XkbStateRec
# The server's core keyboard, which programs read, and XTest's, whose map it takes on with a key.
_DEVICES = 3, 5
_TYPES, _SYMBOLS, _FIRST_GROUP, _ONE_LEVEL = 0x1, 0x2, 0x1, 0


class X11:
    def __init__(self, display: str | None = None) -> None:
        self._display = display
        self._lease = Lease(self._borrow, LOAN)  # not every program answers a ping
        self._fcitx = fcitx.suspension()
        self._last: ewmh.Burst | None = None

    def type(self, text: str) -> None:
        self._last = None
        with self._lease.use() as (keyboard, spare), self._fcitx.use():
            desktop = keyboard.desktop
            if desktop.none_has_focus():
                raise NoFocus
            usual = {key: keyboard.usual_key(key) for key in KEYSYMS if key in text}
            window, start = desktop.active_window(), desktop.time()
            for batch, loans in spare.lend(text):
                keyboard.lend(loans)
                _wait_for(desktop)  # Chromium hears of the key map apart from the keys, and later
                keyboard.tap([(usual | loans)[character] for character in batch])
                end = desktop.time()
                _wait_for(desktop)  # or it would find the keys taken back
            self._last = ewmh.Burst(window, start, end)

    def undisturbed(self) -> bool | None:
        if not self._last:
            return False
        with _keyboard_of(self._display) as keyboard:
            return keyboard.desktop.was_last_input(self._last)

    def close(self) -> None:
        self._lease.wait()
        self._fcitx.wait()

    @contextmanager
    def _borrow(self) -> Iterator[tuple["_Keyboard", SpareKeys]]:
        with _keyboard_of(self._display) as keyboard:
            if not (spare := keyboard.spare_keys()):
                raise CannotType(tr("The keyboard has no spare key.", "자판에 남는 키가 없습니다."))
            try:
                yield keyboard, SpareKeys(spare)
            finally:
                keyboard.take_back()


class _Keyboard:
    def __init__(self, xlib: ctypes.CDLL, xtest: ctypes.CDLL, display: c_void_p) -> None:
        self._xlib, self._xtest, self._display = xlib, xtest, display
        self.desktop = ewmh.Desktop(xlib, display)
        self._lent: dict[int, int] = {}  # the keysym of each key
        xlib.XGetKeyboardMapping.restype = POINTER(c_ulong)
        xlib.XKeysymToKeycode.restype = c_ubyte
        xlib.XkbGetMap.restype = c_void_p
        xlib.XkbResizeKeySyms.restype = POINTER(c_ulong)

    def spare_keys(self) -> list[int]:
        """Return the keys with no meaning, or with a loan that a killed Heullim left."""
        first, last, width = c_int(), c_int(), c_int()
        self._xlib.XDisplayKeycodes(self._display, byref(first), byref(last))
        keys = range(first.value + 1, last.value + 1)  # some programs take the first for none
        table = self._xlib.XGetKeyboardMapping(self._display, keys[0], len(keys), byref(width))
        rows = [table[n * width.value : (n + 1) * width.value] for n in range(len(keys))]
        self._xlib.XFree(table)
        return [key for key, row in zip(keys, rows, strict=True) if _is_spare(row)]

    def usual_key(self, character: str) -> int:
        keysym = c_ulong(KEYSYMS[character])
        if not (key := self._xlib.XKeysymToKeycode(self._display, keysym)):
            raise CannotType(tr("The keyboard lacks a key.", "자판에 필요한 키가 없습니다."))
        return key

    def tap(self, keys: list[int]) -> None:
        with self._without_caps_lock():
            for key in keys:
                for down in (True, False):
                    self._xtest.XTestFakeKeyEvent(self._display, key, down, c_ulong(0))
        self._xlib.XSync(self._display, False)

    def lend(self, loans: dict[str, int]) -> None:
        keysyms = {key: keysym_of(character) for character, key in loans.items()}
        self._assign(dict(keysyms.items() - self._lent.items()))
        self._lent = keysyms

    def take_back(self) -> None:
        self._assign(dict.fromkeys(self._lent, 0))

    @contextmanager
    def _without_caps_lock(self) -> Iterator[None]:
        state = (c_ubyte * 32)()
        self._xlib.XkbGetState(self._display, _KEYBOARD, state)
        self._xlib.XkbLockModifiers(self._display, _KEYBOARD, _CAPS_LOCK, 0)
        try:
            yield
        finally:
            if state[_LOCKED_MODIFIERS] & _CAPS_LOCK:
                self._xlib.XkbLockModifiers(self._display, _KEYBOARD, _CAPS_LOCK, _CAPS_LOCK)

    def _assign(self, keysyms: dict[int, int]) -> None:
        xlib, display = self._xlib, self._display
        for device in _DEVICES if keysyms else ():
            keymap = c_void_p(xlib.XkbGetMap(display, _TYPES | _SYMBOLS, device))
            for key, keysym in keysyms.items():
                groups, types = int(keysym != 0), byref(c_int(_ONE_LEVEL))
                xlib.XkbChangeTypesOfKey(keymap, key, groups, _FIRST_GROUP, types, None)
                if keysym:
                    xlib.XkbResizeKeySyms(keymap, key, 1)[0] = keysym
            xlib.XkbSetMap(display, _TYPES | _SYMBOLS, keymap)
            xlib.XkbFreeKeyboard(keymap, 0, True)


def _wait_for(desktop: ewmh.Desktop) -> None:
    if desktop.ping(ewmh.LONGEST_LAG) is False:
        raise NotResponding


def _is_spare(keysyms: list[int]) -> bool:
    """No layout has a syllable, or ASCII under the keysyms that we give it."""
    codes = [keysym - UNICODE for keysym in keysyms if keysym]
    return all(0 <= code < 0x80 or ord("가") <= code <= ord("힣") for code in codes)


@contextmanager
def _keyboard_of(name: str | None) -> Iterator[_Keyboard]:
    try:
        xlib, xtest = ctypes.CDLL(_XLIB), ctypes.CDLL(_XTEST)
    except OSError as error:
        advice = tr("Install libxtst6 to type directly.", "바로 입력하려면 libxtst6을 설치하세요.")
        raise Unsupported(advice) from error
    xlib.XOpenDisplay.restype = c_void_p
    refusal = tr("This X server takes no typing.", "이 X 서버에서는 바로 입력할 수 없습니다.")
    if not (display := c_void_p(xlib.XOpenDisplay(name and name.encode()))):
        raise Unsupported(refusal)
    try:
        if not xtest.XTestQueryExtension(display, *[byref(c_int()) for _ in range(4)]):
            raise Unsupported(refusal)
        yield _Keyboard(xlib, xtest, display)
    finally:
        xlib.XCloseDisplay(display)
