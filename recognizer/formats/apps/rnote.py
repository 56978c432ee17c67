"""The notebooks of Rnote: one canvas, as gzipped JSON."""

import math
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Annotated

import numpy as np
from msgspec import Meta, Raw, Struct

from recognizer.formats.apps.canvas import paginate
from recognizer.formats.apps.elements import CIRCLE, SQUARE, Paint, arrowhead, curve
from recognizer.formats.apps.figures import converted, from_svg, place_picture, png_of
from recognizer.formats.apps.notebook import AppNotebook, decode_json, scaled, unknown_version
from recognizer.formats.checks import Faults, Malformed, check_size
from recognizer.formats.notebook import InkPage
from recognizer.ink.model import Tool
from recognizer.sheet import Element, Paper, Ruling, Source

_VERSIONS = range(6, 16)  # 0.6 to 0.15
_LAYERS = {"document": 0, "image": 1, "highlighter": 2}  # from the bottom; the user's lie on these
_RULINGS = {"lines": Ruling.RULED, "grid": Ruling.SQUARED, "dots": Ruling.DOTTED}
_POWERS = {"const": 0, "linear": 1, "sqrt": 1 / 2, "cbrt": 1 / 3, "pow2": 2, "pow3": 3}
_DETAIL = 200 / 72  # pixels to a point, of a vector picture
_Place = tuple[float, float]


class _Colour(Struct, frozen=True):
    r: float = 0.0
    g: float = 0.0
    b: float = 0.0
    a: float = 1.0

    @property
    def paint(self) -> Paint:
        red, green, blue, opacity = (
            round(255 * min(max(level, 0), 1)) / 255 for level in (self.r, self.g, self.b, self.a)
        )
        return (red, green, blue), opacity


class _Style(Struct):
    stroke_width: float = 2.0
    stroke_color: _Colour | None = None
    fill_color: _Colour | None = None
    pressure_curve: str = "linear"


class _Point(Struct, gc=False):
    pos: _Place
    pressure: float = 0.5


class _Segment(Struct, gc=False):
    end: _Point
    cp: _Place | None = None
    cp1: _Place | None = None
    cp2: _Place | None = None


class _Path(Struct):
    start: _Point
    segments: list[dict[str, _Segment]]


class _Placed(Struct, kw_only=True):
    """Until 0.15, `transform` holds a 3 x 3 matrix. Both forms go column by column."""

    affine: Annotated[list[float], Meta(min_length=6, max_length=6)] | None = None
    transform: dict[str, Annotated[list[float], Meta(min_length=9, max_length=9)]] = {}

    @property
    def matrix(self) -> np.ndarray:
        """Its rows are where x and y point, and the origin."""
        given = self.affine or self.transform.get("affine") or np.eye(3)
        return np.reshape(given, (3, -1))[:, :2]


class _Shape(_Placed):
    """The fields of every kind."""

    cuboid: dict[str, _Place] = {}
    radii: _Place | None = None
    start: _Place | None = None
    cp: _Place | None = None
    cp1: _Place | None = None
    cp2: _Place | None = None
    path: list[_Place] = []
    end: _Place | None = None
    tip: _Place | None = None

    def outline(self, kind: str) -> np.ndarray:
        if half := self.radii or self.cuboid.get("half_extents"):
            return np.asarray(
                (CIRCLE if self.radii else SQUARE) * half @ self.matrix[:2] + self.matrix[2]
            )
        given = self.start, self.cp, self.cp1, self.cp2, *self.path, self.end, self.tip
        points = [each for each in given if each]
        if len(points) < 2:
            raise Malformed(f"the shape {kind!r} has no outline")
        if self.cp or self.cp1:
            return np.vstack([points[0], curve(points[:4])])
        return np.array(points + points[:1] * (kind == "polygon"))


class _Brushed(Struct):
    path: _Path
    style: dict[str, _Style]


class _Shaped(Struct):
    shape: dict[str, _Shape]
    style: dict[str, _Style]


class _TextStyle(Struct, frozen=True):
    font_size: float = 32.0
    color: _Colour = _Colour()
    max_width: float | None = None


class _Typed(_Placed):
    text: str
    text_style: _TextStyle = _TextStyle()


class _Pixels(Struct):
    data: bytes
    pixel_width: int
    pixel_height: int
    memory_format: str = "R8g8b8a8Premultiplied"


class _Pictured(Struct):
    rectangle: _Shape
    image: _Pixels | None = None
    svg_data: str = ""


class _Order(Struct):
    t: int
    layer: str | dict[str, int]

    @property
    def key(self) -> tuple[int, int]:
        if isinstance(self.layer, str):
            return _LAYERS.get(self.layer, len(_LAYERS)), self.t
        return len(_LAYERS) + sum(self.layer.values()), self.t


class _StrokeSlot(Struct):
    value: dict[str, Raw] | None


class _OrderSlot(Struct):
    value: _Order | None


class _Format(Struct, frozen=True):
    width: float = 1123.0
    height: float = 1587.0
    dpi: Annotated[float, Meta(ge=1)] = 96.0


class _Background(Struct, frozen=True):
    color: _Colour = _Colour(1, 1, 1)
    pattern: str = "none"
    pattern_size: tuple[float, Annotated[float, Meta(ge=0, le=1e6)]] = (32.0, 32.0)


