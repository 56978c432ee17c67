"""Keeps the text of free ink up to date. A line that has not changed is not read again."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from app.documents import imports
from app.documents.model import Page, Place
from app.pad.editor import Editor
from app.pad.pen import PenInput
from app.pad.reading.worker import RecognizerWorker
from app.pad.rest_timer import RestTimer
from app.settings import SettingsStore

if TYPE_CHECKING:
    from app.documents.free_reading import LineCache
    from recognizer.online.reader import Recognizer

_LINGERING = 400  # milliseconds; pages that are only leafed through are not read


class InkReader(QObject):
    def __init__(
        self, editor: Editor, worker: RecognizerWorker, pen: PenInput, settings: SettingsStore
    ) -> None:
        super().__init__(editor)
        self._editor, self._worker = editor, worker
        self._lines: LineCache = {}
        self._warm: object = None  # the first stroke of the page that was read last
        self._busy = self._writing = False
        rest = RestTimer(self)
        rest.rested.connect(self._rest)
        pen.began.connect(rest.stop)
        pen.began.connect(self._begin)
        for signal in (pen.ended, pen.cancelled):
            # Finding the lines of a full page takes about the other half of the pause.
            signal.connect(lambda: rest.wait(settings.value.pause // 2))
        editor.changed.connect(self._advance)
        lingered = QTimer(self, singleShot=True, interval=_LINGERING)
        lingered.timeout.connect(self._warm_up)
        editor.changed.connect(lingered.start)

    def forget(self) -> None:
        self._lines = {}

    def _begin(self) -> None:
        self._writing = True
        self._warm_up()

    def _warm_up(self) -> None:
        """A page that was saved is read again before its first new word, to know its lines."""
        strokes = self._editor.free_ink.strokes
        if (
            strokes
            and strokes[0] is not self._warm
            and not (self._busy or self._editor.page.unread)
        ):
            self._submit(self._editor.page)

    def _rest(self) -> None:
        self._writing = False
        self._advance()

    def _advance(self) -> None:
        if not (self._busy or self._writing):
            pages = self._editor.page, *self._editor.document.pages
            if page := next((page for page in pages if page.has_unread_ink), None):
                self._submit(page)

    def _submit(self, page: Page) -> None:
        lines, imported = self._lines, page.imported
        assert imported and imported.reading

        def work(recognizer: Recognizer) -> Page:
            from app.documents.free_reading import read_ink

            return read_ink(page, recognizer, lines)

        # If reading fails, the text stays as it was until the ink changes again.
        given_up = replace(imported, reading=replace(imported.reading, ink=imported.ink))
        finish = partial(self._finish, page)
        self._busy, self._warm = True, imported.ink.strokes[:1] and imported.ink.strokes[0]
        self._worker.submit(work, finish, partial(finish, replace(page, imported=given_up)))

    def _finish(self, page: Page, read: Page) -> None:
        self._busy = False
        if page.has_unread_ink and page in self._editor.document.pages:
            self._editor.swap(
                page, read, self._cursor_on(read) if page is self._editor.page else None
            )
        self._advance()

    def _cursor_on(self, read: Page) -> Place:
        """It stays on the character that was picked, and otherwise follows the pen."""
        editor, offset, strokes = self._editor, None, self._editor.free_ink.strokes
        if read.characters and editor.picked and (at := editor.offset) is not None:
            left, top, right, bottom = imports.box_of(editor.page, at, at + 1)
            offset = imports.offset_at(read, (left + right) / 2, (top + bottom) / 2)
        elif read.characters and strokes:
            offset = imports.offset_at(read, *strokes[-1].path[-1])
        return read.place_at(len(read.text) - 1 if offset is None else offset)
