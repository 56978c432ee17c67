"""Between a document's cells and the offsets of its text."""

import re
from bisect import bisect_left, bisect_right
from itertools import accumulate, islice
from typing import NamedTuple

from app.documents.model import PAGE_BREAK, Caret, Document, Line, Span


class Passage(NamedTuple):
    page_number: int
    line_number: int
    line: Line
    ending: str
    """What stands between its text and that of the next."""


class TextIndex:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.passages = _passages(document)
        lengths = (len(each.line.text) + len(each.ending) for each in self.passages)
        self._starts = [0, *accumulate(lengths)][:-1]

    def offset_of(self, caret: Caret) -> int:
        """A caret beyond what is written counts as at the end of the writing before it."""
        number = bisect_right(self.passages, caret[:2], key=lambda each: each[:2]) - 1
        if number < 0:
            return 0
        passage = self.passages[number]
        texts = islice(passage.line.texts, caret.cells if passage[:2] == caret[:2] else None)
        return self._starts[number] + len("".join(texts))

    def caret_at(self, offset: int, latest: bool = False) -> Caret:
        """Return the first caret that has this offset, or the last."""
        number = bisect_right(self._starts, offset) - 1
        if not latest and number and offset == self._starts[number]:
            number -= not self.passages[number - 1].ending
        page_number, line_number, line, _ = self.passages[number]
        ends = [0, *accumulate(map(len, line.texts))]
        within = min(offset - self._starts[number], ends[-1])
        cells = bisect_right(ends, within) - 1 if latest else bisect_left(ends, within)
        return Caret(page_number, line_number, cells)

    def span_of(self, start: int, stop: int) -> Span:
        last = self.caret_at(stop)
        return Span(min(self.caret_at(start, latest=True), last), last)

    def text_of(self, span: Span) -> str:
        return self._document.text[self.offset_of(span.start) : self.offset_of(span.stop)]

    def find(self, wanted: str) -> list[tuple[int, int]]:
        """Return where `wanted` starts and stops, in capitals or not."""
        found = re.finditer(re.escape(wanted), self._document.text, re.IGNORECASE)
        return [match.span() for match in found] if wanted else []


def _passages(document: Document) -> list[Passage]:
    passages: list[Passage] = []
    for page_number, page in enumerate(document.pages):
        if not page.empty:
            if passages:
                passages[-1] = passages[-1]._replace(ending=PAGE_BREAK)
            passages += (
                Passage(page_number, number, line, page.ending(number))
                for number, line in enumerate(page.lines)
            )
    return passages or [Passage(0, 0, Line(), "")]
