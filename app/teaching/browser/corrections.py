"""Which graphemes this user's corrections involve most."""

from collections import Counter
from collections.abc import Mapping

import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtGui import QMouseEvent

from app.ui.language import tr
from app.ui.names import role_name
from app.ui.plots import Plot
from app.ui.theme import colours
from app.ui.widgets import role_colour
from prototypes.profile.contents import Grapheme

BARS = 16


class CorrectionsPlot(Plot):
    picked = Signal(object)
    """The `Grapheme` whose bar was tapped."""

    def __init__(self) -> None:
        super().__init__(tr("Graphemes that you corrected most", "가장 많이 고친 자모"))
        self.ranking: list[tuple[Grapheme, int]] = []
        self.invertY(False)
        self.setFixedHeight(132)

    def show_corrections(self, corrections: Mapping[Grapheme, int]) -> None:
        self.ranking, theme = Counter(corrections).most_common(BARS), colours()
        tallest = max((count for _, count in self.ranking), default=1)
        self.wipe()
        self.frame(-0.7, -0.85 * tallest, BARS - 0.3, 1.35 * tallest)
        for place, ((role, grapheme), count) in enumerate(self.ranking):
            bar = pg.BarGraphItem(
                x=place, height=count, width=0.6, brush=role_colour(role), pen=pg.mkPen(None)
            )
            self.addItem(bar)
            self.label(str(count), (place, count), theme.muted, anchor=(0.5, 1.1))
            self.label(grapheme, (place, 0), theme.text, anchor=(0.5, -0.1), size=19)
            self.label(role_name(role), (place, -0.63 * tallest), theme.muted, size=11)
        if not self.ranking:
            nothing = tr("You have corrected nothing yet.", "아직 고친 글자가 없습니다.")
            self.label(nothing, (BARS / 2 - 0.5, 0.45), theme.muted)
        self.setAccessibleDescription(", ".join(f"{key[1]} {count}" for key, count in self.ranking))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        in_scene = self.mapToScene(event.position().toPoint())
        place = round(self.getViewBox().mapSceneToView(in_scene).x())
        if 0 <= place < len(self.ranking):
            self.picked.emit(self.ranking[place][0])
