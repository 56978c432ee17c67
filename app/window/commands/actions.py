"""Everything that a user can ask for, each with its wording and its shortcut."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence

from app.documents.model import CANDIDATES_KEPT
from app.imports import picture
from app.imports.toolbox import Mode
from app.pad.reading.words import WORDS_OFFERED
from app.review.candidates import SUGGESTIONS
from app.settings import CELL_SIZES
from app.ui.icons import icon
from app.ui.language import tr
from app.ui.names import charset_names, engine_names, export_names, kind_names
from app.ui.widgets import one_of
from app.window.workspace import Workspace
from recognizer.online.options import Cursiveness

ZOOM_STEP = 8  # pixels
_EXPORT_KEYS = {
    "text": "Ctrl+E",
    "markdown": "Alt+Shift+M",
    "pdf": "Ctrl+P",
    "png": "Ctrl+Shift+E",
    "inkml": "Ctrl+Shift+M",
    "jsonl": "Ctrl+Shift+J",
    "tables": "Alt+Shift+T",
    "csv": "Alt+Shift+C",
    "json": "Alt+Shift+J",
    "hocr": "Alt+Shift+H",
    "alto": "Alt+Shift+A",
}
_KIND_KEYS = "Ctrl+Shift+K", "Ctrl+Shift+R", "Ctrl+Shift+H", "Ctrl+Shift+N"

_Choice = tuple[object, str, str, str]
"""A value, with its wording, its shortcut and its icon."""


class Actions(QObject):
    def __init__(self, window: Workspace) -> None:
        super().__init__(window)
        self._window, self._settings, self._editor = window, window.settings, window.pad.editor
        self._for_files()
        self._for_text()
        self._for_cells()
        self._for_pages()
        self._for_writing()
        self._for_imports()
        self._editor.changed.connect(self._follow_editor)
        self._editor.moved.connect(self._follow_editor)
        self._settings.changed.connect(self._follow_settings)
        window.toolbox.changed.connect(self._follow_tool)
        window.import_view.picture.lasso.changed.connect(self._follow_editor)
        self._follow_editor()
        self._follow_tool()
        self._follow_settings()

    def make(self, text: str, keys: str, slot: Callable[[], object], symbol: str = "") -> QAction:
        """`keys` holds one or more shortcuts, with "; " between them."""
        action = QAction(text, self)
        action.setShortcuts(QKeySequence.listFromString(keys))
        native = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{action.iconText().rstrip('…')} ({native})")
        action.triggered.connect(self._window.pad.keyboard.commit)
        action.triggered.connect(lambda: slot())
        if symbol:
            action.setIcon(icon(symbol))
            action.setIconVisibleInMenu(False)
        self._window.addAction(action)
        return action

    def _for_files(self) -> None:
        window, controller, make = self._window, self._window.controller, self.make
        self.new = make(tr("New document", "새 문서"), "Ctrl+N", controller.new)
        self.open = make(tr("Open…", "열기…"), "Ctrl+O", window.ask_to_open, "open")
        self.save = make(tr("Save", "저장"), "Ctrl+S", controller.save, "save")
        self.save_as = make(
            tr("Save as…", "다른 이름으로 저장…"), "Ctrl+Shift+S", controller.save_as
        )
        self.quit = make(tr("Quit", "끝내기"), "Ctrl+Q", window.close)
        self.settings = make(
            tr("Settings…", "설정…"), "Ctrl+,", window.show_preferences, "settings"
        )
        self.exports = {
            format: make(text, _EXPORT_KEYS[format], partial(window.ask_to_export, format))
            for format, text in export_names().items()
        }

    def _for_text(self) -> None:
        editor, clipboard, make = self._editor, self._window.exchange, self.make
        self.undo = make(tr("Undo", "실행 취소"), "Ctrl+Z", editor.undo, "undo")
        self.redo = make(tr("Redo", "다시 실행"), "Ctrl+Shift+Z; Ctrl+Y", editor.redo, "redo")
        self.cut = make(tr("Cut", "잘라내기"), "Ctrl+X", clipboard.cut)
        self.copy = make(tr("Copy text", "텍스트 복사"), "Ctrl+C", clipboard.copy, "copy")
        self.copy_page = make(
            tr("Copy this page", "이 쪽 복사"), "Ctrl+Shift+C", clipboard.copy_page
        )
        self.copy_table = make(tr("Copy table", "표 복사"), "Ctrl+Shift+B", clipboard.copy_table)
        self.paste = make(tr("Paste", "붙여넣기"), "Ctrl+V", clipboard.paste, "paste")
        self.select_all = make(tr("Select all", "모두 선택"), "Ctrl+A", editor.select_all)
        find_bar = self._window.find_bar
        self.find = make(tr("Find…", "찾기…"), "Ctrl+F", find_bar.open, "find")
        self.replace = make(tr("Replace…", "바꾸기…"), "Ctrl+H", partial(find_bar.open, True))
        self.space = self._key(tr("Space", "띄어쓰기"), "Space", editor.space, "space")
        self.backspace = self._key(
            tr("Backspace", "지우기"), "Backspace", editor.backspace, "backspace"
        )
        self.new_line = self._key(tr("New line", "줄 바꿈"), "Return", editor.new_line, "new-line")
        bar = self._window.candidates
        self.suggestions = [
            make(tr("Suggestion {}", "추천 낱말 {}").format(n + 1), f"Ctrl+{n + 1}", slot)
            for n in range(SUGGESTIONS)
            for slot in [partial(bar.accept_suggestion, n)]
        ]

    def _for_cells(self) -> None:
        editor, choices, make = self._editor, self._window.candidates.choices, self.make
        self.rewrite = make(tr("Rewrite cell", "다시 쓰기"), "Ctrl+R", editor.clear_cell, "rewrite")
        self.insert = self._key(tr("Insert cell", "칸 넣기"), "Ins", editor.insert_cell, "insert")
        self.delete = self._key(tr("Delete cell", "칸 빼기"), "Del", editor.delete_cell, "delete")
        self.spell = make(tr("Correct cell…", "글자 고치기…"), "F2", choices.spell)
        self.hanja = make(
            tr("Convert to Hanja…", "한자로 바꾸기…"), "F4", partial(choices.spell, hanja=True)
        )
        self.join = make(
            tr("Join with the next", "다음 글자와 붙이기"),
            "Ctrl+J",
            lambda: editor.join(editor.cursor),
        )
        self.split = make(
            tr("Cut in two", "두 글자로 나누기"), "Ctrl+U", lambda: editor.split(editor.cursor)
        )
        self.next_unsure = make(
            tr("Next unsure character", "다음 불확실한 글자"), "F3", self._window.go_to_unsure
        )
        self.candidates = [
            make(tr("Candidate {}", "후보 {}").format(n + 1), f"Alt+{n + 1}", slot)
            for n in range(CANDIDATES_KEPT)
            for slot in [partial(choices.choose, n)]
        ]
        self.words = [
            make(tr("Word {}", "낱말 후보 {}").format(n + 1), f"Ctrl+Shift+{n + 1}", slot)
            for n in range(WORDS_OFFERED)
            for slot in [partial(self._window.candidates.words.choose, n)]
        ]

    def _for_pages(self) -> None:
        editor, make = self._editor, self.make
        self.new_page = make(tr("New page", "새 쪽"), "Ctrl+Return", editor.new_page, "new-page")
        self.add_pages = make(
            tr("Add pages…", "쪽 가져오기…"), "Ctrl+Shift+O", self._window.ask_to_add, "scan"
        )
        self.delete_page = make(tr("Delete page", "쪽 삭제"), "Ctrl+Shift+Del", editor.delete_page)
        self.previous_page = make(
            tr("Previous page", "이전 쪽"), "Ctrl+PgUp", partial(self._turn, -1), "previous"
        )
        self.next_page = make(
            tr("Next page", "다음 쪽"), "Ctrl+PgDown", partial(self._turn, 1), "next"
        )
        self.larger = make(tr("Zoom in", "확대"), "Ctrl++; Ctrl+=", partial(self._zoom, 1))
        self.smaller = make(tr("Zoom out", "축소"), "Ctrl+-", partial(self._zoom, -1))

    def _for_writing(self) -> None:
        make = self.make
        self.tools = self._choice(
            "mode",
            self._window.toolbox.choose,
            (Mode.PEN, tr("Pen", "펜"), "Ctrl+D", "pen"),
            (Mode.HIGHLIGHTER, tr("Highlighter", "형광펜"), "Alt+Shift+D", "highlighter"),
            (Mode.ERASER, tr("Eraser", "지우개"), "Ctrl+Shift+D", "eraser"),
            (Mode.LASSO, tr("Lasso", "올가미"), "Alt+Shift+L", "lasso"),
        )
        self.papers = self._choice(
            "paper",
            self._choose_paper,
            ("grid", tr("Manuscript grid", "원고지"), "Ctrl+G", "grid"),
            ("lines", tr("Ruled lines", "줄 공책"), "Ctrl+Shift+G", "ruled"),
            ("free", tr("Free page", "자유 노트"), "Alt+Shift+F", "free"),
        )
        self.rulings = self._choice(
            "ruling",
            partial(self._choose_paper, "free"),
            ("plain", tr("Blank paper", "무지"), "Alt+Shift+B", ""),
            ("ruled", tr("Ruled paper", "줄"), "Alt+Shift+R", ""),
            ("squared", tr("Squared paper", "모눈"), "Alt+Shift+S", ""),
        )
        charsets = enumerate(charset_names().items(), 5)
        self.charsets = self._setting(
            "charset", *((value, name, f"F{key}", "") for key, (value, name) in charsets)
        )
        self.hands = self._setting(
            "cursiveness",
            (Cursiveness.WEAK.value, tr("Neat hand", "정자체"), "Shift+F5", ""),
            (Cursiveness.MEDIUM.value, tr("Everyday hand", "반흘림"), "Shift+F6", ""),
            (Cursiveness.STRONG.value, tr("Cursive hand", "흘림체"), "Shift+F7", ""),
        )
        self.input_panel = make(
            tr("Input panel", "입력판"), "Ctrl+K", self._window.show_input_panel, "keyboard"
        )
        self.context = make(
            tr("Read in context", "문맥으로 읽기"),
            "Shift+F8",
            lambda: self._settings.change(context=not self._settings.value.context),
        )
        self.context.setCheckable(True)
        self.read_again = make(tr("Read the page again", "이 쪽 다시 읽기"), "F9", self._read_again)

    def _for_imports(self) -> None:
        kinds, engines = zip(kind_names().items(), _KIND_KEYS, strict=True), engine_names()
        self.kinds = self._choice(
            "kind", self._read_imports, *((value, name, key, "") for (value, name), key in kinds)
        )
        self.engines = self._choice(
            "engine",
            self._read_imports,
            ("full", engines["full"], "Ctrl+F9", ""),
            ("classic", engines["classic"], "Ctrl+Shift+F9", ""),
        )

    def _key(self, text: str, keys: str, slot: Callable[[], object], symbol: str) -> QAction:
        """A plain key, which must stay free for whatever else has the focus."""
        action = self.make(text, keys, slot, symbol)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._window.pad.addAction(action)
        return action

    def _setting(self, name: str, *choices: _Choice) -> QActionGroup:
        return self._choice(name, self._settings.change, *choices)

    def _choice(self, name: str, change: Callable[..., object], *choices: _Choice) -> QActionGroup:
        actions = (
            self.make(text, keys, partial(change, **{name: value}), symbol)
            for value, text, keys, symbol in choices
        )
        group = one_of(self, actions)
        group.setObjectName(name)
        for action, (value, *_) in zip(group.actions(), choices, strict=True):
            action.setData(value)
        return group

    def _choose_paper(self, paper: str, **ruling: str) -> None:
        ruled = self._settings.value.ruled if paper == "free" else paper == "lines"
        self._settings.change(free=paper == "free", ruled=ruled, **ruling)
        self._editor.change_paper()

    def _turn(self, step: int) -> None:
        self._editor.turn_to(self._editor.state.page_number + step)

    def _zoom(self, step: int) -> None:
        if self._editor.page.imported:
            self._window.import_view.picture.zoom(picture.ZOOM_STEP**step)
        else:
            size = self._settings.value.cell_size + step * ZOOM_STEP
            self._settings.change(cell_size=min(max(size, CELL_SIZES[0]), CELL_SIZES[-1]))

    def _read_again(self) -> None:
        self._window.pad.read_again()
        self._window.ink_reader.forget()
        self._editor.read_imports_again([self._editor.state.page_number])

    def _read_imports(self, **how: str) -> None:
        """Read the file that is in view in another way."""
        shown, pages = self._editor.page.imported, enumerate(self._editor.document.pages)
        if shown and any(getattr(shown, name) != value for name, value in how.items()):
            same = {
                n for n, page in pages if page.imported and page.imported.source == shown.source
            }
            self._editor.read_imports_again(same, **how)

    def _follow_editor(self) -> None:
        editor, imported = self._editor, self._editor.page.imported
        lasso, paper = self._window.import_view.picture.lasso, imported and imported.paper
        self.charsets.setEnabled(not imported)
        for tool in self.tools.actions():
            tool.setEnabled(bool(imported) or tool.data() in (Mode.PEN, Mode.ERASER))
        _check(self.rulings, paper or self._settings.value)
        self._follow_paper()
        for action in (self.insert, self.join):
            action.setEnabled(not imported)
        for group in (self.kinds, self.engines):
            group.setEnabled(bool(imported and not paper))
            _check(group, imported)
        self.undo.setEnabled(editor.can_undo)
        self.redo.setEnabled(editor.can_redo)
        self.cut.setEnabled(bool(editor.selection or lasso.strokes))
        self.copy_table.setEnabled(bool(imported and imported.reading and imported.reading.tables))
        self.rewrite.setEnabled(not (imported or editor.cell.blank))
        self.split.setEnabled(bool(editor.cell.ink) and editor.line(editor.cursor.line).ruled)
        self.previous_page.setEnabled(editor.state.page_number > 0)
        self.next_page.setEnabled(editor.state.page_number + 1 < len(editor.document.pages))
        for action in self.exports.values():
            action.setEnabled(not editor.document.empty)

    def _follow_paper(self) -> None:
        grid, lines, free = self.papers.actions()
        imported = self._editor.page.imported
        (free if imported else lines if self._settings.value.ruled else grid).setChecked(True)

    def _follow_tool(self) -> None:
        _check(self.tools, toolbox := self._window.toolbox)
        self._window.pad.canvas.set_erasing(toolbox.mode is Mode.ERASER)

    def _follow_settings(self) -> None:
        for group in (self.charsets, self.hands):
            _check(group, self._settings.value)
        self._follow_paper()
        self.context.setChecked(self._settings.value.context)


def _check(group: QActionGroup, holder: object) -> None:
    """Check the choice that `holder` has under the group's name."""
    for action in group.actions():
        if action.data() == getattr(holder, group.objectName(), None):
            action.setChecked(True)
