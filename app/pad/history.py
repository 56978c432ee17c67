"""The open document, where the user is in it, and the way back and forth through its edits."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from PySide6.QtCore import QObject, Signal

from app.documents.model import Caret, CellLine, Document, Import, InkCorrection, Page, Place, Span

START = Place(0, -1)
UNDO_LIMIT = 2000  # a stroke is a step, so this is about 400 syllables
UNDO_CELLS = 1_000_000  # 8 MB: a step holds a copy of its paragraph, so a huge one gets fewer


@dataclass(frozen=True)
class State:
    document: Document
    page_number: int = 0
    cursor: Place = START
    """The caret stands after this cell."""
    edition: object = field(default_factory=object)
    """New with each edit by the user, but not with a new reading."""
    corrections: tuple[InkCorrection, ...] = ()
    """The corrections that this edit made, and below, those that it replaced."""
    replaced: tuple[InkCorrection, ...] = ()

    @classmethod
    def at(cls, document: Document, caret: Caret) -> "State":
        return cls(document, caret.page, Place(caret.line, caret.cells - 1))


class History(QObject):
    changed = Signal()
    moved = Signal()
    edited = Signal()
    """The user, and not the recognizer, has changed the document."""
    corrected = Signal(InkCorrection)
    uncorrected = Signal(InkCorrection)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.state = State(Document())
        self.revision = 0
        """Counts the changes, so that a result for an older document can be dropped."""
        self.picked = False
        """The user chose the cell at the cursor, and did not just leave the cursor there."""
        self.anchor: Caret | None = None
        """The end of the selection that is not at the caret."""
        self._past: deque[State] = deque(maxlen=UNDO_LIMIT)
        self._future: list[State] = []

    @property
    def document(self) -> Document:
        return self.state.document

    @property
    def page(self) -> Page:
        return self.document.pages[self.state.page_number]

    @property
    def cursor(self) -> Place:
        return self.state.cursor

    @property
    def caret(self) -> Caret:
        return self.caret_after(self.cursor)

    @property
    def selection(self) -> Span | None:
        anchor = self.anchor
        return Span(*sorted((anchor, self.caret))) if anchor and anchor != self.caret else None

    @property
    def text(self) -> str:
        return self.document.text

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def caret_after(self, place: Place) -> Caret:
        return Caret(self.state.page_number, place.line, place.cell + 1)

    def reset(self, document: Document | None = None) -> None:
        """Start afresh, with nothing to undo."""
        self._past.clear()
        self._future.clear()
        document = document or Document()
        self._show(State(document, cursor=_first_place(document.pages[0])))

    def take_over(self, other: "History") -> None:
        self._past, self._future = other._past, other._future
        self._show(other.state)

    def commit(self, state: State, *, merge: bool = False, picked: bool = False) -> None:
        """Make an edit. With `merge`, it and the one before are undone as one."""
        if not merge:
            self._past.append(self.state)
        length = len(self.page.line(self.cursor.line).cells)
        while len(self._past) * length > UNDO_CELLS and len(self._past) > 1:
            self._past.popleft()
        self._future.clear()
        self._show(state, picked)
        self._announce(state.replaced, state.corrections)

    def undo(self) -> None:
        if self._past:
            undone = self.state
            self._future.append(undone)
            self._show(self._past.pop())
            self._announce(undone.corrections, undone.replaced)

    def redo(self) -> None:
        if self._future:
            self._past.append(self.state)
            self._show(self._future.pop())
            self._announce(self.state.replaced, self.state.corrections)

    def amend(
        self, page_number: int, lines: dict[int, CellLine], cursor: Place | None = None
    ) -> None:
        """Record what the recognizer found, or tidy up. That is no edit, and nothing to undo."""
        page = self.document.pages[page_number]
        if self.anchor and self.anchor.page == page_number and self.anchor.line in lines:
            renumbered = len(lines[self.anchor.line].cells) != len(
                page.line(self.anchor.line).cells
            )
            self.anchor = None if renumbered else self.anchor
        page = replace(page, lines=tuple(lines.get(n, line) for n, line in enumerate(page.lines)))
        document = self.document.with_page(page_number, page)
        self.state = replace(self.state, document=document, cursor=cursor or self.cursor)
        self.revision += 1
        self.changed.emit()

    def fill_in(self, read: Mapping[Import, Page]) -> None:
        """Put imported pages in the place of those that waited to be read. That is no edit."""
        pages = (read.get(p.imported, p) if p.imported else p for p in self.document.pages)
        self.state = replace(self.state, document=Document(tuple(pages)))
        self.changed.emit()

    def swap(self, old: Page, new: Page, cursor: Place | None) -> None:
        """Give a free page the text of its ink. That is no edit."""
        pages = tuple(new if page is old else page for page in self.document.pages)
        self.state = replace(self.state, document=Document(pages), cursor=cursor or self.cursor)
        self.anchor = None  # the cells that it counted are gone
        self.changed.emit()

    def pick(self, place: Place) -> None:
        self.state = replace(self.state, cursor=place)
        self.picked, self.anchor = place.cell >= 0, None
        self.moved.emit()

    def select(self, anchor: Caret, caret: Caret) -> None:
        """Select what lies between two carets; or, if they are one, just put the caret there."""
        turned = caret.page != self.state.page_number
        cursor = Place(caret.line, caret.cells - 1)
        self.state = replace(self.state, page_number=caret.page, cursor=cursor)
        self.picked, self.anchor = False, None if anchor == caret else anchor
        if turned:
            self.changed.emit()
        self.moved.emit()

    def turn_to(self, page_number: int) -> None:
        if 0 <= page_number < len(self.document.pages) and page_number != self.state.page_number:
            cursor = _first_place(self.document.pages[page_number])
            self._show(replace(self.state, page_number=page_number, cursor=cursor))

    def _show(self, state: State, picked: bool = False) -> None:
        self.state, self.picked, self.anchor = state, picked, None
        self.revision += 1
        self.changed.emit()
        self.moved.emit()

    def _announce(
        self, withdrawn: tuple[InkCorrection, ...], made: tuple[InkCorrection, ...]
    ) -> None:
        for correction in withdrawn:
            self.uncorrected.emit(correction)
        for correction in made:
            self.corrected.emit(correction)
        self.edited.emit()


def _first_place(page: Page) -> Place:
    """Writing goes on at the end of a page, and an imported one is checked from its start."""
    lines = () if page.imported and not page.imported.paper else page.lines
    return Place(len(lines) - 1, len(lines[-1].written) - 1) if lines else START
