"""The ink of an InkML document: its traces, and the groups and views that select from them."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element

from recognizer.formats.checks import (
    MAX_NESTING,
    Faults,
    Malformed,
    Tally,
    check_amount,
    check_extent,
    number_in,
)
from recognizer.formats.inkml.context import Context, Definitions
from recognizer.formats.inkml.trace import decode_trace, join_traces
from recognizer.ink.model import Stroke, Tool, Trace

_INK = ("trace", "traceGroup", "traceView")
_INDICES = re.compile(r"\d{1,9}(?::\d{1,9})*+")


class _Leaf(NamedTuple):
    element: Element
    stroke: Stroke | None = None  # hover and highlighter traces have none, but views count them


_Tree = _Leaf | list["_Tree"]


class DocumentTraces:
    """The strokes of one document, and which of them a record has taken."""

    def __init__(self, root: Element, faults: Faults) -> None:
        traces = [trace.text or "" for trace in root.iter("trace")]
        check_extent(len(traces), sum(trace.count(",") + 1 for trace in traces))
        self._root = root
        self._faults = faults
        self._definitions = Definitions(root)
        self._strokes: dict[Element, Stroke] = {}
        self._drawn: dict[Element, Trace] = {}
        self._used: set[Element] = set()
        self._broken: set[Element] = set()
        self._numbers = {each: n for tag in _INK for n, each in enumerate(root.iter(tag), 1)}
        self._tally = Tally()
        self._join_continuations()
        self._decode(root, Context())

    def take(self, element: Element) -> list[Stroke] | None:
        """Return the strokes of a group or view, or None if any of them could not be read."""
        leaves = list(_leaves(self._tree(element, self._tally)))
        self._used.update(leaf.element for leaf in leaves)
        if any(leaf.element in self._broken for leaf in leaves):
            return None
        return [stroke for _, stroke in leaves if stroke is not None and len(stroke)]

    def rest(self) -> list[Stroke]:
        """Return the strokes that nothing has taken, each once and whole."""
        return [self._strokes[t] for t in self._shown if t in self._strokes and t not in self._used]

    def traces(self) -> tuple[Trace, ...]:
        """Return all that is drawn, each once and whole."""
        return tuple(self._drawn[trace] for trace in self._shown if trace in self._drawn)

    @cached_property
    def _shown(self) -> dict[Element, None]:
        return dict.fromkeys(leaf.element for leaf in _leaves(self._tree(self._root, Tally())))

    def place(self, element: Element) -> str:
        return f"{element.tag} {self._numbers[element]}"

    def _join_continuations(self) -> None:
        """A stroke that was streamed in pieces becomes one trace again."""
        pieces: dict[Element, list[Element]] = {}
        for trace in self._root.iter("trace"):
            prior = self._definitions.target(trace, "priorRef")
            chain = pieces.pop(prior, []) if prior is not None else []
            chain.append(trace)
            pieces[trace] = chain
        for first, *rest in pieces.values():
            if rest:
                first.text = join_traces(piece.text or "" for piece in (first, *rest))
            for piece in rest:
                piece.text = ""

    def _decode(self, parent: Element, context: Context) -> None:
        for element in parent:
            if element.tag in ("context", "traceFormat", "inkSource"):
                if parent.tag != "definitions":
                    context = self._definitions.after(element, context)
            elif element.tag == "definitions":
                self._decode(element, context)
            elif element.tag in ("trace", "traceGroup") and element.get("type") != "penUp":
                with self._faults.noting(self.place(element)):
                    self._decode_ink(element, self._definitions.within(element, context))
                    continue
                self._broken.update(element.iter())

    def _decode_ink(self, element: Element, context: Context) -> None:
        if element.tag == "traceGroup":
            self._decode(element, context)
            return
        offset = number_in(element.get("timeOffset"), 0)
        stroke = decode_trace(element.text or "", context.layout, context.transform, offset)
        if stroke is not None:
            self._drawn[element] = Trace(stroke, context.brush)
            if context.brush.tool is Tool.PEN:
                self._strokes[element] = stroke

    def _tree(self, element: Element, tally: Tally, depth: int = 0) -> _Tree:
        """Return what an element holds, with every view replaced by what it selects."""
        check_amount(depth, MAX_NESTING, "references in a row")
        stroke = self._strokes.get(element)
        tally.add(0 if stroke is None else len(stroke))
        if element.tag == "trace" or element in self._broken:
            return _Leaf(element, stroke)
        if element.tag == "traceView" and element.get("traceDataRef"):
            with self._faults.noting(self.place(element)):
                viewed = self._definitions.target(element, "traceDataRef")
                whole = [] if viewed is None else self._tree(viewed, tally, depth + 1)
                return _selected(whole, _indices(element, "from"), _indices(element, "to"))
            self._broken.add(element)
            return _Leaf(element)
        for child in element:
            if child.tag not in _INK:
                tally.add(0)  # passing over it takes time too
        return [self._tree(child, tally, depth + 1) for child in element if child.tag in _INK]


def _indices(view: Element, attribute: str) -> list[int]:
    """`2:5` is the fifth point or member of the second member."""
    text = view.get(attribute, "").strip()
    if text and not _INDICES.fullmatch(text):
        raise Malformed(f"a view has the range {text[:20]!r}, which is not valid")
    return [int(index) for index in text.split(":")[:MAX_NESTING] if index]


def _selected(tree: _Tree, first: list[int], last: list[int]) -> _Tree:
    """A view counts from one and includes its last. An index that is left out is the far end."""
    start, stop = max(first[0] - 1, 0) if first else 0, last[0] if last else None
    if isinstance(tree, _Leaf):
        return tree if tree.stroke is None else _Leaf(tree.element, tree.stroke[start:stop])
    return [
        _selected(
            member, first[1:] if index == start else [], last[1:] if index + 1 == stop else []
        )
        for index, member in enumerate(tree[start:stop], start)
    ]


def _leaves(tree: _Tree) -> Iterator[_Leaf]:
    if isinstance(tree, _Leaf):
        yield tree
    else:
        for member in tree:
            yield from _leaves(member)
