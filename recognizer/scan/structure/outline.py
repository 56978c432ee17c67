"""A page's outline, from its text as it now stands and from where that lies."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from recognizer.scan.layout.paragraphs import joints
from recognizer.scan.results import Box, GraphicKind, Line, Page, Table
from recognizer.scan.structure.elements import (
    Element,
    Heading,
    Illustration,
    ListItem,
    Paragraph,
    Spans,
    TableText,
    join_spans,
    spans_of,
)
from recognizer.scan.structure.headings import Rank, Setting, rank_heading
from recognizer.scan.structure.illustrations import (
    find_illustrations,
    with_fractions_in_lines,
    with_labels_apart,
)
from recognizer.scan.structure.markers import Marker, find_marker
from recognizer.scan.structure.measures import measure_size, measure_usual_size, share_within

Spacing = Callable[[str, str], float]
"""The probability of a space between two lines of a paragraph."""

# Lengths are in sizes.
_INDENT = 0.6  # from one level of a list to the next, at least
_HANGING = 0.4  # from a marker to a further line of its item
_FURTHEST = 12.0  # an indent that is deeper is another column
_GAP = 0.7  # more white than usual, between paragraphs
_FULL_LINE = 16.0  # a shorter one may be a heading, even if it is the longest near it
_ABOVE = 4.0  # a line that begins so much higher than the last one ends is in another column
_WIDEST_LEADING = 1.5
_OWN_LINE = re.compile(r"[→⇒↳∴:=*#※]|-+>")
_FULL_STOP = re.compile(r"[.!?][”’\"')]*$")


@dataclass(eq=False)
class _Row:
    """A line of running text."""

    line: Line
    box: Box
    size: float  # of the page's text of its kind
    joint: str  # what follows it
    marker: Marker | None
    begins_block: bool
    is_apart: bool = True  # from the row before
    rank: Rank | None = None

    @property
    def left(self) -> int:
        return self.marker.left if self.marker else self.line.glyphs[0].box.left


_Entry = _Row | TableText | Illustration


def find_outline(page: Page, spacing: Spacing = lambda *_: 1.0) -> list[Element]:
    """Return the elements of a page in reading order. Each of its words is in exactly one."""
    entries = _find_entries(with_labels_apart(with_fractions_in_lines(page)), spacing)
    rows = [entry for entry in entries if isinstance(entry, _Row)]
    _find_gaps(entries, page.is_laid_out)
    _drop_stray_numbers(rows)
    _rank_headings(rows, page)
    ranks = sorted({row.rank for row in rows if row.rank})
    outline: list[Element] = []
    margins: list[int] = []  # of the lists that are open, from the outermost
    for run in _find_runs(entries):
        first = run[0]
        if not isinstance(first, _Row):
            outline.append(first)
            margins = []
            continue
        lines = [row for row in run if isinstance(row, _Row)]
        if first.marker and not first.rank:
            margins = _nest(margins, first)
            _, rest, number, is_checked = first.marker
            depth = len(margins) - 1
            outline.append(ListItem(first.box, _join(lines, rest), depth, number, is_checked))
            continue
        box, spans, margins = Box.around(row.box for row in lines), _join(lines, first.line), []
        level = ranks.index(first.rank) + 1 if first.rank else 0
        outline.append(Heading(box, spans, level) if level else Paragraph(box, spans))
    return outline


def _find_entries(page: Page, spacing: Spacing) -> list[_Entry]:
    """A table or a picture takes the place of the first line in it."""
    lines = page.lines
    size = measure_usual_size(lines, page.dpi / 6)
    sizes = [measure_usual_size(e for e in lines if e.handwritten == hand) for hand in (0, 1)]
    drawings, dots = page.boxes_of(GraphicKind.DRAWING), page.boxes_of(GraphicKind.BULLET)
    bullets = [dot for dot in dots if not any(share_within(dot, box) for box in drawings)]
    tables = {
        table: _fill(table, lines) for table in page.tables if not _is_list(table, lines, size)
    }
    free = [line for line in lines if not any(t.cell_at(line.box) for t in tables)]
    pictures = [
        (_Row(each, each.box, size, "\n", None, False) if isinstance(each, Line) else each, held)
        for each, held in find_illustrations(free, page.graphics, size)
    ]
    shown_in = {line: picture for picture, held in pictures for line in held}
    entries: dict[_Entry, None] = {}
    for block in page.blocks:
        ends = ["\n"] * len(block.lines) if page.is_laid_out else joints(block, spacing)
        for index, (line, joint) in enumerate(
            zip(block.lines, _trust(block.lines, ends), strict=True)
        ):
            if line in shown_in:
                entries[shown_in[line]] = None
                continue
            homes = [next((t for t in tables if t.cell_at(w.box)), None) for w in line.words]
            if words := tuple(w for w, home in zip(line.words, homes, strict=True) if not home):
                rest, own = Line(words), sizes[line.handwritten]
                marker = find_marker(rest, own, bullets)
                entries[_Row(rest, rest.box, own, joint, marker, not index)] = None
            entries |= {tables[home]: None for home in homes if home}
    ordered = list(entries)
    for alone in (picture for picture, held in pictures if not held):
        ordered.insert(_find_place(ordered, alone.box), alone)
    return list(_after_text_beside(ordered))


def _fill(table: Table, lines: Sequence[Line]) -> TableText:
    rows: list[list[Spans]] = [[() for _ in row] for row in table.rows_of(())]
    for cell, parts in table.contents(lines).items():
        spans = [span for part in parts for span in (" ", *spans_of(part))]
        rows[cell.row][cell.column] = join_spans(spans[1:])
    return TableText(table.box, tuple(map(tuple, rows)))


def _is_list(table: Table, lines: Sequence[Line], size: float) -> bool:
    """Markers that stand well before their items line up like a column."""
    starts = [line for line in lines if table.cell_at(line.words[0].box)]
    is_narrow = max(cell.column for cell in table.cells) == 1
    return is_narrow and all(len(e.words) > 1 and find_marker(e, size) for e in starts)


def _find_place(entries: Sequence[_Entry], box: Box) -> int:
    """Return the place after the lowest entry that begins above the middle of `box`."""
    above = (
        (entry.box.top, index)
        for index, entry in enumerate(entries, 1)
        if 2 * entry.box.top < box.top + box.bottom and entry.box.left < box.right
    )
    return max(above, default=(0, 0))[1]


def _after_text_beside(entries: Sequence[_Entry]) -> Iterator[_Entry]:
    """A drawing waits for the lines that are level with it, so as not to part a list."""
    waiting: list[Illustration] = []
    for entry in entries:
        while waiting and not (isinstance(entry, _Row) and _is_level(entry.box, waiting[0].box)):
            yield waiting.pop(0)
        if isinstance(entry, Illustration):
            waiting.append(entry)
        else:
            yield entry
    yield from waiting


def _is_level(line: Box, drawing: Box) -> bool:
    return 2 * drawing.top < line.top + line.bottom < 2 * drawing.bottom


def _trust(lines: Sequence[Line], ends: Sequence[str]) -> Iterator[str]:
    """Among notes, some line is always the longest. Only a run of full lines is a paragraph."""
    for index, (line, joint) in enumerate(zip(lines, ends, strict=True)):
        if joint == "\n" or _OWN_LINE.match(lines[index + 1].text):
            yield "\n"
        elif line.handwritten:
            is_in_run = ends[index + 1] != "\n" or (index and ends[index - 1] != "\n")
            yield joint if is_in_run else "\n"
        else:
            yield joint


def _find_gaps(entries: Sequence[_Entry], is_laid_out: bool) -> None:
    pairs = [(a, b) for a, b in pairwise(entries) if isinstance(a, _Row) and isinstance(b, _Row)]
    pairs = [(above, row) for above, row in pairs if not row.begins_block]
    gaps = [(row.box.top - above.box.bottom) / row.size for above, row in pairs]
    usual = min(median(gaps or [0]), _WIDEST_LEADING)
    for (_, row), gap in zip(pairs, gaps, strict=True):
        row.is_apart = not -_ABOVE < gap <= usual + _GAP and not is_laid_out


def _drop_stray_numbers(rows: Sequence[_Row]) -> None:
    """A paragraph may wrap just before "1.". In a list, a number has a neighbour."""
    numbers = {row.marker.number for row in rows if row.marker}
    for above, row in pairwise(rows):
        if row.marker and (number := row.marker.number) is not None:
            is_full = above.box.right > row.box.right - row.size and above.box.width > 8 * row.size
            runs_on = is_full and not (row.is_apart or above.marker or above.line.text[-1] in ".:")
            if runs_on and not numbers & {number - 1, number + 1}:
                row.marker = None


def _rank_headings(rows: Sequence[_Row], page: Page) -> None:
    emphases = page.boxes_of(GraphicKind.EMPHASIS)
    top = min((line.box.top for line in page.lines), default=0)
    for index, (row, below) in enumerate(zip(rows, [*rows[1:], None], strict=False)):
        is_full = row.joint != "\n" and row.box.width > _FULL_LINE * row.size
        if is_full or (index and rows[index - 1].joint != "\n" and not rows[index - 1].rank):
            continue
        usual = row.size
        if len(rows) < 8:  # a title may be much of a short page
            others = (e.line for e in rows if e is not row and e.size == row.size)
            usual = measure_usual_size(others, usual)
        is_first = not index and row.box.top < top + row.size
        leads = bool(below and (below.marker or (below.is_apart and len(rows) > 3)))
        under = measure_size(below.line.glyphs) if below and not below.is_apart else 0
        setting = Setting(None if page.is_laid_out else usual, under, is_first, row.is_apart, leads)
        row.rank = rank_heading(row.line, row.marker, setting, emphases)


def _find_runs(entries: Sequence[_Entry]) -> Iterator[list[_Entry]]:
    """Yield the rows of each element, and any other entry alone."""
    run: list[_Entry] = []
    for entry in entries:
        if run and not _continues(run, entry):
            yield run
            run = []
        run.append(entry)
    if run:
        yield run


def _continues(run: Sequence[_Entry], row: _Entry) -> bool:
    first, last = run[0], run[-1]
    if not (isinstance(first, _Row) and isinstance(last, _Row) and isinstance(row, _Row)):
        return False
    if row.marker or row.rank or first.rank or row.is_apart:
        return False
    if last.joint != "\n":
        return True
    if first.marker:
        return _HANGING < (row.left - first.left) / row.size < _FURTHEST
    before = run[-2] if len(run) > 1 else None
    was_wrapped = isinstance(before, _Row) and before.joint != "\n"
    return not (was_wrapped and _FULL_STOP.search(last.line.text))


def _nest(margins: list[int], row: _Row) -> list[int]:
    """Return the margins of the lists that an item is in."""
    outer = [left for left in margins if row.left - left > _INDENT * row.size]
    if outer and row.left - outer[-1] > _FURTHEST * row.size:
        outer = []
    return [*outer, row.left]


def _join(rows: Sequence[_Row], first: Line) -> Spans:
    spans = list(spans_of(first))
    for above, row in pairwise(rows):
        spans += [above.joint, *spans_of(row.line)]
    return join_spans(spans)
