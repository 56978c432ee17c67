"""What the strokes that are no writing add up to: drawings, tables, fractions and emphasis."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from recognizer.confidence import UNREADABLE
from recognizer.ink.layout.kinds import StrokeKind
from recognizer.ink.model import Stroke, Tool, Trace
from recognizer.scan.layout.reading_order import phrases
from recognizer.scan.results import Block, Box, Graphic, GraphicKind, Line, Page, Word
from recognizer.scan.structure.ink_tables import find_ink_tables
from recognizer.scan.structure.markers import stands_before
from recognizer.scan.structure.measures import (
    count_sure_letters,
    group_touching,
    grow,
    has_word,
    is_scrap,
    measure_prose,
    measure_usual_size,
    share_within,
)
from recognizer.sheet import Element

# Lengths are in sizes.
_REACH = 0.8  # parts of one drawing are less than twice this apart
_TOLD_REACH = 1.5  # of those that the user has called a drawing
_APART = 3.0  # between the parts of a line, one of which may be part of a drawing
_SMALLEST = 2.0  # both ways; what is narrower is a bracket or an underline
_LONG = 1.5  # a shorter stroke is the head of an arrow, or a twig
_MOST_PROSE = 0.3  # of a drawing's area
_EMPTY = 0.12  # of a frame; one that stresses text fits it more closely
_SHAPES = StrokeKind.DRAWING, StrokeKind.RULE, StrokeKind.FRAME, StrokeKind.ARROW
_RULES = (*_SHAPES, StrokeKind.UNDERLINE)


class _Mark(NamedTuple):
    stroke: Stroke
    box: Box
    kind: StrokeKind
    is_told: bool = False  # the user has said what it is


def with_ink_graphics(
    page: Page,
    strokes: Sequence[Stroke],
    kinds: Sequence[StrokeKind],
    told: Sequence[StrokeKind | None] = (),
    elements: Iterable[Element] = (),
) -> Page:
    """Add them to a page. What was read from the small strokes of a drawing is taken off it."""
    settled = {number for number, kind in enumerate(told) if kind is not None}
    marks = [
        _Mark(stroke, _box(stroke), kind, number in settled)
        for number, (stroke, kind) in enumerate(zip(strokes, kinds, strict=True))
        if kind is not StrokeKind.WRITING
    ]
    size = measure_usual_size(filter(has_word, page.lines), page.dpi / 5)
    lines = [part for line in page.lines for part in phrases(line, _APART * size)]
    written = {_box(strokes[number]) for number in settled if kinds[number] is StrokeKind.WRITING}
    scraps = [line for line in lines if _may_be_drawn(line, size, written)]
    rules = [mark.stroke for mark in marks if mark.kind in _RULES and not mark.is_told]
    tables = find_ink_tables(rules, page.lines, size)
    ruled = [grow(table.box, size) for table in (*tables, *page.tables)]
    marks = [m for m in marks if m.is_told or not any(_is_in(m.box, box) for box in ruled)]
    scraps = [line for line in scraps if not any(_is_in(line.box, box) for box in ruled)]
    graphics = [*_find_small(marks, lines, size)]
    for stroke in (e.points for e in elements if isinstance(e, Trace) and _is_highlight(e)):
        box = _box(stroke)
        if min(box.width, box.height) < _SMALLEST * size:
            graphics.append(Graphic(GraphicKind.EMPHASIS, grow(box, 0, size / 2)))
        elif not measure_prose(box, lines):
            marks.append(_Mark(stroke, box, StrokeKind.DRAWING))
    drawn: set[Word] = set()
    for box, parts in _find_drawings(marks, scraps, lines, size):
        graphics.append(Graphic(GraphicKind.DRAWING, box))
        drawn.update(word for part in parts for word in part.words)
    blocks = tuple(_without(page.blocks, drawn)) if drawn else page.blocks
    return replace(
        page, blocks=blocks, tables=(*page.tables, *tables), graphics=(*page.graphics, *graphics)
    )


def _may_be_drawn(line: Line, size: float, written: Container[Box]) -> bool:
    """No lone character is twice as large as the text."""
    if has_word(line):
        return False
    strokes = [stroke for glyph in line.glyphs for stroke in glyph.strokes]
    is_free = strokes and not any(_box(stroke) in written for stroke in strokes)
    return bool(
        is_free and (is_scrap(line) or (len(line.glyphs) == 1 and line.box.height > 2 * size))
    )


def _without(blocks: Iterable[Block], words: Container[Word]) -> Iterator[Block]:
    for block in blocks:
        rests = (tuple(word for word in line.words if word not in words) for line in block.lines)
        if lines := tuple(Line(rest) for rest in rests if rest):
            yield Block(lines)


def _find_small(marks: Sequence[_Mark], lines: Sequence[Line], size: float) -> Iterator[Graphic]:
    firsts = [line.words[0].box for line in lines]
    for _, box, kind, _ in marks:
        is_dot = kind is StrokeKind.SPECK and box.height < size / 2
        if kind in (StrokeKind.UNDERLINE, StrokeKind.FRAME) or _is_level_rule(box, kind, size):
            yield Graphic(GraphicKind.EMPHASIS, box)
        elif is_dot and any(stands_before(box, first, size) for first in firsts):
            yield Graphic(GraphicKind.BULLET, box)
    terms = [mark.box for mark in marks if mark.kind is StrokeKind.FRACTION]
    for group in group_touching([grow(box, size / 2) for box in terms]):
        yield Graphic(GraphicKind.FORMULA, Box.around(terms[index] for index in group))


def _find_drawings(
    marks: Sequence[_Mark], scraps: Sequence[Line], lines: Sequence[Line], size: float
) -> Iterator[tuple[Box, list[Line]]]:
    """Yield each with the scraps that are surely parts of it."""
    shapes = [
        mark
        for mark in marks
        if mark.kind in _SHAPES and (mark.is_told or not _is_annotation(mark, lines, size))
    ]
    boxes = [*(shape.box for shape in shapes), *(scrap.box for scrap in scraps)]
    reaches = [_TOLD_REACH if shape.is_told else _REACH for shape in shapes] + [_REACH] * len(
        scraps
    )
    for group in group_touching([grow(b, r * size) for b, r in zip(boxes, reaches, strict=True)]):
        own = [shapes[index] for index in group if index < len(shapes)]
        parts = [scraps[index - len(shapes)] for index in group if index >= len(shapes)]
        box = Box.around(boxes[index] for index in group)
        if any(shape.is_told for shape in own) or _is_drawing(box, own, parts, lines, size):
            unread = (e for e in lines if e.text == UNREADABLE and _is_in(e.box, box))
            yield box, [*parts, *unread] if own else []


def _is_annotation(mark: _Mark, lines: Sequence[Line], size: float) -> bool:
    """It underlines text, or frames more of it than a label has."""
    box = mark.box
    if _is_level_rule(box, mark.kind, size):
        return measure_prose(box._replace(top=box.top - round(size)), lines) > _MOST_PROSE
    if mark.kind is not StrokeKind.FRAME or box.width * box.height < 12 * size**2:
        return False
    return sum(count_sure_letters(line) for line in lines if _is_in(line.box, box)) > 40


def _is_drawing(
    box: Box, shapes: Sequence[_Mark], scraps: Sequence[Line], lines: Sequence[Line], size: float
) -> bool:
    """One arrow only points, and one frame only stresses."""
    if min(box.width, box.height) < _SMALLEST * size or measure_prose(box, lines) > _MOST_PROSE:
        return False
    long = [e.kind for e in shapes if max(e.box.width, e.box.height) > _LONG * size]
    if set(long) == {StrokeKind.FRAME}:
        frames = [e.box for e in shapes if e.kind is StrokeKind.FRAME]
        is_nested = any(_is_in(a, grow(b, -size / 4)) for a in frames for b in frames)
        texts = (e for e in lines if e not in scraps and e.box.width > 1.2 * e.box.height)
        filled = sum(share_within(box, line.box) for line in texts)
        return is_nested or filled < _EMPTY
    is_large = min(box.width, box.height) > 1.5 * _SMALLEST * size
    is_sketch = is_large and not long and any(UNREADABLE not in line.text for line in scraps)
    return len(long) > 1 or StrokeKind.DRAWING in long or is_sketch


def _is_highlight(trace: Trace) -> bool:
    return trace.brush.tool is Tool.HIGHLIGHTER


def _is_level_rule(box: Box, kind: StrokeKind, size: float) -> bool:
    return kind is StrokeKind.RULE and box.height < min(size, box.width)


def _is_in(box: Box, other: Box) -> bool:
    return share_within(box, other) > 0.8


def _box(stroke: Stroke) -> Box:
    (left, top), (right, bottom) = stroke[:, :2].min(axis=0), stroke[:, :2].max(axis=0)
    return Box(int(left), int(top), int(right) + 1, int(bottom) + 1)
