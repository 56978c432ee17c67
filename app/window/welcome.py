"""The card that shows a newcomer what to do. The pen writes straight through it."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QToolButton

from app.pad.pad import Pad
from app.pad.paper.layout import MARGIN
from app.ui.icons import icon
from app.ui.language import tr

TRACED = "한글"
WIDEST = 520  # pixels


def _tips() -> list[tuple[str, str]]:
    return [
        (
            "pen",
            tr(
                "Write one syllable in each cell. An empty cell is a space.",
                "한 칸에 한 글자씩 쓰세요. 빈칸은 띄어쓰기가 됩니다.",
            ),
        ),
        (
            "teach",
            tr(
                "Misread? Tap the reading and pick another. Heullim learns.",
                "잘못 읽은 글자는 눌러서 고치세요. 고칠수록 잘 읽습니다.",
            ),
        ),
        (
            "eraser",
            tr(
                "Strike through a word, or scribble over a character, to erase it.",
                "낱말에 가로줄을 긋거나 글자 위를 마구 그으면 지워집니다.",
            ),
        ),
        (
            "scan",
            tr(
                "Drop a photo or a PDF here to get its text.",
                "사진이나 PDF를 끌어다 놓으면 글자를 읽어 줍니다.",
            ),
        ),
    ]


class Welcome(QFrame):
    def __init__(self, pad: Pad) -> None:
        super().__init__(pad)
        self._pad = pad
        heading = QLabel(tr("Write with a pen or the mouse", "펜이나 마우스로 써 보세요"))
        heading.setProperty("heading", True)
        grid = QGridLayout(self)
        grid.setContentsMargins(22, 18, 26, 14)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        grid.addWidget(heading, 0, 0, 1, 2)
        grid.setRowMinimumHeight(1, 6)
        for row, (name, tip) in enumerate(_tips(), start=2):
            picture = QToolButton()  # rather than a label, whose picture would miss a new theme
            picture.setIcon(icon(name))
            picture.setIconSize(QSize(20, 20))
            picture.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            picture.setAccessibleName(tip)
            grid.addWidget(picture, row, 0)
            grid.addWidget(QLabel(tip, wordWrap=True), row, 1)
        self.setObjectName("card")
        self.setAccessibleName(heading.text())
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        pad.viewport().installEventFilter(self)
        pad.canvas.pen_down.connect(self.hide)
        pad.editor.changed.connect(self.hide)
        self.hide()

    def toggle(self) -> None:
        self.setVisible(not self.isVisible())

    def setVisible(self, visible: bool) -> None:
        super().setVisible(visible)
        self._pad.canvas.invite(TRACED if visible else "")
        self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        """In the middle, but if possible clear of the first row, which is where to start."""
        view = self._pad.viewport().geometry()
        width = min(WIDEST, view.width() - 2 * MARGIN)
        self.resize(width, self.heightForWidth(width))
        room = view.size() - self.size()
        y = max(self._pad.canvas.paper_layout.height(1), room.height() // 2)
        self.move(view.left() + room.width() // 2, max(0, min(y, room.height())))
