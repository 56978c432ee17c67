"""Whole-word candidates, so that one tap mends a word."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from app.documents.model import WORD_REACH, Cell, CellLine
from app.documents.unread import other_cuts
from app.pad.editor import Editor
from app.pad.reading.reader import Reader, shared_charset
from app.pad.reading.worker import RecognizerWorker
from recognizer.online.options import Options
from recognizer.online.results import Reading

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

WORDS_OFFERED = 5
_UNLIKELY_CUT = 1e-3

_Offers = dict[str, tuple[Cell, ...]]
"""Words, best first. One that cuts the ink another way comes with its cells."""


class Words(QObject):
    """Keeps the other readings of the word at the cursor at hand."""

    changed = Signal()
    confirmed = Signal(CellLine, int)
    """The line, and a cell of the word that was chosen in it."""

    def __init__(self, editor: Editor, reader: Reader, worker: RecognizerWorker) -> None:
        super().__init__(editor)
        self.offered: list[str] = []
        self._editor, self._reader, self._worker = editor, reader, worker
        self._asked: object = None
        self._cuts: _Offers = {}
        self.busy = False
        editor.changed.connect(self._ask)
        editor.moved.connect(self._ask)

    @property
    def current(self) -> str:
        return self._editor.line(self._editor.cursor.line).text_of(self._indices())

    def choose(self, number: int) -> None:
        """Fix the whole word. Only the cells that change are corrections."""
        if number < len(self.offered):
            word, line = self.offered[number], self._editor.line(self._editor.cursor.line)
            indices = self._indices()
            if cells := self._cuts.get(word):
                self._editor.recut(indices[0], indices[-1] + 1, cells)
            else:
                texts = dict(zip(indices, word, strict=True))
                changing = [n for n, text in texts.items() if text != line.cells[n].text]
                self._editor.correct(texts, teaching=changing)
            cursor = self._editor.cursor
            self.confirmed.emit(self._editor.line(cursor.line), cursor.cell)

    def _indices(self) -> list[int]:
        number, index = self._editor.cursor
        return self._editor.line(number).word_at(index)

    def _ask(self) -> None:
        line, indices = self._editor.line(self._editor.cursor.line), self._indices()
        cells = [line.cells[index] for index in indices]
        if not (any(cell.ink for cell in cells) and all(c.text for c in cells)):
            cells = []
        elif all(cell.fixed for cell in cells):  # chosen before, and the choice may be regretted
            cells = [replace(cell, fixed="", pinned=False) if cell.ink else cell for cell in cells]
        can_be_cut = bool(cells) and _can_be_cut_again(cells, indices)
        cells = cells if can_be_cut or len(cells) > 1 else []
        before = line.text_of(range(max(0, indices[0] - WORD_REACH), indices[0])) if cells else ""
        question = [(cell.ink, cell.fixed, cell.charset) for cell in cells], before
        if question == self._asked:
            return
        self._asked = None
        self._offer([])
        if cells and line.settled and not self.busy:
            self._asked, self.busy = question, True
            known = [self._reader.reading_alone(cell) for cell in cells]
            word = replace(line, cells=tuple(cells))
            work = partial(_candidates, word, known, before, can_be_cut, self._reader.options)
            answer = partial(self._answer, question)
            self._worker.submit(work, answer, partial(answer, {}))

    def _answer(self, question: object, words: _Offers) -> None:
        self.busy = False
        if question == self._asked:
            self._cuts = words
            self._offer(list(dict.fromkeys([self.current, *words]))[:WORDS_OFFERED])
        else:
            self._ask()

    def _offer(self, words: list[str]) -> None:
        before, self.offered = self.offered, words if len(words) > 1 else []
        if before or self.offered:
            self.changed.emit()


def _can_be_cut_again(cells: Sequence[Cell], indices: Sequence[int]) -> bool:
    is_unbroken = indices[-1] - indices[0] + 1 == len(indices)
    return is_unbroken and all(c.ink and not (c.ink.boxed or c.fixed or c.pinned) for c in cells)


def _candidates(
    word: CellLine,
    known: list[Reading | None],
    before: str,
    can_be_cut: bool,
    options: Options,
    recognizer: Recognizer,
) -> _Offers:
    readings = [
        reading or recognizer.read(cell.character(), replace(options, charset=cell.charset))
        for cell, reading in zip(word.cells, known, strict=True)
    ]
    options = replace(options, charset=shared_charset(word.cells))
    words = recognizer.word_candidates(readings, before, options) if len(readings) > 1 else []
    offers: list[tuple[float, str, tuple[Cell, ...]]] = [(w.confidence, w.text, ()) for w in words]
    for cells, confidence in other_cuts(word, options, recognizer) if can_be_cut else ():
        if confidence > _UNLIKELY_CUT:
            offers.append((confidence, CellLine(cells).text, cells))
    return {text: cells for _, text, cells in sorted(offers, key=lambda offer: -offer[0])}
