"""The records of a note. Each has bits for its properties, and for its optional fields."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from recognizer.errors import ErrorKind
from recognizer.formats.apps.cursor import Cursor
from recognizer.formats.checks import Malformed

FieldLayout = Mapping[int, int | Callable[[Cursor], object]]
"""For the bit of each optional field, its size or what reads past it."""


class FieldFrame(NamedTuple):
    properties: int
    fields: int
    fixed: Cursor
    offset: int  # of the optional fields

    @classmethod
    def read(cls, cursor: Cursor) -> "FieldFrame":
        offset = cursor.number(4)
        properties, fields = (cursor.number(cursor.number(1)) for _ in range(2))
        return cls(properties, fields, cursor, offset)

    def has(self, bit: int) -> bool:
        return bool(self.properties >> bit & 1)

    def field(self, bit: int, layout: FieldLayout) -> Cursor:
        """Return a cursor at an optional field, which is false if there is none."""
        if not self.fields >> bit & 1:
            return Cursor(b"")
        cursor = self.fixed.at(self.offset)
        for earlier in (each for each in range(bit) if self.fields >> each & 1):
            if earlier not in layout:
                cause = "it has a field that Heullim does not know; export it as PDF"
                raise Malformed(cause, ErrorKind.UNSUPPORTED)
            step = layout[earlier]
            cursor.take(step) if isinstance(step, int) else step(cursor)
        return cursor


def read_frames(cursor: Cursor) -> dict[int, FieldFrame]:
    """Return the frames of an object, by their types."""
    frames = {}
    while cursor:
        frame = read_whole(cursor)
        kind = frame.number(2)
        frames[kind] = FieldFrame.read(frame)
    return frames


def read_whole(cursor: Cursor) -> Cursor:
    """Return a record whose size, and whose offsets, count from before that size."""
    size = cursor.at(cursor.offset).number(4)
    return cursor.part(size).at(4)


def sized(cursor: Cursor) -> Cursor:
    return cursor.part(cursor.number(4))


def string(cursor: Cursor, size: int = 2) -> str:
    return str(cursor.take(2 * cursor.number(size)), "utf-16-le", "replace")
