"""The five-minute lesson: copy a short text, then see what it changed."""

import textwrap
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QMessageBox,
    QProgressBar,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from app.documents.ink import Ink
from app.documents.model import Place
from app.pad.pad import SCROLL_BAR_ROOM, Pad
from app.pad.paper.layout import MARGIN
from app.pad.reading.worker import RecognizerWorker
from app.teaching.course import CHECK, PRACTICE, CopiedLine, Score, lessons_of, score, slips_in
from app.teaching.score_card import ScoreCard
from app.teaching.teacher import Teacher
from app.ui.language import tr
from app.ui.messages import message_box
from app.ui.widgets import button, button_row, note

LINES = (*PRACTICE, *CHECK)
COLUMNS, CELL_SIZE = 11, 80  # two rows hold any of the lines, and the dialog fits 1280 x 720


class GuidedLesson(QDialog):
    def __init__(self, teacher: Teacher, parent: QWidget) -> None:
        super().__init__(parent)
        self._teacher = teacher
        self._finishing = self._closed = False
        self._vouched: set[Ink] = set()
        self.setWindowTitle(tr("Guided lesson", "5분 필체 학습"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._idle_worker = RecognizerWorker(self)  # the pads show what to copy, and read nothing
        self.pads = [self._pad_for(line) for line in LINES]
        self.cards = [ScoreCard(tr("Before", "학습 전")), ScoreCard(tr("After", "학습 후"))]
        self.pages = QStackedWidget()
        for page in (*self.pads, _side_by_side(self.cards)):
            self.pages.addWidget(page)
        width = COLUMNS * CELL_SIZE + 2 * MARGIN + SCROLL_BAR_ROOM
        self.pages.setFixedSize(
            width, self.pad.canvas.paper_layout.height(2) + 2 * self.pad.frameWidth()
        )
        self.heading, self.advice = note("", "heading"), note("")
        self._bar = QProgressBar(maximum=len(LINES), textVisible=False)
        self._bar.setMaximumHeight(6)
        self._bar.setAccessibleName(tr("Progress", "진행 상황"))
        self._erase = button(tr("Undo stroke", "획 취소"), lambda: self.pad.editor.undo())
        self._clear = button(tr("Clear cell", "칸 지우기"), lambda: self.pad.editor.clear_cell())
        self._erase.setShortcut("Ctrl+Z")
        self.rewrite = button(tr("Write them again", "다시 쓰기"), self._clear_slips)
        self.vouch = button(tr("That is how I write them", "원래 이렇게 씁니다"), self._vouch)
        self.back = button(tr("Back", "이전"), lambda: self._turn(-1))
        self.next = button("", self._go_on, primary=True)
        self.forget = button(tr("Undo the lesson", "학습 취소"), self._forget)
        column = QVBoxLayout(self)
        column.setSpacing(10)
        column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        for widget in (self.heading, self.advice, self._bar, self.pages):
            column.addWidget(widget)
        buttons = self._erase, self._clear, self.rewrite, self.vouch
        column.addLayout(button_row(*buttons, None, self.forget, self.back, self.next))
        self.forget.hide()
        self._turn(0)

    @property
    def pad(self) -> Pad:
        return self.pads[self.pages.currentIndex()]

    def reject(self) -> None:
        """Minutes of writing are not thrown away unasked."""
        if self._finishing or not lessons_of(self._copies()[: len(PRACTICE)]):
            super().reject()
            return
        text = tr("Learn from what you have written so far?", "지금까지 쓴 글씨를 배울까요?")
        box = message_box(self, text, QMessageBox.Icon.Question)
        role = QMessageBox.ButtonRole
        box.addButton(tr("Learn", "배우기"), role.AcceptRole).clicked.connect(self._learn)
        box.addButton(tr("Discard", "버리기"), role.DestructiveRole).clicked.connect(self.accept)
        box.addButton(tr("Go on writing", "계속 쓰기"), role.RejectRole)
        box.open()

    def done(self, result: int) -> None:
        self._closed = True
        super().done(result)

    def _pad_for(self, line: str) -> Pad:
        pad = Pad(self._idle_worker)
        pad.set_cell_size(CELL_SIZE)
        pad.set_prompt(_prompt(line))
        pad.editor.changed.connect(self._refresh)
        return pad

    def _copies(self) -> list[CopiedLine]:
        return list(map(_line_of, self.pads))

    def _turn(self, step: int) -> None:
        number = self.pages.currentIndex() + step
        self.pages.setCurrentIndex(number)
        self._bar.setValue(number)
        heading = tr("Copy these words ({} of {})", "따라 써 보세요 ({}/{})")
        self.heading.setText(heading.format(number + 1, len(LINES)))
        self.back.setEnabled(number > 0)
        last = number == len(LINES) - 1
        self.next.setText(tr("Learn", "배우기") if last else tr("Next", "다음"))
        self._refresh()

    def _advice(self) -> str:
        if self._slips():
            return tr(
                "The marked ink does not look like what stands above it. Is it in the right cell?",
                "표시한 칸의 글씨가 위의 글자와 달라 보입니다. 칸을 맞춰 썼는지 확인하세요.",
            )
        practice = tr(
            "Write at your usual speed, in your own hand, one syllable to a cell. "
            "Leave out any that you like.",
            "평소 속도와 필체 그대로, 한 칸에 한 글자씩 쓰세요. 건너뛰어도 됩니다.",
        )
        check = tr(
            "This line is not learnt from. It only measures what the lesson has changed.",
            "이 줄은 배우지 않고, 학습 효과를 재는 데만 씁니다.",
        )
        return practice if self.pages.currentIndex() < len(PRACTICE) else check

    def _refresh(self) -> None:
        if not self._finishing:
            self._erase.setEnabled(self.pad.editor.can_undo)
            self._clear.setEnabled(not self.pad.editor.cell.blank)
            written = not all(pad.editor.document.empty for pad in self.pads[: len(PRACTICE)])
            slipped = bool(self._slips())
            self.next.setEnabled(not slipped and (written or self.pad is not self.pads[-1]))
            self.advice.setText(self._advice())
            for each in (self.rewrite, self.vouch):
                each.setVisible(slipped)

    def _go_on(self) -> None:
        if self._finishing:
            self.accept()
        elif self.pad is self.pads[-1]:
            self._learn()
        else:
            self._check([self.pad], partial(self._turn, 1))

    def _learn(self) -> None:
        self._check(self.pads, self._finish)

    # Slips

    def _check(self, pads: Sequence[Pad], then: Callable[[], None]) -> None:
        """Go on with `then`, or else show the first of these lines that has a slip."""

        def show(found: list[list[int]]) -> None:
            self._set_checking(False)
            if self._closed:
                return
            for pad, indices in zip(pads, found, strict=True):
                inks = (pad.editor.line(0).cell(index).ink for index in indices)
                pad.canvas.slips = set(filter(None, inks)) - self._vouched
                pad.canvas.update()
            if slipped := next((pad for pad in pads if pad.canvas.slips), None):
                self._turn(self.pads.index(slipped) - self.pages.currentIndex())
            else:
                then()

        copies = list(map(_line_of, pads))
        self._set_checking(True)
        self._teacher.worker.submit(
            lambda recognizer: [slips_in(copied, recognizer) for copied in copies],
            show,
            partial(self._set_checking, False),
        )

    def _set_checking(self, checking: bool) -> None:
        """Nothing may be written or turned while the ink is judged."""
        if not self._closed:
            self.setEnabled(not checking)

    def _slips(self) -> dict[Place, Ink]:
        """Return those of the line in view that have not been mended."""
        page, slips = self.pad.editor.page, self.pad.canvas.slips
        inks = ((place, page.cell(place).ink) for place in page.places())
        return {place: ink for place, ink in inks if ink and ink in slips}

    def _clear_slips(self) -> None:
        self.pad.editor.erase({at: range(len(ink.strokes)) for at, ink in self._slips().items()})

    def _vouch(self) -> None:
        self._vouched |= self.pad.canvas.slips
        self.pad.canvas.slips = set()
        self.pad.canvas.update()
        self._refresh()

    # The result

    def _finish(self) -> None:
        copies = self._copies()
        lessons, check = lessons_of(copies[: len(PRACTICE)]), copies[len(PRACTICE) :]
        teacher, before = self._teacher, self._teacher.recognizer
        self._finishing = True
        self.pages.setCurrentIndex(len(LINES))
        self._bar.setValue(len(LINES))
        self.heading.setText(tr("Learning…", "배우는 중…"))
        self.advice.clear()
        self.next.setText(tr("Done", "마침"))
        self.next.setEnabled(True)
        for each in (self._erase, self._clear, self.rewrite, self.vouch, self.back):
            each.hide()

        def measure() -> None:
            both = [recognizer for recognizer in (before, teacher.recognizer) if recognizer]
            show = partial(self._show_result, len(lessons))
            teacher.worker.submit(lambda _: [score(check, each) for each in both], show)

        teacher.teach(lessons, measure)

    def _show_result(self, learnt: int, scores: Sequence[Score]) -> None:
        if self._closed:
            return
        self.heading.setText(tr("Learnt {} characters", "{}자를 배웠습니다").format(learnt))
        measured = tr(
            "Measured on the {} cells of the last two lines, which it did not learn from.",
            "배우지 않은 마지막 두 줄의 {}칸으로 잰 정확도입니다.",
        )
        unmeasured = tr(
            "The last two lines were left empty, so there is nothing to measure.",
            "마지막 두 줄이 비어 있어 정확도는 재지 못했습니다.",
        )
        before, after = scores
        advice = measured.format(after.written) if after.written else unmeasured
        if after.right < before.right:
            advice += tr(
                " It did not help; you can undo it.", " 도움이 안 되면 취소할 수 있습니다."
            )
        self.advice.setText(advice)
        for card, each in zip(self.cards, scores, strict=True):
            card.show_score(each)
        self.forget.show()

    def _forget(self) -> None:
        self._teacher.undo()
        self.accept()


def _line_of(pad: Pad) -> CopiedLine:
    return pad.canvas.prompt, pad.characters()


def _side_by_side(cards: Sequence[QWidget]) -> QWidget:
    page = QWidget()
    row = QHBoxLayout(page)
    row.setContentsMargins(0, 0, 0, 0)
    for card in cards:
        row.addWidget(card, 1)
    return page


def _prompt(line: str) -> str:
    """Pad the first row with empty cells, so that no word is broken."""
    first, *rest = textwrap.wrap(line, COLUMNS - 1)
    return first.ljust(COLUMNS) + " ".join(rest)
