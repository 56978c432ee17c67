"""The rest of a keyboard, in the place of the paper: digits, signs, arrows, speller and Hanja."""

import string
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QWidget

from app.pad.choices import Surroundings
from app.pad.editor import Editor
from app.pad.speller import JAMO_ROWS, SIGN_ROWS
from app.send.backends.base import DOWN, LEFT, RIGHT, TAB, UP
from app.send.keys import NARROWEST, SPACING, Selector, key, repeating
from app.ui.causes import described
from app.ui.icons import icon
from app.ui.language import tr
from app.ui.names import role_name
from prototypes.loaders.hanja import load_hanja_table
from recognizer.errors import FileError
from recognizer.hangul import Role, compose, decompose, is_syllable

ROWS = 3
NUMBER_PAD = "123-+456.,7890/"
SIGNS = "".join(dict.fromkeys(".,?!~'\"()-:/@_" + "".join(SIGN_ROWS)))
EMOTICONS = "^^ ㅋㅋ ㅎㅎ ㅠㅠ ㅜㅜ ^_^ -_- >_< ^^; :) :( ;) :D ♡ ♥ ☆ ★ ♪"
EMOJI = "😀😂😊😍😭😅😢😡🤔👍👏🙏🎉🔥"
ARROW_ICONS = {LEFT: "previous", UP: "up", DOWN: "down", RIGHT: "next"}
ROLES = Role.INITIAL, Role.MEDIAL, Role.FINAL


class _Key(NamedTuple):
    text: str
    action: Callable[[], object]
    name: str = ""
    checked: bool = False


def arrow_names() -> dict[str, str]:
    return {
        LEFT: tr("Left", "왼쪽"),
        UP: tr("Up", "위"),
        DOWN: tr("Down", "아래"),
        RIGHT: tr("Right", "오른쪽"),
    }


