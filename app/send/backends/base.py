"""What every way of typing into another program has in common."""

import re
from collections.abc import Iterator
from typing import Protocol

from app.ui.language import tr

ENTER, BACKSPACE = "\n", "\b"
LOAN = 0.75  # seconds that an X11 program may lag behind the keys that are lent to characters

KEYSYMS = {" ": 0x20, ENTER: 0xFF0D, BACKSPACE: 0xFF08}
"""The keys that every layout has. Any other character borrows one, since the layout may be any."""
EVDEV_CODES = {" ": 57, ENTER: 28, BACKSPACE: 14}
UNICODE = 0x1000000  # plus a code point makes a keysym, beyond Latin-1


class CannotType(Exception):
    """Why a back end did not type, with what to do about it. It is shown to the user."""


class Unsupported(CannotType):
    """This desktop lacks what the back end needs, so nothing was typed and another may try."""


class NoFocus(CannotType):
    def __init__(self) -> None:
        super().__init__(
            tr("First click where the text should go.", "텍스트를 넣을 곳을 먼저 누르세요.")
        )


class Backend(Protocol):
    def type(self, text: str) -> None:
        """Type into the program that has the focus, or raise `CannotType`.

        `ENTER` and `BACKSPACE` in the text press those keys. It may block, so call it off the
        GUI thread.
        """


def runs_of(text: str) -> list[str]:
    """Split text into its keys and the stretches of characters between them."""
    return re.findall(f"[{ENTER}{BACKSPACE}]|[^{ENTER}{BACKSPACE}]+", text)


def keysym_of(character: str) -> int:
    return KEYSYMS.get(character) or ord(character) + (UNICODE if ord(character) > 0xFF else 0)


def batches(text: str, spare_keys: list[int]) -> Iterator[tuple[str, dict[str, int]]]:
    """Split text into stretches that the spare keys suffice for, each with the keys it borrows."""
    batch, loans = "", dict[str, int]()
    for character in text:
        if character not in KEYSYMS and character not in loans:
            if len(loans) == len(spare_keys):
                yield batch, loans
                batch, loans = "", {}
            loans[character] = spare_keys[len(loans)]
        batch += character
    yield batch, loans
