"""A strip under the paper for news that should not interrupt the pen."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QSizePolicy, QToolButton

from app.ui.causes import explain
from app.ui.icons import icon
from app.ui.language import tr
from recognizer.errors import FileError

MENTIONED_FOR = 15_000  # milliseconds
_MOST_ERRORS = 4  # lines


class Notice(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.label = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.button = QPushButton()
        self.button.clicked.connect(self._act)
        self._action: Callable[[], object] = self.hide
        self._errors: list[str] = []
        self._timer = QTimer(self, singleShot=True, interval=MENTIONED_FOR)
        self._timer.timeout.connect(self.hide)
        dismiss = QToolButton()
        dismiss.setIcon(icon("close"))
        dismiss.setAccessibleName(tr("Dismiss", "알림 닫기"))
        dismiss.clicked.connect(self.hide)
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 4, 4, 4)
        row.addWidget(self.label, 1)
        row.addWidget(self.button)
        row.addWidget(dismiss)
        self.setObjectName("notice")
        self.setAccessibleName(tr("Notice", "알림"))
        self.hide()

    def tell(self, text: str) -> None:
        self.offer(text, "", self.hide)

    def report(self, error: FileError) -> None:
        """Add an error to those that are on show."""
        earlier = [] if self.isHidden() else self._errors
        errors = list(dict.fromkeys([*earlier, explain(error)]))
        more = len(errors) - _MOST_ERRORS
        rest = [tr("and {} more", "그 밖에 {}건").format(more)] if more > 0 else []
        self.tell("\n".join(errors[:_MOST_ERRORS] + rest))
        self._errors = errors

    def mention(self, text: str) -> None:
        """Tell news that needs no answer. It goes after a while, or at `expire`."""
        self.tell(text)
        self._timer.start()

    def expire(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
            self.hide()

    def offer(self, text: str, button: str, action: Callable[[], object]) -> None:
        self._timer.stop()
        self._action, self._errors = action, []
        self.label.setText(text)
        self.button.setText(button)
        self.button.setVisible(bool(button))
        self.show()

    def _act(self) -> None:
        self.hide()
        self._action()
