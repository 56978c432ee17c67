"""Reading little-endian records, never past their ends."""

import struct
from typing import Any

import numpy as np

from recognizer.formats.checks import Malformed


class Cursor:
    def __init__(self, content: bytes | memoryview) -> None:
        self.content, self.offset = memoryview(content), 0

    def __bool__(self) -> bool:
        return self.offset < len(self.content)

    def take(self, size: int) -> memoryview:
        if not 0 <= size <= len(self.content) - self.offset:
            raise Malformed("a record is damaged or cut short")
        self.offset += size
        return self.content[self.offset - size : self.offset]

    def part(self, size: int) -> "Cursor":
        return Cursor(self.take(size))

    def at(self, offset: int) -> "Cursor":
        """Return another cursor, at an offset from the start."""
        other = Cursor(self.content)
        other.take(offset)
        return other

    def unpack(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(f"<{layout}", self.take(struct.calcsize(f"<{layout}")))

    def number(self, size: int) -> int:
        return int.from_bytes(self.take(size), "little")

    def array(self, kind: str, count: int) -> np.ndarray:
        return np.frombuffer(self.take(count * np.dtype(kind).itemsize), f"<{kind}")
