"""The strip that shows how far long work is, and lets it be stopped or taken up again."""

from collections.abc import Callable

from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QWidget

from app.ui.language import tr
from app.ui.widgets import button

_STEPS = 1000


class Progress(QWidget):
    def __init__(self, cancel: Callable[[], object], resume: Callable[[], object]) -> None:
        super().__init__()
        self.label = QLabel()
        self.label.setProperty("muted", True)
        self.bar = QProgressBar(maximum=_STEPS, textVisible=False)
        self.bar.setAccessibleName(tr("Progress", "진행 상황"))
        self.bar.setFixedHeight(8)
        self.cancel = button(tr("Cancel", "취소"), cancel)
        self.resume = button(tr("Read the rest", "마저 읽기"), resume)
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 0, 0)
        for widget in (self.label, self.bar, self.cancel, self.resume):
            row.addWidget(widget, stretch=widget is self.bar)
        self.hide()

    def show_work(self, text: str, share: float, running: bool = True) -> None:
        self.label.setText(text)
        self.bar.setValue(round(_STEPS * share))
        self.cancel.setVisible(running)
        self.resume.setVisible(not running)
        self.show()
