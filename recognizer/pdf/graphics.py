"""A content stream interpreter that yields what a page paints (ISO 32000-1, 8.4 and 8.5)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pikepdf
from numpy.typing import NDArray
from pikepdf import Matrix

from recognizer.ink.model import BLACK, Colour
from recognizer.pdf.content import LINE, MOVE, RUN, Construction, Content
from recognizer.pdf.file import shown_space
from recognizer.pdf.flattening import FARTHEST, bounds, flatten
from recognizer.pdf.objects import appearance, entry, number, numbers
from recognizer.pdf.page import ShownPage

Points = NDArray[np.float64]
Address = tuple[int, ...]
"""`CONTENT` or a place in `/Annots`, then the index of each instruction that leads to a path."""
_Box = tuple[float, float, float, float]

CONTENT = -1
SHOWING_TEXT = {"Tj", "TJ", "'", '"'}

_STROKING = {"S", "s", "B", "B*", "b", "b*"}
_FILLING = {"f", "F", "f*", "B", "B*", "b", "b*"}
_INVISIBLE, _CLIPPING = 3, 4  # text rendering modes; all from the second on clip
_OPAQUE = 0.9
_DARK = 0.2  # multiplied by a colour with no brighter component, nothing shows through
_SLACK = 0.5  # points that a path may stray from its clip
_UNIT_SQUARE = [0.0, 0.0, 1.0, 1.0]
_NO_PATH = Construction(np.zeros(0, np.uint8), np.zeros(0))


class Paint(NamedTuple):
    colour: Colour | None = BLACK
    """None for a pattern, a shading, a picture or text."""
    opacity: float = 1.0


class _State(NamedTuple):
    matrix: Matrix
    clip: _Box
    """The box around the clipping path."""
    shaped_clip: bool = False
    soft_masked: bool = False
    text_mode: float = 0
    stroke: Paint = Paint()
    fill: Paint = Paint()
    group_opacity: float = 1.0
    width: float = 1.0
    round_caps: bool = False
    dashed: bool = False
    blended: bool = False


@dataclass(frozen=True, eq=False)
class PaintedPath:
    """A painted path, in points from the top left corner of the page as it is shown.

    What is no path comes as a rectangle that it stays within.
    """

    subpaths: list[Points]
    paint: Paint
    filled: bool
    curved: bool
    width: float
    """Of the line, or 0 if the path is only filled."""
    round_caps: bool
    dashed: bool
    blended: bool
    """What lies below shows through, as it does through a highlighter."""
    address: Address
    inked: bool
    """It belongs to an `/Ink` annotation: the file itself says that a pen drew it."""
    clip: _Box | None
    """None where it is no rectangle, or a soft mask applies."""
    is_picture: bool = False

    @property
    def annotation(self) -> int | None:
        """The place in `/Annots` of the annotation that it belongs to."""
        return None if self.address[0] == CONTENT else self.address[0]

    @property
    def is_translucent(self) -> bool:
        is_tint = self.blended and max(self.paint.colour or BLACK) > _DARK
        return is_tint or self.paint.opacity < _OPAQUE

    @property
    def is_masked(self) -> bool:
        """Whether a clip or a soft mask may take away some of it."""
        if self.clip is None:
            return True
        left, top, right, bottom = (self.box - self.clip).tolist()
        return bool(max(-left, -top, right, bottom) > _SLACK)

    @cached_property
    def box(self) -> Points:
        return bounds(np.concatenate(self.subpaths))


def painted_paths(page: ShownPage) -> Iterator[PaintedPath]:
    """Yield those of the content and then of the annotations, in the order of painting.

    Optional content that is switched off is left out.
    """
    to_shown, size = shown_space(page.leaf)
    leaf, start = page.leaf.obj, _State(to_shown, (0, 0, *size))
    resources = leaf.get("/Resources")
    yield from _Interpreter(page, False).run(leaf, resources, start, (CONTENT,))
    for index, annotation in page.annotations():
        subtype = annotation.get("/Subtype")
        interpreter = _Interpreter(page, subtype == "/Ink")
        if (form := appearance(annotation)) is not None:  # its own opacity counts, not `/CA`
            state = start._replace(matrix=_fitted(form, annotation) @ to_shown)
            yield from interpreter.form(form, resources, state, (index,))
            continue
        state = start._replace(group_opacity=number(annotation.get("/CA"), 1))
        if subtype == "/Ink":
            yield from interpreter.ink_list(annotation, state, (index,))
        elif (
            subtype not in ("/Link", "/Popup") and len(box := numbers(annotation.get("/Rect"))) == 4
        ):
            yield from interpreter.region(_rectangle(box, to_shown), state, (index,))


class _Interpreter:
    def __init__(self, page: ShownPage, inked: bool) -> None:
        self._page, self._inked = page, inked
        self._open_forms: set[tuple[int, int]] = set()

    def run(
        self, owner: pikepdf.Object, resources: object, state: _State, address: Address
    ) -> Iterator[PaintedPath]:
        content = Content(owner)
        saved: list[_State] = []
        shown = [True]  # within each sequence of marked content that is open
        runs: list[int] = []
        clips = False
        for index, instruction in enumerate(content.instructions):
            operator = str(instruction.operator)
            try:
                if operator == RUN:
                    runs.append(int(instruction.operands[0]))
                elif operator == "q":
                    saved.append(state)
                elif operator == "Q":
                    state = saved.pop()
                elif operator in _STROKING or operator in _FILLING or operator == "n":
                    built, runs = runs, []
                    path = content.construction(built[0], built[-1]) if built else _NO_PATH
                    if shown[-1] and operator != "n":
                        yield from self._painted(path, operator, state, (*address, index))
                    if clips:
                        state, clips = _clipped(state, flatten(path, state.matrix)[0]), False
                elif operator in ("W", "W*"):
                    clips = True
                elif operator in ("BMC", "BDC"):
                    shown.append(shown[-1] and self._is_on(instruction.operands, resources))
                elif operator == "EMC":
                    del shown[max(len(shown) - 1, 1) :]
                elif operator in ("Do", "sh", "INLINE IMAGE") or operator in SHOWING_TEXT:
                    if shown[-1]:
                        yield from self._other(instruction, resources, state, (*address, index))
                else:
                    state = _changed(state, operator, instruction.operands, resources)
            except (ValueError, TypeError, IndexError):
                continue  # viewers too skip an operator whose operands are wrong

    def form(
        self, form: pikepdf.Object, resources: object, state: _State, address: Address
    ) -> Iterator[PaintedPath]:
        if form.objgen in self._open_forms or not self._page.is_on(form.get("/OC")):
            return
        state = state._replace(matrix=_matrix(form.get("/Matrix")) @ state.matrix)
        box = numbers(form.get("/BBox"))
        if len(box) == 4 and (outline := _rectangle(box, state.matrix)):
            state = _clipped(state, outline)
        if "/Group" in form:  # its opacity is applied to the whole, and starts anew inside
            opacity = state.group_opacity * state.fill.opacity
            stroke, fill = Paint(state.stroke.colour), Paint(state.fill.colour)
            state = state._replace(group_opacity=opacity, stroke=stroke, fill=fill)
        self._open_forms.add(form.objgen)
        yield from self.run(form, form.get("/Resources", resources), state, address)
        self._open_forms.remove(form.objgen)

    def ink_list(
        self, annotation: pikepdf.Object, state: _State, address: Address
    ) -> Iterator[PaintedPath]:
        """Draw an ink annotation that brings no appearance of its own."""
        width = number(entry(annotation.get("/BS"), "/W"), 1)
        colour = _colour(numbers(annotation.get("/C"))) or BLACK
        state = state._replace(width=width, stroke=Paint(colour), fill=Paint(colour))
        listed = annotation.get("/InkList")
        for values in map(numbers, listed if isinstance(listed, pikepdf.Array) else ()):
            points = np.array(values[: len(values) // 2 * 2] * (2 if len(values) == 2 else 1))
            operators = np.full(len(points) // 2, LINE, np.uint8)
            operators[:1] = MOVE
            painting = "f" if not width and len(values) > 6 else "S"
            yield from self._painted(Construction(operators, points), painting, state, address)

    def region(
        self, outline: list[Points], state: _State, address: Address, is_picture: bool = False
    ) -> Iterator[PaintedPath]:
        paint = Paint(None, state.fill.opacity * state.group_opacity)
        if outline and paint.opacity:
            plain = 0.0, False, False, False
            yield PaintedPath(outline, paint, True, False, *plain, address, False, None, is_picture)

    def _is_on(self, operands: Any, resources: object) -> bool:
        if len(operands) != 2 or operands[0] != "/OC":
            return True
        return self._page.is_on(entry(entry(resources, "/Properties"), operands[1]))

    def _other(
        self, instruction: Any, resources: object, state: _State, address: Address
    ) -> Iterator[PaintedPath]:
        """Paint a form, a picture, a shading or text."""
        operator = str(instruction.operator)
        if operator == "Do":
            found = entry(entry(resources, "/XObject"), instruction.operands[0])
            if not isinstance(found, pikepdf.Stream) or not self._page.is_on(found.get("/OC")):
                return
            if found.get("/Subtype") == "/Form":
                yield from self.form(found, resources, state, address)
                return
        if operator in ("Do", "INLINE IMAGE"):
            yield from self.region(_rectangle(_UNIT_SQUARE, state.matrix), state, address, True)
        elif operator == "sh" or state.text_mode != _INVISIBLE:
            left, top, right, bottom = state.clip
            yield from self.region([np.array([(left, top), (right, bottom)])], state, address)

    def _painted(
        self, path: Construction, operator: str, state: _State, address: Address
    ) -> Iterator[PaintedPath]:
        subpaths, is_curved = flatten(path, state.matrix, close=operator in ("s", "b", "b*"))
        if not subpaths:
            return
        filled = operator in _FILLING
        paint = state.fill if filled else state.stroke
        a, b, c, d, _, _ = state.matrix.shorthand
        yield PaintedPath(
            subpaths,
            Paint(paint.colour, paint.opacity * state.group_opacity),
            filled,
            is_curved,
            state.width * abs(a * d - b * c) ** 0.5 if operator in _STROKING else 0.0,
            state.round_caps,
            state.dashed,
            state.blended,
            address,
            self._inked,
            None if state.shaped_clip or state.soft_masked else state.clip,
        )


def _changed(state: _State, operator: str, operands: Any, resources: object) -> _State:
    match operator:
        case "cm":
            return state._replace(matrix=_matrix(operands) @ state.matrix)
        case "w":
            return state._replace(width=float(operands[0]))
        case "Tr":
            mode = float(operands[0])
            return state._replace(
                text_mode=mode, shaped_clip=state.shaped_clip or mode >= _CLIPPING
            )
        case "J":
            return state._replace(round_caps=operands[0] == 1)
        case "d":
            return state._replace(dashed=len(operands[0]) > 0)
        case "G" | "RG" | "K" | "SC" | "SCN":
            return state._replace(stroke=Paint(_colour(numbers(operands)), state.stroke.opacity))
        case "g" | "rg" | "k" | "sc" | "scn":
            return state._replace(fill=Paint(_colour(numbers(operands)), state.fill.opacity))
        case "gs":
            return _with_parameters(state, entry(entry(resources, "/ExtGState"), operands[0]))
    return state


def _with_parameters(state: _State, parameters: object) -> _State:
    mode, cap = entry(parameters, "/BM"), entry(parameters, "/LC")
    mask = entry(parameters, "/SMask")
    return state._replace(
        stroke=Paint(state.stroke.colour, number(entry(parameters, "/CA"), state.stroke.opacity)),
        fill=Paint(state.fill.colour, number(entry(parameters, "/ca"), state.fill.opacity)),
        width=number(entry(parameters, "/LW"), state.width),
        round_caps=state.round_caps if cap is None else cap == 1,
        soft_masked=state.soft_masked if mask is None else mask != "/None",
        blended=state.blended if mode is None else mode in ("/Multiply", "/Darken"),
    )


def _clipped(state: _State, subpaths: list[Points]) -> _State:
    points = np.concatenate(subpaths or [np.zeros((1, 2))])
    low, high = points.min(axis=0), points.max(axis=0)
    x, y = (points - low).T
    area = abs(x[:-1] @ y[1:] - y[:-1] @ x[1:] + x[-1] * y[0] - y[-1] * x[0]) / 2
    is_shaped = len(subpaths) != 1 or abs(area - (high - low).prod()) > 1e-3 * area
    left, top = map(max, low.tolist(), state.clip[:2])
    right, bottom = map(min, high.tolist(), state.clip[2:])
    clip = left, top, right, bottom
    return state._replace(clip=clip, shaped_clip=bool(state.shaped_clip or is_shaped))


def _rectangle(corners: Sequence[float], matrix: Matrix) -> list[Points]:
    left, bottom, right, top = corners
    points = (left, bottom), (right, bottom), (right, top), (left, top)
    outline = np.array([matrix.transform(point) for point in points])
    return [outline] if abs(outline).max() < FARTHEST else []


def _colour(components: Sequence[float]) -> Colour | None:
    """Go by the number of components, which is right for device and ICC colour spaces."""
    match components:
        case [grey]:
            return grey, grey, grey
        case [red, green, blue]:
            return red, green, blue
        case [cyan, magenta, yellow, black]:
            return (1 - cyan) * (1 - black), (1 - magenta) * (1 - black), (1 - yellow) * (1 - black)
    return None


def _fitted(form: pikepdf.Object, annotation: pikepdf.Object) -> Matrix:
    """The matrix that takes an appearance's box to its annotation's rectangle (12.5.5)."""
    box, place = numbers(form.get("/BBox")), numbers(annotation.get("/Rect"))
    if len(box) != 4 or len(place) != 4:
        return Matrix()
    source = _matrix(form.get("/Matrix")).transform(pikepdf.Rectangle(*box))
    (left, right), (bottom, top) = sorted(place[::2]), sorted(place[1::2])
    across = (right - left) / source.width if source.width else 1
    up = (top - bottom) / source.height if source.height else 1
    return Matrix(across, 0, 0, up, left - across * source.llx, bottom - up * source.lly)


def _matrix(values: object) -> Matrix:
    entries = numbers(values)
    return Matrix(*entries) if len(entries) == 6 else Matrix()
