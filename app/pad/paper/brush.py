"""Drawing ink with Qt."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from app.documents.brush import THICKEST, rounded, width_at
from app.documents.ink import Ink, PadStroke


def paint_stroke(painter: QPainter, stroke: PadStroke, colour: QColor) -> None:
    """Draw on a painter whose unit is the side of a cell."""
    points = rounded(stroke)
    widths = width_at(points[:, 3])
    changes = (np.flatnonzero(np.diff(widths)) + 1).tolist()
    corners = [QPointF(x, y) for x, y in points[:, :2].tolist()]
    pen = QPen(colour, 1, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)
    for start, stop in pairwise([0, *changes, len(points)]):
        pen.setWidthF(float(widths[start]))
        painter.setPen(pen)
        painter.drawPolyline(corners[start : stop + 1])
    if not np.ptp(points[:, :2], axis=0).any():
        pen.setWidthF(THICKEST)
        painter.setPen(pen)
        painter.drawPoint(corners[0])


def paint_ink(painter: QPainter, ink: Ink, origin: QPointF, size: int, colour: QColor) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(origin)
    painter.scale(size, size)
    for stroke in ink.strokes:
        paint_stroke(painter, stroke, colour)
    painter.restore()
