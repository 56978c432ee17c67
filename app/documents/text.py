"""Between a document's cells and the offsets of its text."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, chain, islice, repeat
from typing import NamedTuple
from weakref import WeakKeyDictionary

from app.documents.imports import running_text
from app.documents.model import PAGE_BREAK, Caret, Document, Page, Span
from recognizer.language.matching import Candidates, Query, build_lattice, encode, offsets_of_slots


class Found(NamedTuple):
    start: int
    stop: int
    doubtful: bool  # the text does not quite say it, so only the user can tell


class _Searched(NamedTuple):
    lattice: bytes
    wanted: str
    found: list[Found]


# The find bar counts at every move of the cursor, and an edit changes only one page.
_searched: WeakKeyDictionary[Page, _Searched] = WeakKeyDictionary()
_query = lru_cache(maxsize=1)(Query)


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

    def find(self, wanted: str) -> list[Found]:
        """Return, in order, where `wanted` is or may be. A space at its end asks for one there."""
        if wanted != wanted.strip():
            found = re.finditer(re.escape(wanted), self._document.text, re.IGNORECASE)
            return [Found(*match.span(), False) for match in found]
        return [
            Found(first + start, first + stop, doubtful)
            for first, page in zip(self._starts, self.pages, strict=False)
            for start, stop, doubtful in find_on(page, wanted)
        ]


def find_on(page: Page, wanted: str) -> list[Found]:
    """Several words that are not side by side are found one by one, and each is doubtful."""
    if (known := _searched.get(page)) is None:
        known = _Searched(encode(build_lattice(page.text, _candidates_of(page))), "", [])
    if known.wanted != wanted:
        query, found = _query(wanted), list[Found]()
        whole = query.find(known.lattice)
        matches = whole or query.find_scattered(known.lattice)
        offsets = offsets_of_slots(page.text) if matches else []
        for start, stop, _, doubtful in matches:
            start, stop = offsets[start], offsets[stop - 1] + 1
            is_sure = whole and not doubtful and _is_spaced_alike(page.text[start:stop], wanted)
            if not found or start >= found[-1].stop:
                found.append(Found(start, stop, not is_sure))
        known = _Searched(known.lattice, wanted, found)
    _searched[page] = known
    return known.found


def _is_spaced_alike(text: str, wanted: str) -> bool:
    """Korean is spaced in many ways, but 1 2 is not 12, and a line break is more than a space."""
    is_korean = "\n" not in text and not re.search("[^가-힣] | [^가-힣]", f"{text}\n{wanted}")
    return is_korean or text.lower() == wanted.lower()


def _candidates_of(page: Page) -> Iterator[Candidates]:
    """Yield those of each character of its text."""
    reading = page.imported.reading if page.imported else None
    rows = reading.transcript.confidences.tolist() if reading else []
    for number, line in enumerate(page.lines):
        for cell in line.written:
            known = [cell.confidence] if cell.row is None or not rows else rows[cell.row]
            offered = zip(cell.candidates, chain(known, repeat(0.0)), strict=False)
            yield from [() if cell.fixed else [*offered]] * len(cell.text)
        yield from [()] * len(page.ending(number))
