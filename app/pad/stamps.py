"""Pictures of the ink near the view, from which a full page repaints within a frame."""

from collections.abc import Iterable

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from app.documents.ink import Ink
from app.pad.brush import THICKEST, paint_ink

LARGEST = 4  # cells across; longer ink is drawn afresh rather than kept as a picture


class Stamps:
    def __init__(self) -> None:
        self.grown = False
        """A picture has been made since the last `keep_only`."""
        self._pictures: dict[int, QPixmap] = {}
        self._look: tuple[int, float, QColor] | None = None

    def __len__(self) -> int:
        return len(self._pictures)

    def paint(
        self, painter: QPainter, ink: Ink, origin: QPointF, size: int, colour: QColor
    ) -> None:
        """Do what `paint_ink` does."""
        left, top, right, bottom = ink.bounds
        if max(right - left, bottom - top) > LARGEST:
            paint_ink(painter, ink, origin, size, colour)
            return
        low = QPointF(left - THICKEST, top - THICKEST) * size
        high = QPointF(right + THICKEST, bottom + THICKEST) * size
        area, scale = QRectF(low, high).toAlignedRect(), painter.device().devicePixelRatioF()
        if self._look != (size, scale, colour):
            self._look, self._pictures = (size, scale, colour), {}
        if ink.serial not in self._pictures:
            picture = QPixmap(area.size() * scale)
            picture.setDevicePixelRatio(scale)
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as inner:
                paint_ink(inner, ink, QPointF(QPoint() - area.topLeft()), size, colour)
            self._pictures[ink.serial], self.grown = picture, True
        painter.drawPixmap(origin + QPointF(area.topLeft()), self._pictures[ink.serial])

    def keep_only(self, inks: Iterable[Ink]) -> None:
        """A picture weighs as much as the ink of twenty characters, and each stroke makes one."""
        serials = {ink.serial for ink in inks}
        self._pictures = {key: kept for key, kept in self._pictures.items() if key in serials}
        self.grown = False
