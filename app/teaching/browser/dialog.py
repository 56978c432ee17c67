"""The browser's window: choose a grapheme, see its prototypes, disable, delete, undo."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QTabBar, QWidget

from app.teaching.browser.catalogue import Entry, catalogue
from app.teaching.browser.corrections import CorrectionsPlot
from app.teaching.browser.gallery import Gallery, Tiles
from app.teaching.teacher import Teacher
from app.ui.language import tr
from app.ui.names import role_name
from app.ui.theme import colours, font
from app.ui.widgets import button, button_row, note, role_colour
from prototypes.profile.contents import Grapheme
from recognizer.hangul import Role, is_hangul

ROLES = list(Role)
TILE = QSize(44, 44)
TILES_ACROSS = 6


class PrototypeBrowser(QDialog):
    def __init__(self, teacher: Teacher, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._teacher = teacher
        self._entries: Mapping[Grapheme, list[Entry]] = {}
        self.roles = QTabBar()
        self.graphemes = Tiles(tr("Graphemes", "자모"), TILE)
        self.gallery, self.corrections = Gallery(), CorrectionsPlot()
        self.summary = note("")
        self.disable = button("", self._switch)
        self.delete = button(tr("Delete", "삭제"), self._delete)
        self.undo = button(tr("Undo", "실행 취소"), teacher.undo)
        self._lay_out()
        self.roles.currentChanged.connect(self._list_graphemes)
        self.graphemes.currentRowChanged.connect(self._show_prototypes)
        self.gallery.itemSelectionChanged.connect(self._offer)
        self.corrections.picked.connect(self.select)
        teacher.changed.connect(self._refresh)
        teacher.undo_action.enabledChanged.connect(self._offer)

    def _lay_out(self) -> None:
        self.setWindowTitle(tr("Prototypes", "표본"))
        self.resize(900, 620)
        for role in ROLES:
            self.roles.addTab(role_name(role))
        self.roles.setAccessibleName(tr("Role in the syllable", "음절 속 자리"))
        self.graphemes.setFixedWidth(TILES_ACROSS * TILE.width() + 20)  # and a scroll bar
        self.graphemes.setFont(font(20))
        self.delete.setShortcut(QKeySequence.StandardKey.Delete)
        self.delete.setToolTip(
            tr(
                "Forget the whole character that this was learnt from. Shipped prototypes stay.",
                "이 표본을 배운 글자를 통째로 잊습니다. 기본 표본은 지울 수 없습니다.",
            )
        )
        self.undo.setShortcut(QKeySequence.StandardKey.Undo)
        close = button(tr("Close", "닫기"), self.close)
        grid = QGridLayout(self)
        grid.addWidget(self.roles, 0, 0)
        grid.addWidget(self.summary, 0, 1)
        grid.addWidget(self.graphemes, 1, 0)
        grid.addWidget(self.gallery, 1, 1)
        grid.addWidget(note(self.corrections.accessibleName()), 2, 0, 1, 2)
        grid.addWidget(self.corrections, 3, 0, 1, 2)
        grid.addLayout(button_row(self.disable, self.delete, self.undo, None, close), 4, 0, 1, 2)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(1, 1)

    @property
    def grapheme(self) -> Grapheme:
        item = self.graphemes.currentItem()
        return ROLES[self.roles.currentIndex()], item.text() if item else ""

    def select(self, grapheme: Grapheme) -> None:
        role, text = grapheme
        self.roles.setCurrentIndex(ROLES.index(role))
        found = self.graphemes.findItems(text, Qt.MatchFlag.MatchExactly)
        self.graphemes.setCurrentRow(self.graphemes.row(found[0]) if found else 0)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def _refresh(self) -> None:
        if self.isVisible() and self._teacher.recognizer:
            self._entries = catalogue(self._teacher.recognizer.strings, self._teacher.contents)
            self.corrections.show_corrections(self._teacher.corrections)
            self._list_graphemes()

    def _list_graphemes(self) -> None:
        role, _ = current = self.grapheme
        texts = [text for own_role, text in self._entries if own_role is role]
        self.graphemes.blockSignals(True)
        self.graphemes.clear()
        for text in sorted(texts, key=lambda text: (not is_hangul(text), not text.isalnum(), text)):
            item = self.graphemes.add(text)
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            if self._entries[role, text][0].lesson:
                item.setForeground(role_colour(role))
                item.setBackground(colours().hover)
        self.select(current)
        self.graphemes.blockSignals(False)
        self._show_prototypes()

    def _show_prototypes(self) -> None:
        entries = self._entries.get(self.grapheme, [])
        personal = sum(entry.lesson is not None for entry in entries)
        summary = tr(
            "{}: {} of yours and {} shipped. Numbers mark where the strokes start.",
            "{}: 내 글씨 {}개, 기본 {}개. 번호는 획이 시작하는 곳입니다.",
        )
        self.summary.setText(summary.format(self.grapheme[1], personal, len(entries) - personal))
        self.gallery.show_entries(entries)
        self._offer()

    def _offer(self) -> None:
        chosen = self.gallery.chosen
        all_off = bool(chosen) and all(entry.disabled for entry in chosen)
        self.disable.setText(tr("Enable", "켜기") if all_off else tr("Disable", "끄기"))
        self.disable.setEnabled(bool(chosen))
        self.delete.setEnabled(any(entry.lesson for entry in chosen))
        self.undo.setEnabled(self._teacher.can_undo)

    def _switch(self) -> None:
        """Disable those that are on; if there are none, enable them all."""
        chosen = self.gallery.chosen
        on = [entry for entry in chosen if not entry.disabled]
        self._teacher.set_disabled([entry.prototype.id for entry in on or chosen], bool(on))

    def _delete(self) -> None:
        self._teacher.delete([entry.lesson for entry in self.gallery.chosen if entry.lesson])
