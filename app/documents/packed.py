"""All the strokes of a page, deflated together, as the document file holds them.

A notebook has a million strokes. They stay packed until someone looks at their page.
"""

import zlib
from collections.abc import Sequence
from functools import lru_cache
from typing import Annotated, Any

import numpy as np
from msgspec import Meta, Struct
from numpy.typing import NDArray

from recognizer.formats.checks import Malformed

STEPS = np.array([16, 16, 1024])  # to a pixel across and down, and to full pressure

Count = Annotated[int, Meta(ge=0, le=2**31 - 1)]


class PackedStrokes(Struct, frozen=True, gc=False):
    """Each has a tag, and rows of `x, y` or of `x, y, pressure`."""

    stroke_count: Count = 0
    point_count: Count = 0
    strokes: bytes = b""
    points: bytes = b""

    @classmethod
    def of(cls, tags: Sequence[int], strokes: Sequence[NDArray[Any]]) -> "PackedStrokes":
        if not strokes:
            return cls()
        points = np.concatenate(strokes)
        steps = np.diff(np.rint(points * STEPS[: points.shape[1]]), axis=0, prepend=0)
        heads = np.column_stack([tags, [*map(len, strokes)]])
        return cls(len(strokes), len(points), pack(heads, "<u4"), pack(steps, "<i4"))

    @property
    def tags(self) -> list[int]:
        return list(unpack(self.strokes, "<u4", self.stroke_count, 2)[:, 0].tolist())

    def check(self, columns: int) -> None:
        lengths = unpack(self.strokes, "<u4", self.stroke_count, 2)[:, 1]
        points = unpack(self.points, "<i4", self.point_count, columns)
        if not lengths.all() or lengths.sum() != len(points):
            raise Malformed("the strokes of a page are damaged")


NO_STROKES = PackedStrokes()


@lru_cache(maxsize=4)
def unpack_strokes(packed: PackedStrokes, columns: int) -> list[tuple[int, NDArray[np.float64]]]:
    """Return each with its tag."""
    tags, lengths = unpack(packed.strokes, "<u4", packed.stroke_count, 2).T
    points = unpack(packed.points, "<i4", packed.point_count, columns).cumsum(0) / STEPS[:columns]
    return list(zip(tags.tolist(), np.split(points, lengths.cumsum()), strict=False))


def pack(array: NDArray[Any], form: str) -> bytes:
    return zlib.compress(array.astype(form).tobytes(), 1)


def unpack(content: bytes, form: str, rows: int, columns: int) -> NDArray[Any]:
    size = rows * columns * np.dtype(form).itemsize
    try:
        unpacked = zlib.decompressobj().decompress(content, size + 1)
        return np.frombuffer(unpacked, form).reshape(rows, columns)
    except (zlib.error, ValueError) as error:
        raise Malformed("the reading of a page is damaged") from error
