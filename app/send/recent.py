"""The last words, in a line. A tap on one brings up its candidates."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.pad.editor import Editor
from app.send.running_text import Letter, letters_of
from app.ui.language import tr
from app.ui.theme import colours, font
from recognizer.confidence import UNSURE_BELOW

TEXT = 21  # pixels
NARROWEST = 12  # pixels, so that an l can be hit
INDENT = 6  # pixels


class RecentWords(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(tr("The last words", "방금 쓴 낱말"))
        editor.changed.connect(self.update)
        editor.moved.connect(self.update)

    def boxes(self) -> list[tuple[Letter, QRectF]]:
        """Return as many of the last letters as fit, in order."""
        metrics, right = QFontMetricsF(font(TEXT)), float(self.width())
        boxes = []
        for letter in reversed(letters_of(self._editor.page)):
            width = max(NARROWEST, metrics.horizontalAdvance(letter.text or "…"))
            if right - width < INDENT:
                break
            right -= width
            boxes.append((letter, QRectF(right, 0, width, self.height())))
        return [(letter, box.translated(INDENT - right, 0)) for letter, box in reversed(boxes)]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        hit = [letter for letter, box in self.boxes() if box.contains(event.position())]
        event.setAccepted(bool(hit))  # beside the text, it drags the panel
        if hit:
            self._editor.pick(hit[0].place)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, editor = colours(), self._editor
        number, index = editor.cursor
        word = editor.line(number).word_at(index)
        with QPainter(self) as painter:
            painter.setFont(font(TEXT))
            for letter, box in self.boxes():
                box.adjust(0, 3, 0, -3)
                if editor.picked and letter.place == editor.cursor:
                    painter.fillRect(box, theme.selection)
                if letter.place.line == number and letter.place.cell in word:
                    painter.setPen(QPen(theme.accent, 2, c=Qt.PenCapStyle.FlatCap))
                    painter.drawLine(box.bottomLeft(), box.bottomRight())
                cell = letter.cell
                is_unsure = cell.confidence < UNSURE_BELOW and cell.candidates[:1] == cell.text
                painter.setPen(theme.unsure if is_unsure else theme.text)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, letter.text or "…")
