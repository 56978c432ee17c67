"""The workings of the nonlinear cutter, and a character among its look-alikes."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout

from app.inspector.workings.base import CANDIDATE, CHOSEN, POINT, STROKE, Workings, polygon
from app.ui.language import tr
from app.ui.plots import Plot, pen
from app.ui.theme import LIGHT, colours
from app.ui.widgets import button, note
from recognizer.scan.classic.cuts import CutRule
from recognizer.scan.classic.trace import LineTrace, SimilarSet
from recognizer.scan.results import Glyph

_FRAMED = 10  # the nearest classes fill the plot; far ones would squeeze them into a blot
_LABEL = 19  # pixels; a class closer than this to a nearer one's label gets none


class CutWorkings(Workings[LineTrace]):
    def __init__(self, edit_fonts: Callable[[], object] | None) -> None:
        """Handwriting has no `edit_fonts`, and no similar sets."""
        super().__init__()
        self._trace: LineTrace | None = None
        self._glyph: Glyph | None = None
        self._layers: list[list[QPolygonF]] = []
        self.switches = [
            self.switch(tr("Ridges", "능선"), STROKE),
            self.switch(tr("Saddles", "안장점"), POINT),
            self.switch(tr("Candidate cuts", "분할 후보"), CANDIDATE),
            self.switch(tr("Chosen cuts", "선택한 분할"), CHOSEN),
        ]
        self.account = note("")
        self.plot = SimilarPlot() if edit_fonts else None
        switches, column, row = QGridLayout(), QVBoxLayout(), QHBoxLayout(self)
        row.setContentsMargins(4, 0, 0, 0)
        for index, switch in enumerate(self.switches):
            switches.addWidget(switch, *divmod(index, 2 if edit_fonts else 4))
        column.addLayout(switches)
        column.addWidget(self.account, 1, Qt.AlignmentFlag.AlignTop)
        row.addLayout(column, 1)
        if edit_fonts and self.plot:
            self.fonts = button(tr("Digits of your own fonts…", "내 글꼴의 숫자…"), edit_fonts)
            column.addWidget(self.fonts, alignment=Qt.AlignmentFlag.AlignLeft)
            row.addWidget(self.plot, 1)

    def show_trace(self, trace: LineTrace | None, focus: QPointF) -> None:
        if trace and trace is not self._trace:
            layers = [trace.ridges], [trace.saddles], trace.candidate_cuts, trace.chosen_cuts
            self._layers = [[polygon(points) for points in layer] for layer in layers]
        glyphs = [glyph for word in trace.words for glyph in word.glyphs] if trace else []
        away = [abs(glyph.box.left + glyph.box.right - 2 * focus.x()) for glyph in glyphs]
        index = int(np.argmin(away)) if glyphs else None
        self._trace, self._glyph = trace, None if index is None else glyphs[index]
        self.account.setText(_account(trace, self._glyph) if trace and self._glyph else "")
        if self.plot:
            similar = trace.similar_sets[index] if trace and index is not None else None
            self.plot.show_set(similar, self._glyph)
        self.changed.emit()

    def draw(self, painter: QPainter) -> None:
        if self._trace is None:
            return
        if self._glyph:
            box, tint = self._glyph.box, QColor(LIGHT.accent)
            tint.setAlphaF(0.14)
            painter.fillRect(QRectF(box.left, box.top, box.width, box.height), tint)
        looks = (
            (STROKE, 1.8, painter.drawPoints),
            (POINT, 4.0, painter.drawPoints),
            (CANDIDATE, 1.0, painter.drawPolyline),
            (CHOSEN, 2.0, painter.drawPolyline),
        )
        for switch, layer, look in zip(self.switches, self._layers, looks, strict=True):
            colour, width, draw = look
            painter.setPen(pen(colour, width))
            for points in layer if switch.isChecked() else ():
                draw(points)


class SimilarPlot(Plot):
    """A similar set in the space of its own transform, where the nearest class wins."""

    def __init__(self) -> None:
        super().__init__(tr("Similar characters", "닮은 글자"))
        self._shown: tuple[SimilarSet | None, Glyph | None] = None, None
        self.setToolTip(
            tr(
                "The ring is the character on the page, among the classes that resemble it.",
                "동그라미는 읽고 있는 글자이고, 그 둘레는 닮은 글자들입니다.",
            )
        )
        self.setMinimumSize(160, 120)
        self.setAcceptDrops(False)

    def show_set(self, similar: SimilarSet | None, glyph: Glyph | None) -> None:
        self._shown = similar, glyph
        self.wipe()
        if similar is None or glyph is None:
            return
        won = np.array(similar.labels) == glyph.text
        order = np.lexsort((similar.distances, ~won))
        framed = np.vstack([similar.centres[order[:_FRAMED]], similar.sample])
        extent = np.ptp(framed, axis=0) + 1e-6
        self.frame(*(framed.min(axis=0) - extent / 4), *(framed.max(axis=0) + extent / 4))
        on_screen = similar.centres / (1.5 * extent) * (self.width(), self.height())
        named: list[int] = []
        for index in order.tolist():
            if all(np.abs(on_screen[index] - on_screen[other]).max() > _LABEL for other in named):
                named.append(index)
                colour, size = (colours().accent, 20) if won[index] else (colours().text, 14)
                self.label(similar.labels[index], similar.centres[index], colour, (0.5, 1), size)
        self.dots(similar.centres, colours().muted, 4)
        self.dots(similar.sample, colours().unsure, 11, hollow=True)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and "_shown" in vars(self):
            self.show_set(*self._shown)


def _account(trace: LineTrace, glyph: Glyph) -> str:
    """The character's guesses, and the rule that proposed the cut after it."""
    guesses = "   ".join(f"{text} {confidence:.0%}" for text, confidence in glyph.guesses[:3])
    cut = min(trace.candidate_columns, key=lambda c: abs(c[0] - glyph.box.right), default=None)
    if cut is None:
        return guesses
    reason = {
        CutRule.GAP: tr("a gap", "빈틈"),
        CutRule.SADDLES: tr("only saddles", "안장점만 있는 곳"),
        CutRule.SADDLES_AND_RIDGES: tr("saddles, ridges and little ink", "안장점과 능선이 옅은 곳"),
        CutRule.RIDGES: tr("ridges and little ink", "능선이 옅은 곳"),
        CutRule.OVERLAP: tr("overlapping ridges", "능선이 겹친 곳"),
    }[cut[1]]
    wording = tr("Cut after it by rule {}: {}", "뒤쪽 분할은 규칙 {}: {}")
    return f"{guesses}\n{wording.format(cut[1].value, reason)}"
