"""A scene's elements. Each frame is a page, and the canvas round them is cut into more."""

from base64 import b64decode
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import numpy as np
from msgspec import Meta, Raw, Struct
from PIL import ImageColor

from recognizer.formats.apps.canvas import A4, MARGIN, boxes_of, fit_page, paginate
from recognizer.formats.apps.elements import CIRCLE, SQUARE, Paint, arrowhead, stretch, turn
from recognizer.formats.apps.excalidraw.obsidian import Note
from recognizer.formats.apps.figures import WHOLE, converted, from_svg, place_picture
from recognizer.formats.apps.notebook import AppNotebook, decode_json, scaled, unknown_version
from recognizer.formats.checks import Faults, check_extent, check_pages, decoding
from recognizer.formats.notebook import InkPage
from recognizer.ink.model import BLACK, WHITE, Colour
from recognizer.sheet import Element, Figure, Paper, Source

_SCALE = 72 / 96
_DIAMOND = np.array([(0, -1), (1, 0), (0, 1), (-1, 0), (0, -1)], float)
_OUTLINES = {"rectangle": SQUARE, "stickynote": SQUARE, "diamond": _DIAMOND, "ellipse": CIRCLE}
_FRAMES = ("frame", "magicframe")
_HATCHED = 0.3  # the share of a shape that its hatching covers
_DETAIL = 2.5  # pixels to a unit, of a vector picture


class _Crop(Struct, rename="camel"):
    x: float
    y: float
    width: float
    height: float
    natural_width: float
    natural_height: float

    @property
    def shares(self) -> tuple[float, ...]:
        edges = self.x, self.y, self.x + self.width, self.y + self.height
        return tuple(np.divide(edges, (self.natural_width, self.natural_height) * 2).tolist())


class _Element(Struct, rename="camel"):
    """The fields of every type."""

    type: str
    x: float
    y: float
    id: str = ""
    width: float = 0.0
    height: float = 0.0
    angle: float = 0.0
    opacity: float = 100.0
    frame_id: str | None = None
    stroke_color: str = "#000000"
    stroke_width: float = 1.0
    background_color: str = "transparent"
    fill_style: str = "solid"
    points: list[Annotated[list[float], Meta(min_length=2)]] = []  # a pressure may follow
    pressures: list[float] = []
    start_arrowhead: str | None = None
    end_arrowhead: str | None = None
    text: str = ""
    font_size: float = 20.0
    line_height: float = 1.25
    file_id: str | None = None
    scale: tuple[float, float] = (1.0, 1.0)
    crop: _Crop | None = None

    @property
    def box(self) -> np.ndarray:
        return np.sort([(self.x, self.y), (self.x + self.width, self.y + self.height)], axis=0)

    def paint(self, name: str, share: float = 1.0) -> Paint:
        colour, opacity = _paint(name, BLACK)
        return colour, round(255 * opacity * share * min(max(self.opacity / 100, 0), 1)) / 255


class _Deleted(Struct, rename="camel"):
    is_deleted: bool = False


class _File(Struct, rename={"url": "dataURL"}):
    url: str = ""


class _State(Struct, rename="camel", frozen=True):
    view_background_color: str = "#ffffff"


class _Scene(Struct, rename="camel"):
    elements: list[Raw]
    app_state: _State | None = None
    files: dict[str, _File] | None = None


class _Version(Struct):
    version: int = 2


