"""From ink to a string: raw and smoothed ink, the segments by type, and their symbols."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from app.inspector.view import (
    Inspection,
    InspectorView,
    frame_box,
    rich_label,
    three_colours,
    tinted,
)
from app.ui.language import tr
from app.ui.plots import Plot, pen
from app.ui.theme import colours, faded
from app.ui.widgets import role_colour
from recognizer.online.strings.coding import DIRECTIONS, SymbolKind, spell
from recognizer.online.strings.trace import Alignment, CellTrace

MOST_SYMBOLS = 160  # 뷁 has about 110; those of a scribble would crowd out the plots
MOST_DOTS = 1500  # raw points; more than these run together anyway


class CodingView(InspectorView):
    def __init__(self) -> None:
        super().__init__()
        self.ink = Plot(tr("Raw and smoothed ink", "원래 글씨와 다듬은 글씨"), square=True)
        self.segments = Plot(tr("Segments by type", "종류별 선분"), square=True)
        self.string = rich_label()
        self.string.setAccessibleName(tr("Symbol string", "기호열"))
        self.string.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.add_row(self.ink, self.segments)
        self.add_row(self.string, stretch=0)

    def draw(self, inspection: Inspection, text: str) -> None:
        trace = inspection.trace
        self._draw_ink(trace)
        self._draw_segments(trace)
        self.string.setText(_string(trace, trace.alignments[text]))
        names = tr("normal", "보통"), tr("corner ′", "꺾임 ′"), tr("pen up *", "펜 듦 *")
        self.explain(
            zip(names, _kind_colours(), strict=True),
            tr(
                "0 points right, 4 up, 8 left, C down. Rings mark where a grapheme could end.",
                "0은 오른쪽, 4는 위, 8은 왼쪽, C는 아래. 동그라미는 자모가 끝날 수 있는 곳입니다.",
            ),
        )

    def _draw_ink(self, trace: CellTrace) -> None:
        frame_box(self.ink, self.ink.accessibleName())
        points = np.concatenate(trace.raw)
        self.ink.lines(trace.raw, pen(faded(colours().grid, 0.5), 7))
        self.ink.dots(points[:: 1 + len(points) // MOST_DOTS], colours().grid, 6)
        self.ink.lines(trace.smoothed, pen(colours().ink, 1.8))

    def _draw_segments(self, trace: CellTrace) -> None:
        frame_box(self.segments, self.segments.accessibleName())
        vertices, kinds = trace.coding.vertices, trace.coding.symbols // DIRECTIONS
        segments = np.stack([vertices[:-1], vertices[1:]], axis=1)
        for kind, colour in zip(SymbolKind, _kind_colours(), strict=True):
            is_virtual = kind is SymbolKind.VIRTUAL
            line = pen(colour, 1.5, Qt.PenStyle.DotLine) if is_virtual else pen(colour, 4)
            self.segments.lines(list(segments[kinds == kind]), line)
        self.segments.dots(vertices, colours().paper, 2.5)
        self.segments.dots(trace.cuts, colours().muted, 12, hollow=True)


def _kind_colours() -> list[QColor]:
    orange, _, blue = three_colours()
    return [colours().ink, orange, blue]


def _string(trace: CellTrace, alignments: list[Alignment]) -> str:
    """The symbols in the colours of their types, with each grapheme named where it starts."""
    symbols, tints = trace.coding.symbols[:MOST_SYMBOLS], _kind_colours()
    words = [
        tinted(word, tints[kind])
        for word, kind in zip(spell(symbols), (symbols // DIRECTIONS).tolist(), strict=True)
    ]
    for alignment in reversed(alignments):
        prototype, stop = alignment.prototype, alignment.start + len(alignment.symbols)
        if stop <= len(symbols):
            colour = role_colour(prototype.role)
            words[stop - 1] += f"<b>{tinted(']', colour)}</b>"
            words.insert(alignment.start, f"<b>{tinted(f'{prototype.grapheme}[', colour)}</b>")
    return " ".join([*words, "Δ" if len(trace.coding.symbols) == len(symbols) else "…"])
