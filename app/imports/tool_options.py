"""The buttons under a free page: the pen's colours and widths, or what to do with caught ink."""

from functools import partial

from PySide6.QtCore import QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QToolButton, QWidget

from app.imports.lasso import Lasso
from app.imports.toolbox import COLOURS, WIDTHS, Mode, Toolbox
from app.ui.language import tr
from app.ui.widgets import button, button_row, tool

_SWATCH = 72  # pixels; it stays sharp up to scale 3


class PenOptions(QWidget):
    def __init__(self, toolbox: Toolbox) -> None:
        super().__init__()
        self._toolbox = toolbox
        colours = tr("Black", "검정"), tr("Blue", "파랑"), tr("Red", "빨강"), tr("Green", "초록")
        widths = tr("Fine", "가늘게"), tr("Medium", "보통"), tr("Bold", "굵게")
        self.colours = self._choices("pen_colour", dict(zip(COLOURS, colours, strict=True)))
        self.widths = self._choices("pen_width", dict(zip(WIDTHS, widths, strict=True)))
        self.setLayout(row := button_row(*self.colours.values(), *self.widths.values()))
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        row.insertSpacing(len(COLOURS), 12)
        toolbox.changed.connect(self._follow)
        self._follow()

    def _choices(self, setting: str, names: dict[str, str]) -> dict[str, QToolButton]:
        choices = {}
        for value, name in names.items():
            choice = tool("pen", name, partial(self._toolbox.choose_pen, **{setting: value}))
            choice.setCheckable(True)
            choice.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            choices[value] = choice
        return choices

    def _follow(self) -> None:
        toolbox = self._toolbox
        self.setHidden(toolbox.mode is not Mode.PEN)
        for name, choice in self.colours.items():
            choice.setIcon(_swatch(name, 0.8))
            choice.setChecked(name == toolbox.colour)
        for name, choice in self.widths.items():
            choice.setIcon(_swatch(toolbox.colour, 0.65 * WIDTHS[name]))
            choice.setChecked(name == toolbox.width)


class LassoOptions(QWidget):
    copy_wanted = Signal()
    text_wanted = Signal()

    def __init__(self, lasso: Lasso) -> None:
        super().__init__()
        self.copy = tool("copy", tr("Copy the ink", "글씨 복사"), self.copy_wanted.emit)
        self.delete = tool("eraser", tr("Delete the ink", "글씨 지우기"), lasso.delete)
        self.text = button(tr("Copy as text", "텍스트로 복사"), self.text_wanted.emit)
        self.drawing = button(tr("Is a drawing", "그림으로"), partial(lasso.call, "drawing"))
        self.writing = button(tr("Is writing", "글씨로"), partial(lasso.call, "writing"))
        buttons = self.copy, self.delete, self.text, self.drawing, self.writing
        for each in buttons:
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(row := button_row(*buttons))
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(4)
        lasso.changed.connect(lambda: self.setVisible(bool(lasso.strokes)))
        self.hide()


def _swatch(colour: str, share: float) -> QIcon:
    """A dot on a patch of paper, on which black shows in the dark theme too."""
    picture, middle = QPixmap(QSize(_SWATCH, _SWATCH)), QPointF(_SWATCH, _SWATCH) / 2
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        for fill, size in (QColor("white"), 1.0), (QColor.fromRgbF(*COLOURS[colour]), share):
            painter.setBrush(fill)
            painter.drawEllipse(middle, size * middle.x(), size * middle.y())
    return QIcon(picture)
