"""The menu bar, and the menu that a right click or the pen's barrel button opens on the paper."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPointF
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from app.settings import RECENT_KEPT
from app.ui.language import tr
from app.ui.names import advanced
from app.window import desktop_entry
from app.window.commands.actions import Actions
from app.window.dialogs import help_dialogs
from app.window.workspace import Workspace

Entry = QAction | QMenu | None
"""None is a separator."""


class Menus:
    def __init__(self, window: Workspace, do: Actions) -> None:
        self._window, self._do = window, do
        self.recent = [
            do.make("", f"Ctrl+Alt+{number + 1}", partial(self._open_recent, number))
            for number in range(RECENT_KEPT)
        ]
        self.export = self._menu(tr("Export", "내보내기"), do.exports.values())
        self._recent_menu = self._menu(tr("Open recent", "최근 파일"), self.recent)
        for title, entries in (
            (tr("&File", "파일(&F)"), self._file()),
            (tr("&Edit", "편집(&E)"), self._edit()),
            (tr("&Write", "쓰기(&W)"), self._write()),
            (tr("&Teach", "학습(&T)"), window.teacher.menu_actions()),
            (tr("&Page", "쪽(&P)"), self._page()),
            (tr("&View", "보기(&V)"), self._view()),
            (tr("&Help", "도움말(&H)"), self._help()),
        ):
            window.menuBar().addMenu(self._menu(title, entries))
        reading = [do.spell, do.hanja, window.teacher.teach_action]
        cell = [do.rewrite, do.insert, do.delete, do.join, do.split]
        text = [do.undo, do.cut, do.copy, do.paste]
        self.on_paper = self._menu("", [*reading, None, *cell, None, *text])
        window.side.text.view.addActions([*text, do.select_all, do.hanja])
        window.pad.canvas.pen.menu_requested.connect(self._open_on_paper)

    def list_recent(self, paths: tuple[str, ...]) -> None:
        self._recent_menu.setEnabled(bool(paths))
        for number, action in enumerate(self.recent):
            action.setVisible(number < len(paths))
            if number < len(paths):
                action.setText(Path(paths[number]).name.replace("&", "&&").expandtabs(1))
                action.setStatusTip(paths[number])

    def _file(self) -> list[Entry]:
        do = self._do
        return [
            *(do.new, do.open, self._recent_menu, None),
            *(do.save, do.save_as, self.export, None),
            *(do.settings, None, do.quit),
        ]

    def _edit(self) -> list[Entry]:
        do = self._do
        return [
            *(do.undo, do.redo, None, do.cut, do.copy, do.copy_page, do.copy_table),
            *(do.paste, do.select_all, None),
            *(do.find, do.replace, None),
            *(do.space, do.backspace, do.new_line, None),
            *(do.rewrite, do.insert, do.delete, do.join, do.split, None),
            *(do.spell, do.hanja, do.next_unsure),
            self._menu(tr("Pick a candidate", "후보 고르기"), [*do.candidates, None, *do.words]),
            self._menu(tr("Take a suggestion", "추천 낱말 넣기"), do.suggestions),
        ]

    def _write(self) -> list[Entry]:
        do = self._do
        groups = (do.tools, do.papers, do.rulings, do.charsets)
        choices = [entry for group in groups for entry in (*group.actions(), None)]
        rare = self._menu(advanced(), [*do.hands.actions(), None, do.context])
        return [*choices, do.input_panel, None, rare]

    def _page(self) -> list[Entry]:
        do = self._do
        return [
            *(
                do.new_page,
                do.add_pages,
                do.delete_page,
                None,
                do.previous_page,
                do.next_page,
                None,
            ),
            *(do.read_again, self._menu(tr("Read as", "읽을 종류"), do.kinds.actions())),
            self._menu(advanced(), do.engines.actions()),
        ]

    def _view(self) -> list[Entry]:
        do, side = self._do, self._window.side
        keys = ("Ctrl+Shift+T", "Ctrl+I", "Ctrl+Shift+I", "Ctrl+Shift+F")
        tabs = [
            do.make(side.tabToolTip(index), key, partial(self._show_tab, index))
            for index, key in enumerate(keys)
        ]
        return [*tabs, None, do.larger, do.smaller]

    def _help(self) -> list[Entry]:
        window, make = self._window, self._do.make
        shortcuts, about = help_dialogs.show_shortcuts, help_dialogs.show_about
        entries: list[Entry] = [
            make(tr("Help", "도움말"), "F1", self._show_help),
            make(tr("First steps", "처음 쓰는 분께"), "Shift+F1", self._show_first_steps),
            make(tr("Shortcuts", "단축키"), "Ctrl+/", partial(shortcuts, window)),
        ]
        if desktop_entry.SUPPORTED:
            text = tr("Add to the applications menu", "프로그램 메뉴에 추가")
            entries.append(make(text, "Ctrl+Shift+A", window.install_desktop_entry))
        return [*entries, None, make(tr("About", "흘림 정보"), "Ctrl+F1", partial(about, window))]

    def _menu(self, title: str, entries: Iterable[Entry]) -> QMenu:
        menu = QMenu(title, self._window)
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, QMenu):
                menu.addMenu(entry)
            else:
                menu.addAction(entry)
        return menu

    def _show_tab(self, index: int) -> None:
        if self._window.side.isTabVisible(index):
            self._window.side.setCurrentIndex(index)
            self._window.focus_tab()

    def _show_help(self) -> None:
        from app.help.window import HelpWindow  # which few launches need

        window = self._window
        actions = window.teacher.lesson_action, self._do.input_panel
        shown = window.findChild(HelpWindow) or HelpWindow(window, *actions)
        shown.show()
        shown.raise_()
        shown.activateWindow()

    def _show_first_steps(self) -> None:
        if self._window.editor.page.imported:  # the card lies on the paper, to be written through
            self._window.editor.new_page()
        self._window.welcome.toggle()

    def _open_recent(self, number: int) -> None:
        self._window.open(Path(self._window.settings.value.recent[number]))

    def _open_on_paper(self, point: QPointF) -> None:
        """On the selection the menu is for that, and elsewhere for the cell under it."""
        canvas, editor = self._window.pad.canvas, self._window.pad.editor
        place, selection = canvas.paper_layout.place_at(point), editor.selection
        if not (selection and selection.start < editor.caret_after(place) <= selection.stop):
            editor.pick(place)
        self.on_paper.popup(canvas.mapToGlobal(point).toPoint())
