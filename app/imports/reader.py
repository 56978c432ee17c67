"""Keeps the imported pages of a document read: the one in view first, and then the others."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal

from app.documents import importing
from app.documents.model import Import, Page
from app.pad.editor import Editor
from app.tasks.child_process import ChildProcess
from recognizer.errors import FileError


class ImportReader(QObject):
    changed = Signal()
    """It has started, stopped or finished a page."""
    failed = Signal(FileError)

    def __init__(self, editor: Editor, profile: Path) -> None:
        super().__init__(editor)
        self.profile, self.revision = profile, 0
        self.child = ChildProcess(self)
        self.errors: WeakKeyDictionary[Import, FileError] = WeakKeyDictionary()
        self._editor = editor
        self._in_hand: Import | None = None
        self._stopped: set[Import] = set()
        # Undo can bring back a page from before it was read.
        self._read: WeakKeyDictionary[Import, Page] = WeakKeyDictionary()
        editor.changed.connect(self._advance)

    @property
    def busy(self) -> bool:
        return self._in_hand is not None

    @property
    def waiting(self) -> list[Import]:
        pages, shown = self._editor.document.pages, self._editor.state.page_number
        imports = (page.imported for page in pages[shown:] + pages[:shown] if page.imported)
        return [each for each in imports if not each.reading and each not in self.errors]

    def set_profile(self, profile: Path) -> None:
        self.profile = profile

    def follow_profile(self) -> None:
        """The profile has changed, which counts for the pages that are read from now on."""
        self.revision += 1

    def stop(self) -> None:
        """What has been read stays, and the rest waits for `resume`."""
        self._stopped, self._in_hand = set(self.waiting), None
        self.child.cancel()
        self.changed.emit()

    def resume(self) -> None:
        self._stopped = set()
        self._advance()

    def shut_down(self) -> None:
        self._editor.changed.disconnect(self._advance)
        self.child.shut_down()

    def _advance(self) -> None:
        waiting = self.waiting
        if known := {each: self._read[each] for each in waiting if each in self._read}:
            self._editor.fill_in(known)  # which comes back here
            return
        before = self._in_hand
        if self._in_hand and self._in_hand not in waiting:  # it was deleted, or is wanted otherwise
            self.child.forget()
            self._in_hand = None
        if not self._in_hand and (
            page := next((p for p in waiting if p not in self._stopped), None)
        ):
            self._in_hand = page
            work = partial(importing.read, page, self.profile, self.revision)
            done, failed = partial(self._keep, page), partial(self._fail, page)
            self.child.run(work, page.source.path, done, failed)
        if self._in_hand is not before or self._stopped:
            self.changed.emit()

    def _keep(self, imported: Import, page: Page) -> None:
        assert page.imported
        # A source that is held in memory has come back as a second copy.
        self._read[imported] = replace(
            page, imported=replace(page.imported, source=imported.source)
        )
        self._advance()

    def _fail(self, imported: Import, error: FileError) -> None:
        self.failed.emit(error)
        if Path(error.path) != imported.source.path:  # a model or a template: all would fail
            self.stop()
        else:
            self.errors[imported] = error
            self._advance()
