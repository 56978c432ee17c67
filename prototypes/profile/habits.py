"""The file of what was learnt without being asked. It has the profile file's sealed lines.

It stands apart from the lessons, so that it can be forgotten alone and its troubles cost no lesson.
"""

import os
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path

from msgspec import Struct

from prototypes.profile import lines
from prototypes.profile.contents import Habits
from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE, read_limited, write_atomically
from recognizer.formats.jsonl import to_line
from recognizer.online.adaptation.self_training import MOST_OBSERVATIONS

FILE = "habits.jsonl"
FORMAT, VERSION = "heullim-habits", 1
MAX_BYTES = 64 * MEGABYTE  # the most observations, each with the most points, take 48

_SWITCHED_OFF = Habits(enabled=False)


class _State(Struct):
    enabled: bool
    words: list[str]


def format_habits(habits: Habits) -> bytes:
    header = to_line({"format": FORMAT, "version": VERSION}).encode()
    state = lines.seal({"enabled": habits.enabled, "words": habits.words})
    return b"\n".join([header, state, *map(lines.seal_lesson, habits.observations), b""])


def parse_habits(content: bytes) -> Habits:
    """Return all that is intact. If the switch is lost, it is off."""
    header, *rest = map(bytes.strip, content.split(b"\n", MOST_OBSERVATIONS + 2))
    lines.read_header(header, VERSION)
    state = lines.unseal(rest[0], _State, _habits) if rest else None
    found = map(lines.unseal_lesson, rest[1:])
    return (state or _SWITCHED_OFF).with_observations(filter(None, found))


def _habits(state: _State) -> Habits:
    return Habits(enabled=state.enabled).with_words(state.words)


class HabitsFile:
    """A file that cannot be read is left as it is, and nothing is learnt meanwhile."""

    def __init__(self, folder: Path, warn: Callable[[FileError], object]) -> None:
        self._path, self._warn = folder / FILE, warn
        self._last_seen = b"", Habits()
        self._is_usable = True

    def load(self) -> Habits:
        try:
            habits = self._read()
        except FileError as error:
            if self._is_usable:
                self._warn(error)
            self._is_usable = False
            return _SWITCHED_OFF
        self._is_usable = True
        return habits

    def save(self, habits: Habits) -> Habits:
        """Return what holds from now on. Call it after `load`, under the profile's lock."""
        if not self._is_usable:
            return _SWITCHED_OFF
        content = format_habits(habits)
        write_atomically(self._path, content, private=True)
        self._last_seen = sha256(content).digest(), habits
        return habits

    def _read(self) -> Habits:
        if not os.path.lexists(self._path):
            return Habits()
        content = read_limited(self._path, MAX_BYTES)
        if (mark := sha256(content).digest()) != self._last_seen[0]:
            try:
                self._last_seen = mark, parse_habits(content)
            except lines.TooNew:
                cause = "it is from a newer version of Heullim, and is left untouched"
                raise FileError(self._path, cause, ErrorKind.TOO_NEW) from None
        return self._last_seen[1]
