"""Drawing ink: smooth, and as wide as the pen pressed."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from app.documents.ink import Ink, Trace

THINNEST, THICKEST = 0.012, 0.052  # of a cell's side
WIDTH_STEPS = 12  # too fine to see, and points of one width are drawn in one call
CORNER = 0.03  # how far from a point its rounding may reach, so that real corners stay sharp


def paint_stroke(painter: QPainter, stroke: Trace, colour: QColor) -> None:
    """Draw on a painter whose unit is the side of a cell."""
    points = _rounded(stroke)
    steps = np.rint(points[:, 3].clip(0, 1) * WIDTH_STEPS)
    changes = (np.flatnonzero(np.diff(steps)) + 1).tolist()
    corners = [QPointF(x, y) for x, y in points[:, :2].tolist()]
    pen = QPen(colour, 1, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)
    for start, stop in pairwise([0, *changes, len(points)]):
        pen.setWidthF(THINNEST + (THICKEST - THINNEST) * float(steps[start]) / WIDTH_STEPS)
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


def _rounded(stroke: Trace) -> Trace:
    """Cut each corner once (Chaikin), which takes the stairs out of a mouse's whole pixels."""
    if len(stroke) < 3:
        return stroke
    steps = np.diff(stroke, axis=0)
    lengths = np.hypot(steps[:, 0], steps[:, 1])[:, None]
    cuts = steps * np.minimum(0.25, CORNER / np.maximum(lengths, 1e-6))
    inner = np.stack([stroke[:-1] + cuts, stroke[1:] - cuts], axis=1).reshape(-1, 4)
    return np.concatenate([stroke[:1], inner, stroke[-1:]])
