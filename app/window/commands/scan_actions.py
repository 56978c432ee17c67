"""The actions that choose between the paper and the scans, and those of the scan view alone."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup

from app.panels.scan.phrases import engine_titles, kind_titles
from app.ui.language import tr
from app.ui.widgets import one_of
from app.window.views import Views

_KEYS = {
    "auto": "Ctrl+Shift+K",
    "print": "Ctrl+Shift+R",
    "hand": "Ctrl+Shift+H",
    "digits": "Ctrl+Shift+N",
    "full": "Ctrl+F9",
    "classic": "Ctrl+Shift+F9",
}


class ScanActions(QObject):
    def __init__(self, views: Views, make: Callable[..., QAction]) -> None:
        super().__init__(views)
        self._views, self._make, scan = views, make, views.scan
        both = (
            make(tr("Write", "쓰기"), "Ctrl+Shift+W", views.show_paper, "write"),
            make(tr("Scan", "스캔"), "Ctrl+Shift+O", views.show_scan, "scan"),
        )
        self.views = one_of(self, both)
        self.kinds = self._choice(kind_titles(), lambda kind: views.show_scan().set_kind(kind))
        self.engines = self._choice(
            engine_titles(), lambda name: views.show_scan().set_engine(name)
        )
        self.workings = make(
            tr("Workings", "읽는 과정"),
            "Ctrl+Shift+I",
            lambda: scan.show_workings(not scan.workings.wanted),
            "workings",
        )
        self.workings.setCheckable(True)
        self.copy_all = make(tr("Copy all pages", "모든 쪽 복사"), "Ctrl+Shift+C", scan.copy_all)
        self.copy_table = make(tr("Copy table", "표 복사"), "Ctrl+Shift+B", scan.copy_table)
        self.export = make(tr("Export…", "내보내기…"), "Ctrl+Shift+X", scan.export, "save")
        views.currentChanged.connect(self._follow)
        scan.changed.connect(self._follow)
        self._follow()

    def _choice(self, titles: dict[str, str], choose: Callable[[str], object]) -> QActionGroup:
        named = titles.items()
        made = (self._make(title, _KEYS[key], partial(choose, key)) for key, title in named)
        group = one_of(self, made)
        for action, key in zip(group.actions(), titles, strict=True):
            action.setData(key)
        return group

    def _follow(self) -> None:
        scan, scanning = self._views.scan, self._views.scanning
        engine = scan.open_pages.engine
        self.views.actions()[self._views.currentIndex()].setChecked(True)
        for action in self.kinds.actions() + self.engines.actions():
            if action.data() in (engine.kind, engine.name):
                action.setChecked(True)
        self.workings.setChecked(scan.workings.wanted)
        self.workings.setEnabled(scanning and bool(scan.open_pages.pages))
        transcript = scan.review.text.transcript
        self.copy_table.setEnabled(scanning and bool(transcript and transcript.tables))
        for action in (self.copy_all, self.export):
            action.setEnabled(scanning and scan.can_export)
