"""The bar below the paper: a cell's other readings, and the words that may come next."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from app.pad.choices import Choices, set_text
from app.pad.pad import Pad
from app.ui.language import tr

SUGGESTIONS = 5
CONTEXT = 24  # characters; more than the language model looks at


class CandidateBar(QWidget):
    def __init__(self, pad: Pad, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._pad = pad
        self._asked = ""
        self._words: Sequence[str] = ()
        self.choices = Choices(pad.editor, pad.correct)
        self.suggestions = [QPushButton() for _ in range(SUGGESTIONS)]
        self._hint = QLabel(tr("Other readings appear here", "다른 후보가 여기에 나타납니다"))
        self._hint.setProperty("muted", True)
        self._hint.setIndent(6)
        self.setAccessibleName(tr("Candidates and suggestions", "후보와 추천 낱말"))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(self.choices.other.height())
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(4)
        row.addWidget(self.choices)
        row.addWidget(self._hint)
        row.addStretch()
        for number, button in enumerate(self.suggestions):
            button.setProperty("suggestion", True)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.setToolTip(tr("Suggestion", "추천 낱말") + f" (Ctrl+{number + 1})")
            button.clicked.connect(partial(self.accept_suggestion, number))
            row.addWidget(button)
        pad.editor.changed.connect(self._ask)
        pad.editor.moved.connect(self._ask)
        self._show("", ())

    def accept_suggestion(self, number: int) -> None:
        if number < len(self._words):
            self._pad.editor.type(self._words[number])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.choices.fit(self.width())
        self._show(self._asked, self._words)

    def _ask(self) -> None:
        editor = self._pad.editor
        self._hint.setVisible(editor.document.empty)
        text = editor.text_before_cursor(CONTEXT) if editor.line(editor.cursor.line).settled else ""
        if editor.cursor.cell != len(editor.line(editor.cursor.line).written) - 1:
            text = ""  # suggestions carry on from the end of a line
        if text != self._asked:
            self._asked = text
            self._show(text, ())
            if text.strip():
                self._pad.worker.submit(lambda r: r.suggest(text), partial(self._show, text))

    def _show(self, text: str, words: Sequence[str]) -> None:
        if text != self._asked:
            return
        self._words = words[:SUGGESTIONS]
        room = self.width() - self.choices.sizeHint().width() - 16
        for number, button in enumerate(self.suggestions):
            word = self._words[number] if number < len(self._words) else ""
            # A completion is shown with the start of its word, which is already written.
            whole = (text + word).split()[-1] if word.strip() else ""
            room -= button.fontMetrics().horizontalAdvance(whole) + 34
            set_text(button, whole if room > 0 else "")
