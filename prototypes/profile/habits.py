"""The file of what was learnt without being asked. It has the profile file's sealed lines.

It stands apart from the lessons, so that it can be forgotten alone and its troubles cost no lesson.
"""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from prototypes.profile import lines
from prototypes.profile.contents import Habits
from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE, read_limited, write_atomically
from recognizer.formats.jsonl import to_line
from recognizer.online.adaptation.self_training import MOST_OBSERVATIONS

FILE = "habits.jsonl"
FORMAT, VERSION = "heullim-habits", 1
MAX_BYTES = 32 * MEGABYTE  # the most observations, each with the most points, take 20

_SWITCHED_OFF = Habits(enabled=False)


def format_habits(habits: Habits) -> bytes:
    header = to_line({"format": FORMAT, "version": VERSION}).encode()
    state = lines.sealed({"enabled": habits.enabled, "words": habits.words})
    observed = (lines.sealed(lines.lesson_fields(each)) for each in habits.observations)
    return b"\n".join([header, state, *observed, b""])


def parse_habits(content: bytes) -> Habits:
    """Return all that is intact. If the switch is lost, it is off."""
    header, *rest = map(bytes.strip, content.split(b"\n", MOST_OBSERVATIONS + 2))
    with suppress(*lines.BROKEN):
        if json.loads(header)["version"] > VERSION:
            raise lines.TooNew
    state = lines.opened(rest[0], _state) if rest else None
    found = (lines.opened(line, lines.lesson_from) for line in rest[1:])
    return (state or _SWITCHED_OFF).with_observations(each for each in found if each)


def _state(fields: Any) -> Habits:
    return Habits(enabled=bool(fields["enabled"])).with_words(map(lines.text_from, fields["words"]))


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
