"""A page of version 6: blocks of tagged values, which make a tree of layers and a text."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple, TypeVar

from sortedcontainers import SortedList

from recognizer.formats.apps.cursor import Cursor
from recognizer.formats.apps.notebook import unknown_version
from recognizer.formats.checks import MAX_STROKES, Malformed, check_amount

Id = tuple[int, int]
"""An author, and a count of that author's changes."""

ROOT: Id = (0, 1)
NODE, HIGHLIGHT, GROUP, LINE, TEXT, PAPER, FILES, PICTURE = 2, 3, 4, 5, 7, 13, 14, 15
_UNUSED = {0, 1, 6, 8, 9, 10}  # authors, counters and the like
_NEWEST = {NODE: 2, HIGHLIGHT: 2, GROUP: 1, LINE: 2, TEXT: 1, PAPER: 1, FILES: 3, PICTURE: 2}
_SIGN, _HEADER = b"reMarkable .lines file, version=", 43
_SIZED, _ID = 12, 15
_Value = TypeVar("_Value")


class Values(dict[int, Any]):
    """Tagged values by their indices. Each is an `Id`, or else its bytes."""

    def __init__(self, content: Cursor | memoryview) -> None:
        super().__init__(read_tagged(content if isinstance(content, Cursor) else Cursor(content)))

    def __missing__(self, index: int) -> None:
        raise Malformed("a block lacks one of its values")

    def cursor(self, index: int) -> Cursor:
        if not isinstance(self[index], memoryview):
            raise Malformed("a block has a value of the wrong type")
        return Cursor(self[index])

    def id(self, index: int) -> Id:
        if not isinstance(found := self[index], tuple):
            raise Malformed("a block has a value of the wrong type")
        return found

    def inner(self, index: int) -> "Values":
        return Values(self.cursor(index))

    def latest(self, index: int) -> Cursor:
        """Return a value that is stored with the time of its last change."""
        return self.inner(index).cursor(2)


class Item(NamedTuple):
    kind: int
    version: int
    values: Values


@dataclass
class SceneTree:
    """An item is None once it is deleted. It stays, since others are placed beside it."""

    children: dict[Id, dict[Id, tuple[Id, Id, Item | None]]] = field(default_factory=dict)
    nodes: dict[Id, Values] = field(default_factory=dict)
    single: dict[int, Values] = field(default_factory=dict)  # blocks that a page has once
    unknown: set[int] = field(default_factory=set)  # types of block


def read_scene(content: bytes) -> SceneTree:
    cursor, scene, count = Cursor(content), SceneTree(), 0
    header = bytes(cursor.take(_HEADER))
    if not header.startswith(_SIGN):
        raise Malformed("a page has no header")
    if (version := header.removeprefix(_SIGN).strip().decode("ascii", "replace")) != "6":
        raise unknown_version("reMarkable", version)
    while cursor:
        check_amount(count := count + 1, MAX_STROKES, "blocks on one page")
        size, needed, written, kind = cursor.unpack("Ix3B")
        body = cursor.take(size)
        if kind not in _NEWEST:
            scene.unknown |= {kind} - _UNUSED
            continue
        if needed > _NEWEST[kind]:
            raise unknown_version("reMarkable", f"6 with blocks of version {needed}")
        values = Values(body)
        if kind == NODE:
            scene.nodes[values.id(1)] = values
        elif kind in (TEXT, PAPER, FILES):
            scene.single[kind] = values
        else:
            item = Item(kind, written, Values(values.cursor(6).at(1))) if 6 in values else None
            siblings = scene.children.setdefault(values.id(1), {})
            siblings[values.id(2)] = values.id(3), values.id(4), item
    return scene


def in_order(sequence: dict[Id, tuple[Id, Id, _Value]]) -> Iterator[tuple[Id, _Value]]:
    """Each names its neighbours at the time of writing. In a tie, the later author comes first."""
    earlier: dict[Id, list[Id]] = defaultdict(list)
    for key, (left, right, _) in sequence.items():
        earlier[key] += [left] * (left in sequence)
        if right in sequence:
            earlier[right].append(key)
    sorter, ready = TopologicalSorter(earlier), SortedList(key=lambda key: (key[0], -key[1]))
    try:
        sorter.prepare()
    except CycleError:
        raise Malformed("the order of a page's items is damaged") from None
    while sorter.is_active():
        ready.update(sorter.get_ready())
        sorter.done(key := ready.pop())
        yield key, sequence[key][2]


def read_tagged(cursor: Cursor) -> Iterator[tuple[int, Id | memoryview]]:
    while cursor:
        yield read_value(cursor)


def read_value(cursor: Cursor) -> tuple[int, Id | memoryview]:
    index, kind = divmod(read_count(cursor), 16)
    if kind == _ID:
        return index, read_id(cursor)
    return index, cursor.take(cursor.number(4) if kind == _SIZED else kind)


def read_list(cursor: Cursor) -> Iterator[Cursor]:
    for _ in range(read_count(cursor)):
        yield cursor.part(cursor.unpack("xI")[0])


def read_id(cursor: Cursor) -> Id:
    return cursor.number(1), read_count(cursor)


def read_count(cursor: Cursor) -> int:
    """Seven bits to a byte, the lowest first."""
    count = 0
    for shift in range(0, 70, 7):
        count |= ((byte := cursor.number(1)) & 0x7F) << shift
        if byte < 0x80:
            return count
    raise Malformed("a number is too long")


def read_string(cursor: Cursor) -> str:
    return str(cursor.take(read_count(cursor) + 1)[1:], "utf-8", "replace")
