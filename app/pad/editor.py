"""Every edit that a user can make. Each is one step to undo."""

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from app.documents.ink import Ink, Trace
from app.documents.lines import can_join, joined, spans, spliced, split
from app.documents.model import Cell, Correction, Document, Line, Page, Place
from app.pad.history import START, History, State
from recognizer.online.options import Charset

CLEARED = Cell(stale=True)


class Editor(History):
    ruled = False
    """Whether lines that are still empty are ruled ones."""
    charset = Charset.ALL
    """What the ink that is written from now on may be read as."""

    @property
    def cell(self) -> Cell:
        return self.page.cell(self.cursor)

    def line(self, number: int) -> Line:
        line = self.page.line(number)
        return line if line.written or line.ruled == self.ruled else Line(ruled=self.ruled)

    def text_before_cursor(self, length: int) -> str:
        cells = self.line(self.cursor.line).cells[: self.cursor.cell + 1]
        return "".join(cell.text for cell in cells[-length:])

    # Ink

    def add_stroke(self, place: Place, stroke: Trace) -> None:
        """Add to a cell, or on a ruled line to the strokes that are still to be cut."""
        line = self.line(place.line)
        if line.ruled:
            line = _loosened(line, stroke)
            still_open = line.uncut and line.cell(len(line.cells) - 1).text == ""
            place = Place(place.line, len(line.cells) - still_open)
        old = line.cell(place.cell)
        earlier, boxed = (old.ink.strokes, old.ink.boxed) if old.ink else ((), not line.ruled)
        ink = Ink((*earlier, stroke), boxed)
        cell = Cell(ink, old.candidates, old.confidence, charset=self.charset, stale=True)
        self._set_line(replace(line.with_cell(place.cell, cell), uncut=line.ruled), place)

    def erase(self, strokes: Mapping[Place, Collection[int]], *, merge: bool = False) -> None:
        """Remove strokes, given by their cell and their number in it."""
        page = self.page
        for place, numbers in strokes.items():
            line, cell = page.line(place.line), page.cell(place)
            assert cell.ink
            rest = CLEARED
            if kept := [s for number, s in enumerate(cell.ink.strokes) if number not in numbers]:
                rest = Cell(Ink(kept, cell.ink.boxed), charset=cell.charset, stale=True)
            line = line.with_cell(place.cell, rest)
            page = page.with_line(place.line, replace(line, uncut=line.ruled))
        self.commit(self._with_page(page, min(strokes)), merge=merge, picked=True)

    def clear_cell(self) -> None:
        """Empty the cell at the cursor, ready to be written again."""
        if not self.cell.blank:
            self._set_cell(CLEARED)

    # Readings

    def fix(self, text: str, correction: Correction | None = None) -> None:
        """Settle what the cell at the cursor says."""
        old = self.cell
        cell = replace(old, fixed=text, stale=True, correction=correction)
        line = self.line(self.cursor.line).with_cell(self.cursor.cell, cell)
        state = self._with_page(self.page.with_line(self.cursor.line, line), self.cursor)
        self.commit(replace(state, correction=correction, replaced=old.correction))

    def restrict(self, charset: Charset) -> None:
        """Read new ink, and the cell that the user picked, within `charset`."""
        self.charset = charset
        if self.picked and self.cell.ink and not self.cell.fixed:
            self._set_cell(replace(self.cell, charset=charset, stale=True))

    def read_again(self, places: Iterable[Place]) -> None:
        chosen: dict[int, list[int]] = defaultdict(list)
        for place in places:
            if self.page.cell(place).ink:
                chosen[place.line].append(place.cell)
        lines = {}
        for number, indices in chosen.items():
            cells = list(self.page.lines[number].cells)
            for index in indices:
                cells[index] = replace(cells[index], stale=True)
            lines[number] = replace(self.page.lines[number], cells=tuple(cells))
        self.amend(self.state.page_number, lines)

    # Keys

    def type(self, text: str) -> None:
        """Insert text after the cursor, or into the empty cell that the user picked."""
        if not (text := printable(text)):
            return
        number, index = self.cursor
        fills = self.picked and self.cell.blank
        line = self.line(number)
        head = split(line, index + (not fills))[0]
        tail = split(line, index + 1)[1]
        first, *others = (tuple(Cell(fixed=c) for c in row) for row in text.split("\n"))
        lines = [joined(head, Line(first, line.ruled))]
        lines += [Line(cells, line.ruled) for cells in others]
        cursor = Place(number + len(others), len(lines[-1].cells) - 1)
        lines[-1] = joined(lines[-1], tail)
        self.commit(self._with_page(self.page.with_lines(number, number + 1, lines), cursor))

    def space(self) -> None:
        self.type(" ")

    def new_line(self) -> None:
        self.type("\n")

    def backspace(self) -> None:
        number, index = self.cursor
        line = self.line(number)
        if index >= len(line.cells):
            index = len(line.written) - 1
        if index >= 0:
            self._set_line(spliced(line, index, index + 1), Place(number, index - 1))
        elif number > 0:
            self._join(number - 1)

    def insert_cell(self) -> None:
        """Make room at the cursor; the cells from there on move up."""
        number, index = self.cursor.line, max(0, self.cursor.cell)
        line = self.line(number)
        if index < len(line.written):
            room = (CLEARED, CLEARED) if line.ruled else (CLEARED,)  # a ruled blank is narrow
            self._set_line(spliced(line, index, index, room), Place(number, index), picked=True)

    def delete_cell(self) -> None:
        """Remove the cell at the cursor; past the end of a line, pull up the next."""
        number, index = self.cursor.line, max(0, self.cursor.cell)
        line = self.line(number)
        if index < len(line.cells):
            self._set_line(spliced(line, index, index + 1), Place(number, index), picked=True)
        elif number + 1 < len(self.page.lines):
            self._join(number)

    # Pages

    def new_page(self) -> None:
        pages, number = self.document.pages, self.state.page_number + 1
        self.commit(State(Document((*pages[:number], Page(), *pages[number:])), number))

    def delete_page(self) -> None:
        pages, number = self.document.pages, self.state.page_number
        if len(pages) > 1 or self.page.lines:
            rest = (*pages[:number], *pages[number + 1 :]) or (Page(),)
            self.commit(State(Document(rest), min(number, len(rest) - 1), START))

    def _join(self, number: int) -> None:
        head, tail = self.line(number), self.line(number + 1)
        if can_join(head, tail):
            page = self.page.with_lines(number, number + 2, [joined(head, tail)])
            self.commit(self._with_page(page, Place(number, len(head.cells) - 1)))

    def _set_cell(self, cell: Cell) -> None:
        line = self.line(self.cursor.line).with_cell(self.cursor.cell, cell)
        self._set_line(line, self.cursor, picked=True)

    def _set_line(self, line: Line, cursor: Place, *, picked: bool = False) -> None:
        self.commit(self._with_page(self.page.with_line(cursor.line, line), cursor), picked=picked)

    def _with_page(self, page: Page, cursor: Place) -> State:
        number = self.state.page_number
        return State(self.document.with_page(number, page), number, cursor)


def _loosened(line: Line, stroke: Trace) -> Line:
    """Writing on a fixed character of a ruled line opens it to being read again."""
    middle = stroke[:, 0].mean()
    for index, (cell, (left, right)) in enumerate(zip(line.cells, spans(line), strict=True)):
        if cell.ink and cell.fixed and left < middle < right:
            return line.with_cell(index, replace(cell, fixed="", correction=None))
    return line


def printable(text: str) -> str:
    """Return what cells can hold of `text`, with its line breaks."""
    text = unicodedata.normalize("NFC", text).replace("\r\n", "\n").expandtabs(1)
    return "".join(c if c == "\n" or not c.isspace() else " " for c in text if _is_text(c))


def _is_text(character: str) -> bool:
    return character == "\n" or not unicodedata.category(character).startswith("C")
