"""The open document and its file: new, open, add, save and recover."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.documents import backgrounds, storage
from app.documents.autosave import Autosave
from app.documents.model import Document
from app.documents.opening import Opened, open_files
from app.documents.recovery import Copy, Save
from app.documents.storage import Origin
from app.pad.pad import Pad
from app.settings import SettingsStore
from app.tasks.thread import WorkerThread
from app.ui import questions
from app.ui.causes import described
from app.ui.language import tr
from app.ui.messages import show_error
from app.window.dialogs.opening import last_folder
from recognizer.errors import ErrorKind, FileError
from recognizer.files import is_same_file
from recognizer.sheet import Source

_NOT_IN_NAMES = re.compile(r'[\\/:*?"<>|\ufffd\x00-\x1f]')  # on one system or another
_LONGEST_NAME = 40  # characters


class DocumentController(QObject):
    changed = Signal()
    """The document has another name, or has been saved."""
    saved = Signal()
    closed = Signal(Document)
    left_out = Signal(FileError)
    """A file, or a part of one, could not be opened with the rest."""
    said = Signal(str)

    def __init__(self, pad: Pad, settings: SettingsStore) -> None:
        super().__init__(pad)
        self._origin: Origin | None = None
        """Where Save writes. What was imported has no such file, only a `source`."""
        self.source: Path | None = None
        self.opened: set[Path] = set()
        """Every file that pages have come from. No export replaces one."""
        self.prepare: Callable[[Opened], Opened] = lambda opened: opened
        """Has the last word on what is opened, on the thread of `file_queue`."""
        self.file_queue = WorkerThread(self, "files")
        self.autosave = Autosave(self._unsaved, self)
        self._pad, self._editor, self._settings = pad, pad.editor, settings
        self._saved_edition: object = self._editor.state.edition
        self._editor.changed.connect(self.autosave.schedule)

    @property
    def path(self) -> Path | None:
        return self._origin.path if self._origin else None

    @property
    def name(self) -> str:
        """A new document goes by its first line, as far as that can name a file."""
        if self.source:
            return self.source.stem
        text = next((page.text for page in self._editor.document.pages if page.characters), "")
        line = _NOT_IN_NAMES.sub(" ", text.lstrip()[:_LONGEST_NAME].partition("\n")[0])
        return " ".join(line.split()).strip(". ") or tr("Untitled", "제목 없음")

    @property
    def modified(self) -> bool:
        edited = self._editor.state.edition is not self._saved_edition
        return edited and (self.path is not None or not self._editor.document.empty)

    def may_discard(self) -> bool:
        """Offer to save what is unsaved, and say whether the document may now go."""
        self._pad.complete_input()
        self.file_queue.wait()  # for a save that is under way
        wording = tr("Save the changes to “{}”?", "‘{}’의 바뀐 내용을 저장할까요?")
        question = wording.format(self.name)
        return not self.modified or questions.ask_to_save(self._pad, question, self._save_and_wait)

    def new(self) -> None:
        if self.may_discard():
            self._show(Document((self._editor.blank_page(),)), None, None)

    def open(self, sources: Sequence[Source], then: Callable[[], object] = lambda: None) -> None:
        """Make one document of any files. The open one goes only once they have been read."""
        self._read(sources, partial(self._opened, then=then))

    def add(self, sources: Sequence[Source]) -> None:
        """Put the pages of any files after the page in view."""
        self._read(sources, self._added)

    def save(self) -> None:
        if not self.path:
            self.save_as()
        elif questions.confirm_if_read_only(self._pad, self.path):
            self.save_to(self.path)

    def save_as(self) -> None:
        if path := questions.ask_where_to_save(self._pad, self.proposal(storage.SUFFIX)):
            self.save_to(path)

    def save_to(self, path: Path) -> None:
        """Save the document as it is now. The pen writes on meanwhile."""
        own = self._origin
        self._save(own if own and is_same_file(own.path, path) else Origin(path.absolute()))

    def count_as_saved(self) -> None:
        """Every change is kept elsewhere. A document with a file of its own must still go there."""
        if not self.path:
            self._saved_edition = self._editor.state.edition
            self.autosave.update()
            self.changed.emit()

    def proposal(self, suffix: str) -> Path:
        folder = self.source.parent if self.source else last_folder(self._settings.value)
        return folder / (self.name + suffix)

    def recover(self, copy: Copy) -> bool:
        try:
            document, origin, _ = copy.read()
        except FileError as error:
            lead = tr(
                "Unsaved work could not be recovered.", "저장하지 않은 글을 복구하지 못했습니다."
            )
            self._complaint(lead)(error)
            return False
        source = origin.path if origin else None
        self._show(backgrounds.with_copies(document, copy.backgrounds), origin, source)
        self._saved_edition = None
        self.autosave.adopt(copy)
        self.changed.emit()
        return True

    def take_over(self, other: "DocumentController") -> None:
        """Carry on with another window's document, its history included."""
        other._pad.complete_input()
        other.file_queue.wait()
        self._editor.take_over(other._editor)
        self._origin, self.source = other._origin, other.source
        self._saved_edition, self.opened = other._saved_edition, other.opened
        self.autosave.adopt(other.autosave.hand_over())
        self.autosave.flush()
        self.changed.emit()

    def close(self, keep_unsaved: bool = False) -> None:
        """Finish the saves that were asked for, and give up or complete the recovery copy."""
        self._pad.complete_input()
        self._pad.stop_waiting()
        self.file_queue.wait()
        self._editor.changed.disconnect(self.autosave.schedule)
        self.autosave.close(keep_unsaved)

    def _save(self, origin: Origin) -> None:
        self._pad.complete_input()
        state, path = self._editor.state, origin.path

        def write() -> None:
            document = backgrounds.without_deleted_pages(state.document)
            # The hash is kept on this thread, since the next save may be in the queue already.
            origin.digest = storage.save(document, path, origin.digest)

        def saved(_: None) -> None:
            self._belong_to(origin, path, state.edition)
            self.autosave.update()
            self.saved.emit()
            self.said.emit(tr("Saved {}", "{} 저장함").format(path.name))

        self.said.emit(tr("Saving {}…", "{} 저장하는 중…").format(path.name))
        self.file_queue.run(write, saved, partial(self._not_saved, path))

    def _not_saved(self, path: Path, error: FileError) -> None:
        if error.kind is not ErrorKind.CHANGED:
            self._complaint(tr("The document was not saved.", "문서를 저장하지 못했습니다."))(error)
            return
        self.said.emit("")
        answer = questions.ask_about_newer_file(self._pad, path)
        if answer == questions.Button.Save:
            self.save_as()
        elif answer == questions.Button.Yes:
            self._save(Origin(path))

    def _read(self, sources: Sequence[Source], done: Callable[[Source, Opened], None]) -> None:
        copy = self.autosave.copy

        def read() -> Opened:
            with suppress(FileError):  # backgrounds that have no room on the disk stay in memory
                copy.prepare()
            return self.prepare(open_files(sources, copy.backgrounds))

        def finish(opened: Opened) -> None:
            self.said.emit("")
            done(sources[0], opened)
            self.opened |= {each.path.absolute() for each in sources if not each.content}
            for error in opened.errors:
                self.left_out.emit(error)

        if sources:
            self.said.emit(tr("Opening {}…", "{} 여는 중…").format(sources[0].path.name))
            lead = tr("The file could not be opened.", "파일을 열 수 없습니다.")
            self.file_queue.run(read, finish, self._complaint(lead))

    def _opened(
        self, first: Source, opened: Opened, then: Callable[[], object] = lambda: None
    ) -> None:
        saved_before, path = self._saved_edition, first.path
        if not self.may_discard():
            return
        if self._saved_edition is not saved_before and self.path and is_same_file(self.path, path):
            return  # just saved over, so what was read is out of date
        self._show(opened.document, opened.origin, None if first.content else path)
        then()

    def _added(self, first: Source, opened: Opened) -> None:
        self._pad.complete_input()
        if self._editor.document.empty and not (self.path or self._editor.can_undo):
            self._opened(first, opened)
        else:
            self._editor.insert_pages(opened.document.pages, self._editor.state.page_number + 1)

    def _show(self, document: Document, origin: Origin | None, source: Path | None) -> None:
        self._pad.stop_waiting()
        closed = self._editor.document
        self._editor.reset(document)
        self.opened = set()
        self.autosave.discard()
        self.closed.emit(closed)
        self._belong_to(origin, source, self._editor.state.edition)

    def _save_and_wait(self) -> bool:
        self.save()
        self.file_queue.wait()
        return not self.modified

    def _belong_to(self, origin: Origin | None, source: Path | None, edition: object) -> None:
        self._origin, self.source = origin, source and source.absolute()
        self._saved_edition = edition
        self._settings.change(last_document=str(self.path or ""))
        if source:
            self._settings.remember_file(source)
        self.changed.emit()

    def _unsaved(self) -> Save | None:
        save = partial(storage.save_recovery_copy, self._editor.document, self._origin)
        return save if self.modified else None

    def _complaint(self, lead: str) -> Callable[[FileError], None]:
        def complain(error: FileError) -> None:
            self.said.emit("")
            show_error(self._pad.window(), f"{lead}\n\n{described(error)}")

        return complain
