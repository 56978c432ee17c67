"""What shows of a page's tree, as elements in pixels of the tablet. x is 0 at the middle."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from recognizer.formats.apps.elements import Elements, Paint, paint_of
from recognizer.formats.apps.figures import place_picture
from recognizer.formats.apps.remarkable.blocks import (
    FILES,
    GROUP,
    HIGHLIGHT,
    LINE,
    ROOT,
    TEXT,
    Id,
    Item,
    SceneTree,
    Values,
    in_order,
    read_count,
    read_list,
    read_string,
)
from recognizer.formats.apps.remarkable.text import read_text
from recognizer.formats.checks import MAX_NESTING, Faults, Malformed, check_amount
from recognizer.ink.model import WHITE, Tool
from recognizer.sheet import Element, Placement, Source

_ERASER, _AREA_ERASER = 6, 8
_HIGHLIGHTERS = (5, 18, 23)  # the last is the shader
_PALETTE = "000000 909090 ffffff fbf719 00ff00 ffc0cb 4e69c9 b33e39 7d7d7d ffed75 a1d87d 8bd0e5"
_COLOURS = dict(enumerate(int(each, 16) for each in f"{_PALETTE} b782cd f7e851".split()))
_YELLOW = 0xFFED75
_OLD_POINT = np.dtype([("place", "<f4", 2), ("motion", "V8"), ("width", "<f4"), ("force", "V4")])
_POINT = np.dtype([("place", "<f4", 2), ("speed", "V2"), ("width", "<u2"), ("rest", "V2")])
_FINEST = 0.5


@dataclass
class ItemReader:
    scene: SceneTree
    make: Elements
    open_picture: Callable[[str], Source]
    faults: Faults
    place: str

    def read(self) -> Iterator[Element]:
        text, self._anchors, self._seen = self.scene.single.get(TEXT), dict[Id, float](), set[Id]()
        if text:
            rows, self._anchors = read_text(text, self.make)
            yield from rows
        self._files = dict(_list_files(self.scene.single.get(FILES)))
        yield from self._group(ROOT, Placement(1, 0, 0), 0)

    def _group(self, key: Id, placement: Placement, depth: int) -> Iterator[Element]:
        check_amount(depth, MAX_NESTING, "levels of nesting")
        node = self.scene.nodes.get(key)
        if key in self._seen or (node and not node.latest(3).number(1)):
            return
        self._seen.add(key)
        if node and 7 in node and (down := self._anchors.get(node.inner(7).id(2))) is not None:
            (across,) = node.latest(10).unpack("f")
            placement = Placement(1, placement.left + across, placement.top + down)
        for _, item in in_order(self.scene.children.get(key, {})):
            if item and item.kind == GROUP:
                yield from self._group(item.values.id(2), placement, depth + 1)
            elif item:
                with self.faults.noting(self.place):
                    yield from map(placement.carry, self._item(item))

    def _item(self, item: Item) -> Iterator[Element]:
        if item.kind == LINE:
            return self._line(item.values, item.version)
        return (
            self._highlight(item.values) if item.kind == HIGHLIGHT else self._picture(item.values)
        )

    def _line(self, values: Values, version: int) -> Iterator[Element]:
        layout, content = _POINT if version > 1 else _OLD_POINT, values.cursor(5).content
        if len(content) % layout.itemsize:
            raise Malformed("the points of a stroke are cut short")
        points, pen = np.frombuffer(content, layout), values.cursor(1).number(4)
        # The tablet stores the width that it drew, with pressure, speed and tilt in it.
        widths = np.maximum(points["width"] / (4 if version > 1 else 1), _FINEST)
        if pen == _ERASER:
            yield from self.make.stroke(points["place"], (WHITE, 1.0), widths, Tool.WHITE_OUT)
        elif pen != _AREA_ERASER:
            tool = Tool.HIGHLIGHTER if pen in _HIGHLIGHTERS else Tool.PEN
            yield from self.make.stroke(points["place"], _paint(values, 2, 8, tool), widths, tool)

    def _highlight(self, values: Values) -> Iterator[Element]:
        """It has snapped to rows of text."""
        paint, cursor = _paint(values, 4, 10, Tool.HIGHLIGHTER), values.cursor(6)
        for _ in range(read_count(cursor)):
            x, y, width, height = cursor.unpack("4d")
            ends = [(x + across, y + height / 2) for across in (height / 2, width - height / 2)]
            yield from self.make.stroke(ends, paint, height, Tool.HIGHLIGHTER)

    def _picture(self, values: Values) -> Iterator[Element]:
        """Each corner has a place on the page, and one in the picture."""
        name, cursor = self._files.get(bytes(values.latest(1).content), "picture"), values.cursor(3)
        if read_count(cursor) != 16:
            raise Malformed("a picture has no four corners")
        corners = cursor.array("f4", 16).reshape(4, 4).astype(float)
        crop = *corners[0, 2:].tolist(), *corners[2, 2:].tolist()
        yield place_picture(self.open_picture(name), corners[:, :2], crop)


def _list_files(block: Values | None) -> Iterator[tuple[bytes, str]]:
    for entry in read_list(block.cursor(1)) if block else ():
        yield bytes(entry.take(16)), read_string(Values(entry).latest(1))


def _paint(values: Values, numbered: int, exact: int, tool: Tool) -> Paint:
    """Old highlighters have the number of black, and are yellow."""
    if exact in values:
        return paint_of(values.cursor(exact).number(4))
    colour = _COLOURS.get(values.cursor(numbered).number(4), 0)
    return paint_of(colour or (_YELLOW if tool is Tool.HIGHLIGHTER else 0))[0], 1.0
