"""The ink that a lasso has caught, and what can be done with it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPolygonF

from app.documents import imports
from app.documents.free_ink import FreeInk, FreeStroke, Role
from app.imports.ink_layer import bounds_of, edges_of
from app.pad.editor import Editor

_CAUGHT = 0.6  # of a stroke's points
_PROBES = 12
_PASTED_AT = 0.02  # of the page's width from where it was copied, so that both show


class Lasso(QObject):
    changed = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._editor = editor
        self.strokes: list[FreeStroke] = []
        self.outline = QPolygonF()
        editor.changed.connect(self._follow_page)

    @property
    def bounds(self) -> QRectF:
        return bounds_of(self.strokes)

    @property
    def text(self) -> str:
        """Of the characters within it, with what stands between them."""
        page = self._editor.page
        middles = imports.boxes_of(page).reshape(-1, 2, 2).mean(axis=1).tolist()
        inside = "".join("x" if self._holds(*middle) else " " for middle in middles)
        runs = (imports.running_text(page, *run.span()) for run in re.finditer("x+", inside))
        return "".join(run if run[-1:].isspace() else f"{run} " for run in runs).strip()

    def close_round(self, outline: QPolygonF) -> None:
        self.outline = outline
        near = self._editor.free_ink.within(*edges_of(outline.boundingRect()))
        self._hold([each for each in near if self._catches(each)])

    def release(self) -> None:
        self._hold([])

    def move(self, step: QPointF) -> None:
        self.outline.translate(step)
        self._change([each.moved(step.x(), step.y()) for each in self.strokes])

    def delete(self) -> None:
        self._editor.change_strokes(dict.fromkeys(self.strokes))

    def call(self, role: Role) -> None:
        self._change([replace(each, role=role) for each in self.strokes])

    def paste(self, ink: FreeInk, page: QRectF, view: QRectF) -> None:
        """Put ink near where it came from if that is in view, or else in the middle of the view."""
        room = bounds_of(ink.strokes)
        step = QPointF(1, 1) * _PASTED_AT * page.width()
        if not view.intersected(page).contains(room.translated(step)):
            step = view.intersected(page).center() - room.center()
        self.strokes = [each.moved(step.x(), step.y()) for each in ink.strokes]
        self.outline = QPolygonF(self.bounds)
        self._editor.add_strokes(self.strokes)
        self.changed.emit()

    def _change(self, new: list[FreeStroke]) -> None:
        old, self.strokes = self.strokes, new
        self._editor.change_strokes(dict(zip(old, new, strict=True)))
        self.changed.emit()

    def _hold(self, strokes: Sequence[FreeStroke]) -> None:
        self.strokes = list(strokes)
        self.changed.emit()

    def _catches(self, stroke: FreeStroke) -> bool:
        probes = stroke.path[:: 1 + len(stroke.path) // _PROBES].tolist()
        return sum(self._holds(*point) for point in probes) >= _CAUGHT * len(probes)

    def _holds(self, x: float, y: float) -> bool:
        return self.outline.containsPoint(QPointF(x, y), Qt.FillRule.WindingFill)

    def _follow_page(self) -> None:
        if self.strokes and not set(self.strokes) <= set(self._editor.free_ink.strokes):
            self.release()
