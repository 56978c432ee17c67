"""Typing on X11 with XTest, on spare keys that are given our characters for a moment.

A program looks a key up only when it gets round to the event. xdotool reuses one key for every
character, so a busy program drops syllables or repeats them. Here each character has its own key,
and keeps it until the program has had time.
"""

import ctypes
import time
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import POINTER, byref, c_int, c_ubyte, c_ulong, c_void_p

from app.send.backend import BACKSPACE, ENTER, CannotType
from app.ui.language import tr

LOAN = 0.75  # seconds that a program may lag behind the keys

_XLIB, _XTEST = "libX11.so.6", "libXtst.so.6"
_ON_EVERY_KEYBOARD = {" ": 0x20, ENTER: 0xFF0D, BACKSPACE: 0xFF08}
_UNICODE = 0x1000000  # plus a code point makes a keysym, beyond Latin-1
_KEYBOARD, _CAPS_LOCK = 0x100, 0x2  # XkbUseCoreKbd, LockMask
_LOCKED_MODIFIERS = 9  # their byte in an XkbStateRec


class X11:
    def __init__(self, display: str | None = None) -> None:
        self._display = display

    def type(self, text: str) -> None:
        with _keyboard_of(self._display) as keyboard, keyboard.without_caps_lock():
            if keyboard.reaches_nobody():
                raise CannotType(tr("No program has the focus.", "입력받을 프로그램이 없습니다."))
            if not (spare := keyboard.spare_keys()):
                raise CannotType(tr("The keyboard has no spare key.", "자판에 남는 키가 없습니다."))
            for batch in _batches(text, len(spare)):
                with keyboard.lending(dict(zip(_strangers(batch), spare, strict=False))) as keys:
                    for character in batch:
                        keyboard.tap(keys.get(character) or keyboard.usual_key(character))


def decline_focus(display_address: int, window: int) -> None:
    """Withdraw WM_TAKE_FOCUS, which Qt offers even for a window that accepts no focus.

    When another window went away, the focus would fall to this one, and so to no program.
    """
    xlib, display = ctypes.CDLL(_XLIB), c_void_p(display_address)
    xlib.XSetWMProtocols(
        display, c_ulong(window), byref(_atom(xlib, display, b"WM_DELETE_WINDOW")), 1
    )
    xlib.XFlush(display)


def _atom(xlib: ctypes.CDLL, display: c_void_p, name: bytes) -> c_ulong:
    return c_ulong(xlib.XInternAtom(display, name, False))


def _strangers(text: str) -> set[str]:
    """The characters that need a spare key. Letters do too: the layout may be any."""
    return set(text) - _ON_EVERY_KEYBOARD.keys()


def _batches(text: str, keys: int) -> Iterator[str]:
    batch = ""
    for character in text:
        if len(_strangers(batch + character)) > keys:
            yield batch
            batch = ""
        batch += character
    yield batch


class _Keyboard:
    def __init__(self, xlib: ctypes.CDLL, xtest: ctypes.CDLL, display: c_void_p) -> None:
        self._xlib, self._xtest, self._display = xlib, xtest, display
        xlib.XGetKeyboardMapping.restype = POINTER(c_ulong)
        xlib.XKeysymToKeycode.restype = c_ubyte

    def reaches_nobody(self) -> bool:
        """Whether the window manager names no active window, or keeps the focus itself."""
        focus = c_ulong()
        self._xlib.XGetInputFocus(self._display, byref(focus), byref(c_int()))
        manager = self._window_named(b"_NET_SUPPORTING_WM_CHECK")
        return focus.value in (0, manager) or self._window_named(b"_NET_ACTIVE_WINDOW") == 0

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
        keysym = c_ulong(_ON_EVERY_KEYBOARD[character])
        if not (key := self._xlib.XKeysymToKeycode(self._display, keysym)):
            raise CannotType(tr("The keyboard lacks a key.", "자판에 필요한 키가 없습니다."))
        return key

    def tap(self, key: int) -> None:
        for down in (True, False):
            self._xtest.XTestFakeKeyEvent(self._display, key, down, c_ulong(0))

    @contextmanager
    def lending(self, keys: dict[str, int]) -> Iterator[dict[str, int]]:
        for character, key in keys.items():
            self._assign(key, ord(character) + (_UNICODE if ord(character) > 0xFF else 0))
        try:
            yield keys
        finally:
            self._xlib.XSync(self._display, False)
            time.sleep(LOAN if keys else 0)
            for key in keys.values():
                self._assign(key, 0)

    @contextmanager
    def without_caps_lock(self) -> Iterator[None]:
        state = (c_ubyte * 32)()
        self._xlib.XkbGetState(self._display, _KEYBOARD, state)
        self._xlib.XkbLockModifiers(self._display, _KEYBOARD, _CAPS_LOCK, 0)
        try:
            yield
        finally:
            if state[_LOCKED_MODIFIERS] & _CAPS_LOCK:
                self._xlib.XkbLockModifiers(self._display, _KEYBOARD, _CAPS_LOCK, _CAPS_LOCK)

    def _window_named(self, name: bytes) -> int | None:
        """Read a property of the root window. Without a window manager there is none."""
        xlib, display, value = self._xlib, self._display, POINTER(c_ulong)()
        root = c_ulong(xlib.XDefaultRootWindow(display))
        first_item = c_ulong(0), c_ulong(1), False, c_ulong(0)  # offset, length, delete, any type
        unused = [byref(c_ulong()) for _ in range(4)]
        atom = _atom(xlib, display, name)
        xlib.XGetWindowProperty(display, root, atom, *first_item, *unused, byref(value))
        window = value[0] if value else None
        xlib.XFree(value)
        return window

    def _assign(self, key: int, keysym: int) -> None:
        with_and_without_shift = (c_ulong * 2)(keysym, keysym)
        self._xlib.XChangeKeyboardMapping(self._display, key, 2, with_and_without_shift, 1)


def _is_spare(keysyms: list[int]) -> bool:
    is_loan = keysyms[0] == keysyms[1] and ord("가") <= keysyms[0] - _UNICODE <= ord("힣")
    return is_loan or not any(keysyms)


@contextmanager
def _keyboard_of(name: str | None) -> Iterator[_Keyboard]:
    try:
        xlib, xtest = ctypes.CDLL(_XLIB), ctypes.CDLL(_XTEST)
    except OSError as error:
        raise CannotType.without("libxtst6") from error
    xlib.XOpenDisplay.restype = c_void_p
    refusal = tr("This X server takes no typing.", "이 X 서버에서는 바로 입력할 수 없습니다.")
    if not (display := c_void_p(xlib.XOpenDisplay(name and name.encode()))):
        raise CannotType(refusal)
    try:
        if not xtest.XTestQueryExtension(display, *[byref(c_int()) for _ in range(4)]):
            raise CannotType(refusal)
        yield _Keyboard(xlib, xtest, display)
    finally:
        xlib.XCloseDisplay(display)