class ExcalidrawPages(AppNotebook):
    def parse(self, faults: Faults) -> list[InkPage]:
        scene = self._read_scene()
        self._files, self._sources = scene.files or {}, dict[str, tuple[Source, int]]()
        frames, drawn = dict[str, np.ndarray](), list[tuple[str | None, Element]]()
        check_extent(len(scene.elements), 0)
        for number, raw in enumerate(scene.elements, 1):
            with faults.noting(f"element {number}"):
                if decode_json(raw, _Deleted).is_deleted:
                    continue
                if (each := decode_json(raw, _Element)).type in _FRAMES:
                    frames[each.id] = each.box * _SCALE
                elif each.opacity > 0:
                    drawn += ((each.frame_id, part) for part in scaled(self._read(each), _SCALE))
        colour, opacity = _paint((scene.app_state or _State()).view_background_color, WHITE)
        return _lay_out(drawn, frames, Paper(colour if opacity else WHITE))

    def _read_scene(self) -> _Scene:
        with decoding("UTF-8"):  # Excalidraw and Obsidian know no other
            text = self.opening.read().decode("utf-8-sig").lstrip()
        self._note = Note(text, self.opening.source.path) if text.startswith("---") else None
        content = (self._note.scene() if self._note else text).encode()
        if (version := decode_json(content, _Version).version) not in (1, 2):
            raise unknown_version("Excalidraw", version, "export it as PNG")
        return decode_json(content, _Scene)

    def _read(self, each: _Element) -> Iterator[Element]:
        paint, width = each.paint(each.stroke_color), each.stroke_width
        fill = each.paint(each.background_color, 1 if each.fill_style == "solid" else _HATCHED)
        if each.type in _OUTLINES:
            yield from self.make.shape(_outline(each, _OUTLINES[each.type]), paint, width, fill)
        elif each.type == "text":
            size, corner = each.font_size, (each.x, each.y)
            rows, _ = self.make.text(each.text, corner, size, paint[0], leading=each.line_height)
            yield from rows if paint[1] else ()
        elif each.type == "image":
            yield from self._picture(each)
        elif each.type not in ("freedraw", "line", "draw", "arrow"):
            self.left_out.add(f"an element of the type {each.type[:40]!r}")
        elif each.points:
            points = np.add([point[:2] for point in each.points], (each.x, each.y))
            points = turn(points, each.angle, (points.min(axis=0) + points.max(axis=0)) / 2)
            if each.type == "freedraw":
                yield from self.make.stroke(points, paint, _widths(each))
                return
            is_closed = len(points) > 2 and np.allclose(points[0], points[-1], atol=1)
            yield from self.make.shape(points, paint, width, fill if is_closed else (WHITE, 0))
            for head, shaft in ((each.start_arrowhead, points[::-1]), (each.end_arrowhead, points)):
                yield from self.make.stroke(arrowhead(shaft), paint, width) if head else ()

    def _picture(self, each: _Element) -> Iterator[Figure]:
        key = each.file_id or ""
        if key not in self._sources:
            if not (found := self._find(key, _DETAIL * np.ptp(each.box, axis=0).max())):
                self.left_out.add("a picture that is not in the file, such as a formula,")
                return
            self._sources[key] = found
        source, number = self._sources[key]
        if source.path.suffix.lower() == ".pdf":
            yield Figure(source, tuple(each.box.ravel().tolist()), number)
        else:
            corners = _outline(each, SQUARE * np.sign(each.scale))
            yield place_picture(source, corners, each.crop.shares if each.crop else WHOLE)

    def _find(self, key: str, longest: float) -> tuple[Source, int] | None:
        if key in self._files:
            kind, _, encoded = self._files[key].url.partition(",")
            source, number = converted(Source(Path("a picture"), encoded.encode()), b64decode), 1
        elif self._note and (found := self._note.find(key)):
            (source, number), kind = found, found[0].path.suffix.lower()
        else:
            return None
        return from_svg(source, longest) if "svg" in kind else source, number


def _lay_out(
    drawn: list[tuple[str | None, Element]], frames: dict[str, np.ndarray], paper: Paper
) -> list[InkPage]:
    """A frame hides what belongs to it and lies outside it."""
    check_pages(len(frames))
    framed: dict[str, list[Element]] = {key: [] for key in frames}
    loose = []
    for (key, each), box in zip(drawn, boxes_of([each for _, each in drawn]), strict=True):
        if key not in frames:
            loose.append(each)
        elif (box[:2] <= frames[key][1]).all() and (frames[key][0] <= box[2:]).all():
            framed[key].append(each)
    order = sorted(frames, key=lambda key: frames[key][0, ::-1].tolist())
    pages = [fit_page(framed[key], frames[key].ravel().tolist(), paper) for key in order]
    if loose:
        boxes = boxes_of(loose)
        left, top = boxes[:, :2].min(axis=0) - 2 * MARGIN
        # A wide drawing is made with large writing, so its page is larger in both ways.
        zoom = np.clip((boxes[:, 2].max() + 2 * MARGIN - left) / A4[0], 1, 3)
        pages += paginate(loose, (left, top, left + zoom * A4[0], top + zoom * A4[1]), paper)
    return pages


def _outline(each: _Element, unit: np.ndarray) -> np.ndarray:
    return turn(stretch(unit, each.box), each.angle, each.box.mean(axis=0))


def _widths(each: _Element) -> np.ndarray:
    """As Excalidraw's pen spreads. Without pressures it follows the speed, which is not stored."""
    pressures = np.clip(each.pressures if len(each.pressures) == len(each.points) else 0.5, 0, 1)
    return np.asarray(8.5 * each.stroke_width * np.sin(np.pi / 2 * (0.2 + 0.6 * pressures)))


def _paint(name: str, usual: Colour) -> Paint:
    try:
        red, green, blue, opacity, *_ = (min(x / 255, 1) for x in (*ImageColor.getrgb(name), 255))
    except ValueError:
        return usual, float(name not in ("transparent", ""))
    return (red, green, blue), opacity
