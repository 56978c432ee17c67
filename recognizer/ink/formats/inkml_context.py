"""InkML's contexts: which columns a trace has, and which brush drew it."""

import math
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from recognizer.ink.formats.checks import MAX_NESTING, Malformed, check_amount
from recognizer.ink.formats.inkml_trace import Channel, Format

_MILLIMETRES = {"m": 1000, "cm": 10, "mm": 1, "himetric": 0.01, "in": 25.4, "pt": 25.4 / 72}
_BUILT_IN = ("DefaultContext", "DefaultTraceFormat", "DefaultBrush")


@dataclass(frozen=True)
class Context:
    layout: Format = Format()  # noqa: RUF009 (it is frozen)
    highlighter: bool = False


class Definitions:
    """Follows the references of one document. Each definition is worked out once."""

    def __init__(self, root: Element) -> None:
        self._by_id = {element.get("id"): element for element in root.iter()}
        self._changes: dict[Element, tuple[Format | None, bool | None]] = {}

    def target(self, element: Element, attribute: str) -> Element | None:
        name = element.get(attribute, "").removeprefix("#")
        if name and name not in self._by_id and name not in _BUILT_IN:
            raise Malformed(f"{attribute} names {name[:40]!r}, which the file does not define")
        return self._by_id.get(name) if name else None

    def within(self, element: Element, outer: Context) -> Context:
        """Return the context in force at a trace or group, or after a top-level definition."""
        layout, highlighter = self._change(element, 0)
        context = outer if layout is None else replace(outer, layout=layout)
        return context if highlighter is None else replace(context, highlighter=highlighter)

    def _change(self, element: Element, depth: int) -> tuple[Format | None, bool | None]:
        check_amount(depth, MAX_NESTING, "references in a row")
        if element not in self._changes:
            layout = highlighter = None
            for source in self._sources(element):
                new_layout, new_highlighter = self._change(source, depth + 1)
                layout = new_layout or layout
                highlighter = highlighter if new_highlighter is None else new_highlighter
            if element.tag in ("traceFormat", "inkSource"):
                layout = _format(element) or layout
            elif element.tag == "brush":
                highlighter = bool(highlighter) or _is_highlighter(element)
            self._changes[element] = layout, highlighter
        return self._changes[element]

    def _sources(self, element: Element) -> list[Element]:
        """What an element takes settings from; later ones overrule earlier ones."""
        sources = [self.target(element, "contextRef")]
        for kind in ("inkSource", "traceFormat", "brush"):
            sources.append(self.target(element, f"{kind}Ref"))
            if element.tag == "context":
                sources.append(element.find(kind))
        return [source for source in sources if source is not None]


def number_in(text: str | None, default: float) -> float:
    try:
        value = float(text or default)
    except ValueError:
        return default
    return value if math.isfinite(value) else default


def _format(holder: Element) -> Format | None:
    channels = list(holder.iter("channel"))
    if not channels:
        return None
    resolutions = {
        setting.get("channel"): setting
        for setting in holder.iter("channelProperty")
        if setting.get("name") == "resolution"
    }
    found = {}
    for column, channel in enumerate(channels):
        name = channel.get("name", "")
        found[name.upper()] = Channel(column, _scale(channel, resolutions.get(name)))
    if "X" not in found or "Y" not in found:
        raise Malformed("the trace format has no X and Y channels")
    return Format(found["X"], found["Y"], found.get("T"))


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


def _is_highlighter(brush: Element) -> bool:
    """Office marks one by its raster operation, or by a see-through chisel tip."""
    settings = {setting.get("name"): setting.get("value") for setting in brush}
    see_through = number_in(settings.get("transparency"), 0) > 0
    return settings.get("rasterOp") == "maskPen" or (
        see_through and settings.get("tip") == "rectangle"
    )
