"""What every way of typing into another program has in common."""

import re
from typing import Protocol

from app.ui.language import tr

ENTER, BACKSPACE = "\n", "\b"


class CannotType(Exception):
    """Why a back end did not type, with what to do about it. It is shown to the user."""

    @classmethod
    def without(cls, package: str) -> "CannotType":
        advice = tr("Install {} to type directly.", "바로 입력하려면 {} 패키지를 설치하세요.")
        return cls(advice.format(package))


class Backend(Protocol):
    def type(self, text: str) -> None:
        """Type into the program that has the focus, or raise `CannotType`.

        `ENTER` and `BACKSPACE` in the text press those keys. It may block, so call it off the
        GUI thread.
        """


def runs_of(text: str) -> list[str]:
    """Split text into its keys and the stretches of characters between them."""
    return re.findall(f"[{ENTER}{BACKSPACE}]|[^{ENTER}{BACKSPACE}]+", text)
