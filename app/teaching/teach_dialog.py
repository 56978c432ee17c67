"""Teaching one cell: say what it is, and check or mark where its graphemes lie."""

import unicodedata
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.pad.reading.worker import RecognizerWorker
from app.pad.speller import JAMO_ROWS
from app.teaching.marking import ROLES, Marking, Mask
from app.teaching.marking_view import MarkingView
from app.ui.language import tr
from app.ui.names import role_name
from app.ui.theme import font
from app.ui.widgets import PEN_SIZED, button, button_row, note, role_colour
from recognizer.hangul import compose, decompose, is_syllable
from recognizer.online.results import Lesson, Part

SIDE_WIDTH = 260  # pixels


class TeachDialog(QDialog):
    taught = Signal(Lesson)

    def __init__(self, cell: Lesson, worker: RecognizerWorker, parent: QWidget) -> None:
        """`cell` is the ink with its present reading."""
        super().__init__(parent)
        self._cell, self._worker = cell, worker
        self._lassoed: dict[int, Mask] = {}
        self._proposals = 0
        self._waiting = False
        self.setWindowTitle(tr("Teach this cell", "이 칸 가르치기"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.view = MarkingView(cell.character)
        self.field = QLineEdit(alignment=Qt.AlignmentFlag.AlignCenter)
        self.field.setFont(font(34))
        self.field.setAccessibleName(tr("What the cell says", "칸의 글자"))
        self.only_lassoed = QCheckBox(tr("Learn only what I circled", "둘러싼 부분만 배우기"))
        self.teach_button = button(tr("Teach", "가르치기"), self.accept, primary=True)
        self.role_buttons: list[QPushButton] = []
        self.jamo_boxes: list[QComboBox] = []
        self._hint = note("")
        self._lay_out()
        self.field.textChanged.connect(self._follow_text)
        self.only_lassoed.toggled.connect(self._refresh)
        self.view.selection_changed.connect(self._refresh)
        self.view.split_moved.connect(self._follow_split)
        self.field.setText(cell.text)
        self.field.selectAll()
        self.field.setFocus()
        self._refresh()

    def lesson(self) -> Lesson | None:
        """Return what would be taught, or None while something is missing."""
        text, marking, jamo = self._text(), self.view.marking, self._jamo()
        only = self.only_lassoed.isChecked()
        if self._waiting or not (only or len(text) == 1):
            return None
        if not marking or not (only or is_syllable(text)):
            return replace(self._cell, text=text)
        owners = sorted(self._lassoed) if only else range(self._count())
        parts = tuple(marking.part(owner, jamo[owner]) for owner in owners)
        if not all(part.grapheme and part.spans for part in parts):
            return None
        return replace(self._cell, text="" if only else text, parts=parts)

    def accept(self) -> None:
        if lesson := self.lesson():
            self.taught.emit(lesson)
            super().accept()

    def done(self, result: int) -> None:
        self._proposals += 1  # one that is still on its way must find nothing to do
        super().done(result)

    def _lay_out(self) -> None:
        parts = QGridLayout()
        for owner, name in enumerate(map(role_name, ROLES)):
            role = button(name, partial(self._name_selection, owner))
            role.setIcon(_dot(role_colour(ROLES[owner])))
            box = QComboBox(maxVisibleItems=14)
            box.setMinimumHeight(PEN_SIZED)
            box.setFont(font(20))
            box.setAccessibleName(name)
            for jamo in dict.fromkeys(("", *JAMO_ROWS[owner])):
                box.addItem(jamo or "–", jamo)
            box.activated.connect(self._follow_jamo)
            role.setMinimumHeight(PEN_SIZED)
            parts.addWidget(role, owner, 0)
            parts.addWidget(box, owner, 1)
            self.role_buttons.append(role)
            self.jamo_boxes.append(box)
        side = QVBoxLayout()
        side.addWidget(note(tr("This should be", "맞는 글자")))
        side.addWidget(self.field)
        side.addLayout(parts)
        side.addWidget(self.only_lassoed)
        side.addStretch()
        for widest in (self.field, self._hint):
            widest.setFixedWidth(SIDE_WIDTH)
        side.addWidget(self._hint)
        body = QHBoxLayout()
        body.setSpacing(16)
        body.addWidget(self.view)
        body.addLayout(side)
        side.setSpacing(8)
        column = QVBoxLayout(self)
        column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        column.addLayout(body)
        column.addLayout(
            button_row(None, button(tr("Cancel", "취소"), self.reject), self.teach_button)
        )

    def _text(self) -> str:
        text = unicodedata.normalize("NFC", self.field.text().strip())
        return text if text.isprintable() else ""

    def _jamo(self) -> list[str]:
        return [box.currentData() for box in self.jamo_boxes]

    def _count(self) -> int:
        return 3 if self._jamo()[2] or 2 in self._lassoed else 2

    def _follow_text(self) -> None:
        text = self._text()
        if text:
            jamo = decompose(text) if is_syllable(text) else ("", "", "")
            for box, each in zip(self.jamo_boxes, jamo, strict=True):
                box.setCurrentIndex(box.findData(each))
        self._proposals += 1
        show = partial(self._show_proposal, self._proposals)
        self._waiting = is_syllable(text)
        if self._waiting:
            ink = self._cell.character
            self._worker.submit(lambda recognizer: recognizer.split(ink, text), show, show)
            self._refresh()
        else:
            show()

    def _follow_jamo(self) -> None:
        initial, medial, final = self._jamo()
        self.field.setText(compose(initial, medial, final) if initial and medial else "")
        self._refresh()

    def _show_proposal(self, number: int, parts: tuple[Part, ...] = ()) -> None:
        if number != self._proposals:
            return
        self._waiting, marking = False, None
        if is_syllable(self._text()) or self._lassoed:
            marking = Marking.proposed(self._cell.character, parts, 2 + bool(self._jamo()[2]))
            for owner, chosen in self._lassoed.items():
                marking = marking.named(chosen, owner, self._count())
        self.view.marking = marking
        self._refresh()

    def _follow_split(self) -> None:
        assert self.view.marking
        self._lassoed = {owner: self.view.marking.owners == owner for owner in self._lassoed}
        self._refresh()

    def _name_selection(self, owner: int) -> None:
        chosen = self.view.selection
        if not chosen.any():
            self.jamo_boxes[owner].showPopup()
            return
        # Whoever has not said what the whole cell is may be leaving a misreading in the field.
        if not self._lassoed and self._text() in ("", self._cell.text):
            self.only_lassoed.setChecked(True)
        self._lassoed = {o: mask & ~chosen for o, mask in self._lassoed.items()} | {owner: chosen}
        marking = self.view.marking or Marking.proposed(self._cell.character, (), self._count())
        self.view.marking = marking.named(chosen, owner, self._count())
        self.view.select(chosen & False)

    def _refresh(self) -> None:
        only = self.only_lassoed.isChecked()
        self.view.shown = self._lassoed.keys() if only else range(len(ROLES))
        self.view.update()
        self.only_lassoed.setEnabled(bool(self._lassoed))
        self.teach_button.setEnabled(self.lesson() is not None)
        for role in self.role_buttons:
            role.setCheckable(bool(self.view.selection.any()))
            role.setChecked(role.isCheckable())
        if not self._waiting:
            self._hint.setText(self._advice())

    def _advice(self) -> str:
        if self.view.selection.any():
            return tr(
                "Which part is that? Press Initial, Vowel or Final.",
                "어느 부분인가요? 초성, 중성, 종성 가운데 하나를 누르세요.",
            )
        if not self.view.marking:
            return tr(
                "Give one character. Letters, digits and symbols are learnt whole.",
                "한 글자를 입력하세요. 영문, 숫자, 기호는 통째로 배웁니다.",
            )
        if not self.lesson():
            return tr(
                "Each part needs both its ink and its name.",
                "자모마다 글씨와 이름이 모두 있어야 합니다.",
            )
        if self.only_lassoed.isChecked():
            return tr(
                "Check the name beside the part that you circled.",
                "둘러싼 부분의 자모가 맞는지 확인하세요.",
            )
        return tr(
            "If the colours are wrong, drag a ring along the ink, or circle a part and name it.",
            "색이 틀렸으면 동그라미를 획을 따라 끌거나, 자모 하나를 둘러싸고 이름을 고르세요.",
        )


def _dot(colour: QColor) -> QIcon:
    picture = QPixmap(48, 48)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawEllipse(4, 4, 40, 40)
    return QIcon(picture)
