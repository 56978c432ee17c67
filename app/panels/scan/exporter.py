"""Writing the open pages to a file, and knowing which corrections have not left the window yet."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.panels.scan import jobs
from app.panels.scan.open_pages import OpenPage, OpenPages
from app.tasks.child_process import ChildProcess
from app.ui.language import tr
from recognizer.errors import ErrorKind, FileError
from recognizer.files import is_same_file


class Exporter(QObject):
    changed = Signal()
    said = Signal(str)
    failed = Signal(FileError)
    protected = Signal(FileError, object)
    """A PDF is encrypted or signed. The callable exports it all the same."""

    def __init__(self, open_pages: OpenPages) -> None:
        super().__init__(open_pages)
        self.child = ChildProcess(self)  # its own, so that an export waits for no reading
        self.busy = False
        self._open_pages = open_pages

    def export(self, format: str, path: Path, force: bool = False) -> None:
        """Write every page that has been read, with its text as it is shown."""
        pages = self._open_pages.pages
        if any(is_same_file(path, scan) for scan in {page.place.source.path for page in pages}):
            cause = tr(
                "this is the scan itself; choose another name", "원본에는 덮어쓸 수 없습니다"
            )
            self.failed.emit(FileError(path, cause))
            return
        readings = {
            page: page.reading._replace(transcript=page.transcript)
            for page in pages
            if page.reading and page.transcript
        }
        placed = [(page.place, reading) for page, reading in readings.items()]
        work = partial(jobs.export, format, path, placed, force)
        failed = partial(self._fail, partial(self.export, format, path, force=True))
        self.child.run(work, path, partial(self._exported, path, readings), failed)
        self._set_busy(True)

    def cancel(self) -> None:
        self.child.cancel()
        self._set_busy(False)

    def _exported(
        self, path: Path, readings: dict[OpenPage, jobs.Reading], held: set[jobs.Place]
    ) -> None:
        file = path.resolve()
        for page in self._open_pages.pages:
            page.exports.pop(file, None)  # what it held before is gone
            if page in readings and page.place in held:
                page.exports[file] = readings[page].transcript
        self._open_pages.edited.emit()
        count, total = len(readings), len(self._open_pages.pages)
        wording = tr("Exported {0}", "{0} 파일로 내보냈습니다")
        if count < total:
            wording = tr(
                "Exported {1} of {2} pages to {0}", "{2}쪽 가운데 {1}쪽을 내보냈습니다: {0}"
            )
        self.said.emit(wording.format(path.name, count, total))
        self._set_busy(False)

    def _fail(self, insist: Callable[[], None], error: FileError) -> None:
        if error.kind in (ErrorKind.ENCRYPTED, ErrorKind.SIGNED):
            self.protected.emit(error, insist)
        else:
            self.failed.emit(error)
        self._set_busy(False)

    def _set_busy(self, busy: bool) -> None:
        self.busy = busy
        self.changed.emit()
