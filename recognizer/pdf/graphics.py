"""A content stream interpreter that yields the paths a page paints (ISO 32000-1, 8.4 and 8.5)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pikepdf
from numpy.typing import NDArray
from pikepdf import Matrix

from recognizer.pdf.objects import appearance, entry, named_form, number, numbers, shown_annotations

Points = NDArray[np.float64]
Colour = tuple[float, float, float]

BLACK: Colour = (0.0, 0.0, 0.0)

_STROKING = {"S", "s", "B", "B*", "b", "b*"}
_FILLING = {"f", "F", "f*", "B", "B*", "b", "b*"}
_CURVE_STEPS = 4  # a pen's curves are a few points long
_BERNSTEIN = np.array(
    [
        [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3]
        for t in np.linspace(0, 1, _CURVE_STEPS + 1)[1:]
    ]
)


@dataclass(frozen=True)
class Paint:
    colour: Colour | None = BLACK
    """None for a pattern."""
    opacity: float = 1.0


@dataclass(frozen=True)
class _State:
    matrix: Matrix
    stroke: Paint = Paint()
    fill: Paint = Paint()
    group_opacity: float = 1.0
    width: float = 1.0
    round_caps: bool = False
    dashed: bool = False
    blended: bool = False


@dataclass(frozen=True, eq=False)
class Path:
    """A painted path, in points from the top left corner of the page as it is shown."""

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
    annotation: int | None
    """The place in `/Annots` of the annotation that it belongs to."""
    inked: bool
    """That annotation is `/Ink`: the file itself says that a pen drew it."""

    @cached_property
    def box(self) -> Points:
        points = np.concatenate(self.subpaths)
        return np.concatenate([points.min(axis=0), points.max(axis=0)])


def painted_paths(page: pikepdf.Page, to_shown: Matrix) -> Iterator[Path]:
    """Yield the paths of the content and then of the annotations, in the order of painting."""
    resources = page.obj.get("/Resources")
    yield from _Interpreter(None, False).run(page.obj, resources, _State(to_shown))
    for index, annotation in shown_annotations(page):
        inked = annotation.get("/Subtype") == "/Ink"
        interpreter = _Interpreter(index, inked)
        state = _State(to_shown, group_opacity=number(annotation.get("/CA"), 1))
        if (form := appearance(annotation)) is not None:
            state = replace(state, matrix=_fitted(form, annotation) @ to_shown)
            yield from interpreter.form(form, resources, state)
        elif inked:
            yield from interpreter.ink_list(annotation, state)


class _Interpreter:
    def __init__(self, annotation: int | None, inked: bool) -> None:
        self._annotation, self._inked = annotation, inked
        self._open_forms: set[tuple[int, int]] = set()

    def run(self, content: pikepdf.Object, resources: object, state: _State) -> Iterator[Path]:
        saved: list[_State] = []
        pen = _PathBuilder()
        for instruction in pikepdf.parse_content_stream(content):
            operator, operands = str(instruction.operator), instruction.operands
            try:
                if operator in _PathBuilder.OPERATORS:
                    pen.add(operator, list(map(float, operands)))
                elif operator == "q":
                    saved.append(state)
                elif operator == "Q":
                    state = saved.pop()
                elif operator in _STROKING or operator in _FILLING or operator == "n":
                    drawn, pen = pen, _PathBuilder()
                    yield from self._painted(drawn, operator, state)
                elif operator == "Do":
                    if (form := named_form(resources, operands[0])) is not None:
                        yield from self.form(form, resources, state)
                else:
                    state = _changed(state, operator, operands, resources)
            except (ValueError, TypeError, IndexError):
                continue  # viewers too skip an operator whose operands are wrong

    def form(self, form: pikepdf.Object, resources: object, state: _State) -> Iterator[Path]:
        if form.objgen in self._open_forms:
            return
        state = replace(state, matrix=_matrix(form.get("/Matrix")) @ state.matrix)
        if "/Group" in form:  # its opacity is applied to the whole, and starts anew inside
            opacity = state.group_opacity * state.fill.opacity
            stroke, fill = Paint(state.stroke.colour), Paint(state.fill.colour)
            state = replace(state, group_opacity=opacity, stroke=stroke, fill=fill)
        self._open_forms.add(form.objgen)
        yield from self.run(form, form.get("/Resources", resources), state)
        self._open_forms.remove(form.objgen)

    def ink_list(self, annotation: pikepdf.Object, state: _State) -> Iterator[Path]:
        """Draw an ink annotation that brings no appearance of its own."""
        width = number(entry(annotation.get("/BS"), "/W"), 1)
        colour = _colour(numbers(annotation.get("/C"))) or BLACK
        state = replace(state, width=width, stroke=Paint(colour), fill=Paint(colour))
        listed = annotation.get("/InkList")
        for values in map(numbers, listed if isinstance(listed, pikepdf.Array) else ()):
            pen = _PathBuilder()
            pen.add("m", values[:2])
            for at in range(2 if len(values) > 2 else 0, len(values), 2):
                pen.add("l", values[at : at + 2])
            is_outline = not width and len(values) > 6
            yield from self._painted(pen, "f" if is_outline else "S", state)

    def _painted(self, pen: "_PathBuilder", operator: str, state: _State) -> Iterator[Path]:
        if operator in ("s", "b", "b*"):
            pen.add("h", [])
        if operator == "n" or not (subpaths := pen.flattened(state.matrix)):
            return
        filled = operator in _FILLING
        paint = state.fill if filled else state.stroke
        a, b, c, d, _, _ = state.matrix.shorthand
        yield Path(
            subpaths,
            Paint(paint.colour, paint.opacity * state.group_opacity),
            filled,
            pen.curved,
            state.width * abs(a * d - b * c) ** 0.5 if operator in _STROKING else 0.0,
            state.round_caps,
            state.dashed,
            state.blended,
            self._annotation,
            self._inked,
        )


class _PathBuilder:
    """Keeps every segment as a cubic Bézier curve, so that one product flattens them all."""

    OPERATORS = frozenset(("m", "l", "c", "v", "y", "h", "re"))

    def __init__(self) -> None:
        self.curved = False
        self._segments: list[list[float]] = []
        self._starts: list[int] = []
        self._at: list[float] = []
        self._first: list[float] = []
        self._lifted = True

    def add(self, operator: str, values: list[float]) -> None:
        match operator, len(values):
            case "c", 6:
                self._curve(values)
            case "l", 2:
                self._line(values)
            case "m", 2:
                # Some writers move to the current point before every segment.
                if values != self._at or self._lifted:
                    self._at = self._first = values
                    self._lifted = True
            case "v", 4:
                self._curve(self._at + values)
            case "y", 4:
                self._curve(values + values[2:])
            case "h", 0:
                if self._lifted or self._at != self._first:
                    self._line(self._first)
                self._lifted = True
            case "re", 4:
                x, y, width, height = values
                self._at, self._first, self._lifted = [x, y], [x, y], True
                for corner in ([x + width, y], [x + width, y + height], [x, y + height], [x, y]):
                    self._line(corner)
                self._lifted = True

    def flattened(self, matrix: Matrix) -> list[Points]:
        if not self._segments:
            return []
        a, b, c, d, e, f = matrix.shorthand
        with np.errstate(all="ignore"):
            controls = np.array(self._segments).reshape(-1, 4, 2) @ [[a, b], [c, d]] + (e, f)
        if not np.abs(controls).max() < 1e9:
            return []
        points = _BERNSTEIN @ controls
        return [
            np.concatenate([controls[start, :1], points[start:end].reshape(-1, 2)])
            for start, end in zip(self._starts, [*self._starts[1:], len(points)], strict=True)
        ]

    def _curve(self, controls: list[float]) -> None:
        self.curved = True
        self._segment(controls)

    def _line(self, end: list[float]) -> None:
        self._segment(self._at + end + end)

    def _segment(self, controls: list[float]) -> None:
        if not self._at:
            return
        if self._lifted:
            self._starts.append(len(self._segments))
        self._segments.append(self._at + controls)
        self._at, self._lifted = controls[4:], False


def _changed(state: _State, operator: str, operands: Any, resources: object) -> _State:
    match operator:
        case "cm":
            return replace(state, matrix=_matrix(operands) @ state.matrix)
        case "w":
            return replace(state, width=float(operands[0]))
        case "J":
            return replace(state, round_caps=operands[0] == 1)
        case "d":
            return replace(state, dashed=len(operands[0]) > 0)
        case "G" | "RG" | "K" | "SC" | "SCN":
            return replace(state, stroke=Paint(_colour(numbers(operands)), state.stroke.opacity))
        case "g" | "rg" | "k" | "sc" | "scn":
            return replace(state, fill=Paint(_colour(numbers(operands)), state.fill.opacity))
        case "gs":
            return _with_parameters(state, entry(entry(resources, "/ExtGState"), operands[0]))
    return state


def _with_parameters(state: _State, parameters: object) -> _State:
    mode, cap = entry(parameters, "/BM"), entry(parameters, "/LC")
    return replace(
        state,
        stroke=Paint(state.stroke.colour, number(entry(parameters, "/CA"), state.stroke.opacity)),
        fill=Paint(state.fill.colour, number(entry(parameters, "/ca"), state.fill.opacity)),
        width=number(entry(parameters, "/LW"), state.width),
        round_caps=state.round_caps if cap is None else cap == 1,
        blended=state.blended if mode is None else mode in ("/Multiply", "/Darken"),
    )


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
