"""What each judge charged for each candidate."""

import numpy as np
import pyqtgraph as pg

from app.inspector.view import Inspection, InspectorView, three_colours
from app.ui.language import tr
from app.ui.plots import Plot
from app.ui.theme import colours

FEWEST_ROWS = 5  # so that a lone candidate's bar does not fill the plot


class ScoresView(InspectorView):
    def __init__(self) -> None:
        super().__init__()
        self.bars = Plot(tr("Scores of the candidates", "후보별 점수"))
        self.add_row(self.bars)

    def draw(self, inspection: Inspection, text: str) -> None:
        candidates, theme = inspection.candidates, colours()
        judges = (  # in the order of `Scores`
            tr("strings", "기호열"),
            tr("network", "신경망"),
            tr("language", "문맥"),
            tr("your hand", "내 필체"),
            tr("place in cell", "칸 속 위치"),
        )
        tints = [*three_colours(), theme.grid, theme.muted]
        scores = np.array([candidate.scores for candidate in candidates])
        # Charges stack to the right of zero, and credits to the left.
        charges, credits = scores.clip(min=0).cumsum(axis=1), scores.clip(max=0).cumsum(axis=1)
        ends, rows = np.where(scores < 0, credits, charges), np.arange(len(candidates))
        left, width = credits.min(), max(charges.max() - credits.min(), 1)
        self.bars.wipe()
        self.bars.frame(
            left - 0.2 * width, -0.7, left + 1.4 * width, max(len(rows), FEWEST_ROWS) - 0.3
        )
        self.bars.axis("bottom").setStyle(maxTickLevel=0)
        for score, end, tint in zip(scores.T, ends.T, tints, strict=True):
            bars = pg.BarGraphItem(
                x0=end - score, x1=end, y=rows, height=0.5, brush=tint, pen=pg.mkPen(None)
            )
            self.bars.addItem(bars)
        for row, candidate in enumerate(candidates):
            colour = theme.accent if candidate.text == text else theme.text
            figures = f"  {candidate.scores.total:.1f} · {candidate.confidence:.0%}"
            self.bars.label(candidate.text, (left - 0.1 * width, row), colour, size=22)
            self.bars.label(figures, (charges[row, -1], row), colour, anchor=(0, 0.5))
        self.explain(
            [(judges[judge], tints[judge]) for judge in np.flatnonzero(scores.any(axis=0))],
            tr(
                "The lowest total wins; beside it stands the confidence.",
                "합이 가장 낮은 후보가 이깁니다. 그 옆은 확신도입니다.",
            ),
        )
