"""What every way of typing into another program has in common."""

import re
from typing import Protocol

ENTER, BACKSPACE = "\n", "\b"


class CannotType(Exception):
    """Why a back end did not type, with what to do about it. It is shown to the user."""


class Backend(Protocol):
    def type(self, text: str) -> None:
        """Type into the program that has the focus, or raise `CannotType`.

        `ENTER` and `BACKSPACE` in the text press those keys. It may block, so call it off the
        GUI thread.
        """


def runs_of(text: str) -> list[str]:
    """Split text into its keys and the stretches of characters between them."""
    return re.findall(f"[{ENTER}{BACKSPACE}]|[^{ENTER}{BACKSPACE}]+", text)
