"""What the inspector's views share."""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from app.ui.plots import Plot
from app.ui.theme import colours
from app.ui.widgets import role_colour
from recognizer.hangul import Role
from recognizer.ink.model import Character
from recognizer.online.preprocess import BOX
from recognizer.online.results import Candidate
from recognizer.online.strings.trace import CellTrace

LEAST_PLOT = 110  # pixels
ROOM = 9  # box units round the ink, for stroke numbers


@dataclass(frozen=True)
class Inspection:
    character: Character
    candidates: tuple[Candidate, ...]
    trace: CellTrace
    texts: tuple[str, ...]
    """What the cell says, and then its other candidates."""


class InspectorView(QWidget):
    """Plots above, and below them a legend."""

    def __init__(self) -> None:
        super().__init__()
        self.legend = rich_label()
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 6, 0, 0)
        self.column.addWidget(self.legend)

    def draw(self, inspection: Inspection, text: str) -> None:
        """Show a cell's ink, taken as `text`."""
        raise NotImplementedError

    def add_row(self, *widgets: QWidget, stretch: int = 1) -> None:
        row = QHBoxLayout()
        for widget in widgets:
            if isinstance(widget, Plot):  # it takes the room that there is, and asks for no more
                widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
                widget.setMinimumHeight(LEAST_PLOT)
            row.addWidget(widget)
        self.column.insertLayout(self.column.count() - 1, row, stretch)

    def explain(self, keys: Iterable[tuple[str, QColor]], remark: str = "") -> None:
        muted = colours().muted
        entries = (
            tinted("■", colour) + tinted(f" {name}".replace(" ", "\xa0"), muted)
            for name, colour in keys
        )
        lines = (" &nbsp; ".join(entries), tinted(remark, muted) if remark else "")
        self.legend.setText("<br>".join(line for line in lines if line))


def rich_label() -> QLabel:
    return QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)


def tinted(text: str, colour: QColor) -> str:
    return f'<span style="color:{colour.name()}">{escape(text)}</span>'


def frame_box(plot: Plot, title: str) -> None:
    """Clear a plot for ink that was scaled to the box."""
    plot.wipe()
    plot.frame(-ROOM, -2.5 * ROOM, BOX[0] + ROOM, BOX[1] + ROOM)
    plot.label(title, (BOX[0] / 2, -1.6 * ROOM), colours().muted)


def three_colours() -> list[QColor]:
    """Hues that stay apart in both themes."""
    return [role_colour(role) for role in (Role.INITIAL, Role.MEDIAL, Role.FINAL)]