class _Document(Struct):
    format: _Format = _Format()
    background: _Background = _Background()
    config: "_Document | None" = None  # from 0.13 on, it has the other two


class _Snapshot(Struct):
    document: _Document
    stroke_components: list[_StrokeSlot]
    chrono_components: list[_OrderSlot]


class _Data(Struct):
    engine_snapshot: _Snapshot


class _File(Struct):
    version: str
    data: Raw


class RnotePages(AppNotebook):
    def parse(self, faults: Faults) -> list[InkPage]:
        snapshot = self._read_snapshot()
        document = snapshot.document.config or snapshot.document
        size, back, elements = document.format, document.background, list[Element]()
        self._scale = scale = 72 / size.dpi
        orders = dict(enumerate(slot.value for slot in snapshot.chrono_components))
        slots = [
            (orders.get(index) or _Order(index, {}), index, slot.value)
            for index, slot in enumerate(snapshot.stroke_components)
            if slot.value
        ]
        for order, index, stroke in sorted(slots, key=lambda slot: slot[0].key):
            tool = Tool.HIGHLIGHTER if order.layer == "highlighter" else Tool.PEN
            for kind, given in stroke.items():
                with faults.noting(f"stroke {index}"):
                    elements += scaled(self._read(kind, given, tool), scale)
        ruling = _RULINGS.get(back.pattern, Ruling.PLAIN)
        paper = Paper(back.color.paint[0], ruling, back.pattern_size[1] * scale)
        return paginate(elements, (0, 0, size.width * scale, size.height * scale), paper)

    def _read_snapshot(self) -> _Snapshot:
        if self.opening.start.startswith(b"RNOTE-"):
            raise unknown_version("Rnote", "0.15 or later with a binary header")
        file = decode_json(self.opening.read(), _File)
        minor = re.match(r"0\.(\d{1,3})\.", file.version)
        if not minor or int(minor[1]) not in _VERSIONS:
            raise unknown_version("Rnote", file.version[:20])
        return decode_json(file.data, _Data).engine_snapshot

    def _read(self, kind: str, given: Raw, tool: Tool) -> Iterator[Element]:
        if kind == "brushstroke":
            stroke = decode_json(given, _Brushed)
            (style, paint), (points, pressures) = _style(stroke.style), _follow(stroke.path)
            widths = style.stroke_width * pressures ** _POWERS.get(style.pressure_curve, 1)
            yield from self.make.stroke(
                points, paint, np.maximum(widths, style.stroke_width / 10), tool
            )
        elif kind == "shapestroke":
            yield from self._shape(decode_json(given, _Shaped))
        elif kind == "textstroke":
            typed = decode_json(given, _Typed)
            font, (_, down, (left, top)) = typed.text_style, typed.matrix.tolist()
            zoom, colour = math.hypot(*down), font.color.paint[0]
            width = (font.max_width or math.inf) * zoom
            yield from self.make.text(
                typed.text, (left, top), font.font_size * zoom, colour, width
            )[0]
        elif kind in ("bitmapimage", "vectorimage"):
            yield self._picture(decode_json(given, _Pictured))
        else:
            self.left_out.add(f"a stroke of the kind {kind[:40]!r}")

    def _shape(self, given: _Shaped) -> Iterator[Element]:
        style, paint = _style(given.style)
        fill = (style.fill_color or _Colour(a=0)).paint
        for kind, shape in given.shape.items():
            yield from self.make.shape(
                points := shape.outline(kind), paint, style.stroke_width, fill
            )
            if shape.tip:
                yield from self.make.stroke(arrowhead(points), paint, style.stroke_width)

    def _picture(self, given: _Pictured) -> Element:
        """A page of an imported PDF is stored as a picture of either kind."""
        corners, name = given.rectangle.outline("rectangle"), Path("a picture")
        if len(corners) != len(SQUARE):
            raise Malformed("a picture has no four corners")
        if pixels := given.image:
            source = converted(Source(name, pixels.data), partial(_encode, pixels))
        else:
            longest = np.ptp(corners, axis=0).max() * self._scale * _DETAIL
            source = from_svg(Source(name, given.svg_data.encode()), longest)
        return place_picture(source, corners)


def _style(styles: dict[str, _Style]) -> tuple[_Style, Paint]:
    """Smooth, rough and textured styles have the same colour and width."""
    style = next(iter(styles.values()), _Style())
    return style, (style.stroke_color or _Colour(a=0)).paint


def _follow(path: _Path) -> tuple[np.ndarray, np.ndarray]:
    """Return its points, and the pressure at each."""
    rows = [(*path.start.pos, path.start.pressure)]
    for each in (segment for named in path.segments for segment in named.values()):
        end = (*each.end.pos, each.end.pressure)
        if controls := [(*place, end[2]) for place in (each.cp, each.cp1, each.cp2) if place]:
            rows += map(tuple, curve([rows[-1], *controls, end], steps=3).tolist())
        else:
            rows.append(end)
    table = np.array(rows)
    return table[:, :2], table[:, 2].clip(0, 1)


def _encode(pixels: _Pixels, content: bytes) -> bytes:
    from PIL import Image  # slow to import

    check_size(*(size := (pixels.pixel_width, pixels.pixel_height)))
    order = "BGRa" if pixels.memory_format.startswith("B") else "RGBa"
    return png_of(Image.frombytes("RGBA", size, content, "raw", order))
