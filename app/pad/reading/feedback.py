"""What the user lets stand, takes back or confirms. The profile learns from these unasked.

Only ink that was written here counts: an opened file may be anyone's hand, and anyone's words.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, count
from operator import is_not

from PySide6.QtCore import QObject, Signal

from app.documents.ink import Ink
from app.documents.model import Cell, CellLine, Document, InkCorrection, Item
from app.pad.editor import Editor
from app.pad.reading.reader import Reader
from recognizer.ink.model import Character
from recognizer.online.results import Reading


class ImplicitFeedback(QObject):
    withdrawn = Signal(object)
    word_confirmed = Signal(str)

    def __init__(self, editor: Editor, reader: Reader) -> None:
        super().__init__(editor)
        self._editor, self._reader = editor, reader
        self._seen = editor.state
        self._handed: dict[int, Ink] = {}  # as it lay then, since a ruled line's ink can move
        self._left_behind: list[tuple[Ink, Reading]] = []
        self._mended: tuple[int, int, Ink] | None = None
        editor.changed.connect(self._follow_document)
        editor.moved.connect(self._follow_cursor)
        editor.corrected.connect(self._note_correction)

    def take(self, finished: bool) -> list[tuple[Character, Reading]]:
        editor = self._editor
        line = editor.line(editor.cursor.line)
        word = [] if finished else line.word_at(editor.cursor.cell)
        in_hand = {_identity(line.cells[index]) for index in word}
        cells = [cell for line in editor.document.lines() for cell in line.cells]
        present = set(map(_identity, cells))
        self._handed = {key: ink for key, ink in self._handed.items() if key in present}
        standing = self._left_behind + self._fresh(c for c in cells if _identity(c) not in in_hand)
        self._left_behind = []
        return [(ink.character(), reading) for ink, reading in standing if editor.learning]

    def _fresh(self, cells: Iterable[Cell]) -> list[tuple[Ink, Reading]]:
        fresh = [
            (cell.ink, reading)
            for cell in cells
            if cell.ink and cell.ink.learnable and cell.ink.identity not in self._handed
            if not (cell.fixed or cell.stale)
            if (reading := self._reader.reading_of(cell)) and reading.text == cell.text
        ]
        self._handed |= {ink.identity: ink for ink, _ in fresh}
        return fresh

    def _follow_document(self) -> None:
        editor = self._editor
        before, self._seen = self._seen, editor.state
        if before.edition is editor.state.edition:
            self._follow_cursor()
            return
        is_bare = not any(page.lines for page in editor.document.pages)
        if not editor.can_redo and (is_bare or not editor.can_undo):  # sent off, or closed
            self._left_behind += self._fresh(_cells(before.document.lines()))
            self._confirm(before.document)
            return
        old, new = _differing([*before.document.lines()], [*editor.document.lines()])
        changed = _differing([*_cells(old)], [*_cells(new)])
        gone, come = ({id(cell): cell for cell in cells} for cells in changed)
        kept = {_identity(come[key]) for key in come.keys() - gone.keys() if _is_as_read(come[key])}
        for cell in (cell for key, cell in gone.items() if key not in come):
            if cell.ink and _is_as_read(cell) and cell.ink.identity not in kept:
                self.withdrawn.emit(self._handed.pop(cell.ink.identity, cell.ink).character())

    def _note_correction(self, correction: InkCorrection) -> None:
        self._mended = self._editor.state.page_number, self._editor.cursor.line, correction.ink

    def _follow_cursor(self) -> None:
        """A word in which a cell was corrected is confirmed once the user has moved on from it."""
        editor = self._editor
        if self._mended and editor.document.settled:
            line = editor.line(editor.cursor.line)
            near = (_identity(line.cells[index]) for index in line.word_at(editor.cursor.cell))
            if self._mended[2].identity not in near:
                self._confirm(editor.document)

    def _confirm(self, document: Document) -> None:
        mended, self._mended = self._mended, None
        if mended and mended[0] < len(document.pages):
            page_number, number, ink = mended
            line = document.pages[page_number].line(number)
            for index, cell in enumerate(line.cells):
                if _identity(cell) == ink.identity and cell.correction:
                    self.confirm_word(line, index)

    def confirm_word(self, line: CellLine, index: int) -> None:
        """Pass on the word that a cell is in, as one that the user has vouched for."""
        word = line.word_at(index)
        inks = (line.cells[number].ink for number in word)
        if self._editor.learning and all(ink.learnable for ink in inks if ink):
            self.word_confirmed.emit(line.text_of(word))


def _cells(lines: Iterable[CellLine]) -> Iterator[Cell]:
    return chain.from_iterable(line.cells for line in lines)


def _differing(old: Sequence[Item], new: Sequence[Item]) -> tuple[Sequence[Item], Sequence[Item]]:
    """Return both without the very objects that they share at the start and at the end."""

    def shared(first: Sequence[Item], second: Sequence[Item]) -> int:
        return next(compress(count(), map(is_not, first, second)), min(len(first), len(second)))

    start = shared(old, new)
    end = shared(old[start:][::-1], new[start:][::-1])
    return old[start : len(old) - end], new[start : len(new) - end]


def _identity(cell: Cell) -> int | None:
    return cell.ink.identity if cell.ink else None


def _is_as_read(cell: Cell) -> bool:
    return bool(cell.candidates) and cell.fixed in ("", cell.candidates[0])
