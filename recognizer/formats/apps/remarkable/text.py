"""A page's typed text. Ink is anchored to its characters, and moves with them."""

from collections.abc import Iterator

from recognizer.formats.apps.elements import Elements
from recognizer.formats.apps.remarkable.blocks import (
    Id,
    Values,
    in_order,
    read_count,
    read_id,
    read_list,
    read_string,
    read_value,
)
from recognizer.formats.checks import check_amount
from recognizer.ink.model import BLACK
from recognizer.sheet import TextBox

TOP: Id = (0, 0xFFFFFFFFFFFE)
BOTTOM: Id = (0, 0xFFFFFFFFFFFF)
_FIRST: Id = (0, 0)  # stands for the line break that the first paragraph lacks
_MOST = 200_000  # characters; each is sorted by itself
_DROP = 33.6  # from the text's own position to its first row
_LEADING = 1.25
_PLAIN = (32.0, 70.0)  # the size of a paragraph, and how far it is to the next
_STYLES = {2: (56.0, 150.0), **dict.fromkeys(range(4, 8), (32.0, 40.0))}  # headings and lists


def read_text(block: Values, make: Elements) -> tuple[list[TextBox], dict[Id, float]]:
    """Return its rows, and how far down each anchor is."""
    left, top = block.cursor(3).unpack("2d")
    (width,), content = block.cursor(4).unpack("f"), block.inner(2)
    paragraphs: list[tuple[list[Id], list[str]]] = [([_FIRST], [])]
    for key, character in in_order(dict(_characters(content, make))):
        if character == "\n":
            paragraphs.append(([], []))
        paragraphs[-1][0].append(key)
        paragraphs[-1][1].append(character.strip("\n"))
    styles, boxes, anchors = dict(_styles(content)), [], {TOP: (top := top + _DROP)}
    for keys, characters in paragraphs:
        size, step = _STYLES.get(styles.get(keys[0], 0), _PLAIN)
        rows, below = make.text("".join(characters), (left, top), size, BLACK, width, _LEADING)
        boxes += rows
        anchors |= dict.fromkeys(keys, top)
        top = below + step - _LEADING * size
    return boxes, anchors | {BOTTOM: top}


def _characters(content: Values, make: Elements) -> Iterator[tuple[Id, tuple[Id, Id, str]]]:
    """A run's characters are numbered on from its first. Deleted ones and marks are empty."""
    total = 0
    for run in map(Values, read_list(content.inner(1).cursor(1))):
        text = read_string(run.cursor(6)) if 6 in run else ""
        count = run.cursor(5).number(4) or len(text) or 1
        check_amount(total := total + count, _MOST, "typed or deleted characters on one page")
        make.add_typed(count - len(text))
        (author, first), left, right = run.id(2), run.id(3), run.id(4)
        keys = [left, *((author, first + at) for at in range(count)), right]
        for at in range(count):
            yield keys[at + 1], (keys[at], keys[at + 2], text[at : at + 1])


def _styles(content: Values) -> Iterator[tuple[Id, int]]:
    cursor = content.inner(2).cursor(1)
    for _ in range(read_count(cursor)):
        key, _time = read_id(cursor), read_value(cursor)
        yield key, cursor.part(cursor.unpack("xI")[0]).unpack("xB")[0]
