"""Typing on Windows with SendInput, which takes UTF-16 whatever the keyboard layout is."""

import ctypes
from collections.abc import Iterator
from ctypes import c_size_t, c_uint8, c_uint16, c_uint32
from typing import Any

from app.send.backends.base import BACKSPACE, DOWN, ENTER, LEFT, RIGHT, TAB, UP, CannotType, runs_of
from app.ui.language import tr

_VIRTUAL_KEYS = {
    ENTER: 0x0D,
    BACKSPACE: 0x08,
    TAB: 0x09,
    LEFT: 0x25,
    UP: 0x26,
    RIGHT: 0x27,
    DOWN: 0x28,
}
_KEYBOARD, _KEY_UP, _UNICODE = 1, 0x2, 0x4


class _Key(ctypes.Structure):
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
    _fields_ = (("kind", c_uint32), ("keyboard", _Key))


class Windows:
    def __init__(self, user32: Any = None) -> None:
        self._user32 = user32 or ctypes.CDLL("user32")

    def type(self, text: str) -> None:
        inputs = [_Input(_KEYBOARD, key) for key in _keys(text)]
        array = (_Input * len(inputs))(*inputs)
        if self._user32.SendInput(len(inputs), array, ctypes.sizeof(_Input)) != len(inputs):
            raise CannotType(
                tr(
                    "Windows refused the keys; that program may run as administrator.",
                    "Windows가 입력을 막았습니다. 관리자 권한의 프로그램일 수 있습니다.",
                )
            )

    def undisturbed(self) -> None:
        """There is no telling."""

    def close(self) -> None:
        """Nothing is borrowed."""


def _keys(text: str) -> Iterator[_Key]:
    for run in runs_of(text):
        if run in _VIRTUAL_KEYS:
            yield from (_Key(_VIRTUAL_KEYS[run], 0, flags) for flags in (0, _KEY_UP))
        else:
            for unit in memoryview(run.encode("utf-16-le")).cast("H"):
                yield from (_Key(0, unit, _UNICODE | flags) for flags in (0, _KEY_UP))
