"""The pages that the scan view has open, and the reading of them."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.panels.scan import jobs
from app.panels.scan.jobs import Engine, Place, Reading, Source
from app.panels.scan.transcript import Substitution, Transcript
from app.tasks.child_process import ChildProcess
from recognizer.errors import FileError
from recognizer.ink.model import Character
from recognizer.scan.results import Box


@dataclass(eq=False)
class OpenPage:
    """One page. The text of a region hides that of the whole page, and does not replace it."""

    place: Place
    reading: Reading | None = None
    error: FileError | None = None
    region: Box | None = None
    excerpt: Transcript | None = None  # the region's text, once it is read
    exports: dict[Path, Transcript] = field(default_factory=dict)  # the files that hold its text
    taught: dict[Substitution, Character | None] = field(default_factory=dict)
    """The corrections that have been passed on as lessons, each with its ink if it has any."""

    @property
    def turned(self) -> float:
        return self.reading.turned if self.reading else 0.0

    @property
    def waiting(self) -> bool:
        return self.error is None and self.transcript is None

    @property
    def transcript(self) -> Transcript | None:
        if self.region:
            return self.excerpt
        return self.reading.transcript if self.reading else None

    @property
    def transcripts(self) -> list[Transcript]:
        """The region's and the whole page's."""
        return [each for each in (self.excerpt, self.reading and self.reading.transcript) if each]

    @property
    def unsaved(self) -> bool:
        """Whether it has corrections that no file holds. The clipboard may end with the window."""
        saved = {each.text for each in self.exports.values()}
        return any(each.corrected and each.text not in saved for each in self.transcripts)

    @property
    def unexported(self) -> bool:
        """Whether it holds any work that is worth a recovery copy, confirmations included."""
        return any(each.touched and each not in self.exports.values() for each in self.transcripts)

    def correct(self, transcript: Transcript) -> None:
        if self.region:
            self.excerpt = transcript
        elif self.reading:
            self.reading = self.reading._replace(transcript=transcript)


class OpenPages(QObject):
    """Reads the page in view first, and then the others in order."""

    changed = Signal()
    edited = Signal()
    """A text was corrected or exported, and the pages are otherwise as they were."""
    failed = Signal(FileError)

    def __init__(self, parent: QObject, engine: Engine) -> None:
        super().__init__(parent)
        self.engine = engine
        self.pages: list[OpenPage] = []
        self.index = 0
        self.reading = False
        self.replacing = False
        """The pages go as soon as one of the files that are being opened proves readable."""
        self.child = ChildProcess(self)
        self._uncounted: deque[Source] = deque()

    @property
    def current(self) -> OpenPage | None:
        return self.pages[self.index] if self.pages else None

    @property
    def left(self) -> int:
        """How many pages, or files not yet looked into, are still to be read."""
        return len(self._uncounted) + sum(page.waiting for page in self.pages)

    @property
    def unsaved(self) -> bool:
        return any(page.unsaved for page in self.pages)

    def open(self, sources: Sequence[Source]) -> None:
        self._interrupt()
        self._uncounted, self.replacing = deque(sources), bool(self.pages)
        self.resume()

    def restore(self, pages: list[OpenPage], index: int, engine: Engine) -> None:
        """Take up pages that were open before, and read those that have no text."""
        self._interrupt()
        self._uncounted, self.replacing = deque(), False
        self.pages, self.index, self.engine = pages, index, engine
        self.resume()

    def take_over(self, other: "OpenPages") -> None:
        """Carry on where another window's have got to."""
        self.pages, self.index, self.engine = other.pages, other.index, other.engine
        self._uncounted, self.replacing = other._uncounted.copy(), other.replacing
        reading = other.reading
        other._interrupt()
        (self.resume if reading else self.changed.emit)()

    def correct(self, transcript: Transcript) -> None:
        if self.current:
            self.current.correct(transcript)
            self.edited.emit()

    def turn_to(self, index: int) -> None:
        if 0 <= index < len(self.pages):
            self.index = index
            self.changed.emit()

    def read_again(self, engine: Engine) -> None:
        self.engine = engine
        self.child.cancel()  # which also lets go of the old engine
        self.pages = [OpenPage(page.place) for page in self.pages]
        self.reading = False
        self.resume()

    def choose_region(self, region: Box | None) -> None:
        """Read only this of the page in view. None brings back the whole page."""
        if self.current and not self.current.error:
            self.current.region, self.current.excerpt = region, None
            self.resume()

    def resume(self) -> None:
        if self.reading:
            self.changed.emit()
        else:
            self._carry_on()

    def cancel(self) -> None:
        """What has been read stays."""
        self._interrupt()
        if self.replacing:  # or the next `resume` would drop whatever is corrected from now on
            self._uncounted, self.replacing = deque(), False
        self.changed.emit()

    def _interrupt(self) -> None:
        if self.reading:
            self.child.cancel()
        self.reading = False

    def _carry_on(self) -> None:
        in_turn = self.pages[self.index :] + self.pages[: self.index]
        page = next((page for page in in_turn if page.waiting), None)
        self.reading = bool(self._uncounted or page)
        if self._uncounted:
            source = self._uncounted[0]
            work = partial(jobs.list_pages, source)
            self.child.run(work, source.path, self._counted, self._not_counted)
        elif page:
            self._read(page)
        self.changed.emit()

    def _counted(self, places: list[Place]) -> None:
        if self.replacing:
            self.pages, self.index, self.replacing = [], 0, False
        self._uncounted.popleft()
        self.pages += map(OpenPage, places)
        self._carry_on()

    def _not_counted(self, error: FileError) -> None:
        self._uncounted.popleft()
        self.replacing = self.replacing and bool(self._uncounted)
        self.failed.emit(error)
        self._carry_on()

    def _read(self, page: OpenPage) -> None:
        path, failed = page.place.source.path, partial(self._not_read, page)
        if page.reading and page.region:
            part = partial(jobs.read_region, self.engine, page.place, page.turned, page.region)
            self.child.run(part, path, partial(self._region_read, page, page.region), failed)
        else:
            whole = partial(jobs.read_page, self.engine, page.place)
            self.child.run(whole, path, partial(self._page_read, page), failed)

    def _page_read(self, page: OpenPage, reading: Reading) -> None:
        page.reading = reading
        if reading.turned:  # a region was drawn on the page as it lay before
            page.region = None
        self._carry_on()

    def _region_read(self, page: OpenPage, region: Box, transcript: Transcript) -> None:
        if page.region == region:
            page.excerpt = transcript
        self._carry_on()

    def _not_read(self, page: OpenPage, error: FileError) -> None:
        self.failed.emit(error)
        if Path(error.path) != page.place.source.path:  # a model or a template: all would fail
            self.cancel()
            return
        page.error, page.region = None if page.reading else error, None
        self._carry_on()
