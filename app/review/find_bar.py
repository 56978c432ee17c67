"""Find and replace, in a strip under the paper."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QLineEdit, QWidget

from app.documents.editing import printable
from app.documents.text import Found, TextIndex
from app.pad.editor import Editor
from app.ui.language import tr
from app.ui.widgets import button, button_row, tool

Match = tuple[int, int]


class FindBar(QFrame):
    dismissed = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.wanted = _field(tr("Find", "찾을 내용"))
        self.replacement = _field(tr("Replace with", "바꿀 내용"))
        self.count = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.count.setProperty("muted", True)
        self.replace_button = button(tr("Replace", "바꾸기"), self.replace)
        self.replace_all_button = button(tr("Replace all", "모두 바꾸기"), self.replace_all)
        finding = button_row(
            self.count,
            tool("previous", tr("Find previous", "이전 찾기"), self.find_previous),
            tool("next", tr("Find next", "다음 찾기"), self.find_next),
            tool("close", tr("Close", "닫기"), self.dismiss),
        )
        self._replacing: list[QWidget] = [self.replace_button, self.replace_all_button]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.wanted, 0, 0)
        grid.addLayout(finding, 0, 1)
        grid.addWidget(self.replacement, 1, 0)
        grid.addLayout(button_row(*self._replacing), 1, 1)
        self.setTabOrder(self.wanted, self.replacement)
        self.setAccessibleName(tr("Find and replace", "찾기와 바꾸기"))
        self.wanted.textChanged.connect(lambda: self._go(self._selected()[0]))
        self._editor.changed.connect(self._count)
        self._editor.moved.connect(self._count)
        self.hide()

    def open(self, replacing: bool = False) -> None:
        """What is selected is looked for, so that a pen alone can ask for a word."""
        for widget in (self.replacement, *self._replacing):
            widget.setVisible(replacing)
        self.show()
        if (selected := self._editor.selected_text) and "\n" not in selected:
            self.wanted.setText(selected)
        self.wanted.selectAll()
        self.wanted.setFocus()
        self._count()

    def dismiss(self) -> None:
        self.dismissed.emit()
        self.hide()

    def find_next(self) -> None:
        self._go(self._selected()[1])

    def find_previous(self) -> None:
        matches, start = self._matches(), self._selected()[0]
        self._select([match for match in matches if match[0] < start][-1:] or matches[-1:])

    def replace(self) -> None:
        """Replace the match that is selected, if one is, and go on to the next."""
        QGuiApplication.inputMethod().commit()
        if self._selected() in self._matches():
            self._editor.replace_matches([self._selected()], self.replacement.text())
        self.find_next()

    def replace_all(self) -> None:
        """Doubtful matches are left, for the user to go through."""
        QGuiApplication.inputMethod().commit()
        found = self._find()
        sure = [(start, stop) for start, stop, doubtful in found if not doubtful]
        self._editor.replace_matches(sure, self.replacement.text())
        told = tr("{:,} replaced", "{:,}개 바꿈").format(len(sure))
        if left := len(found) - len(sure):
            told += tr(", {:,} doubtful left", ", 불확실한 {:,}개 남김").format(left)
        self.count.setText(told)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.replacement.hasFocus():
            self.replace()
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.find_previous()
        else:
            self.find_next()

    def _find(self) -> list[Found]:
        return TextIndex(self._editor.document).find(printable(self.wanted.text()))

    def _matches(self) -> list[Match]:
        return [(start, stop) for start, stop, _ in self._find()]

    def _selected(self) -> Match:
        index, caret = TextIndex(self._editor.document), self._editor.caret
        start, stop = self._editor.selection or (caret, caret)
        return index.offset_of(start), index.offset_of(stop)

    def _go(self, offset: int) -> None:
        """Select the first match from `offset` on, going round."""
        matches = self._matches()
        self._select([match for match in matches if match[0] >= offset] or matches)

    def _select(self, matches: list[Match]) -> None:
        if matches:
            self._editor.select(*TextIndex(self._editor.document).span_of(*matches[0]))
        self._count()

    def _count(self) -> None:
        if self.isHidden():
            return
        matches, selected = self._matches(), self._selected()
        if selected in matches:
            number = matches.index(selected)
            doubt = tr(" (doubtful)", " (불확실)") if self._find()[number].doubtful else ""
            self.count.setText(f"{number + 1:,} / {len(matches):,}{doubt}")
        else:
            found = tr("{:,} found", "{:,}개 찾음").format(len(matches))
            self.count.setText(found if self.wanted.text() else "")
        for widget in self._replacing:
            widget.setEnabled(bool(matches))


def _field(name: str) -> QLineEdit:
    field = QLineEdit(placeholderText=name)
    field.setAccessibleName(name)
    return field
