"""Strokes and the ink on the paper, in the same units."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from app.documents.model import Place
from app.pad.paper.layout import PaperLayout
from recognizer.ink.layout.geometry import length, resampled

STEP = 0.02

Points = NDArray[np.float32]


def corner(layout: PaperLayout, place: Place) -> Points:
    origin = layout.origin(place)
    return np.array([origin.x(), origin.y()], np.float32) / np.float32(layout.size)


def place_at(layout: PaperLayout, point: Points) -> Place:
    return layout.place_at(QPointF(*(point * layout.size).tolist()))


def ink_of(layout: PaperLayout, place: Place) -> list[Points]:
    ink = layout.page.cell(place).ink
    return [stroke[:, :2] + corner(layout, place) for stroke in ink.strokes] if ink else []


def ink_near(layout: PaperLayout, points: Points) -> Iterator[tuple[Place, list[Points]]]:
    low, high = (points.min(axis=0) * layout.size), (points.max(axis=0) * layout.size)
    for place in layout.places_in(QRectF(QPointF(*low.tolist()), QPointF(*high.tolist()))):
        if strokes := ink_of(layout, place):
            yield place, strokes


def evenly(points: Points) -> Points:
    """Return points about `STEP` apart, so that a quick straight stroke has no holes."""
    path = points.astype(float)
    return resampled(path, min(2 + int(length(path) / STEP), 2000)).astype(np.float32)


def distances(stroke: Points, spots: Points) -> NDArray[np.float32]:
    return np.linalg.norm(evenly(stroke)[:, None] - spots[None], axis=2)


def covered(points: Points, scribble: Points) -> NDArray[np.bool_]:
    """Say which points lie within the scribble's bounding octagon, or just outside it."""
    half = np.sqrt(0.5)
    axes = np.array([[1, 0, half, half], [0, 1, half, -half]])
    along, bounds = points @ axes, scribble @ axes
    return ((along > bounds.min(axis=0) - 0.04) & (along < bounds.max(axis=0) + 0.04)).all(axis=1)
