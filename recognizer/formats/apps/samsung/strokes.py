"""The points of a stroke, and the outline of a shape."""

from collections.abc import Iterator, Mapping

import numpy as np

from recognizer.formats.apps.cursor import Cursor
from recognizer.formats.apps.elements import CIRCLE, Elements, curve, paint_of, stretch
from recognizer.formats.apps.samsung.frames import FieldFrame
from recognizer.formats.checks import Malformed, check_amount
from recognizer.ink.model import Stroke, Tool, Trace
from recognizer.sheet import Paper

BLACK = 0xFF000000
_PACKED, _TILTED, _ERASER, _FIXED_WIDTH = 0, 2, 3, 4  # properties
_COLOUR, _SIZE, _PEN = 2, 3, 7  # fields
_FIELDS = dict.fromkeys((1, _COLOUR, _SIZE), 4)
_BEFORE_PEN = 0b1110000  # fields whose sizes are not known
_ERASING_END = 4
_HIGHLIGHTERS = {"Marker3", "Marker4", "StraightMarker", "StraightHighlighter"}
_PRESSED = {"FountainPen", "InkPen2", "Pencil2"}
_MOVE, _LINE, _QUADRATIC, _CUBIC, _ARC, _CLOSE, _OVAL = range(1, 8)
_POINTS = {_MOVE: 1, _LINE: 1, _QUADRATIC: 2, _CUBIC: 3, _ARC: 3, _CLOSE: 0, _OVAL: 2}
_MOST_SEGMENTS = 10_000


def read_stroke(
    frame: FieldFrame, strings: Mapping[int, str], paper: Paper, make: Elements
) -> Iterator[Trace]:
    cursor = frame.fixed
    if not (count := cursor.number(2)):
        return
    if frame.has(_PACKED):
        points = _summed(cursor, cursor.array("f8", 2), count, 5)
        pressures = _summed(cursor, cursor.array("f4", 1), count, 12).ravel()
        channel = 2 + 2 * count
    else:
        points, pressures = cursor.array("f8", 2 * count).reshape(-1, 2), cursor.array("f4", count)
        channel = 4 * count
    cursor.take(channel * (3 if frame.has(_TILTED) else 1))  # times, tilts and orientations
    is_eraser = cursor.number(2) == _ERASING_END or frame.has(_ERASER)
    colour, size = (frame.field(bit, _FIELDS) for bit in (_COLOUR, _SIZE))
    paint = paint_of(colour.number(4) if colour else BLACK)
    width = size.unpack("f")[0] if size else 4.0
    name = None if frame.fields & _BEFORE_PEN else frame.field(_PEN, _FIELDS)
    pen = strings.get(name.number(4), "").rpartition(".")[2] if name else ""
    if is_eraser:
        yield from make.stroke(points, (paper.colour, 1.0), width, Tool.WHITE_OUT)
    elif pen in _HIGHLIGHTERS:
        path = points[[0, -1]] if pen.startswith("Straight") else points
        yield from make.stroke(path, paint, width, Tool.HIGHLIGHTER)
    else:  # a pen's size is the most that its nib could spread
        is_pressed = pen in _PRESSED and not frame.has(_FIXED_WIDTH)
        yield from make.stroke(
            points, paint, width * (pressures.clip(0.4, 0.7) if is_pressed else 0.45)
        )


def read_path(cursor: Cursor) -> Iterator[Stroke]:
    check_amount(count := cursor.number(4), _MOST_SEGMENTS, "segments in one shape")
    paths: list[list[np.ndarray]] = []
    for _ in range(count):
        verb = cursor.number(1)
        if verb not in _POINTS or not (paths or verb in (_MOVE, _ARC, _OVAL)):
            raise Malformed("the outline of a shape is damaged")
        given = cursor.array("f8", 2 * _POINTS[verb]).reshape(-1, 2)
        if verb == _ARC:  # a box, and a start and a sweep in degrees
            angles = np.radians(given[2, 0] + np.linspace(0, given[2, 1], 25))
            given = stretch(np.column_stack([np.cos(angles), np.sin(angles)]), given[:2])
        elif verb == _OVAL:
            given = stretch(CIRCLE, given)
        elif verb == _CLOSE:
            given = paths[-1][0][:1]
        elif verb in (_QUADRATIC, _CUBIC):
            given = curve([paths[-1][-1][-1], *given])
        paths.append([given]) if verb in (_MOVE, _OVAL) or not paths else paths[-1].append(given)
    yield from map(np.concatenate, paths)


def _summed(cursor: Cursor, first: np.ndarray, count: int, fraction: int) -> np.ndarray:
    """After the first row come steps of a sign and 15 bits, so many of which are a fraction."""
    packed = cursor.array("u2", (count - 1) * len(first)).reshape(-1, len(first))
    steps = np.where(packed >> 15, -1.0, 1.0) * (packed & 0x7FFF) / 2**fraction
    return np.vstack([first, steps]).cumsum(axis=0)