class Keypad(QWidget):
    chosen = Signal(str)
    """Some text."""
    spelled = Signal(str)
    pressed = Signal(str)
    """One of the back ends' `KEYS`."""
    converted = Signal()
    failed = Signal(str)

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.keys: dict[str, QPushButton] = {}
        """Those in view, by their text."""
        self._editor = editor
        self._pages: dict[str, tuple[str, str, Callable[[], None]]] = {
            "digits": ("123", tr("Number pad", "숫자판"), self._show_digits),
            "letters": ("abc", tr("Latin letters", "영문"), self._show_letters),
            "signs": ("#+=", tr("Signs", "기호"), self._show_signs),
            "emoticons": ("^^", tr("Emoticons", "이모티콘"), self._show_emoticons),
            "speller": ("가", tr("Spell a syllable", "글자 조합"), self._begin_spelling),
            "hanja": (tr("Hanja", "한자"), tr("Hanja", "한자"), self._show_hanja),
            "arrows": ("←→", tr("Arrows and Tab", "화살표와 Tab"), self._show_arrows),
        }
        names = {page: name for page, (name, _, _) in self._pages.items()}
        self.tabs = Selector(names, {page: tip for page, (_, tip, _) in self._pages.items()})
        self.tabs.chosen.connect(self.turn_to)
        self.page = "digits"
        self._lay_out: Callable[[], None] = lambda: None
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(SPACING)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        editor.moved.connect(self._follow_cursor)

    def turn_to(self, page: str) -> None:
        self.page = page
        self.tabs.show_value(page)
        self._pages[page][2]()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def _follow_cursor(self) -> None:
        if self.isVisible() and self._editor.picked and self.page in ("speller", "hanja"):
            self.turn_to(self.page)

    def _show_digits(self) -> None:
        self._show(self._typing(NUMBER_PAD), columns=5)

    def _show_letters(self, capitals: bool = False) -> None:
        letters = string.ascii_uppercase if capitals else string.ascii_lowercase
        shift = _Key("Aa", partial(self._show_letters, not capitals), "Shift", capitals)
        self._show([*self._typing(letters + "@._"), shift], columns=10)

    def _show_signs(self) -> None:
        self._show(self._typing(SIGNS), width=NARROWEST + SPACING)

    def _show_emoticons(self) -> None:
        drawable = (each for each in EMOJI if QFontMetrics(self.font()).inFontUcs4(ord(each)))
        self._show(self._typing([*EMOTICONS.split(), *drawable]), width=2 * NARROWEST)

    def _show_arrows(self) -> None:
        def arrow(sign: str) -> _Key:
            return _Key(sign, partial(self.pressed.emit, sign), arrow_names()[sign])

        tab = _Key("Tab", partial(self.pressed.emit, TAB))
        self._show([tab, arrow(UP), None, arrow(LEFT), arrow(DOWN), arrow(RIGHT)], columns=3)

    def _begin_spelling(self) -> None:
        text = self._editor.cell.text if self._editor.picked else ""
        self._spell([*decompose(text)] if is_syllable(text) else ["", "", ""], 0)

    def _spell(self, jamo: list[str], role: int) -> None:
        """Each key shows the syllable that it would make. The last of three taps gives it."""
        keys = []
        for each in JAMO_ROWS[role]:
            made = [*jamo[:role], each, *jamo[role + 1 :]]
            text = compose(*made) if made[1] else each
            is_last = role == len(ROLES) - 1
            action = partial(self._give, text) if is_last else partial(self._spell, made, role + 1)
            name = f"{role_name(ROLES[role])} {each or tr('none', '없음')}"
            keys.append(_Key(text, action, name, made == jamo and bool(jamo[1])))
        if role:
            so_far = compose(*jamo) if jamo[1] else jamo[0]
            keys.append(_Key(tr("OK", "확인"), partial(self._give, so_far), so_far))
        self._show(keys, columns=10)

    def _give(self, text: str) -> None:
        self.spelled.emit(text)
        self._begin_spelling()

    def _show_hanja(self) -> None:
        around, keys = Surroundings(self._editor), []
        try:
            table = load_hanja_table()
        except FileError as error:
            self.failed.emit(described(error))
            return
        for start, hanja in table.conversions(around.text, around.index):
            convert = partial(self._convert, around, start, hanja)
            keys.append(_Key(f"{hanja} {table.gloss(hanja)}", convert))
        nothing = tr("There is no Hanja for this.", "바꿀 수 있는 한자가 없습니다.")
        self._show(keys or [_Key(nothing, self.converted.emit)], width=8 * NARROWEST)

    def _convert(self, around: Surroundings, start: int, hanja: str) -> None:
        around.convert(start, hanja)
        self.converted.emit()

    def _typing(self, texts: Sequence[str]) -> list[_Key]:
        return [_Key(text, partial(self.chosen.emit, text)) for text in texts]

    def _show(
        self, keys: Sequence[_Key | None], columns: int = 0, width: int = 0, first: int = 0
    ) -> None:
        """Lay keys out in so many columns, or in those of this width. One leads to any more."""
        self._lay_out = partial(self._show, keys, columns, width)
        count = columns or max(2, min(self.width() // width, -(-len(keys) // ROWS)))
        shown = list(keys[first:])
        if len(keys) > ROWS * count:
            following = first + ROWS * count - 1
            turn = partial(self._lay_out, first=following if following < len(keys) else 0)
            shown = [*shown, *[None] * ROWS * count][: ROWS * count - 1]
            shown.append(_Key("▶", turn, tr("More", "더 보기")))
        for old in self.keys.values():
            self._grid.removeWidget(old)
            old.hide()
            old.deleteLater()
        self.keys = {}
        for number, each in enumerate(shown):
            if each:
                self.keys[each.text] = self._button(each)
                self._grid.addWidget(self.keys[each.text], *divmod(number, count))
                self.keys[each.text].show()

    def _button(self, wanted: _Key) -> QPushButton:
        made = key(wanted.text, wanted.action, wanted.name)
        made.setProperty("keypad", True)
        made.setMinimumHeight(0)
        made.setMaximumHeight(self.maximumHeight())
        made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        made.setCheckable(wanted.checked)
        made.setChecked(wanted.checked)
        if picture := ARROW_ICONS.get(wanted.text):
            made.setText("")
            made.setIcon(icon(picture))
            repeating(made)
        return made
