"""Each grapheme beside the prototype that won, and the edit path between their strings."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from app.inspector.view import Inspection, InspectorView, three_colours
from app.ui.language import tr
from app.ui.plots import Plot, pen
from app.ui.theme import colours, faded
from recognizer.online.strings.coding import strokes_of
from recognizer.online.strings.engine import StringEngine
from recognizer.online.strings.matching import EditOperation
from recognizer.online.strings.trace import Alignment

MOST_GRAPHEMES = 3


class MatchingView(InspectorView):
    def __init__(self) -> None:
        super().__init__()
        overlay = tr("A grapheme over its prototype", "표본에 겹친 자모")
        self.overlays = [Plot(overlay, square=True) for _ in range(MOST_GRAPHEMES)]
        self.paths = [Plot(tr("Edit path", "편집 경로")) for _ in range(MOST_GRAPHEMES)]
        self.add_row(*self.overlays)
        self.add_row(*self.paths)

    def draw(self, inspection: Inspection, text: str) -> None:
        alignments = inspection.trace.alignments[text]
        for number, (overlay, path) in enumerate(zip(self.overlays, self.paths, strict=True)):
            for plot in overlay, path:
                plot.wipe()
                plot.setVisible(number < max(1, len(alignments)))
            if number < len(alignments):
                _draw_overlay(overlay, alignments[number], inspection.trace.coding.vertices)
                _draw_path(path, alignments[number])
        names = tr("substitute", "대치"), tr("insert", "삽입"), tr("delete", "삭제")
        self.explain(
            zip(names, _edit_colours(), strict=True),
            tr(
                "The prototype is the wide, pale line. A path down the diagonal is a close match.",
                "굵고 옅은 선이 표본입니다. 경로가 대각선에 가까울수록 잘 맞은 것입니다.",
            )
            if alignments
            else tr(
                "No prototypes fit this ink as {}.", "이 글씨에 맞는 {} 표본이 없습니다."
            ).format(text),
        )


def _edit_colours() -> list[QColor]:
    orange, green, blue = three_colours()
    return [green, orange, blue]


def _centred(vertices: NDArray[np.float64]) -> NDArray[np.float64]:
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    return (vertices - (low + high) / 2) / max((high - low).max(), 1)


def _draw_overlay(plot: Plot, alignment: Alignment, vertices: NDArray[np.float64]) -> None:
    prototype = alignment.prototype
    own = _centred(vertices[alignment.start :][: len(alignment.symbols) + 1])
    model = _centred(prototype.vertices)
    plot.frame(-0.62, -0.85, 0.62, 0.62)
    plot.lines(strokes_of(model, prototype.symbols), pen(colours().border, 9))
    for edit, colour in zip(EditOperation, _edit_colours(), strict=True):
        ties = [(own[i], model[j]) for step, i, j, _ in alignment.steps if step is edit]
        plot.lines(ties, pen(faded(colour, 0.8)))
    plot.lines(strokes_of(own, alignment.symbols), pen(colours().ink, 2.5))
    yours = tr(" (taught)", " (내 글씨)") if StringEngine.is_personal(prototype.id) else ""
    title = tr("{}{}  cost {:.1f}", "{}{}  비용 {:.1f}")
    cost = sum(price for *_, price in alignment.steps)
    plot.label(title.format(prototype.grapheme, yours, cost), (0, -0.72), colours().text)


def _draw_path(plot: Plot, alignment: Alignment) -> None:
    across, down = len(alignment.symbols), len(alignment.prototype.symbols)
    plot.frame(-0.04 * across, -0.04 * down, 1.14 * across, 1.08 * down)
    for side, title, end in (
        ("top", tr("your ink", "쓴 글씨"), across),
        ("left", tr("prototype", "표본"), down),
    ):
        plot.axis(side, title).setTicks([[(0, "0"), (end, str(end))]])
    plot.lines([[(0, 0), (across, down)]], pen(colours().border))
    corners = [(0, 0), *((i, j) for _, i, j, _ in alignment.steps)]
    for edit, colour in zip(EditOperation, _edit_colours(), strict=True):
        moves = [corners[k : k + 2] for k, step in enumerate(alignment.steps) if step[0] is edit]
        plot.lines(moves, pen(colour, 3))
