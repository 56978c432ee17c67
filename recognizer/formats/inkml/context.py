"""InkML's contexts: which columns a trace has, where it lies, and which brush drew it."""

import math
from dataclasses import dataclass, replace
from functools import cache
from xml.etree.ElementTree import Element

from recognizer.formats.checks import MAX_NESTING, Malformed, check_amount, number_in
from recognizer.formats.inkml.trace import Affine, Channel, TraceFormat
from recognizer.formats.markup import colour_in
from recognizer.ink.model import BLACK, Brush, Tool

_MILLIMETRES = {"m": 1000, "cm": 10, "mm": 1, "himetric": 0.01, "in": 25.4, "pt": 25.4 / 72}
_BRUSH_PROPERTIES = ("rasterOp", "transparency", "tip", "color", "width", "height")
_HIGHLIGHTER_OPACITY = 0.5


@dataclass(frozen=True)
class Context:
    """The defaults are those of InkML's default context."""

    layout: TraceFormat = TraceFormat()  # noqa: RUF009 (it is frozen)
    transform: Affine = ()
    brush: Brush = Brush()  # noqa: RUF009


class Definitions:
    """Follows the references of one document. Each definition is worked out once."""

    def __init__(self, root: Element) -> None:
        default = Element("context")
        self._by_id: dict[str | None, Element] = {
            "DefaultContext": default,
            "DefaultTraceFormat": Element("traceFormat"),
            "DefaultBrush": Element("brush"),
        }
        self._by_id |= {element.get("id"): element for element in root.iter()}
        self._contexts = {default: Context()}
        self._brushes: dict[Element, dict[str, Element]] = {}
        self._format, self._affine = cache(_format), cache(_affine)
        # A definition starts from the default context. Data sets state their one format outside
        # any context, and mean it for all.
        bare = next((each for each in root if each.tag in ("traceFormat", "inkSource")), None)
        self._start = Context() if bare is None else Context(self._format(bare, bare))

    def target(self, element: Element, attribute: str) -> Element | None:
        name = element.get(attribute, "").removeprefix("#")
        if name and name not in self._by_id:
            raise Malformed(f"{attribute} names {name[:40]!r}, which the file does not define")
        return self._by_id[name] if name else None

    def after(self, element: Element, current: Context) -> Context:
        """Return the current context after a top-level context, trace format or ink source."""
        if element.tag != "context":
            has_format = element.find(".//channel") is not None
            return (
                replace(current, layout=self._format(element, element)) if has_format else current
            )
        self._contexts[element] = self.within(element, current)
        return self._contexts[element]

    def within(self, element: Element, outer: Context, depth: int = 0) -> Context:
        """Return the context in force in a trace, group or context that stands in `outer`."""
        check_amount(depth, MAX_NESTING, "references in a row")
        context = outer
        if (named := self.target(element, "contextRef")) is not None:
            if named not in self._contexts:
                self._contexts[named] = self.within(named, self._start, depth + 1)
            context = self._contexts[named]
        source, layout = self._part(element, "inkSource"), self._part(element, "traceFormat")
        if layout is None and source is not None and source.find(".//channel") is not None:
            layout = source
        if layout is not None:
            context = replace(context, layout=self._format(layout, source))
        if (transform := self._part(element, "canvasTransform")) is not None:
            context = replace(context, transform=self._affine(transform))
        if (brush := self._part(element, "brush")) is not None:
            context = replace(context, brush=_brush(self._properties(brush, depth)))
        return context

    def _part(self, element: Element, kind: str) -> Element | None:
        """A child overrules a reference."""
        named = self.target(element, f"{kind}Ref")
        child = element.find(kind) if element.tag == "context" else None
        return named if child is None else child

    def _properties(self, brush: Element, depth: int) -> dict[str, Element]:
        check_amount(depth, MAX_NESTING, "references in a row")
        if brush not in self._brushes:
            parent = self.target(brush, "brushRef")
            inherited = {} if parent is None else self._properties(parent, depth + 1)
            self._brushes[brush] = inherited | {
                name: setting
                for setting in brush
                if (name := setting.get("name", "")) in _BRUSH_PROPERTIES
            }
        return self._brushes[brush]


def _format(holder: Element, source: Element | None) -> TraceFormat:
    channels = list(holder.iter("channel"))
    if not channels:
        return TraceFormat()
    resolutions = {
        setting.get("channel"): setting
        for setting in (holder if source is None else source).iter("channelProperty")
        if setting.get("name") == "resolution"
    }
    found = {}
    for column, channel in enumerate(channels):
        name = channel.get("name", "")
        found[name.upper()] = Channel(column, _scale(channel, resolutions.get(name)))
    if "X" not in found or "Y" not in found:
        raise Malformed("the trace format has no X and Y channels")
    return TraceFormat(found["X"], found["Y"], found.get("T"))


def _scale(channel: Element, resolution: Element | None) -> float:
    """Lengths become millimetres where the file gives their unit, and times milliseconds."""
    unit = channel.get("units", "")
    if channel.get("name", "").upper() == "T":
        return 1000 if unit == "s" else 1
    per_unit = 1.0
    if resolution is not None and number_in(resolution.get("value"), 0) > 0:
        per_unit = number_in(resolution.get("value"), 1)
        unit = resolution.get("units", unit).removeprefix("1/")
    sign = -1 if channel.get("orientation") == "-ve" else 1
    return sign * _MILLIMETRES.get(unit, 1) / per_unit


def _affine(transform: Element) -> Affine:
    """The first mapping leads to the canvas. Tables and formulas are taken for the identity."""
    mapping = transform.find("mapping")
    if mapping is None or mapping.get("type") != "affine":
        return ()
    text = mapping.findtext("affine") or mapping.findtext("matrix") or ""
    rows = tuple(
        tuple(number_in(n, math.nan) for n in row.split()) for row in text.split(",", 2)[:2]
    )
    if len(rows) < 2 or min(map(len, rows)) < 3 or math.isnan(sum(map(sum, rows))):
        raise Malformed("an affine mapping needs two rows of at least three numbers")
    return rows


def _brush(settings: dict[str, Element]) -> Brush:
    """Office marks a highlighter by its raster operation, or by a see-through chisel tip."""
    values = {name: setting.get("value", "") for name, setting in settings.items()}
    opacity = 1 - min(max(number_in(values.get("transparency"), 0) / 255, 0), 1)
    is_chisel = opacity < 1 and values.get("tip") == "rectangle"
    sides = (
        number_in(values[name], 0) * _MILLIMETRES.get(settings[name].get("units", ""), 1)
        for name in values.keys() & {"width", "height"}
    )
    brush = Brush(Tool.PEN, colour_in(values.get("color"), BLACK)[0], max([0, *sides]), opacity)
    if is_chisel or values.get("rasterOp") == "maskPen":
        return brush._replace(tool=Tool.HIGHLIGHTER, opacity=min(opacity, _HIGHLIGHTER_OPACITY))
    return brush
