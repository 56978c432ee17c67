"""What the input panel looks like: the last words, their candidates, the paper and some keys."""

from collections.abc import Callable
from functools import partial
from html import escape

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from app.pad.pad import Pad
from app.pad.reading.worker import RecognizerWorker
from app.review.candidates import CandidateBar
from app.send.backends.base import LEFT, RIGHT
from app.send.floating import GRIP, FloatingWindow, takes_focus
from app.send.keypad import ARROW_ICONS, Keypad, arrow_names
from app.send.keys import Question, Selector, Signs, key, narrow, picture_key, repeating, row_in
from app.send.recent import RecentWords
from app.send.spot import Spot
from app.settings import CELL_SIZES, Settings
from app.ui.icons import icon
from app.ui.language import tr
from app.ui.names import charset_names
from app.ui.widgets import PEN_SIZED, note
from recognizer.hangul import is_hangul
from recognizer.online.options import Charset

COMMON_SIGNS = ".,?!"
CHARSET_SIGNS = {
    Charset.ALL: "가a1",
    Charset.HANGUL: "가",
    Charset.LATIN: "abc",
    Charset.DIGITS: "123",
    Charset.ADDRESS: "@",
}
SWITCHES = "charset", "ruled", "spot", "live", "learn"
EDITING = "keypad", "left", "right", "undo", "rewrite", "backspace", "space", "enter"
CELL_SIZE = 80  # pixels, until the panel is resized
TOP_ROW = 34  # pixels
KEY_STRETCH = 100  # the keys have their full width before the signs get any
SPOT_PANEL = QSize(380, 300)


