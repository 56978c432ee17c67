"""Typing on macOS with Quartz key events that carry their own text.

The accessibility interface, which needs the same permission, tells where the caret is.
"""

import os
import time
from typing import Any, NamedTuple

from app.send.backends.base import (
    BACKSPACE,
    DOWN,
    ENTER,
    KEYS,
    LEFT,
    RIGHT,
    TAB,
    UP,
    CannotType,
    NoFocus,
)
from app.ui.language import tr

KEY_TIME = 0.004  # seconds; events are posted without waiting, and a flood loses some
LAG = 0.3  # seconds that a program may take to move its caret

_KEY_CODES = {
    ENTER: 0x24,
    BACKSPACE: 0x33,
    TAB: 0x30,
    LEFT: 0x7B,
    RIGHT: 0x7C,
    DOWN: 0x7D,
    UP: 0x7E,
}


class _Caret(NamedTuple):
    field: object
    start: int  # in units of UTF-16
    length: int = 0  # of the selection


class MacOS:
    def __init__(self) -> None:
        import AppKit  # PyObjC is installed only on macOS
        import ApplicationServices
        import Quartz

        self._workspace = AppKit.NSWorkspace.sharedWorkspace()
        self._access, self._quartz = ApplicationServices, Quartz
        self._expected: _Caret | None = None
        self._is_told, self._due = True, 0.0

    def type(self, text: str) -> None:
        before = self._find_caret_after_lag()
        self._expected = None
        if not self._access.AXIsProcessTrusted():  # the events would vanish without a word
            raise CannotType(
                tr(
                    "Allow Heullim under Privacy & Security > Accessibility to type directly.",
                    "바로 입력하려면 개인정보 보호 및 보안 > 손쉬운 사용에서 흘림을 허용하세요.",
                )
            )
        if not (self._ask_front("AXFocusedWindow") or before):
            raise NoFocus
        for character in text:
            self._post(character, down=True)
            self._post(character, down=False)
            time.sleep(KEY_TIME)
        self._is_told, self._due = before is not None, time.monotonic() + LAG
        self._expected = before and _advance(before, text)

    def undisturbed(self) -> bool | None:
        if not self._is_told:
            return None
        return self._expected is not None and self._find_caret_after_lag() == self._expected

    def close(self) -> None:
        """Nothing is borrowed."""

    def _post(self, character: str, down: bool) -> None:
        quartz = self._quartz
        event = quartz.CGEventCreateKeyboardEvent(None, _KEY_CODES.get(character, 0), down)
        if character not in _KEY_CODES:
            quartz.CGEventKeyboardSetUnicodeString(event, _count_units(character), character)
        quartz.CGEventSetFlags(event, 0)  # a held Command key must not make it a shortcut
        quartz.CGEventPost(quartz.kCGHIDEventTap, event)

    def _find_caret_after_lag(self) -> _Caret | None:
        while (caret := self._find_caret()) != self._expected and time.monotonic() < self._due:
            time.sleep(0.01)
        return caret

    def _find_caret(self) -> _Caret | None:
        field = self._ask_front("AXFocusedUIElement")
        if not (selection := field and self._ask(field, "AXSelectedTextRange")):
            return None
        access = self._access
        is_range, span = access.AXValueGetValue(selection, access.kAXValueCFRangeType, None)
        return _Caret(field, *span) if is_range else None

    def _ask_front(self, attribute: str) -> Any:
        """Heullim itself does not count: it is in front only if its panel was activated."""
        front = self._workspace.frontmostApplication()
        if not front or (process := front.processIdentifier()) == os.getpid():
            return None
        return self._ask(self._access.AXUIElementCreateApplication(process), attribute)

    def _ask(self, element: object, attribute: str) -> Any:
        error, value = self._access.AXUIElementCopyAttributeValue(element, attribute, None)
        return None if error else value


def _advance(caret: _Caret, text: str) -> _Caret | None:
    """Return where the text leaves it, if that can be foreseen."""
    written = text.lstrip(BACKSPACE)
    deleted = len(text) - len(written)
    if (deleted and caret.length) or any(key in written for key in KEYS):
        return None
    return _Caret(caret.field, caret.start - deleted + _count_units(written))


def _count_units(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2
