"""Reading InkML, as the W3C defines it and as Office and data sets write it.

A group that has a label, or that Heullim wrote, is a record. All other ink is a page.
"""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from recognizer.ink.formats.checks import (
    MAX_NESTING,
    MAX_POINTS,
    Malformed,
    Tally,
    check_amount,
    check_extent,
    checked_stroke,
)
from recognizer.ink.formats.inkml_context import Context, Definitions, number_in
from recognizer.ink.formats.inkml_trace import decode_trace
from recognizer.ink.formats.jsonl import cell_size_from_json
from recognizer.ink.formats.text import tidy_label
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.model import Character, FreeLine, Grid, Record, Stroke

# The types of annotation that carry a record.
LABEL, KIND, CELL = "truth", "heullim-record", "heullim-cell"
LINE_KIND, GRID_KIND = "line", "grid"

_INK = ("trace", "traceGroup", "traceView")


def parse_inkml(root: Element) -> list[Record]:
    ink = _Ink(root)
    if label := _annotation(root, LABEL):
        return _labelled(cut_into_lines(ink.unused_strokes()), label)
    records = [_record(group, ink) for group in _record_groups(root)]
    return [*records, *cut_into_lines(ink.unused_strokes())]


class _Ink:
    """The strokes of one document, and which of them a record has taken."""

    def __init__(self, root: Element) -> None:
        traces = [trace.text or "" for trace in root.iter("trace")]
        check_extent(len(traces), sum(trace.count(",") + 1 for trace in traces))
        self._root = root
        self._definitions = Definitions(root)
        self._strokes: dict[Element, Stroke] = {}
        self._used: set[Element] = set()
        self._tally = Tally()
        self._join_continuations()
        self._decode(root, Context())

    def strokes_in(self, element: Element) -> list[Stroke]:
        found = list(self._walk(element, 0))
        self._used.update(trace for trace, _ in found)
        return [stroke for _, stroke in found]

    def unused_strokes(self) -> list[Stroke]:
        self._tally = Tally()
        unused: dict[Element, Stroke] = {}
        for trace, _ in self._walk(self._root, 0):
            if trace not in self._used:
                unused.setdefault(trace, self._strokes[trace])
        return list(unused.values())

    def _join_continuations(self) -> None:
        """A stroke that was streamed in pieces becomes one trace again."""
        pieces: dict[Element, list[Element]] = {}
        for trace in self._root.iter("trace"):
            prior = self._definitions.target(trace, "priorRef")
            chain = pieces.pop(prior, []) if prior is not None else []
            chain.append(trace)
            pieces[trace] = chain
        for first, *rest in pieces.values():
            first.text = ",".join(piece.text or "" for piece in (first, *rest))
            for piece in rest:
                piece.text = ""

    def _decode(self, parent: Element, context: Context) -> None:
        for element in parent:
            if element.tag in ("context", "traceFormat", "inkSource"):
                context = self._definitions.within(element, context)
            elif element.tag == "definitions":
                self._decode(element, context)
            elif element.tag == "traceGroup":
                self._decode(element, self._definitions.within(element, context))
            elif element.tag == "trace" and element.get("type") != "penUp":
                own = self._definitions.within(element, context)
                offset = number_in(element.get("timeOffset"), 0)
                stroke = decode_trace(element.text or "", own.layout, offset)
                if stroke is not None and not own.highlighter:
                    self._strokes[element] = stroke

    def _walk(self, element: Element, depth: int) -> Iterator[tuple[Element, Stroke]]:
        check_amount(depth, MAX_NESTING, "references in a row")
        stroke = self._strokes.get(element)
        self._tally.add(0 if stroke is None else len(stroke))
        if stroke is not None:
            yield element, stroke
        if (viewed := self._definitions.target(element, "traceDataRef")) is not None:
            for trace, whole in self._walk(viewed, depth + 1):
                if len(part := whole[_viewed_points(element)] if trace is viewed else whole):
                    yield trace, part
        for child in element:
            if child.tag in _INK:
                yield from self._walk(child, depth + 1)
            else:
                self._tally.add(0)


def _viewed_points(view: Element) -> slice:
    """A view counts points from one, and includes its last."""
    first, last = number_in(view.get("from"), 1), number_in(view.get("to"), MAX_POINTS)
    return slice(max(int(first), 1) - 1, int(last))


def _annotation(element: Element, kind: str) -> str | None:
    found = element.find(f"annotation[@type='{kind}']")
    return None if found is None else found.text


def _record_groups(parent: Element) -> Iterator[Element]:
    for group in parent:
        if group.tag in ("traceGroup", "traceView"):
            if _annotation(group, LABEL) or _annotation(group, KIND):
                yield group
            else:
                yield from _record_groups(group)


def _record(group: Element, ink: _Ink) -> Record:
    label, kind = tidy_label(_annotation(group, LABEL)), _annotation(group, KIND)
    if (kind or "").strip() == GRID_KIND:
        return Grid(tuple(_cell(cell, ink) for cell in group.findall("traceGroup")), label)
    return FreeLine(tuple(ink.strokes_in(group)), label if kind else label and label.strip())


def _cell(group: Element, ink: _Ink) -> Character:
    strokes = ink.strokes_in(group)
    if not (square := _annotation(group, CELL)):
        return Character(tuple(strokes))
    if len(square.split()) != 3:
        raise Malformed("a cell must be given as left, top and size")
    left, top, size = (number_in(number, 0) for number in square.split())
    moved = tuple(checked_stroke(stroke - [left, top, 0][: stroke.shape[1]]) for stroke in strokes)
    return Character(moved, cell_size_from_json(size))


def _labelled(lines: list[FreeLine], label: str) -> list[Record]:
    """Share a page's label out among its lines, if it has as many."""
    labels = [tidy_label(line.strip()) for line in label.strip().splitlines()]
    if len(labels) != len(lines):
        return [*lines]
    return [replace(line, label=text) for line, text in zip(lines, labels, strict=True)]
