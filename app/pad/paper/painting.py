"""Painting a page: rules, ink and readings."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from app.documents.ink import Ink
from app.documents.model import Cell, Place
from app.pad.paper.brush import paint_ink
from app.pad.paper.layout import PaperLayout
from app.ui.theme import Colours, faded, font

CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


@dataclass(frozen=True)
class PaperPainter:
    painter: QPainter
    layout: PaperLayout
    colours: Colours
    draw_ink: Callable[[QPainter, Ink, QPointF, int, QColor], None] = paint_ink

    def rules(self, area: QRectF, rows: range) -> None:
        painter, layout = self.painter, self.layout
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for row in rows:
            box = layout.row_rect(row)
            lines = [QLineF(box.bottomLeft(), box.bottomRight())]
            guides = [QLineF(box.topLeft(), box.topRight())]
            if not layout.line(layout.line_at(row)[0]).ruled:
                lines += guides
                guides = []
                band = QPointF(0, layout.band * (box.top() > layout.top_of(0)))
                lines.append(QLineF(box.topLeft() - band, box.bottomLeft()))
                lines.append(QLineF(box.topRight() - band, box.bottomRight()))
                for column in layout.columns_in(area):
                    x = box.left() + column * layout.size
                    lines.append(QLineF(x, box.top(), x, box.bottom()))
            painter.setPen(QPen(self.colours.grid, 1))
            painter.drawLines(lines)
            painter.setPen(QPen(faded(self.colours.grid, 0.45), 1))
            painter.drawLines(guides)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def content(self, place: Place) -> None:
        """Draw what a cell holds: its ink, or the character that was typed there."""
        cell, layout = self.layout.page.cell(place), self.layout
        if cell.ink:
            self.draw_ink(
                self.painter, cell.ink, layout.origin(place), layout.size, self.colours.ink
            )
        elif cell.fixed.strip():
            self.character(place, cell.fixed, self.colours.ink)

    def character(self, place: Place, text: str, colour: QColor) -> None:
        self.text(self.layout.cell_rect(place), text, self.layout.size * 0.56, colour)

    def label(self, place: Place, text: str, colour: QColor) -> None:
        self.text(self.layout.label_rect(place), text, self.layout.band * 0.68, colour)

    def reading(self, place: Place) -> None:
        """Draw a cell's reading. Doubt and certainty differ in shape as well as colour."""
        cell, colours = self.layout.page.cell(place), self.colours
        if cell.ink and not cell.text:
            self.label(place, "…", colours.muted)
        elif cell.ink:
            self._mark(cell, self.layout.label_rect(place).center())
            colour = colours.unsure if cell.unsure else colours.text
            self.label(place, cell.text, colours.accent if cell.fixed else colour)

    def _mark(self, cell: Cell, centre: QPointF) -> None:
        painter, reach = self.painter, self.layout.band * 0.43
        box = QRectF(centre.x() - reach * 1.15, centre.y() - reach, reach * 2.3, reach * 2)
        if cell.unsure:
            painter.setPen(QPen(self.colours.unsure, 1, Qt.PenStyle.DotLine))
            painter.setBrush(self.colours.unsure_tint)
            painter.drawRoundedRect(box, 6, 6)
        elif cell.fixed:
            painter.setPen(QPen(self.colours.accent, 1.5))
            painter.drawLine(box.bottomLeft() + QPointF(5, 0), box.bottomRight() - QPointF(5, 0))

    def text(self, box: QRectF, text: str, pixels: float, colour: QColor) -> None:
        self.painter.setFont(font(pixels))
        self.painter.setPen(colour)
        self.painter.drawText(box, CENTRED, text)
