"""The strokes of a character, which are most of a document's weight and so are held packed."""

import struct
import zlib
from collections.abc import Sequence
from itertools import accumulate, count, pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.documents.packed import PackedStrokes, unpack_strokes
from recognizer.ink.model import Character, Stroke

PadStroke = NDArray[np.float32]
"""One stroke, as rows of `x, y, milliseconds, pressure`. The side of a cell is 1."""

MOUSE_PRESSURE = 0.5

_HEAD = struct.Struct("4fI")  # the bounds and the number of strokes, which need no unpacking
_BARE = -zlib.MAX_WBITS  # no header or checksum, since the bytes never leave the process
_serials = count()


class Ink:
    """One or more strokes, relative to their cell or to the start of their ruled line.

    Immutable. Packing keeps every bit.
    """

    __slots__ = ("_packed", "boxed", "identity", "learnable", "serial")

    def __init__(
        self, strokes: Sequence[PadStroke], boxed: bool = True, learnable: bool = False
    ) -> None:
        self._packed = _pack(strokes)
        self.boxed = boxed
        """Written in its cell, so that its size and place there mean something."""
        self.learnable = learnable
        """It may be learnt from unasked: all of it was written here, on a pad that learns."""
        self.serial = next(_serials)
        """A key for caches that must not keep the ink alive."""
        self.identity = self.serial
        """Like `serial`, but it stays the same when the ink is moved along its line."""

    @property
    def strokes(self) -> tuple[PadStroke, ...]:
        """Unpacked anew each time."""
        return _unpack(self._packed)

    @property
    def shape(self) -> bytes:
        """A key that is equal for the same points in the same strokes."""
        return self._packed

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        return _HEAD.unpack_from(self._packed)[:4]

    def shifted(self, distance: float) -> "Ink":
        step = np.array([distance, 0, 0, 0], np.float32)
        moved = Ink([stroke + step for stroke in self.strokes], self.boxed, self.learnable)
        moved.identity = self.identity
        return moved

    def character(self) -> Character:
        return character_of(self.strokes, self.boxed)


class GlyphInk(Ink):
    """The strokes of one character of a page, which keeps them all packed together."""

    __slots__ = ("_page", "_row")

    def __init__(self, page: PackedStrokes, row: int) -> None:
        self._page, self._row, self.boxed, self.learnable = page, row, False, False
        self.serial = self.identity = next(_serials)

    def __reduce__(self) -> tuple[type, tuple[PackedStrokes, int]]:
        """Ink from another process needs a serial number of this one."""
        return GlyphInk, (self._page, self._row)

    @property
    def _packed(self) -> bytes:  # type: ignore[override]
        strokes = [stroke for row, stroke in unpack_strokes(self._page, 2) if row == self._row]
        return _pack(traces_of(strokes))


def character_of(strokes: Sequence[PadStroke], boxed: bool) -> Character:
    """Return strokes as the recognizer takes them: without pressure, and timed only if they are."""
    columns = 3 if any(stroke[-1, 2] for stroke in strokes) else 2
    return Character.of((stroke[:, :columns] for stroke in strokes), 1.0 if boxed else None)


def traces_of(strokes: Sequence[Stroke], corner: ArrayLike = 0, side: float = 1) -> list[PadStroke]:
    """Return the recognizer's strokes as a document keeps them, in a cell at that corner."""
    timed = all(stroke.shape[1] > 2 for stroke in strokes)
    traces = [np.zeros((len(stroke), 4), np.float32) for stroke in strokes]
    for trace, stroke in zip(traces, strokes, strict=True):
        trace[:, :2] = (stroke[:, :2] - np.asarray(corner)) / side
        trace[:, 2] = stroke[:, 2] - strokes[0][0, 2] if timed else 0
        trace[:, 3] = MOUSE_PRESSURE
    return traces


def _pack(strokes: Sequence[PadStroke]) -> bytes:
    """Floats that are close have close bit patterns, so the steps between those compress well.

    They do so best with the bytes of each significance together.
    """
    points = np.concatenate(strokes, dtype=np.float32)
    bits = points.view(np.uint32)
    steps = bits.copy(order="C")
    steps[1:] -= bits[:-1]  # which may wrap round, as the sum that undoes it will
    ends = struct.pack(f"{len(strokes)}I", *accumulate(map(len, strokes)))
    head = _HEAD.pack(*points.min(axis=0)[:2], *points.max(axis=0)[:2], len(strokes))
    return head + ends + zlib.compress(steps.view(np.uint8).T.tobytes(), wbits=_BARE)


def _unpack(packed: bytes) -> tuple[PadStroke, ...]:
    layout = f"{_HEAD.unpack_from(packed)[4]}I"
    ends = struct.unpack_from(layout, packed, _HEAD.size)
    planes = zlib.decompress(packed[_HEAD.size + struct.calcsize(layout) :], _BARE)
    steps = np.frombuffer(planes, np.uint8).reshape(-1, ends[-1]).T.copy().view(np.uint32)
    points = steps.cumsum(axis=0, dtype=np.uint32).view(np.float32)
    return tuple(points[start:stop] for start, stop in pairwise((0, *ends)))
