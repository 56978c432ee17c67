"""What lies on a page or in its text, as elements in the units of that page."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.formats.apps.cursor import Cursor
from recognizer.formats.apps.elements import (
    CIRCLE,
    SQUARE,
    Elements,
    Paint,
    paint_of,
    stretch,
    turn,
)
from recognizer.formats.apps.figures import WHOLE, place_picture
from recognizer.formats.apps.samsung.frames import FieldFrame, FieldLayout, read_frames, sized
from recognizer.formats.apps.samsung.strokes import BLACK, read_path, read_stroke
from recognizer.formats.apps.samsung.text import RichText, TypedParagraph, read_text
from recognizer.formats.checks import Faults, Malformed, check_amount
from recognizer.sheet import Element, Paper, Placement, Source

# The types of objects, and of their frames.
_BASE, _STROKE, _TEXT_BOX, _PICTURE, _GROUP, _OUTLINE, _SHAPE, _LINE = 0, 1, 2, 3, 4, 6, 7, 8
_TABLE, _CODE = 22, 23
_WITHOUT_TEXT = {_GROUP, 10, 16, 24, 100}  # a recording, a video, a file and a group of strokes
_VISIBLE = 3
_SHAPE_FIELDS: FieldLayout = {0: sized, 1: 1, 2: 4, 4: 4}
_PICTURE_FIELDS: FieldLayout = {1: 16, 3: 4, 4: 4, 5: 2, 9: 4, 10: 16, 11: 16, 12: 4}
_SOLID, _PICTURED = 1, 2  # kinds of fill
_LEADING = 1.35
_DEEPEST = 8


@dataclass
class ObjectReader:
    make: Elements
    strings: Mapping[int, str]
    media: Callable[[int], Source]
    left_out: set[str]
    paper: Paper
    width: float  # of the page
    faults: Faults
    place: str

    def read(self, kind: int, frames: dict[int, FieldFrame], depth: int = 0) -> Iterator[Element]:
        check_amount(depth, _DEEPEST, "levels of nesting")
        if not is_visible(frames) or kind in _WITHOUT_TEXT:
            return
        if kind not in (_STROKE, _TEXT_BOX, _PICTURE, _SHAPE, _LINE, _TABLE, _CODE):
            self.left_out.add(f"an object of type {kind}")
            return
        own = _frame(frames, kind)
        if kind == _STROKE:
            yield from read_stroke(own, self.strings, self.paper, self.make)
        elif kind == _PICTURE:
            yield from self._picture(frames)
        elif kind == _LINE:
            yield from self._line(frames)
        elif kind == _TABLE:
            yield from self._table(own, depth)
        elif kind == _CODE:
            if body := own.field(1, {0: sized}):
                yield from self._boxed(read_frames(sized(body)), _box(frames), depth)
        else:
            yield from self._shape(frames) if kind == _SHAPE else ()
            yield from self._boxed(frames, _box(frames), depth)

    def flow(
        self,
        text: RichText,
        paragraphs: Sequence[TypedParagraph],
        box: Sequence[float],
        depth: int = 0,
    ) -> Iterator[Element]:
        """The app stores no rows, so they are broken anew. An object follows its paragraph."""
        unit = self.width / 360
        left, top, right, _ = (np.multiply(text.margins, (1, 1, -1, -1)) * unit + box).tolist()
        first = paragraphs[0].start if paragraphs else 0
        objects = deque(each for each in text.objects if each[0] >= first)
        for each in paragraphs:
            colour, size = paint_of(each.colour)[0], each.size * unit
            rows, top = self.make.text(each.text, (left, top), size, colour, right - left, _LEADING)
            yield from rows
            while objects and objects[0][0] < each.stop:
                _, kind, frames = objects.popleft()
                with self.faults.noting(self.place):
                    _, upper, _, lower = _box(frames)
                    down = Placement(1, 0, top - upper)
                    yield from map(down.carry, self.read(kind, frames, depth + 1))
                    top += lower - upper

    def _boxed(
        self, frames: dict[int, FieldFrame], box: Sequence[float], depth: int
    ) -> Iterator[Element]:
        if text := text_of(frames):
            yield from self.flow(text, text.paragraphs, box, depth)

    def _picture(self, frames: dict[int, FieldFrame]) -> Iterator[Element]:
        kind, fill = _fill(frames)
        if kind != _PICTURED:
            return
        box, crop = np.reshape(_box(frames), (2, 2)), WHOLE
        own = frames[_PICTURE]
        if own.field(1, _PICTURE_FIELDS) and (uncropped := own.field(17, _PICTURE_FIELDS)):
            low, high = uncropped.array("f8", 4).reshape(2, 2)
            crop = tuple(((box - low) / (high - low)).ravel().tolist())
        degrees = angle.unpack("f")[0] if (angle := frames[_BASE].field(0, {})) else 0
        corners = turn(stretch(SQUARE, box), math.radians(degrees), box.mean(axis=0))
        yield place_picture(self.media(fill.unpack("xI")[0]), corners, crop)

    def _shape(self, frames: dict[int, FieldFrame]) -> Iterator[Element]:
        cursor = frames[_SHAPE].fixed
        template, *box, degrees = cursor.unpack("I4df")
        plain = stretch(CIRCLE if template == 1 else SQUARE, box)
        turned = turn(plain, math.radians(degrees), np.reshape(box, (2, 2)).mean(axis=0))
        (kind, fill), (paint, width) = _fill(frames), _outline(frames)
        inside = paint_of(fill.unpack("2xI")[0] if kind == _SOLID else 0)
        for points in read_path(path) if (path := sized(cursor)) else [turned]:
            yield from self.make.shape(points, paint, width, inside)

    def _line(self, frames: dict[int, FieldFrame]) -> Iterator[Element]:
        own = frames[_LINE]
        own.fixed.take(16 * own.fixed.unpack("2xB")[0])  # its control points
        ends, path = own.fixed.array("f8", 4).reshape(2, 2), own.field(3, {0: 8, 1: 4, 2: 4})
        for points in read_path(path) if path else [ends]:
            yield from self.make.stroke(points, *_outline(frames))

    def _table(self, own: FieldFrame, depth: int) -> Iterator[Element]:
        rows = own.field(3, {0: 4, 1: 4, 2: lambda cursor: cursor.take(4 * cursor.number(4))})
        for _ in range(rows.number(4) if rows else 0):
            row = FieldFrame.read(sized(rows)).fixed
            for _ in range(row.unpack("8xI")[0]):
                cell = FieldFrame.read(sized(row)).fixed
                box = cell.unpack("16x4dx")
                yield from self._boxed(read_frames(sized(cell)), box, depth)


def is_visible(frames: dict[int, FieldFrame]) -> bool:
    return _frame(frames, _BASE).has(_VISIBLE)


def text_of(frames: dict[int, FieldFrame]) -> RichText | None:
    cursor = _frame(frames, _SHAPE).field(0, _SHAPE_FIELDS)
    return read_text(sized(cursor)) if cursor else None


def _frame(frames: dict[int, FieldFrame], kind: int) -> FieldFrame:
    if kind not in frames:
        raise Malformed("a part of an object is missing")
    return frames[kind]


def _box(frames: dict[int, FieldFrame]) -> tuple[float, ...]:
    base = _frame(frames, _BASE).fixed
    cursor = base.at(base.offset + 4)
    cursor.take(cursor.number(2) + 8)  # its name and time
    return cursor.unpack("4d")


def _fill(frames: dict[int, FieldFrame]) -> tuple[int, Cursor]:
    cursor = _frame(frames, _SHAPE).field(5, _SHAPE_FIELDS)
    size, kind = cursor.unpack("IB") if cursor else (0, 0)
    return kind, cursor.part(size)


def _outline(frames: dict[int, FieldFrame]) -> tuple[Paint, float]:
    colour, style = (_frame(frames, _OUTLINE).field(bit, {2: sized}) for bit in (2, 3))
    argb = sized(colour).unpack("3xI")[0] if colour else BLACK
    return paint_of(argb), sized(style).unpack("f")[0] if style else 2.0
