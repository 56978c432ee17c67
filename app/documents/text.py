"""Between a document's cells and the offsets of its text."""

import re
from bisect import bisect_left, bisect_right
from itertools import accumulate, islice

from app.documents.imports import running_text
from app.documents.model import PAGE_BREAK, Caret, Document, Span


class TextIndex:
    """It costs a step for each page, since a page keeps the offsets of its own lines."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._numbers = [number for number, page in enumerate(document.pages) if not page.empty]
        self.pages = [document.pages[number] for number in self._numbers]
        self._starts = [0, *accumulate(len(page.text) + len(PAGE_BREAK) for page in self.pages)]

    def offset_of(self, caret: Caret) -> int:
        """A caret beyond what is written counts as at the end of the writing before it."""
        index = bisect_right(self._numbers, caret.page) - 1
        if index < 0:
            return 0
        start, page = self._starts[index], self.pages[index]
        if self._numbers[index] != caret.page or caret.line >= len(page.lines):
            return start + len(page.text)
        texts = islice(page.lines[caret.line].texts, caret.cells)
        return start + page.starts[caret.line] + len("".join(texts))

    def caret_at(self, offset: int, latest: bool = False) -> Caret:
        """Return the first caret that has this offset, or the last."""
        if not self.pages:
            return Caret(0, 0, 0)
        index = bisect_right(self._starts, offset, hi=len(self.pages)) - 1
        page, offset = self.pages[index], offset - self._starts[index]
        number = bisect_right(page.starts, offset) - 1
        if not latest and number and offset == page.starts[number]:
            number -= not page.ending(number - 1)
        ends = [0, *accumulate(map(len, page.lines[number].texts))]
        within = min(offset - page.starts[number], ends[-1])
        cells = bisect_right(ends, within) - 1 if latest else bisect_left(ends, within)
        return Caret(self._numbers[index], number, cells)

    def span_of(self, start: int, stop: int) -> Span:
        last = self.caret_at(stop)
        return Span(min(self.caret_at(start, latest=True), last), last)

    def text_of(self, span: Span) -> str:
        """The lines of an imported paragraph are joined, as whoever pastes them would want."""
        start, stop = map(self.offset_of, span)
        parts = (
            running_text(page, max(0, start - first), stop - first)
            for first, page in zip(self._starts, self.pages, strict=False)
            if start <= first + len(page.text) and first <= stop
        )
        return PAGE_BREAK.join(parts)

    def find(self, wanted: str) -> list[tuple[int, int]]:
        """Return where `wanted` starts and stops, in capitals or not."""
        found = re.finditer(re.escape(wanted), self._document.text, re.IGNORECASE)
        return [match.span() for match in found] if wanted else []
