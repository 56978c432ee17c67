"""What every way of typing into another program has in common."""

import re
from typing import Protocol

from app.ui.language import tr

ENTER, BACKSPACE, TAB = "\n", "\b", "\t"
LEFT, UP, RIGHT, DOWN = "\x11", "\x12", "\x13", "\x14"  # control codes that no text has a use for
KEYS = ENTER, BACKSPACE, TAB, LEFT, UP, RIGHT, DOWN
"""The characters that stand for a key, and not for themselves."""

KEYSYMS = {" ": 0x20, ENTER: 0xFF0D, BACKSPACE: 0xFF08, TAB: 0xFF09}
"""The keys that every layout has. Any other character borrows one, since the layout may be any."""
KEYSYMS |= {LEFT: 0xFF51, UP: 0xFF52, RIGHT: 0xFF53, DOWN: 0xFF54}
EVDEV_CODES = {
    " ": 57,
    ENTER: 28,
    BACKSPACE: 14,
    TAB: 15,
    LEFT: 105,
    UP: 103,
    RIGHT: 106,
    DOWN: 108,
}
UNICODE = 0x1000000  # plus a code point makes a keysym


class CannotType(Exception):
    """Why a back end did not type, with what to do about it. It is shown to the user."""


class Unsupported(CannotType):
    """This desktop lacks what the back end needs, so nothing was typed and another may try."""


class NoFocus(CannotType):
    def __init__(self) -> None:
        super().__init__(
            tr("First click where the text should go.", "텍스트를 넣을 곳을 먼저 누르세요.")
        )


class NotResponding(CannotType):
    def __init__(self) -> None:
        super().__init__(tr("That program is not responding.", "그 프로그램이 응답하지 않습니다."))


class Backend(Protocol):
    """Each method may block, so call them off the GUI thread."""

    def type(self, text: str) -> None:
        """Type into the program that has the focus, or raise `CannotType`.

        The `KEYS` in the text are pressed.
        """

    def undisturbed(self) -> bool | None:
        """Whether the caret is surely where the last text left it. None if there is no telling."""

    def close(self) -> None:
        """Return once all that was borrowed is given back. It may be used again afterwards."""


def runs_of(text: str) -> list[str]:
    """Split text into its keys and the stretches of characters between them."""
    keys = "".join(KEYS)
    return re.findall(f"[{keys}]|[^{keys}]+", text)


def keysym_of(character: str) -> int:
    """ASCII has keysyms of its own too, but on a borrowed key Chromium takes its % for a 5."""
    is_latin_1 = 0x80 <= ord(character) <= 0xFF  # which xterm knows by no other keysym
    return KEYSYMS.get(character) or ord(character) + (0 if is_latin_1 else UNICODE)
