"""The help window: a tab for each topic, and a card for each tip."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QDialog,
    QFrame,
    QGridLayout,
    QLabel,
    QScrollArea,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from app.help import topics
from app.help.easel import AREA, Easel
from app.help.topics import Tip, Topic
from app.ui.language import tr
from app.ui.theme import colours
from app.ui.widgets import button, button_row, note

_ACROSS = 3  # cards
_PICTURE_WIDTH = 260  # pixels
_SIZE = QSize(900, 640)


class HelpWindow(QDialog):
    """It is not modal, so that a mark can be tried beside it."""

    def __init__(self, parent: QWidget, lesson: QAction, panel: QAction) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Help", "도움말"))
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(self.windowTitle())
        for topic, action in (
            (topics.describe_grid(), None),
            (topics.describe_marks(), None),
            (topics.describe_ruled_lines(), None),
            (topics.describe_free_page(), None),
            (topics.describe_lesson(), lesson),
            (topics.describe_panel(), panel),
        ):
            self.tabs.addTab(self._make_tab(topic, action), topic.title)
        QVBoxLayout(self).addWidget(self.tabs)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() * 0.9))

    def _make_tab(self, topic: Topic, action: QAction | None) -> QScrollArea:
        cards = QGridLayout()
        cards.setHorizontalSpacing(20)
        cards.setVerticalSpacing(12)
        cards.setColumnStretch(_ACROSS, 1)
        for index, tip in enumerate(topic.tips):
            cards.addLayout(_make_card(tip), *divmod(index, _ACROSS))
        column = QVBoxLayout(content := QWidget())
        column.setSpacing(12)
        column.addWidget(note(topic.introduction))
        column.addLayout(cards)
        if action:
            start = button(action.iconText(), lambda: self._leave_for(action), primary=True)
            start.setDefault(False)
            start.setEnabled(action.isEnabled())
            action.enabledChanged.connect(start.setEnabled)
            column.addLayout(button_row(start, None))
        column.addStretch(1)
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setAccessibleName(topic.title)
        area.setWidget(content)
        return area

    def _leave_for(self, action: QAction) -> None:
        self.close()
        action.trigger()


class _Picture(QWidget):
    def __init__(self, tip: Tip) -> None:
        super().__init__()
        self._draw = tip.draw
        self.setFixedSize(_PICTURE_WIDTH, round(_PICTURE_WIDTH * AREA.height() / AREA.width()))
        self.setAccessibleName(tip.title)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            easel = Easel(painter, colours())
            easel.fit(self.width())
            self._draw(easel)


def _make_card(tip: Tip) -> QVBoxLayout:
    title = QLabel(tip.title, textFormat=Qt.TextFormat.PlainText)
    title.setProperty("title", True)
    card = QVBoxLayout()
    card.setSpacing(3)
    for widget in (_Picture(tip), title, note(tip.text, "plain")):
        widget.setFixedWidth(_PICTURE_WIDTH)
        card.addWidget(widget)
    card.addStretch()
    return card
