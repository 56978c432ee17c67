"""One spot on which characters are written over one another, while the older ink fades."""

from itertools import takewhile

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPen

from app.documents.ink import PadStroke
from app.pad.editor import Editor
from app.pad.paper.brush import paint_stroke
from app.pad.rest_timer import RestTimer
from app.pad.surface import Surface
from app.settings import Settings
from app.ui.language import tr
from app.ui.theme import colours, faded

INSET = 6  # pixels around the square
# What is left of a stroke's opacity for each stroke after it, each character, and a rest.
PER_STROKE, PER_CHARACTER, AT_REST = 0.88, 0.2, 0.4
FRAME, FADING = 30, 0.08  # milliseconds, and the opacity that a stroke may lose in them


class Spot(Surface):
    written = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.rest = Settings.pause
        """In milliseconds."""
        self._editor = editor
        self._at_rest = True
        self._shown: dict[bytes, tuple[PadStroke, float]] = {}
        self._rest, self._frames = RestTimer(self), QTimer(self, interval=FRAME)
        self._rest.rested.connect(self._come_to_rest)
        self._frames.timeout.connect(self._fade)
        self.pen_down.connect(self._rest.stop)
        self.pen_up.connect(lambda: self._rest.wait(self.rest))
        editor.changed.connect(self._wake)
        self.setAccessibleName(tr("Writing spot", "겹쳐 쓰는 자리"))

    @property
    def cell_size(self) -> int:
        return self.height() - 2 * INSET

    @property
    def square(self) -> QRectF:
        size = self.cell_size
        return QRectF((self.width() - size) / 2, INSET, size, size)

    def _interpret(self, stroke: PadStroke) -> None:
        stroke[:, :2] -= (self.square.topLeft() / self.cell_size).toTuple()
        after_rest, self._at_rest = self._at_rest, False
        self._editor.add_overlaid_stroke(stroke, after_rest)
        self.written.emit()
        self._fade()

    def _come_to_rest(self) -> None:
        self._at_rest = True
        self._wake()

    def _wake(self) -> None:
        if self.isVisible():
            self._frames.start()

    def _opacities(self) -> dict[bytes, tuple[PadStroke, float]]:
        """The last character stays faintly, since a stroke may still be added to it."""
        wanted, opacity = {}, AT_REST if self._at_rest else 1.0
        for cell in takewhile(lambda c: not c.fixed, reversed(self._editor.line(0).written)):
            for stroke in reversed(cell.ink.strokes if cell.ink else ()):
                wanted[stroke.tobytes()] = stroke, opacity
                opacity *= PER_STROKE
            opacity *= PER_CHARACTER if cell.candidates else 1
            if opacity < FADING:
                break
        return wanted

    def _fade(self) -> None:
        shown, wanted = self._shown, self._opacities()
        self._shown = dict(wanted)
        is_fading = False
        for key, (stroke, opacity) in shown.items():
            if opacity - FADING > wanted.get(key, (stroke, 0.0))[1]:
                self._shown[key], is_fading = (stroke, opacity - FADING), True
        if not is_fading:
            self._frames.stop()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, square = colours(), self.square
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.border)
            painter.setBrush(theme.paper)
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 9, 9)
            painter.setPen(QPen(theme.grid, 1, Qt.PenStyle.DashLine))
            painter.drawRect(square.translated(QPointF(0.5, 0.5)))
            painter.save()
            painter.translate(square.topLeft())
            painter.scale(self.cell_size, self.cell_size)
            for stroke, opacity in self._shown.values():
                paint_stroke(painter, stroke, faded(theme.ink, opacity))
            painter.restore()
            self._paint_stroke_in_hand(painter, QRectF(event.rect()))
