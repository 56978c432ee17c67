"""What the screen shows on the paper and print does not: the caret, the selection and signs."""

from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QPen

from app.documents.model import Gap, Joint, Place
from app.pad.history import History
from app.pad.paper.painting import PaperPainter
from app.ui.icons import icon
from app.ui.theme import faded

JOINT_ICONS = {Joint.SPACE: "space", Joint.NONE: "join", Joint.BREAK: "new-line"}
SIGN = 16  # pixels


@dataclass(frozen=True)
class Overlay:
    paper: PaperPainter
    history: History

    def highlights(self, places: Iterable[Place]) -> None:
        """Tint the cell at the cursor or the selection, and hatch the room that is open."""
        painter, layout, colours = self.paper.painter, self.paper.layout, self.paper.colours
        history, selection = self.history, self.history.selection
        if not selection:
            tint = faded(colours.tint, 1.0 if history.picked else 0.45)
            painter.fillRect(layout.cell_rect(history.cursor), tint)
        hatching = QBrush(faded(colours.accent, 0.22), Qt.BrushStyle.BDiagPattern)
        for place in places:
            box = layout.cell_rect(place)
            if selection and selection.start < history.caret_after(place) <= selection.stop:
                painter.fillRect(box.united(layout.label_rect(place)), colours.selection)
            elif layout.page.cell(place).gap in (Gap.ROOM, Gap.SPARE):
                painter.fillRect(box, hatching)

    def slips(self, places: Iterable[Place]) -> None:
        painter, colours = self.paper.painter, self.paper.colours
        painter.setPen(QPen(colours.unsure, 2, Qt.PenStyle.DashLine))
        painter.setBrush(colours.unsure_tint)
        for place in places:
            painter.drawRect(self.paper.layout.cell_rect(place).adjusted(3, 3, -3, -3))

    def caret(self) -> None:
        history, painter, layout = self.history, self.paper.painter, self.paper.layout
        if not (history.picked and history.page.cell(history.cursor).blank):
            box = layout.cell_rect(history.cursor)
            in_cell = history.cursor.cell >= 0 and not layout.line(history.cursor.line).ruled
            x, inset = box.right() + (-2 if in_cell else 3), box.height() / 6
            painter.setPen(QPen(self.paper.colours.accent, 2))
            painter.drawLine(QPointF(x, box.top() + inset), QPointF(x, box.bottom() - inset))

    def preedit(self, place: Place, text: str) -> None:
        self.paper.painter.fillRect(self.paper.layout.cell_rect(place), self.paper.colours.tint)
        self.paper.character(place, text, self.paper.colours.accent)

    def invitation(self, text: str) -> None:
        line = self.paper.layout.line(0)
        for index, character in enumerate("" if line.ruled else text):
            if line.cell(index).blank:
                faint = faded(self.paper.colours.muted, 0.18)
                self.paper.character(Place(0, index), character, faint)

    def signs(self, places: Iterable[Place], rows: range) -> None:
        """Show what is otherwise invisible: spaces that no cell shows, and how each row ends."""
        layout = self.paper.layout
        for place in places:
            line = layout.line(place.line)
            if line.cell(place.cell).fixed == " " or (
                line.ruled and line.cell(place.cell).text == " " and place.cell < len(line.written)
            ):
                self._sign("space", layout.label_rect(place), 0.4)
        for row in rows:
            if end := layout.row_end(row):
                self._sign(JOINT_ICONS[end.joint], layout.row_end_rect(row), 0.7)

    def _sign(self, name: str, box: QRectF, opacity: float) -> None:
        painter = self.paper.painter
        picture = icon(name).pixmap(QSize(SIGN, SIGN), painter.device().devicePixelRatioF())
        painter.setOpacity(opacity)
        painter.drawPixmap((box.center() - QPointF(SIGN, SIGN) / 2).toPoint(), picture)
        painter.setOpacity(1)
