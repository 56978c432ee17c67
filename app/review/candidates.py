"""The bar below the paper: other readings of a cell and its word, and what may come next."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from app.pad.choices import Choices, WordChoices, set_text
from app.pad.pad import Pad
from app.ui.language import tr

SUGGESTIONS = 5
CHARACTERS_SHARE = 0.4  # of the bar, when there are whole words to show too
PARTING = 8  # pixels
CONTEXT = 24  # characters; more than the language model looks at


class CandidateBar(QWidget):
    def __init__(self, pad: Pad, spell: Callable[[], object] | None = None) -> None:
        super().__init__()
        self._pad = pad
        self._asked = ""
        self._suggested: Sequence[str] = ()
        self.choices = Choices(pad.editor, pad.correct, spell=spell)
        self.words = WordChoices(pad.words)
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
        self._readings = QWidget()
        readings = QHBoxLayout(self._readings)
        readings.setContentsMargins(0, 0, 0, 0)
        readings.setSpacing(PARTING + 4)
        readings.addWidget(self.choices)
        readings.addWidget(self.words)
        row.addWidget(self._readings)
        row.addWidget(self._hint)
        row.addStretch()
        for number, button in enumerate(self.suggestions):
            button.setProperty("suggestion", True)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.setToolTip(tr("Suggestion", "추천 낱말") + f" (Ctrl+{number + 1})")
            button.clicked.connect(partial(self.accept_suggestion, number))
            row.addWidget(button)
        pad.words.changed.connect(self._share)
        pad.popup.toggled.connect(self._give_way)
        pad.editor.changed.connect(self._ask)
        pad.editor.moved.connect(self._ask)
        self._show("", ())

    def accept_suggestion(self, number: int) -> None:
        if number < len(self._suggested):
            self._pad.keyboard.commit()
            self._pad.editor.type(self._suggested[number])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share()

    def _give_way(self, to_popup: bool) -> None:
        """While the readings stand beside their cell, they are not shown here too."""
        self._readings.setHidden(to_popup)

    def _ask(self) -> None:
        editor = self._pad.editor
        self._hint.setVisible(editor.document.empty)
        text = editor.text_before_cursor(CONTEXT) if editor.line(editor.cursor.line).settled else ""
        if (
            editor.page.imported
            or editor.cursor.cell != len(editor.line(editor.cursor.line).written) - 1
        ):
            text = ""  # suggestions carry on from the end of a line that is being written
        if text != self._asked:
            self._asked = text
            self._show(text, ())
            if text.strip():
                self._pad.worker.submit(lambda r: r.suggest(text), partial(self._show, text))

    def _show(self, text: str, words: Sequence[str]) -> None:
        if text == self._asked:
            self._suggested = words[:SUGGESTIONS]
            self._share()

    def _share(self) -> None:
        """Share the width out: characters first, then whole words, and then suggestions."""
        has_words = bool(self._pad.words.offered)
        self.choices.fit(self.width() * (CHARACTERS_SHARE if has_words else 1))
        text, room = self._asked, self.width() - self.choices.sizeHint().width() - 2 * PARTING
        room = round(self.words.fit(room))
        for number, button in enumerate(self.suggestions):
            word = self._suggested[number] if number < len(self._suggested) else ""
            # A completion is shown with the start of its word, which is already written.
            whole = (text + word).split()[-1] if word.strip() else ""
            room -= button.fontMetrics().horizontalAdvance(whole) + 34
            set_text(button, whole if room > 0 else "")
