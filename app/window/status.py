"""The status bar: what has just happened, and how much text there is."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLabel, QStatusBar, QToolButton

from app.pad.pad import Pad
from app.teaching.teacher import Teacher
from app.ui.language import tr
from app.ui.names import engine_names
from recognizer.confidence import UNREADABLE

SHOWN_FOR = 6000  # milliseconds
REFRESH = 100  # milliseconds: a burst of readings is counted once
_BETWEEN = "   ·   "


class Status(QStatusBar):
    def __init__(self, pad: Pad, teacher: Teacher, next_unsure: QAction) -> None:
        super().__init__(sizeGripEnabled=False)
        self._pad, self._teacher = pad, teacher
        self.ready = False
        self.unsure = QToolButton()
        self.unsure.setObjectName("unsure")
        self.unsure.setToolTip(next_unsure.toolTip())
        self.unsure.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.unsure.setAccessibleName(next_unsure.text())
        self.unsure.clicked.connect(next_unsure.trigger)
        self.summary = QLabel(textFormat=Qt.TextFormat.PlainText, margin=4)
        self.summary.setProperty("muted", True)
        self.setContentsMargins(6, 0, 8, 0)
        self.addPermanentWidget(self.unsure)
        self.addPermanentWidget(self.summary)
        self._timer = QTimer(self, singleShot=True, interval=REFRESH)
        self._timer.timeout.connect(self.refresh)
        for signal in (pad.editor.changed, pad.worker.gave_up, teacher.changed, teacher.switched):
            signal.connect(self._schedule)
        self.refresh()

    def say(self, text: str) -> None:
        self.showMessage(text, SHOWN_FOR)

    def explain_wait(self) -> None:
        self.showMessage(first_launch())

    def set_ready(self) -> None:
        self.ready = True
        if self.currentMessage() == first_launch():
            self.clearMessage()
        self.refresh()

    def refresh(self) -> None:
        pages, imported = self._pad.editor.document.pages, self._pad.editor.page.imported
        doubts = sum(len(page.doubts) for page in pages)
        self.unsure.setText(tr("{:,} to check", "불확실 {:,}곳").format(doubts))
        self.unsure.setVisible(doubts > 0)
        facts = [tr("Characters: {:,}", "{:,}자").format(sum(page.characters for page in pages))]
        if unread := sum(page.text.count(UNREADABLE) for page in pages):
            facts.insert(0, tr("{:,} not read", "읽지 못한 곳 {:,}").format(unread))
        if imported and imported.engine == "classic":
            facts.append(engine_names()["classic"])
        self.summary.setText(_BETWEEN.join([*facts, self._recognizer_state()]))

    def _recognizer_state(self) -> str:
        if self._pad.worker.hopeless:
            return tr("Ink is kept, but cannot be read", "글씨는 보관하지만 읽을 수 없습니다")
        if not self.ready:
            return tr("Getting ready…", "준비 중…")
        return tr("Profile: {}", "프로필: {}").format(self._teacher.profile_name)

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()


def first_launch() -> str:
    return tr(
        "The first launch takes a minute to get ready. Write on: the text will follow.",
        "처음 한 번은 준비하는 데 1분쯤 걸립니다. 먼저 쓰고 계시면 곧 읽어 드립니다.",
    )
