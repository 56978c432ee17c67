"""Editing the text: replacing a span of it, and mending how a ruled line was cut."""

import re
import unicodedata
from dataclasses import replace
from itertools import pairwise

from app.documents.ink import Ink, PadStroke
from app.documents.lines import can_join, joined, split
from app.documents.model import Caret, Cell, CellLine, Document, Joint, Span, padded
from app.documents.text import TextIndex
from recognizer.scan.transcript import shared_length

# Invisible, but they decide how their neighbours look: the joiners, and the tags that spell a flag.
_SHAPING = re.compile("[\u200c\u200d\U000e0020-\U000e007f]")
_NEW_EMOJI = re.compile("[\U0001f000-\U0001faff]")  # Python's tables lag behind Unicode's


def printable(text: str) -> str:
    """Return what cells can hold of `text`, with its line breaks."""
    text = unicodedata.normalize("NFC", text).replace("\r\n", "\n").expandtabs(1)
    return "".join(c if c == "\n" or not c.isspace() else " " for c in text if _is_text(c))


def _is_text(character: str) -> bool:
    if character == "\n" or not unicodedata.category(character).startswith("C"):
        return True
    return bool(_SHAPING.match(character) or _NEW_EMOJI.match(character))


def replaced(document: Document, span: Span, text: str, ruled: bool) -> tuple[Document, Caret]:
    """Type `text` over a span, and return the caret after it. `ruled` is for empty lines."""
    start, stop = span
    first_page, last_page = document.pages[start.page], document.pages[stop.page]
    if start.page < stop.page and any(
        p.imported for p in document.pages[start.page : stop.page + 1]
    ):
        for number in range(stop.page, start.page, -1):  # an imported page is never merged away
            end = min(stop, _end_of(document, number))
            document = replaced(document, Span(Caret(number, 0, 0), end), "", ruled)[0]
        return replaced(document, Span(start, _end_of(document, start.page)), text, ruled)
    if first_page.unread:  # its reading would take the place of what is typed
        return document, start
    ruled = ruled and not first_page.imported
    head = split(first_page.line(start.line).on_paper(ruled), start.cells)[0]
    tail = split(last_page.line(stop.line).on_paper(ruled), stop.cells)[1]
    first, *others = (tuple(Cell(fixed=c) for c in row) for row in text.split("\n"))
    lines = [
        joined(head, CellLine(first, head.ruled)),
        *(CellLine(row, head.ruled) for row in others),
    ]
    lines[:-1] = (replace(line, pinned=True) for line in lines[:-1])
    caret = Caret(start.page, start.line + len(others), len(lines[-1].cells))
    ran_on = start[:2] != stop[:2] and first_page.joint(start.line) is not Joint.BREAK
    if ran_on and lines[-1].written and tail.written:  # as one row they would run off the paper
        lines[-1:] = replace(lines[-1], joint=Joint.NONE, pinned=True), tail
    else:
        lines[-1:] = [joined(lines[-1], tail)] if can_join(lines[-1], tail) else [lines[-1], tail]
    above = padded(first_page.lines, start.line, CellLine())[: start.line]
    page = replace(first_page, lines=(*above, *lines, *last_page.lines[stop.line + 1 :]))
    return Document((*document.pages[: start.page], page, *document.pages[stop.page + 1 :])), caret


def with_matches_replaced(
    document: Document, matches: list[tuple[int, int]], text: str, ruled: bool
) -> tuple[Document, Caret]:
    """Replace ranges of the text, keeping the ink of the characters that stay the same.

    Return the caret after the first.
    """
    index, whole = TextIndex(document), document.text
    for start, stop in reversed(matches):  # so that the carets still to come stay true
        old = whole[start:stop]
        ahead = shared_length(old, text)
        behind = shared_length(old[ahead:][::-1], text[ahead:][::-1])
        span = index.span_of(start + ahead, stop - behind)
        document = replaced(document, span, text[ahead : len(text) - behind], ruled)[0]
    return document, TextIndex(document).caret_at(matches[0][0] + len(text))


def _end_of(document: Document, number: int) -> Caret:
    page = document.pages[number]
    last = max(0, len(page.lines) - 1)
    return Caret(number, last, len(page.line(last).cells))


def merged(line: CellLine, index: int) -> CellLine:
    """Make one character of the ink of a ruled line's cell and the next."""
    pair = line.cells[index : index + 2]
    strokes = [stroke for cell in pair if cell.ink for stroke in cell.ink.strokes]
    cells = (*line.cells[:index], _pinned(strokes, *pair), *line.cells[index + 2 :])
    return replace(line, cells=cells)


def parted(line: CellLine, index: int, x: float) -> CellLine | None:
    """Make two characters of a ruled line's cell, if it has strokes on both sides of `x`."""
    cell = line.cells[index]
    strokes = cell.ink.strokes if cell.ink else ()
    sides = [[s for s in strokes if (_middle(s) > x) == right] for right in (False, True)]
    if not all(sides):
        return None
    halves = (_pinned(side, cell) for side in sides)
    return replace(line, cells=(*line.cells[:index], *halves, *line.cells[index + 1 :]))


def widest_gap(ink: Ink) -> float:
    """Return the x at which the strokes of a character are the least entangled."""
    strokes = sorted(ink.strokes, key=_middle)
    gaps = {
        (_middle(before) + _middle(after)) / 2: min(s[:, 0].min() for s in strokes[count:])
        - max(s[:, 0].max() for s in strokes[:count])
        for count, (before, after) in enumerate(pairwise(strokes), 1)
    }
    return max(gaps, key=gaps.__getitem__, default=0.0)


def _middle(stroke: PadStroke) -> float:
    return float(stroke[:, 0].min() + stroke[:, 0].max()) / 2


def _pinned(strokes: list[PadStroke], *sources: Cell) -> Cell:
    learnable = all(cell.ink and cell.ink.learnable for cell in sources)
    ink = Ink(strokes, boxed=False, learnable=learnable)
    return Cell(ink, charset=sources[0].charset, stale=True, pinned=True)
