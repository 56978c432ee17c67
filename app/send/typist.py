"""Typing through the back ends, with a record of what may be taken back."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from app.send.backends.base import BACKSPACE, KEYS, Backend, CannotType, Unsupported
from app.ui.language import tr

# After a key the caret is elsewhere, and programs differ in how many Backspaces an emoji takes.
_MOVES = "".join(key for key in KEYS if key != BACKSPACE)
_BARRIER = re.compile(f"[{_MOVES}\u200d\ufe0f\U00010000-\U0010ffff]")


class Edit(NamedTuple):
    """`new` is to be typed in the place of `old`, which stands just before the caret."""

    old: str
    new: str
    continues: bool = False
    """It belongs to the same run of text as the edit before it."""


class Report(NamedTuple):
    undisturbed: bool | None
    """What the back end said of the caret, before anything more was typed."""
    own: str
    """Heullim's own text just before the caret, as it is afterwards."""
    refused: bool = False


class Typist:
    """It deletes only what it has typed itself since the caret last moved. Any call may block."""

    def __init__(self, backends: Sequence[Backend]) -> None:
        self._backends = backends
        self._last: Backend | None = None
        self._own = ""

    def check(self) -> Report:
        own, self._own = self._own, ""  # an error leaves nothing to delete
        undisturbed = self._last.undisturbed() if self._last else True
        if undisturbed:
            self._own = own
        elif undisturbed is False:
            self._last = None
        return Report(undisturbed, self._own)

    def apply(self, edit: Edit) -> Report:
        undisturbed, own, _ = self.check()
        if not own.endswith(edit.old):
            return Report(undisturbed, own, refused=True)
        new = edit.new
        if undisturbed is False and edit.continues and new.strip(" "):
            new = new.removeprefix(" ")  # the word that it followed is elsewhere
        keys = BACKSPACE * len(edit.old) + new
        self._own, self._last = "", None
        self._last = self._type(keys)
        self._own = without_backspaces(_BARRIER.split(own + keys)[-1])
        return Report(undisturbed, self._own)

    def _type(self, keys: str) -> Backend:
        cause = tr("This display takes no typing.", "이 화면에서는 바로 입력할 수 없습니다.")
        for backend in self._backends:
            try:
                backend.type(keys)
            except Unsupported as refusal:  # after any other error, a part may have been typed
                cause = str(refusal)
            else:
                return backend
        raise CannotType(cause)


def without_backspaces(text: str) -> str:
    kept = ""
    for character in text:
        kept = kept[:-1] if character == BACKSPACE else kept + character
    return kept
