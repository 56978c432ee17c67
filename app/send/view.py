"""What the input panel looks like: a strip of candidates, one row of paper, and a row of keys."""

from collections.abc import Callable
from functools import partial
from html import escape

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from app.pad.pad import Pad
from app.pad.reading.worker import RecognizerWorker
from app.review.candidates import CandidateBar
from app.send.floating import GRIP, FloatingWindow, takes_focus
from app.send.keys import SPACING, Question, Selector, Signs, key, picture_key, row_in
from app.settings import CELL_SIZES, PANEL_DELAYS, Settings
from app.ui.icons import icon
from app.ui.language import tr
from app.ui.names import charset_names
from app.ui.widgets import PEN_SIZED, note
from recognizer.online.options import Charset

COMMON_SIGNS = ".,?!"
SIGNS = COMMON_SIGNS + "~'\"()-:/@…·;%&+=*#"
SWITCHES = "charset", "ruled", "delay", "learn"
CELL_SIZE = 80  # pixels, until the panel is resized


class PanelView(FloatingWindow):
    pressed = Signal(str)
    """The name of a key in `keys`."""

    def __init__(self, worker: RecognizerWorker) -> None:
        super().__init__()
        self.setWindowTitle(tr("Heullim input panel", "흘림 입력판"))
        self.pad = Pad(worker, one_row=True)
        self.candidates = CandidateBar(self.pad)
        self.common_signs = Signs(COMMON_SIGNS, Qt.AlignmentFlag.AlignRight)
        self.signs = Signs(SIGNS, Qt.AlignmentFlag.AlignLeft)
        self.charsets = Selector(tr("Characters to read", "읽을 문자"), charset_names())
        self.delays = Selector(tr("Type after a pause", "멈추면 자동 입력"), _delay_names())
        self.consent = Question(
            tr(
                "Learning keeps the ink and text of what you write here, passwords too, "
                "in your profile on this computer.",
                "배우기를 켜면 여기에 쓴 글씨와 글자가 비밀번호까지 이 컴퓨터의 프로필에 남습니다.",
            ),
            {True: tr("Learn", "배우기"), False: tr("Keep nothing", "남기지 않기")},
        )
        self.untyped = Question(
            tr("This row has not been typed.", "아직 입력하지 않은 줄이 있습니다."),
            {
                True: tr("Type and close", "입력하고 닫기"),
                False: tr("Discard and close", "버리고 닫기"),
            },
        )
        self.notice, self.notice_text = QFrame(), note("", "plain")
        self.strip = QStackedWidget()
        self.keys = self._make_keys()
        self._openers: dict[str, QWidget] = {
            "charset": self.charsets,
            "delay": self.delays,
            "learn": self.consent,
            "signs": self.signs,
        }
        self._lay_out()

    def show_settings(self, settings: Settings) -> None:
        self.charsets.show_value(settings.panel_charset)
        self.delays.show_value(settings.panel_delay)
        self.keys["charset"].setText(self.charsets.names[settings.panel_charset])
        self.keys["charset"].setChecked(settings.panel_charset != Charset.ALL)
        self.keys["delay"].setChecked(bool(settings.panel_delay))
        self.keys["ruled"].setChecked(settings.panel_ruled)
        self.keys["learn"].setChecked(settings.panel_learns)
        learning = tr("Learning: what you write is kept", "배우는 중: 쓴 내용이 남습니다")
        not_learning = tr("Not learning: nothing is kept", "배우지 않음: 아무것도 남지 않습니다")
        self.keys["learn"].setToolTip(learning if settings.panel_learns else not_learning)

    def tell(self, text: str) -> None:
        """A notice covers the candidates. A row of its own would move the paper."""
        self.notice_text.setText(text)
        self.notice.setToolTip(f"<p>{escape(text)}</p>")
        self.strip.setCurrentWidget(self.notice)

    def show_candidates(self) -> None:
        self.strip.setCurrentWidget(self.candidates)

    def toggle_strip(self, name: str) -> None:
        """Open the choices that belong to a key, or close them again."""
        wanted = self._openers[name]
        self.strip.setCurrentWidget(self.candidates if wanted.isVisible() else wanted)

    def _make_keys(self) -> dict[str, QPushButton]:
        def press(name: str) -> Callable[[], None]:
            return partial(self.pressed.emit, name)

        pictures = {
            "ruled": ("ruled", tr("Ruled lines", "줄 공책")),
            "delay": ("timer", tr("Type after a pause", "멈추면 자동 입력")),
            "learn": ("teach", tr("Learn from what I write here", "여기에 쓴 글씨 배우기")),
            "undo": ("undo", tr("Undo", "실행 취소")),
            "rewrite": ("rewrite", tr("Clear the cell", "칸 지우기")),
            "backspace": ("backspace", tr("Backspace", "지우기")),
            "space": ("space", tr("Space", "띄어쓰기")),
            "enter": ("new-line", tr("Enter", "줄 바꿈")),
            "close": ("close", tr("Close", "닫기")),
        }
        keys = {name: picture_key(art, press(name), tip) for name, (art, tip) in pictures.items()}
        keys["charset"] = key("", press("charset"), tr("Characters to read", "읽을 문자"))
        keys["signs"] = key("#+=", press("signs"), tr("More signs", "다른 기호"))
        keys["send"] = key(tr("Type", "입력"), press("send"))
        keys["send"].setProperty("primary", True)
        keys["send"].setMinimumWidth(2 * PEN_SIZED - GRIP)
        # These keep the width of the longest name, so that no key moves when the mode changes.
        widths = (each.sizeHint().width() for each in self.charsets.keys.values())
        keys["charset"].setFixedWidth(max(widths))
        for name in SWITCHES:
            keys[name].setCheckable(True)
        return keys

    def _lay_out(self) -> None:
        self.notice.setObjectName("notice")
        row_in(self.notice).addWidget(self.notice_text)
        self.notice_text.setIndent(10)
        for page in (self.candidates, self.notice, self.untyped, *self._openers.values()):
            self.strip.addWidget(page)
        self.strip.setFixedHeight(PEN_SIZED)
        top, bottom = row_in(), row_in()
        top.addWidget(_Handle())
        top.addWidget(self.strip, 1)
        top.addSpacing(2 * SPACING)
        top.addWidget(self.keys["close"])
        for name in SWITCHES:
            bottom.addWidget(self.keys[name])
        bottom.addWidget(self.common_signs, 1)
        for name in ("signs", "undo", "rewrite", "backspace", "space", "enter", "send"):
            bottom.addWidget(self.keys[name])
        bottom.insertSpacing(len(SWITCHES) + 2, 2 * SPACING)
        bottom.addSpacing(GRIP // 2)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 8, 8, 8)
        column.addLayout(top)
        column.addWidget(_Paper(self.pad), 1)
        column.addLayout(bottom)
        self.setMaximumHeight(column.totalMaximumSize().height())
        if takes_focus():  # or a tiling compositor would tile it
            self.setFixedHeight(self.sizeHint().height())


class _Handle(QWidget):
    """Shows where to drag. The window itself does the dragging."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedSize(PEN_SIZED - 12, PEN_SIZED)
        self.setCursor(Qt.CursorShape.SizeAllCursor)
        self.setToolTip(tr("Drag to move the panel", "끌어서 입력판 옮기기"))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            icon("move").paint(painter, self.rect().adjusted(4, 4, -4, -4))


class _Paper(QWidget):
    """Gives the pad the largest cells that its height allows."""

    def __init__(self, pad: Pad) -> None:
        super().__init__()
        self._pad = pad
        pad.setParent(self)
        self._heights = {}
        for size in CELL_SIZES:
            pad.set_cell_size(size)
            self._heights[size] = pad.height()
        pad.set_cell_size(CELL_SIZE)
        self.setMinimumHeight(self._heights[CELL_SIZES[0]])
        self.setMaximumHeight(self._heights[CELL_SIZES[-1]])

    def sizeHint(self) -> QSize:
        return QSize(10 * CELL_SIZE + 48, self._heights[CELL_SIZE])

    def resizeEvent(self, event: QResizeEvent) -> None:
        fitting = (size for size, height in self._heights.items() if height <= self.height())
        self._pad.set_cell_size(max(fitting, default=CELL_SIZES[0]))
        self._pad.resize(self.width(), self._pad.height())


def _delay_names() -> dict[int, str]:
    seconds = {delay: tr("{:g} s", "{:g}초").format(delay / 1000) for delay in PANEL_DELAYS}
    return seconds | {0: tr("Off", "끄기")}
