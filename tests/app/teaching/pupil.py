"""Writing and marking as a person does."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF

from app.documents.model import Place
from app.teaching.teach_dialog import TeachDialog
from prototypes.writer.writer import standard_strokes
from tests.app.pad.hand import Mouse, read, write
from tests.app.window.user import press

_TURNS = np.linspace(0, 1, 6)[:-1, None]
_CORNERS = np.array([(0.1, 1), (0.5, 0), (0.9, 1), (0, 0.4), (1, 0.4), (0.1, 1)])
STAR = np.vstack([*(a + _TURNS * (b - a) for a, b in pairwise(_CORNERS)), _CORNERS[-1]])


def with_star(text, seed=0):
    """Return the strokes of a syllable whose ㄹ is a five-pointed star, drawn a little unevenly."""
    lesson, strokes = standard_strokes(text), []
    starts = np.cumsum([0, *map(len, lesson.character.strokes)])
    for part in lesson.parts:
        own = [
            stroke[:, :2]
            for stroke, start in zip(lesson.character.strokes, starts, strict=False)
            if any(first <= start < last for first, last in part.spans)
        ]
        if part.grapheme == "ㄹ":
            points, shear = np.vstack(own), np.random.default_rng(seed).normal(0, 0.04, (2, 2))
            own = [points.min(axis=0) + STAR @ (np.eye(2) + shear) * np.ptp(points, axis=0)]
        strokes += own
    return strokes


def write_line(pad, cells, line=0):
    """Write a list of strokes into each cell, and return what the line is read as."""
    for index, strokes in enumerate(cells):
        write(pad, strokes, index, line)
    read(pad, seconds=300)
    return pad.editor.line(line).text


def teach_dialog(window, index=0):
    window.pad.editor.pick(Place(0, index))
    press(window, "Ctrl+T")
    (dialog,) = (each for each in window.findChildren(TeachDialog) if each.isVisible())
    return dialog


def click(button):
    assert button.isVisible() and button.isEnabled()
    Mouse(button).tap(QPointF(button.rect().center()))


def circle(view, points):
    (left, top), (right, bottom) = points.min(axis=0) - 20, points.max(axis=0) + 20
    corners = (left, top), (right, top), (right, bottom), (left, bottom)
    Mouse(view).draw([QPointF(*corner) for corner in corners])
