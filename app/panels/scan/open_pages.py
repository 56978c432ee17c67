"""The pages that a panel has open, and the reading of them."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.panels.scan import jobs
from app.panels.scan.jobs import Engine, Place, Reading, Source
from app.panels.scan.transcript import Transcript
from app.tasks.child_process import ChildProcess
from recognizer.errors import FileError
from recognizer.scan.results import Box


@dataclass(eq=False)
class OpenPage:
    """One page. The text of a region hides that of the whole page, and does not replace it."""

    place: Place
    reading: Reading | None = None
    error: FileError | None = None
    region: Box | None = None
    excerpt: Transcript | None = None  # the region's text, once it is read
    delivered: set[str] = field(default_factory=set)  # its texts that were copied or exported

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
    def unsaved(self) -> bool:
        """Whether it has corrections that exist nowhere else."""
        transcripts = self.excerpt, self.reading and self.reading.transcript
        return any(t.corrected and t.text not in self.delivered for t in transcripts if t)

    def correct(self, transcript: Transcript) -> None:
        if self.region:
            self.excerpt = transcript
        elif self.reading:
            self.reading = self.reading._replace(transcript=transcript)


class OpenPages(QObject):
    """Reads the page in view first, and then the others in order."""

    changed = Signal()
    failed = Signal(FileError)

    def __init__(self, parent: QObject, engine: Engine) -> None:
        super().__init__(parent)
        self.engine = engine
        self.leaves: list[OpenPage] = []
        self.index = 0
        self.reading = False
        self.replacing = False
        """The leaves go as soon as one of the files that are being opened proves readable."""
        self.helper = ChildProcess(self)
        self._uncounted: deque[Source] = deque()

    @property
    def leaf(self) -> OpenPage | None:
        return self.leaves[self.index] if self.leaves else None

    @property
    def left(self) -> int:
        """How many pages, or files not yet looked into, are still to be read."""
        return len(self._uncounted) + sum(leaf.waiting for leaf in self.leaves)

    @property
    def unsaved(self) -> bool:
        return any(leaf.unsaved for leaf in self.leaves)

    def open(self, sources: Sequence[Source]) -> None:
        self._interrupt()
        self._uncounted, self.replacing = deque(sources), bool(self.leaves)
        self.resume()

    def turn_to(self, index: int) -> None:
        if 0 <= index < len(self.leaves):
            self.index = index
            self.changed.emit()

    def read_again(self, engine: Engine) -> None:
        self.engine = engine
        self.helper.cancel()  # which also lets go of the old engine
        self.leaves = [OpenPage(leaf.place) for leaf in self.leaves]
        self.reading = False
        self.resume()

    def choose_region(self, region: Box | None) -> None:
        """Read only this of the page in view. None brings back the whole page."""
        if self.leaf and not self.leaf.error:
            self.leaf.region, self.leaf.excerpt = region, None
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
            self.helper.cancel()
        self.reading = False

    def _carry_on(self) -> None:
        in_turn = self.leaves[self.index :] + self.leaves[: self.index]
        leaf = next((leaf for leaf in in_turn if leaf.waiting), None)
        self.reading = bool(self._uncounted or leaf)
        if self._uncounted:
            source = self._uncounted[0]
            work = partial(jobs.count_pages, source)
            self.helper.run(work, source.path, self._counted, self._not_counted)
        elif leaf:
            self._read(leaf)
        self.changed.emit()

    def _counted(self, count: int) -> None:
        if self.replacing:
            self.leaves, self.index, self.replacing = [], 0, False
        source = self._uncounted.popleft()
        self.leaves += [OpenPage(Place(source, number + 1)) for number in range(count)]
        self._carry_on()

    def _not_counted(self, error: FileError) -> None:
        self._uncounted.popleft()
        self.replacing = self.replacing and bool(self._uncounted)
        self.failed.emit(error)
        self._carry_on()

    def _read(self, leaf: OpenPage) -> None:
        path, failed = leaf.place.source.path, partial(self._not_read, leaf)
        if leaf.reading and leaf.region:
            part = partial(jobs.read_region, self.engine, leaf.place, leaf.turned, leaf.region)
            self.helper.run(part, path, partial(self._region_read, leaf, leaf.region), failed)
        else:
            whole = partial(jobs.read_page, self.engine, leaf.place)
            self.helper.run(whole, path, partial(self._page_read, leaf), failed)

    def _page_read(self, leaf: OpenPage, reading: Reading) -> None:
        leaf.reading = reading
        if reading.turned:  # a region was drawn on the page as it lay before
            leaf.region = None
        self._carry_on()

    def _region_read(self, leaf: OpenPage, region: Box, transcript: Transcript) -> None:
        if leaf.region == region:
            leaf.excerpt = transcript
        self._carry_on()

    def _not_read(self, leaf: OpenPage, error: FileError) -> None:
        self.failed.emit(error)
        if Path(error.path) != leaf.place.source.path:  # a model or a template: all would fail
            self.cancel()
            return
        leaf.error, leaf.region = None if leaf.reading else error, None
        self._carry_on()
