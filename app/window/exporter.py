"""Writing the open document out. That is no Save: only a `.heullim` file holds all of it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal

from app.documents.export import export_document
from app.imports.reader import ImportReader
from app.pad.pad import Pad
from app.tasks.child_process import ChildProcess
from app.ui.language import tr
from app.window.document_controller import DocumentController
from recognizer.errors import ErrorKind, FileError

_ONCE = Qt.ConnectionType.SingleShotConnection


class Exporter(QObject):
    changed = Signal()
    said = Signal(str)
    failed = Signal(FileError)
    protected = Signal(FileError, object)
    """A PDF is encrypted or signed. The callable exports it all the same."""

    def __init__(self, pad: Pad, controller: DocumentController, reader: ImportReader) -> None:
        super().__init__(pad)
        self.child = ChildProcess(self)  # its own, so that an export waits for no reading
        self._pad, self._controller, self._reader = pad, controller, reader
        self._under_way = 0

    @property
    def busy(self) -> bool:
        return self._under_way > 0

    def export(self, format: str, path: Path, force: bool = False) -> None:
        """Write the document as it is now. What has not been read yet is read for it."""
        self._pad.complete_input()
        state, controller = self._pad.editor.state, self._controller
        what = state.document, format, path, self._reader.profile, state.page_number, force
        work = partial(
            export_document,
            *what,
            controller.name,
            {*controller.opened, *filter(None, [controller.source])},
        )
        failed = partial(self._fail, partial(self.export, format, path, force=True))
        self.child.run(work, path, partial(self._finish, path), failed)
        self._count(1)

    def when_idle(self, action: Callable[[], object]) -> None:
        if self.busy:
            self.changed.connect(partial(self.when_idle, action), _ONCE)
        else:
            action()

    def cancel(self) -> None:
        self.child.cancel()
        self._count(-self._under_way)

    def _finish(self, path: Path, _: object) -> None:
        self.said.emit(tr("Exported {}", "{} 내보냄").format(path.name))
        self._count(-1)

    def _fail(self, insist: Callable[[], None], error: FileError) -> None:
        self._count(-1)
        if error.kind in (ErrorKind.ENCRYPTED, ErrorKind.SIGNED):
            self.protected.emit(error, insist)
        else:
            self.failed.emit(error)

    def _count(self, more: int) -> None:
        self._under_way += more
        self.changed.emit()
