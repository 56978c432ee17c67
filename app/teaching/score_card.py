"""How well some lines were read, as a large figure over the text with its errors marked."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QVBoxLayout

from app.teaching.course import Score
from app.ui.language import tr
from app.ui.theme import colours, font
from app.ui.widgets import note


class ScoreCard(QFrame):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.figure, self._text = QLabel("–"), QLabel(textFormat=Qt.TextFormat.RichText)
        self.figure.setFont(font(52))
        self._text.setFont(font(18))
        self._count = note("")
        column = QVBoxLayout(self)
        column.addStretch()
        for label in (note(title, "heading"), self.figure, self._count, self._text):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            column.addWidget(label)
        column.addStretch()

    def show_score(self, score: Score) -> None:
        if not score.written:
            return
        self.figure.setText(f"{score.right / score.written:.0%}")
        count = tr("{0} of {1} right", "{1}칸 중 {0}칸")
        self._count.setText(count.format(score.right, score.written))
        wrong = f'<u style="color: {colours().unsure.name()}">{{}}</u>'
        lines = (
            "".join(read if read == meant else wrong.format(escape(read)) for meant, read in line)
            for line in score.lines
        )
        self._text.setText("<br>".join(lines))
