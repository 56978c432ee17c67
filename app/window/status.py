"""The status bar: what has just happened, and how much text there is in view."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLabel, QStatusBar, QToolButton

from app.pad.pad import Pad
from app.panels.scan.phrases import engine_titles, not_read, to_check
from app.teaching.teacher import Teacher
from app.ui.language import tr
from app.window.views import Views

SHOWN_FOR = 6000  # milliseconds
REFRESH = 100  # milliseconds: a burst of readings is counted once
_BETWEEN = "   ·   "


class Status(QStatusBar):
    def __init__(self, pad: Pad, teacher: Teacher, views: Views, next_unsure: QAction) -> None:
        super().__init__(sizeGripEnabled=False)
        self._pad, self._teacher, self._views = pad, teacher, views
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
        views.scan.changed.connect(self._schedule)
        views.currentChanged.connect(self.refresh)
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
        (self._describe_scans if self._views.scanning else self._describe_paper)()

    def _describe_scans(self) -> None:
        open_pages = self._views.scan.open_pages
        texts = [page.transcript for page in open_pages.pages if page.transcript]
        doubts = sum(len(transcript.doubts) for transcript in texts)
        self.unsure.setText(to_check(doubts))
        self.unsure.setVisible(doubts > 0)
        facts = [engine_titles()["classic"]] if open_pages.engine.name == "classic" else []
        if page := open_pages.current:
            wording = tr("Page {0:,} of {1:,}", "{0:,} / {1:,}쪽")
            facts.append(wording.format(open_pages.index + 1, len(open_pages.pages)))
            if page.transcript:
                facts.append(_characters(len("".join(page.transcript.text.split()))))
        if unread := sum(len(transcript.unread) for transcript in texts):
            facts.insert(0, not_read(unread))
        self.summary.setText(_BETWEEN.join(facts))

    def _describe_paper(self) -> None:
        lines = list(self._pad.editor.document.lines())
        count = sum(len(line.text) - line.text.count(" ") for line in lines)
        unsure = sum(len(line.unsure) for line in lines)
        self.unsure.setText(tr("{:,} unsure", "불확실 {:,}자").format(unsure))
        self.unsure.setVisible(unsure > 0)
        self.summary.setText(_characters(count) + _BETWEEN + self._recognizer_state())

    def _recognizer_state(self) -> str:
        if self._pad.worker.hopeless:
            return tr("Ink is kept, but cannot be read", "글씨는 보관하지만 읽을 수 없습니다")
        if not self.ready:
            return tr("Getting ready…", "준비 중…")
        return tr("Profile: {}", "프로필: {}").format(self._teacher.profile_name)

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()


def _characters(count: int) -> str:
    return tr("Characters: {:,}", "{:,}자").format(count)


def first_launch() -> str:
    return tr(
        "The first launch takes a minute to get ready. Write on: the text will follow.",
        "처음 한 번은 준비하는 데 1분쯤 걸립니다. 먼저 쓰고 계시면 곧 읽어 드립니다.",
    )
