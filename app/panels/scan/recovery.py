"""Keeping corrections to scans through a crash or a logout, and bringing them back."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject

from app.documents.autosave import Autosave
from app.documents.recovery import Save, claim_orphan
from app.panels.scan import storage
from app.panels.scan.open_pages import OpenPages
from app.panels.scan.phrases import engine_titles, kind_titles
from app.ui.causes import described
from app.ui.language import tr
from app.ui.notice import Notice
from recognizer.errors import FileError


class Recovery(QObject):
    def __init__(
        self, open_pages: OpenPages, notice: Notice, may_discard: Callable[[], bool]
    ) -> None:
        super().__init__(open_pages)
        self._open_pages, self._notice, self._may_discard = open_pages, notice, may_discard
        self.autosave = Autosave(self._unsaved, storage.SUFFIX, self)
        self._watched = [open_pages.changed, open_pages.edited]
        for signal in self._watched:
            signal.connect(self.autosave.schedule)

    def recover(self) -> bool:
        """Bring back what a crash left, or offer to if other scans are open.

        Return whether there is now anything to see: the pages, or why they are not there.
        """
        if self._open_pages.pages or self._open_pages.reading:
            self._offer()
            return False
        return self._restore()

    def close(self, keep_unsaved: bool) -> None:
        if self._watched:  # closing again must not give up what was kept
            while self._watched:
                self._watched.pop().disconnect(self.autosave.schedule)
            self.autosave.close(keep_unsaved)

    def _restore(self) -> bool:
        if not (copy := claim_orphan(storage.SUFFIX)):
            return False
        try:
            stored = copy.read(storage.load)
        except FileError as error:
            lead = tr(
                "Corrections to a scan could not be recovered. ",
                "스캔에서 고친 내용을 복구하지 못했습니다. ",
            )
            self._notice.tell(news := lead + described(error))
            self._offer(f"{news}\n")
            return True
        engine = self._open_pages.engine
        if stored.kind in kind_titles() and stored.engine in engine_titles():
            engine = engine._replace(kind=stored.kind, name=stored.engine)
        self.autosave.adopt(copy)
        self._open_pages.restore(stored.pages, stored.in_view, engine)
        self._notice.tell(tr("Your corrections are back.", "고친 내용을 복구했습니다."))
        self._offer()
        return True

    def _offer(self, news: str = "") -> None:
        if copy := claim_orphan(storage.SUFFIX):
            copy.release()
            self._notice.offer(
                news
                + tr(
                    "Corrections to another scan were kept.",
                    "다른 스캔에서 고친 내용이 남아 있습니다.",
                ),
                tr("Recover them", "복구하기"),
                lambda: self._restore() if self._may_discard() else self._offer(),
            )

    def _unsaved(self) -> Save | None:
        open_pages = self._open_pages
        if not any(page.unexported for page in open_pages.pages):
            return None
        pages, engine = [replace(page) for page in open_pages.pages], open_pages.engine
        return partial(storage.save, storage.Stored(pages, open_pages.index, *engine[:2]))
