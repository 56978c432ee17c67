"""Corrections to pen notes are lessons, as those on the pad are."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from app.pad.editor import AHEAD
from app.panels.scan import jobs
from app.panels.scan.open_pages import OpenPage, OpenPages
from app.panels.scan.transcript import Substitution
from recognizer.ink.model import Character
from recognizer.online.results import Reading

DELAY = 1500  # milliseconds without an edit, so that no half-typed word is learnt


class Lessons(QObject):
    corrected = Signal(object, object, str, str)
    """As `Pad.corrected`."""
    uncorrected = Signal(object)

    def __init__(self, open_pages: OpenPages) -> None:
        super().__init__(open_pages)
        self._open_pages = open_pages
        self._edited: set[OpenPage] = set()
        self._timer = QTimer(self, singleShot=True, interval=DELAY)
        self._timer.timeout.connect(self._catch_up)
        open_pages.edited.connect(self._note_edit)

    def stop(self) -> None:
        self._timer.stop()

    def _note_edit(self) -> None:
        page = self._open_pages.current
        if page and page.place.source.path.suffix.lower() == ".pdf" and not page.turned:
            self._edited.add(page)
            self._timer.start()

    def _catch_up(self) -> None:
        while self._edited:
            page = self._edited.pop()
            wanted = _substitutions(page)
            for undone in page.taught.keys() - wanted.keys():
                if ink := page.taught.pop(undone):
                    self.uncorrected.emit(ink)
            if new := [each for each in wanted if each not in page.taught]:
                boxes, engine = [each.box for each in new], self._open_pages.engine
                self._open_pages.child.run(
                    partial(jobs.find_ink, engine, page.place, boxes),
                    page.place.source.path,
                    partial(self._teach, page, new),
                    lambda _: None,  # the correction stands all the same
                )

    def _teach(
        self, page: OpenPage, asked: list[Substitution], inks: list[Character | None]
    ) -> None:
        wanted = _substitutions(page)
        for each, ink in zip(asked, inks, strict=True):
            if each in wanted and each not in page.taught:
                page.taught[each] = ink
                if ink:
                    self.corrected.emit(ink, Reading.certain(each.read), each.text, wanted[each])


def _substitutions(page: OpenPage) -> dict[Substitution, str]:
    """Return each with the text ahead of it."""
    return {
        substitution: f" {transcript.text[:position]}"[-AHEAD:].replace("\n", " ")
        for transcript in page.transcripts
        for position, substitution in transcript.substitutions()
    }
