"""Every edit that a user can make. Each is one step to undo."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from app.documents import editing, rows, writing
from app.documents.editing import printable
from app.documents.free_ink import NO_INK, FreeInk, FreeStroke
from app.documents.imports import free_page, to_read_again
from app.documents.ink import Ink, PadStroke
from app.documents.lines import spliced
from app.documents.model import (
    Caret,
    Cell,
    CellLine,
    Document,
    Gap,
    InkCorrection,
    Joint,
    Page,
    Place,
    Span,
)
from app.documents.overlaid import with_overlaid_stroke
from app.documents.text import TextIndex
from app.pad.history import START, History, State
from recognizer.online.options import Charset
from recognizer.sheet import Ruling

CLEARED = Cell(stale=True)
AHEAD = 3  # characters: as many as the language model looks back


class Editor(History):
    ruled = False
    """Whether lines that are still empty are ruled ones."""
    ruling: Ruling | None = None
    """With this, a blank page is a free one."""
    columns = 0
    """The cells to a row, where lines wrap."""
    charset = Charset.ALL
    """What the ink that is written from now on may be read as."""
    learning = True
    """Whether the profile may learn from what is written and corrected from now on."""
    _typed_over: tuple[object, Caret] | None = None

    @property
    def cell(self) -> Cell:
        return self.page.cell(self.cursor)

    @property
    def selected_text(self) -> str:
        return TextIndex(self.document).text_of(self.selection) if self.selection else ""

    @property
    def offset(self) -> int | None:
        """On an imported page, where the character at the cursor stands in the page's text."""
        (number, index), page = self.cursor, self.page
        return page.starts[number] + index if page.imported and not self.cell.spacing else None

    @property
    def free_ink(self) -> FreeInk:
        return self.page.imported.ink if self.page.imported else NO_INK

    def line(self, number: int) -> CellLine:
        return self.page.line(number).on_paper(self.ruled and not self.page.imported)

    def text_before_cursor(self, length: int) -> str:
        cells = self.line(self.cursor.line).cells[: self.cursor.cell + 1]
        return "".join(cell.text for cell in cells[-length:])

    def select_all(self) -> None:
        self.select(*TextIndex(self.document).span_of(0, len(self.text)))

    # Ink

    def add_stroke(self, place: Place, stroke: PadStroke) -> None:
        """Add to a cell, or on a ruled line to the strokes that are still to be cut."""
        line = self.line(place.line)
        if line.ruled:
            place = self.cursor if self.cursor.line == place.line else Place(place.line, -1)
        page = self.page.with_line(place.line, line)
        page, place = writing.with_stroke(
            page, place, stroke, self.charset, self.columns, self.learning
        )
        self.commit(self._with_page(page, place))

    def add_overlaid_stroke(self, stroke: PadStroke, after_rest: bool) -> None:
        line = with_overlaid_stroke(self.line(0), stroke, after_rest, self.charset, self.learning)
        self._set_line(line, Place(0, len(line.cells) - 1))

    def erase(self, strokes: Mapping[Place, Collection[int]], *, merge: bool = False) -> None:
        """Remove strokes, given by their cell and their number in it."""
        page = self.page
        for place, numbers in strokes.items():
            line, cell = page.line(place.line), page.cell(place)
            assert cell.ink
            rest = CLEARED
            if kept := [s for number, s in enumerate(cell.ink.strokes) if number not in numbers]:
                ink = Ink(kept, cell.ink.boxed, cell.ink.learnable)
                rest = Cell(ink, charset=cell.charset, stale=True)
            line = line.with_cell(place.cell, rest)
            page = page.with_line(place.line, replace(line, uncut=line.ruled))
        self.commit(self._with_page(page, min(strokes)), merge=merge, picked=True)

    def clear_cell(self) -> None:
        """Empty the cell at the cursor, or a selection within a line, to be written again."""
        if (span := self.selection) and span.start[:2] == span.stop[:2]:
            self.make_room(span.start.line, span.start.cells, span.stop.cells)
        elif not self.cell.blank:
            self._set_cell(CLEARED)

    def add_strokes(self, strokes: Sequence[FreeStroke]) -> None:
        """Write on a free page, or over an imported one."""
        self._set_free(ink=FreeInk((*self.free_ink.strokes, *strokes)))

    def change_strokes(
        self, changes: Mapping[FreeStroke, FreeStroke | None], merge: bool = False
    ) -> None:
        self._set_free(merge, ink=self.free_ink.replacing(changes))

    # Readings

    def correct(self, texts: Mapping[int, str], teaching: Collection[int] = ()) -> None:
        """Settle what some cells of the cursor's line say. Those in `teaching` are lessons."""
        line, made, withdrawn = self.line(self.cursor.line), [], []
        for index, text in sorted(texts.items()):
            old = line.cell(index)
            if text != old.fixed:
                correction = None
                if old.ink and index in teaching:
                    read = old.candidates[:1] or text
                    correction = InkCorrection(old.ink, read, text, text_ahead(line, index))
                cell = replace(old, fixed=text, stale=True, correction=correction, gap=None)
                line = line.with_cell(index, cell)
                made.append(correction)
                withdrawn.append(old.correction)
        if not made:
            self.select(self.caret, self.caret)
            return
        state = self._with_page(self.page.with_line(self.cursor.line, line), self.cursor)
        corrections, replaced = (tuple(filter(None, each)) for each in (made, withdrawn))
        self.commit(replace(state, corrections=corrections, replaced=replaced))

    def recut(self, start: int, stop: int, cells: Sequence[Cell]) -> None:
        """Put another cut of the same ink in the place of some cells of the cursor's line."""
        number, line = self.cursor.line, self.line(self.cursor.line)
        if self.page.imported:  # its glyphs stay as they were read, and the text is an edit
            ends = (Caret(self.state.page_number, number, each) for each in (start, stop))
            self.replace(Span(*ends), "".join(cell.text for cell in cells))
            return
        replaced = tuple(filter(None, (cell.correction for cell in line.cells[start:stop])))
        cells = [replace(cell, pinned=line.cells[start].pinned) for cell in cells]
        line = replace(line, cells=(*line.cells[:start], *cells, *line.cells[stop:]))
        cursor = Place(number, start + len(cells) - 1)
        state = self._with_page(self.page.with_line(number, line), cursor)
        self.commit(replace(state, replaced=replaced))

    def type_over(self, character: str, teach: bool) -> None:
        """Correct the cell at the cursor. If more typing follows, that was new text after all."""
        before = self.state.edition
        self.correct({self.cursor.cell: character}, [self.cursor.cell] * teach)
        if self.state.edition is not before:
            self._typed_over = self.state.edition, self.caret

    def restrict(self, charset: Charset) -> None:
        """Read new ink, and the cell that the user picked, within `charset`."""
        self.charset = charset
        if self.picked and self.cell.ink and not (self.cell.fixed or self.page.imported):
            self._set_cell(replace(self.cell, charset=charset, stale=True))

    def read_again(self, places: Iterable[Place]) -> None:
        chosen: dict[int, list[int]] = defaultdict(list)
        for place in () if self.page.imported else places:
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
        """Put text over the selection, into the empty cell that was picked, or at the caret."""
        if text := printable(text):
            caret = self.caret
            start = caret._replace(cells=caret.cells - (self.picked and self.cell.blank))
            self.replace(self.selection or Span(start, caret), text)

    def replace(self, span: Span, text: str) -> None:
        self._retract()
        document, caret = editing.replaced(self.document, span, text, self.ruled)
        if document is not self.document:
            self.commit(State.at(document, caret))

    def replace_matches(self, matches: list[tuple[int, int]], text: str) -> None:
        """Replace ranges of the document's text."""
        if matches:
            edit = editing.with_matches_replaced
            self.commit(State.at(*edit(self.document, matches, printable(text), self.ruled)))

    def space(self) -> None:
        self.type(" ")

    def new_line(self) -> None:
        self.type("\n")

    def backspace(self) -> None:
        page_number, number, stop = self.caret
        line = self.line(number)
        stop = start = len(line.written) if stop > len(line.cells) else stop
        while line.cell(start - 1).gap in (Gap.NONE, Gap.FILL):
            start -= 1
        end = Caret(page_number, number, stop)
        if self.selection or start > 0:
            self.replace(self.selection or Span(end._replace(cells=start - 1), end), "")
        elif number > 0:
            runs_on = self.page.joint(number - 1) is Joint.NONE
            length = len(self.line(number - 1).cells) - runs_on
            self.replace(Span(Caret(page_number, number - 1, length), end), "")

    def insert_cell(self) -> None:
        """Make room at the cursor; the cells from there on move up."""
        number, index = self.cursor.line, max(0, self.cursor.cell)
        line = self.line(number)
        if index < len(line.written):
            room = (CLEARED, CLEARED) if line.ruled else (CLEARED,)  # a ruled blank is narrow
            self._set_line(spliced(line, index, index, room), Place(number, index), picked=True)

    def delete_cell(self) -> None:
        """Remove the selection, or the cell at the cursor; past a line's end, pull up the next."""
        number, index = self.cursor.line, max(0, self.cursor.cell)
        line, page_number = self.line(number), self.state.page_number
        if self.selection:
            self.replace(self.selection, "")
        elif index < len(line.cells):
            self._set_line(spliced(line, index, index + 1), Place(number, index), picked=True)
        elif number + 1 < len(self.page.lines):
            end = Caret(page_number, number, len(line.cells))
            self.replace(Span(end, Caret(page_number, number + 1, 0)), "")

    # Proofreader's marks

    def make_room(self, number: int, start: int, stop: int) -> None:
        """Strike out some cells of a line, or none, and keep their place open to be written in."""
        self._set_line(writing.with_room(self.line(number), start, stop), Place(number, start - 1))

    def close_room(self) -> None:
        """Close the room that the cursor has left."""
        lines, cursor = {}, self.cursor
        for number, line in enumerate(() if self.selection else self.page.lines):
            here = cursor.cell if number == cursor.line else None
            closed, index = writing.without_room(line, here)
            if closed is not line:
                lines[number] = closed
                cursor = cursor if index is None else Place(number, index)
        if lines:
            self.amend(self.state.page_number, lines, cursor)

    def join(self, place: Place) -> None:
        """Close the gap after a cell. On a ruled line, if there is none, merge it with the next."""
        line, start = self.line(place.line), place.cell + 1
        stop = next((n for n in range(start, len(line.cells)) if not line.cells[n].spacing), None)
        if stop is not None and stop > start:
            self._set_line(spliced(line, start, stop), place)
        elif line.ruled and line.cell(place.cell).ink and line.cell(start).ink:
            self._set_line(editing.merged(line, place.cell), place)

    def split(self, place: Place, x: float | None = None) -> None:
        """Cut the ink of a ruled line's cell in two, at `x` or else where it parts most easily."""
        line = self.line(place.line)
        if line.ruled and (ink := line.cell(place.cell).ink):
            x = editing.widest_gap(ink) if x is None else x
            if parted := editing.parted(line, place.cell, x):
                self._set_line(parted, place)

    def set_joint(self, end: rows.RowEnd, joint: Joint) -> None:
        cursor = Place(end.line_number, end.between.start - 1)
        self.commit(self._with_page(rows.with_joint(self.page, end, joint), cursor))

    # Pages

    def new_page(self) -> None:
        """It is of the same paper as the page in view, unless that came from a file."""
        free = self.page.imported
        like = free_page(free.paper.ruling) if free and free.paper else Page()
        new = self.blank_page() if free and not free.paper else like
        self.insert_pages([new], self.state.page_number + 1)

    def blank_page(self) -> Page:
        return free_page(self.ruling) if self.ruling else Page()

    def change_paper(self) -> None:
        """Go on with the paper that has been chosen, on this page or else on a new one."""
        page, new = self.page, self.blank_page()
        if page.imported and page.imported.paper and new.imported:
            if page.imported.paper != new.imported.paper:
                self._set_free(paper=new.imported.paper)
        elif page.blank and (page.imported or new.imported):
            self.commit(self._with_page(new, START))
        elif page.imported or new.imported:
            self.insert_pages([new], self.state.page_number + 1)

    def insert_pages(self, new: Sequence[Page], number: int) -> None:
        pages = self.document.pages
        self.commit(State(Document((*pages[:number], *new, *pages[number:])), number))

    def read_imports_again(self, numbers: Collection[int], **changes: Any) -> None:
        """Have imported pages read anew, with `changes` to how. Their corrections stay."""
        pages = tuple(
            to_read_again(page, **changes) if page.imported and number in numbers else page
            for number, page in enumerate(self.document.pages)
        )
        if pages != self.document.pages:
            self.commit(State(Document(pages), self.state.page_number))

    def delete_page(self) -> None:
        pages, number = self.document.pages, self.state.page_number
        if len(pages) > 1 or self.page.text or not self.page.blank:
            rest = (*pages[:number], *pages[number + 1 :]) or (self.blank_page(),)
            self.commit(State(Document(rest), min(number, len(rest) - 1), START))

    def _retract(self) -> None:
        """Take back the lesson of a character that was typed over a cell a moment ago."""
        typing_on = self._typed_over == (self.state.edition, self.caret) and not self.picked
        if typing_on and (correction := self.cell.correction):
            number, index = self.cursor
            line = self.line(number).with_cell(index, replace(self.cell, correction=None))
            self.state = replace(self.state, corrections=())
            self.amend(self.state.page_number, {number: line})
            self.uncorrected.emit(correction)

    def _set_free(self, merge: bool = False, **changes: Any) -> None:
        if free := self.page.imported:
            page = replace(self.page, imported=replace(free, **changes))
            self.commit(self._with_page(page, self.cursor), merge=merge)

    def _set_cell(self, cell: Cell) -> None:
        line = self.line(self.cursor.line).with_cell(self.cursor.cell, cell)
        self._set_line(line, self.cursor, picked=True)

    def _set_line(self, line: CellLine, cursor: Place, *, picked: bool = False) -> None:
        self.commit(self._with_page(self.page.with_line(cursor.line, line), cursor), picked=picked)

    def _with_page(self, page: Page, cursor: Place) -> State:
        number = self.state.page_number
        return State(self.document.with_page(number, page), number, cursor)


def text_ahead(line: CellLine, index: int) -> str:
    """Return what a lesson records of the text ahead of a cell."""
    cells = line.cells[max(0, index - 2 * AHEAD) : max(0, index)]
    return (" " + "".join(cell.text for cell in cells))[-AHEAD:]
