"""How the classic engine cut a number: contours, cut points, touching types and rival readings."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QListWidget, QSizePolicy, QVBoxLayout

from app.inspector.workings.base import CANDIDATE, CHOSEN, POINT, STROKE, Workings, polygon
from app.ui.language import tr
from app.ui.plots import pen
from app.ui.theme import LIGHT, font
from app.ui.widgets import note
from recognizer.digits.classic.cuts import Cut, PointKind, Touch
from recognizer.digits.classic.reader import ClusterTrace, FieldTrace, Rival


class DigitWorkings(Workings[FieldTrace]):
    """Every cluster shows its contours and cuts. The one in focus shows what else was tried."""

    def __init__(self) -> None:
        super().__init__()
        self._trace: FieldTrace | None = None
        self._focus: ClusterTrace | None = None
        self.contours = self.switch(tr("Contours", "윤곽선"), STROKE)
        self.points = self.switch(tr("Cut points", "분할점"), POINT)
        self.candidates = self.switch(tr("Candidate cuts", "분할 후보"), CANDIDATE)
        self.chosen = self.switch(tr("Cuts of the reading", "선택한 분할"), CHOSEN)
        self.points.setToolTip(
            tr(
                "1: the ink narrows. 2: it widens. 3: a valley. 4: a hill.",
                "1: 좁아지는 곳, 2: 넓어지는 곳, 3: 골, 4: 봉우리",
            )
        )
        self.account = note("")
        self.rivals = QListWidget()
        self.rivals.setAccessibleName(tr("Rival readings", "다른 후보"))
        self.rivals.setToolTip(
            tr("Pick a reading to see its cuts.", "후보를 고르면 분할이 보입니다.")
        )
        self.rivals.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.rivals.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.rivals.currentRowChanged.connect(self.changed)
        switches, column, row = QGridLayout(), QVBoxLayout(), QHBoxLayout(self)
        row.setContentsMargins(4, 0, 0, 0)
        for index, switch in enumerate((self.contours, self.points, self.candidates, self.chosen)):
            switches.addWidget(switch, *divmod(index, 2))
        column.addLayout(switches)
        column.addWidget(self.account, 1, Qt.AlignmentFlag.AlignTop)
        row.addLayout(column, 1)
        row.addWidget(self.rivals, 1)

    def show_trace(self, trace: FieldTrace | None, focus: QPointF) -> None:
        nearest = trace.nearest(focus.x()) if trace else None
        if nearest is not self._focus:
            self._focus = nearest
            self.rivals.clear()
            self.rivals.addItems([_listed(rival) for rival in nearest.rivals] if nearest else [])
            self.rivals.setCurrentRow(0)
        self._trace = trace
        self.account.setText(_account(nearest, trace.threshold) if trace and nearest else "")
        self.changed.emit()

    def draw(self, painter: QPainter) -> None:
        if self._trace is None:
            return
        for trace in self._trace.clusters:
            painter.save()
            painter.scale(1 / self._trace.scale, 1 / self._trace.scale)
            painter.translate(trace.cluster.box.left, trace.cluster.box.top)
            self._draw_cluster(painter, trace)
            painter.restore()

    def _draw_cluster(self, painter: QPainter, trace: ClusterTrace) -> None:
        focused, box = trace is self._focus, trace.cluster.box
        if focused:
            tint = QColor(LIGHT.accent)
            tint.setAlphaF(0.12)
            painter.fillRect(QRectF(0, 0, box.width, box.height), tint)
        if self.contours.isChecked():
            painter.setPen(pen(STROKE, 1.5))
            for line in _contour_lines(trace):
                painter.drawPolyline(line)
        if focused and self.candidates.isChecked():
            for cut in trace.cuts:
                painter.setPen(pen(CANDIDATE, 2 if cut.principal else 0.6))
                _draw_cut(painter, cut)
        if self.chosen.isChecked():
            painter.setPen(pen(CHOSEN, 2.5))
            for cut in trace.rivals[max(self.rivals.currentRow(), 0) if focused else 0].cuts:
                _draw_cut(painter, cut)
        if focused and self.points.isChecked():
            _draw_points(painter, trace)


def _contour_lines(trace: ClusterTrace) -> list[QPolygonF]:
    """The upper and lower contour in runs, which end where they leap, and the holes."""
    contours = trace.contours
    columns = np.flatnonzero(contours.spread)
    lines = [np.vstack([hole, hole[:1]]) + 0.5 for hole in contours.holes]
    for rows in (contours.upper, contours.lower + 1):
        points = np.column_stack([columns + 0.5, rows[columns]])
        leaps = np.abs(np.diff(points, axis=0)).max(axis=1) > contours.stroke_width + 2
        lines += np.split(points, np.flatnonzero(leaps) + 1)
    return list(map(polygon, lines))


def _draw_cut(painter: QPainter, cut: Cut) -> None:
    rows = np.arange(len(cut.before)) + 0.5
    for path in (cut.before,) if cut.before is cut.after else (cut.before, cut.after):
        painter.drawPolyline(polygon(np.column_stack([path, rows])))


def _draw_points(painter: QPainter, trace: ClusterTrace) -> None:
    """Number each as the paper does. The labels keep their size however the line is scaled."""
    contours, to_screen = trace.contours, painter.worldTransform()
    painter.resetTransform()
    painter.setFont(font(9))
    painter.setBrush(POINT)
    kinds = contours.narrowings, contours.widenings, contours.valleys, contours.hills
    for number, points in enumerate(kinds, 1):
        for x, y in points:
            disc = QRectF(-5.5, -5.5, 11, 11).translated(to_screen.map(QPointF(x + 0.5, y + 0.5)))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.drawEllipse(disc)
            painter.setPen(Qt.GlobalColor.white)
            painter.drawText(disc, Qt.AlignmentFlag.AlignCenter, str(number))


def _listed(rival: Rival) -> str:
    cuts = ", ".join(map(_cut_name, rival.cuts)) or tr("uncut", "분할 없음")
    return f"{rival.text}    {rival.confidence:.0%}    {cuts}"


def _cut_name(cut: Cut) -> str:
    name = {
        PointKind.LIGATURE: tr("ligature", "연결선"),
        PointKind.LOW_LIGATURE: tr("low ligature", "낮은 연결선"),
        PointKind.GAP: tr("gap", "빈틈"),
        PointKind.INNER: tr("through a hole", "구멍 통과"),
        PointKind.WINDING: tr("winding", "곡선"),
    }.get(cut.kind, cut.kind.value)
    return tr("{} (principal)", "{} (주 분할)").format(name) if cut.principal else name


def _account(trace: ClusterTrace, threshold: float) -> str:
    signs = {
        Touch.LIGATURE: tr("a ligature above the middle", "중앙선 위의 연결선"),
        Touch.LOW_START: tr("narrowing below the middle", "중앙선 아래에서 좁아짐"),
        Touch.LOW_END: tr("widening below the middle", "중앙선 아래에서 넓어짐"),
        Touch.HIGH: tr("a valley or hill above the middle", "중앙선 위의 골이나 봉우리"),
        Touch.POINT: tr("touching at one point", "한 점에서 접촉"),
        Touch.SEVERAL: tr("touching in several places", "여러 곳에서 접촉"),
    }
    best, kind = trace.rivals[0], tr("Type {}: {}", "유형 {}: {}")
    lines = [kind.format(touch.value, signs[touch]) for touch in dict.fromkeys(trace.touches)]
    if not best.cuts:
        lines = [tr("One digit", "숫자 하나")]
    elif not lines:
        lines = [tr("None of the six touching types", "여섯 접촉 유형에 들지 않음")]
    if trace.accepted:
        verdict = tr("Accepted: {:.0%} reaches {:.0%}", "채택: {:.0%} (기준 {:.0%})")
    else:
        verdict = tr("Doubtful: {:.0%} is under {:.0%}", "불확실: {:.0%} (기준 {:.0%})")
    return "\n".join([*lines, verdict.format(best.confidence, threshold)])