class PanelView(FloatingWindow):
    pressed = Signal(str)
    """The name of a key in `keys`."""

    def __init__(self, worker: RecognizerWorker) -> None:
        super().__init__()
        self.setWindowTitle(tr("Heullim input panel", "흘림 입력판"))
        self.pad = Pad(worker, one_row=True)
        self.spot, self.keypad = Spot(self.pad.editor), Keypad(self.pad.editor)
        self.recent = RecentWords(self.pad.editor)
        self.candidates = CandidateBar(self.pad, spell=self._spell)
        self.common_signs = Signs(COMMON_SIGNS)
        names = charset_names() | {Charset.ADDRESS: tr("E-mail or web address", "메일이나 웹 주소")}
        self.charsets = Selector(CHARSET_SIGNS, names)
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
        self.strip, self._body = QStackedWidget(), QStackedWidget()
        self._row = _Paper(self.pad)
        self._paper: QWidget = self._row
        self.keys = self._make_keys()
        self._lay_out()

    def show_settings(self, settings: Settings) -> None:
        charset, live, spot = Charset(settings.panel_charset), is_live(settings), is_spot(settings)
        self.charsets.show_value(charset)
        self.keys["charset"].setText(CHARSET_SIGNS[charset])
        self.keys["charset"].setToolTip(self.charsets.keys[charset].toolTip())
        learning = tr("Learning: what you write is kept", "배우는 중: 쓴 내용이 남습니다")
        not_learning = tr("Not learning: nothing is kept", "배우지 않음: 아무것도 남지 않습니다")
        self.keys["learn"].setToolTip(learning if settings.panel_learns else not_learning)
        checked = charset is not Charset.ALL, settings.panel_ruled, spot, live
        for name, is_on in zip(SWITCHES, (*checked, settings.panel_learns), strict=True):
            self.keys[name].setChecked(is_on)
        self.keys["keypad"].setChecked(self._body.currentWidget() is self.keypad)
        shown = dict.fromkeys(("ruled", "left", "right", "rewrite"), not spot)
        shown |= {"spot": not takes_focus(), "live": not (spot or takes_focus())}
        for name, is_shown in (shown | {"send": not live, "gap": live}).items():
            self.keys[name].setVisible(is_shown)

    def show_paper(self, spot: bool) -> None:
        """The panel is small while it has the spot, and can be resized while it has the row."""
        self._paper = self.spot if spot else self._row
        self._row.fit()
        self.size_grip.setVisible(not spot)
        self.close_keypad()
        if spot:
            self.setFixedSize(SPOT_PANEL)
        else:
            self.setMinimumSize(self.minimumSizeHint())
            beside = self.sizeHint().height() - self._body.sizeHint().height()
            tallest = beside + self.pad.height_of_row(CELL_SIZES[-1])
            self.setMaximumSize(self._body.maximumWidth(), tallest)
            if takes_focus():  # or a tiling compositor would tile it
                self.setFixedHeight(self.sizeHint().height())

    def tell(self, text: str) -> None:
        """A notice covers the candidates. A row of its own would move the paper."""
        self.notice_text.setText(text)
        self.notice.setToolTip(f"<p>{escape(text)}</p>")
        self.strip.setCurrentWidget(self.notice)

    def show_candidates(self) -> None:
        """While the keypad is open, its tabs stand in their place."""
        has_keypad = self._body.currentWidget() is self.keypad
        self.strip.setCurrentWidget(self.keypad.tabs if has_keypad else self.candidates)

    def toggle_charsets(self) -> None:
        if self.charsets.isVisible():
            self.show_candidates()
        else:
            self.strip.setCurrentWidget(self.charsets)

    def toggle_consent(self) -> None:
        self._show_body(self._paper if self.consent.isVisible() else self.consent)

    def open_keypad(self, page: str = "") -> None:
        self._show_body(self.keypad)
        self.keypad.turn_to(page or self.keypad.page)

    def close_keypad(self) -> None:
        self._show_body(self._paper)

    def _show_body(self, body: QWidget) -> None:
        self._body.setCurrentWidget(body)
        self.keys["keypad"].setChecked(body is self.keypad)
        self.show_candidates()

    def _spell(self) -> None:
        """Open the keypad at the page that has characters like the one at the cursor."""
        editor, text = self.pad.editor, self.pad.editor.cell.text.strip()
        if text:
            editor.pick(editor.cursor)
        if not text or is_hangul(text):
            self.open_keypad("speller")
        else:
            self.open_keypad("digits" if text.isdigit() else "letters")

    def _make_keys(self) -> dict[str, QPushButton]:
        def press(name: str) -> Callable[[], None]:
            return partial(self.pressed.emit, name)

        pictures = {
            "ruled": ("ruled", tr("Ruled lines", "줄 공책")),
            "spot": ("spot", tr("Write on one spot", "한 자리에 겹쳐 쓰기")),
            "live": ("live", tr("Type as I write", "쓰는 대로 입력")),
            "learn": ("teach", tr("Learn from what I write here", "여기에 쓴 글씨 배우기")),
            "keypad": ("keyboard", tr("Digits, signs and more keys", "숫자, 기호, 그 밖의 키")),
            "left": (ARROW_ICONS[LEFT], arrow_names()[LEFT]),
            "right": (ARROW_ICONS[RIGHT], arrow_names()[RIGHT]),
            "undo": ("undo", tr("Undo", "실행 취소")),
            "rewrite": ("rewrite", tr("Clear the cell", "칸 지우기")),
            "backspace": ("backspace", tr("Backspace", "지우기")),
            "space": ("space", tr("Space", "띄어쓰기")),
            "enter": ("new-line", tr("Enter", "줄 바꿈")),
            "gap": ("join", tr("Add or remove a space here", "여기를 띄우거나 붙이기")),
            "close": ("close", tr("Close", "닫기")),
        }
        keys = {name: picture_key(art, press(name), tip) for name, (art, tip) in pictures.items()}
        keys["charset"] = narrow(key("", press("charset"), tr("Characters to read", "읽을 문자")))
        keys["send"] = key(tr("Type", "입력"), press("send"))
        keys["send"].setProperty("primary", True)
        keys["send"].setMinimumWidth(2 * PEN_SIZED - GRIP)
        for name in (*SWITCHES, "keypad"):
            keys[name].setCheckable(True)
        for name in ("left", "right", "backspace"):
            repeating(keys[name])
        for name in ("gap", "close"):
            keys[name].setFixedSize(PEN_SIZED, TOP_ROW)
        return keys

    def _lay_out(self) -> None:
        self.notice.setObjectName("notice")
        row_in(self.notice).addWidget(self.notice_text)
        self.notice_text.setIndent(10)
        for page in (self.candidates, self.notice, self.untyped, self.charsets, self.keypad.tabs):
            self.strip.addWidget(page)
        self.strip.setFixedHeight(PEN_SIZED)
        for body in (self._row, self.spot, self.keypad, self.consent):
            self._body.addWidget(body)
        top, bottom = row_in(), row_in()
        top.addWidget(_Handle())
        top.addWidget(self.recent, 1)
        top.addWidget(self.keys["gap"])
        top.addWidget(self.keys["close"])
        for name in SWITCHES:
            bottom.addWidget(self.keys[name], KEY_STRETCH)
        bottom.addWidget(self.common_signs, 1)
        for name in EDITING:
            bottom.addWidget(self.keys[name], KEY_STRETCH)
        bottom.addWidget(self.keys["send"])
        bottom.addSpacing(GRIP // 2)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 8, 8, 8)
        column.addLayout(top)
        column.addWidget(self.strip)
        column.addWidget(self._body, 1)
        column.addLayout(bottom)


def is_spot(settings: Settings) -> bool:
    return settings.panel_spot and not takes_focus()


def is_live(settings: Settings) -> bool:
    """A panel that takes the focus must hide to type, which it cannot do for every word."""
    return (settings.panel_live or settings.panel_spot) and not takes_focus()


class _Handle(QWidget):
    """Shows where to drag. The window itself does the dragging."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedSize(PEN_SIZED - 12, TOP_ROW)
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

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self._pad.height_of_row(CELL_SIZES[0]))

    def sizeHint(self) -> QSize:
        return QSize(10 * CELL_SIZE + 48, self._pad.height_of_row(CELL_SIZE))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()

    def fit(self) -> None:
        fitting = (size for size in CELL_SIZES if self._pad.height_of_row(size) <= self.height())
        self._pad.set_cell_size(max(fitting, default=CELL_SIZES[0]))
        self._pad.resize(self.width(), self._pad.height())
        self.updateGeometry()
