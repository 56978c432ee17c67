"""What pasting asks of a clipboard."""

from contextlib import AbstractContextManager
from threading import Event
from typing import Protocol

LONGEST_LAG = 3.0  # seconds that a program may take to paste
SHIFT, INSERT = 42, 110  # evdev codes. These paste in terminals too, and past any input method


class Clipboard(Protocol):
    fetched: Event
    """Is set whenever a program asks for the text."""

    def borrowed(self) -> AbstractContextManager[None]:
        """Put back afterwards what it holds now."""

    def offer(self, text: str) -> None:
        """Return once the desktop knows of it."""


def is_worth_keeping(kind: str) -> bool:
    """A picture is offered in a dozen formats, each made on request, and PNG serves for all."""
    if kind.startswith(("image/", "application/x-qt-image")):
        return kind in ("image/png", "image/svg+xml")
    return not kind.isupper()  # X11's own targets, such as DELETE
