"""Pictures of the ink that was painted last, from which a full page repaints within a frame.

Qt's own cache has one size for every screen: 10 MB, which a small one fills with half-written
characters and a large one overflows.
"""

from PySide6.QtCore import QPoint, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from app.documents.brush import THICKEST
from app.documents.ink import Ink
from app.pad.paper.brush import paint_ink

LARGEST = 4  # cells across; longer ink is drawn afresh rather than kept as a picture
SCREENFULS = 1.5  # ink covers about half of a full page, so this holds some three views of it


class Stamps:
    def __init__(self) -> None:
        self.area = 0.0
        """Of all the pictures together, in the pixels of the layout."""
        self._pictures: dict[tuple[int, int, float, int], QPixmap] = {}  # the latest used is last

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
        box, scale = QRectF(low, high).toAlignedRect(), painter.device().devicePixelRatioF()
        key = ink.serial, size, scale, colour.rgba()
        if (picture := self._pictures.pop(key, None)) is None:
            picture = QPixmap(box.size() * scale)
            picture.setDevicePixelRatio(scale)
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as inner:
                paint_ink(inner, ink, QPointF(QPoint() - box.topLeft()), size, colour)
            self.area += _area_of(picture)
        self._pictures[key] = picture
        painter.drawPixmap(origin + QPointF(box.topLeft()), picture)

    def trim(self, view: QSize) -> None:
        """Drop the pictures that were used longest ago, down to what suits a view of this size."""
        while self._pictures and self.area > SCREENFULS * view.width() * view.height():
            self.area -= _area_of(self._pictures.pop(next(iter(self._pictures))))


def _area_of(picture: QPixmap) -> float:
    return picture.width() * picture.height() / picture.devicePixelRatio() ** 2
