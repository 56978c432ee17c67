"""What the Windows back end asks of the system, in Python's terms."""

import ctypes
from collections.abc import Sequence
from contextlib import ExitStack
from ctypes import POINTER, byref, c_int32, c_size_t, c_uint8, c_uint16, c_uint32, c_void_p, sizeof
from typing import NamedTuple

EXTENDED, KEY_UP, UNICODE = 0x1, 0x2, 0x4

_KEYBOARD = 1
_QUERY_PROCESS, _QUERY_TOKEN, _INTEGRITY_LEVEL = 0x1000, 0x8, 25
_KEYS = range(0x08, 0xE7)  # from beyond the mouse's buttons, to before the key that carries text


class Key(ctypes.Structure):
    """KEYBDINPUT, padded to the size of MOUSEINPUT, with which it shares a union."""

    _fields_ = (
        ("key", c_uint16),
        ("unit", c_uint16),
        ("flags", c_uint32),
        ("time", c_uint32),
        ("extra", c_size_t),
        ("padding", c_uint8 * 8),
    )


class _Input(ctypes.Structure):
    _fields_ = (("kind", c_uint32), ("keyboard", Key))


class _Point(ctypes.Structure):
    _fields_ = (("x", c_int32), ("y", c_int32))


class _ThreadInfo(ctypes.Structure):
    _fields_ = (
        ("size", c_uint32),
        ("flags", c_uint32),
        ("active", c_void_p),
        ("focus", c_void_p),
        ("other_windows", c_void_p * 4),
        ("caret", c_int32 * 4),
    )


class Focus(NamedTuple):
    window: int
    kind: str  # the class of the foreground window
    process: int


class Win32:
    def __init__(self) -> None:
        self._user, self._kernel, self._security = map(
            ctypes.CDLL, ("user32", "kernel32", "advapi32")
        )
        for function in (
            self._user.GetForegroundWindow,
            self._user.WindowFromPoint,
            self._kernel.OpenProcess,
        ):
            function.restype = c_void_p
        self._security.GetSidSubAuthority.restype = POINTER(c_uint32)

    def send(self, keys: Sequence[Key]) -> bool:
        inputs = (_Input * len(keys))(*(_Input(_KEYBOARD, key) for key in keys))
        return self._user.SendInput(len(keys), inputs, sizeof(_Input)) == len(keys)

    def get_focus(self) -> Focus | None:
        if not (window := self._user.GetForegroundWindow()):
            return None
        info, kind = _ThreadInfo(sizeof(_ThreadInfo)), ctypes.create_unicode_buffer(256)
        self._user.GetGUIThreadInfo(0, byref(info))  # it tells nothing of a console
        if info.active and not info.focus:  # as when the window is minimized
            return None
        self._user.GetClassNameW(c_void_p(window), kind, len(kind))
        return Focus(info.focus or window, kind.value, self._get_process(window))

    def get_integrity(self, process: int) -> int | None:
        """None if Windows will not say, as of an administrator's process."""
        kernel, security = self._kernel, self._security
        token, label = c_void_p(), (c_void_p * 16)()  # a pointer to a SID, and room for it
        with ExitStack() as stack:
            if not (handle := c_void_p(kernel.OpenProcess(_QUERY_PROCESS, False, process))):
                return None
            stack.callback(kernel.CloseHandle, handle)
            if not security.OpenProcessToken(handle, _QUERY_TOKEN, byref(token)):
                return None
            stack.callback(kernel.CloseHandle, token)
            room = label, sizeof(label), byref(c_uint32())
            if not security.GetTokenInformation(token, _INTEGRITY_LEVEL, *room):
                return None
            return security.GetSidSubAuthority(c_void_p(label[0]), 0)[0]

    def get_keys_down(self) -> set[int]:
        return {key for key in _KEYS if self._user.GetAsyncKeyState(key) & 0x8000}

    def get_pointer(self) -> tuple[tuple[int, int], int]:
        """Return its place, and the process whose window lies there."""
        self._user.GetCursorPos(byref(point := _Point()))
        return (point.x, point.y), self._get_process(self._user.WindowFromPoint(point))

    def is_button_down(self) -> bool:
        return any(self._user.GetAsyncKeyState(button) & 0x8000 for button in (1, 2, 4))

    def _get_process(self, window: int | None) -> int:
        self._user.GetWindowThreadProcessId(c_void_p(window), byref(process := c_uint32()))
        return process.value
