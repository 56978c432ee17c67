"""Typed text: the body of a note, a text box, or a cell of a table."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from recognizer.formats.apps.cursor import Cursor
from recognizer.formats.apps.samsung.frames import FieldFrame, read_frames, sized
from recognizer.formats.apps.samsung.strokes import BLACK
from recognizer.formats.checks import MAX_TYPED, check_amount

_COLOUR, _SIZE = 1, 3  # kinds of span
_USUAL_SIZE = 15.0


class TypedParagraph(NamedTuple):
    text: str
    start: int  # places in a text count UTF-16 units
    stop: int
    size: float  # where a page is 360 wide, as are the margins
    colour: int


class RichText(NamedTuple):
    paragraphs: list[TypedParagraph]
    margins: tuple[float, ...]  # left, top, right, bottom
    page_starts: list[int]
    objects: list[tuple[int, int, dict[int, FieldFrame]]]  # the place, type and frames of each


def read_text(cursor: Cursor) -> RichText:
    check_amount(count := cursor.number(4), MAX_TYPED, "typed characters")
    text = str(cursor.take(2 * count), "utf-16-le", "replace")
    spans: dict[int, list[tuple[int, int, Cursor]]] = {_COLOUR: [], _SIZE: []}
    for span in _records(cursor):
        kind, start, stop = span.unpack("3I4x")
        spans.get(kind, []).append((start, stop, span))
    for _ in _records(cursor):  # indents, bullets and spacing
        pass
    margins = cursor.unpack("4fx")
    starts = cursor.array("i4", 2 * cursor.number(2))[::2].tolist()
    objects = []
    if cursor and cursor.number(8) & 1:
        for _ in range(cursor.number(4)):
            record = sized(cursor)
            size, kind = record.unpack("2I")
            frames = read_frames(record.part(size))
            objects.append((record.number(4), kind, frames))
    sizes = _Styles([(start, stop, each.unpack("f")[0]) for start, stop, each in spans[_SIZE]])
    colours = _Styles([(start, stop, each.number(4)) for start, stop, each in spans[_COLOUR]])
    paragraphs, start = [], 0
    for line in text.split("\n"):
        stop = start + len(line.encode("utf-16-le")) // 2 + 1
        style = sizes.at(start, _USUAL_SIZE), int(colours.at(start, BLACK))
        paragraphs.append(TypedParagraph(line, start, stop, *style))
        start = stop
    return RichText(paragraphs, margins, starts, sorted(objects, key=lambda each: each[0]))


class _Styles:
    """Spans of one kind. A paragraph takes the style of its first character."""

    def __init__(self, spans: list[tuple[int, int, float]]) -> None:
        self._spans = sorted(spans)

    def at(self, place: int, usual: float) -> float:
        index = bisect_right(self._spans, place, key=lambda span: span[0])
        return self._spans[index - 1][2] if index and place <= self._spans[index - 1][1] else usual


def _records(cursor: Cursor) -> Iterator[Cursor]:
    check_amount(count := cursor.number(4), MAX_TYPED, "styles in a text")
    return (cursor.part(cursor.number(2)) for _ in range(count))
