"""Typing on macOS with Quartz key events that carry their own text."""

import ctypes
import time
from ctypes import c_bool, c_char_p, c_uint16, c_uint32, c_uint64, c_ulong, c_void_p
from typing import Any

from app.send.backends.base import BACKSPACE, DOWN, ENTER, LEFT, RIGHT, TAB, UP, CannotType
from app.ui.language import tr

_FRAMEWORK = "/System/Library/Frameworks/ApplicationServices.framework/ApplicationServices"
_KEY_CODES = {
    ENTER: 0x24,
    BACKSPACE: 0x33,
    TAB: 0x30,
    LEFT: 0x7B,
    RIGHT: 0x7C,
    DOWN: 0x7D,
    UP: 0x7E,
}
_HID_TAP = 0  # where events from a real keyboard enter
_KEY_TIME = 0.004  # seconds; events are posted without waiting, and a flood loses some


class MacOS:
    def __init__(self, quartz: Any = None) -> None:
        self._quartz = quartz = quartz or ctypes.CDLL(_FRAMEWORK)
        quartz.AXIsProcessTrusted.restype = c_bool
        quartz.CGEventCreateKeyboardEvent.restype = c_void_p
        quartz.CGEventCreateKeyboardEvent.argtypes = c_void_p, c_uint16, c_bool
        quartz.CGEventKeyboardSetUnicodeString.argtypes = c_void_p, c_ulong, c_char_p
        quartz.CGEventSetFlags.argtypes = c_void_p, c_uint64
        quartz.CGEventPost.argtypes = c_uint32, c_void_p
        quartz.CFRelease.argtypes = (c_void_p,)

    def type(self, text: str) -> None:
        if not self._quartz.AXIsProcessTrusted():  # the events would vanish without a word
            raise CannotType(
                tr(
                    "Allow Heullim under Privacy & Security > Accessibility to type directly.",
                    "바로 입력하려면 개인정보 보호 및 보안 > 손쉬운 사용에서 흘림을 허용하세요.",
                )
            )
        for character in text:
            self._post(character, down=True)
            self._post(character, down=False)
            time.sleep(_KEY_TIME)

    def undisturbed(self) -> None:
        """There is no telling."""

    def close(self) -> None:
        """Nothing is borrowed."""

    def _post(self, character: str, down: bool) -> None:
        quartz = self._quartz
        event = quartz.CGEventCreateKeyboardEvent(None, _KEY_CODES.get(character, 0), down)
        if character not in _KEY_CODES:
            units = character.encode("utf-16-le")
            quartz.CGEventKeyboardSetUnicodeString(event, len(units) // 2, units)
        quartz.CGEventSetFlags(event, 0)  # a held Command key must not make it a shortcut
        quartz.CGEventPost(_HID_TAP, event)
        quartz.CFRelease(event)
