"""The inspector: it follows the cursor, and draws only the view that is in sight."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QComboBox,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from app.inspector.coding import CodingView
from app.inspector.matching import MatchingView
from app.inspector.replay import ReplayView
from app.inspector.scores import ScoresView
from app.inspector.search import SearchView
from app.inspector.view import Inspection, InspectorView
from app.pad.pad import Pad
from app.ui.language import tr
from app.ui.names import advanced, engine_names
from app.ui.widgets import button_row, note
from recognizer.ink.model import Character
from recognizer.online.options import Engine, Options
from recognizer.online.results import Reading

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

CHOICES = 6
CHOICE_SIDE = 44  # pixels; a pen's target


class Inspector(QWidget):
    def __init__(self, pad: Pad) -> None:
        super().__init__()
        self.inspection: Inspection | None = None
        self._pad = pad
        self._asked: object = None
        self._busy = False
        self.hint = note(
            tr(
                "Write in a cell, or pick a written one, to see how it was read.",
                "칸에 글씨를 쓰거나 쓴 칸을 고르면 어떻게 읽었는지 보여 줍니다.",
            )
        )
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.choices = QButtonGroup(self)
        self.engines = QComboBox()
        self.views = QTabWidget()
        self.advanced = QCheckBox(advanced())
        self._body, self._comparing = QWidget(), QWidget()
        self._lay_out()
        self.advanced.toggled.connect(self._unfold)
        self.choices.idClicked.connect(self._draw)
        self.engines.currentIndexChanged.connect(self._follow)
        self.views.currentChanged.connect(self._draw)
        pad.editor.moved.connect(self._follow)
        pad.editor.changed.connect(self._follow)
        pad.worker.recognizer_changed.connect(self._follow)
        self._unfold(False)
        self._show(None)

    def _lay_out(self) -> None:
        self.setAccessibleName(tr("Inspector", "분석"))
        for view, title in (
            (CodingView(), tr("Ink", "글씨")),
            (MatchingView(), tr("Match", "표본 비교")),
            (SearchView(), tr("Search", "탐색")),
            (ScoresView(), tr("Scores", "점수")),
            (ReplayView(), tr("Stroke order", "획순")),
        ):
            self.views.addTab(view, title)
        for number in range(CHOICES):
            choice = QPushButton()
            choice.setCheckable(True)
            choice.setProperty("choice", True)
            choice.setFixedSize(CHOICE_SIDE, CHOICE_SIDE)
            choice.setToolTip(tr("Inspect the ink as this", "이 글자로 보고 분석"))
            self.choices.addButton(choice, number)
        self.engines.setAccessibleName(tr("Engine", "인식 엔진"))
        self.engines.setToolTip(
            tr("See how another engine reads this cell", "다른 엔진은 이 칸을 어떻게 읽는지 보기")
        )
        self.engines.setMinimumWidth(CHOICE_SIDE)  # it must not widen the side panel
        self.engines.addItem(tr("Engine in use", "사용 중인 엔진"))
        for value, name in engine_names().items():
            self.engines.addItem(name, value)
        inner, outer = QVBoxLayout(self._body), QVBoxLayout(self)
        inner.setContentsMargins(0, 0, 0, 0)
        self._comparing.setLayout(row := button_row(*self.choices.buttons(), None, self.engines))
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.views, self._comparing, self.advanced):
            inner.addWidget(widget)
        outer.setContentsMargins(0, 6, 0, 0)
        outer.addWidget(self.hint)
        outer.addWidget(self._body)

    def _unfold(self, unfolded: bool) -> None:
        """Most people want to see only their ink and its stroke order."""
        self._comparing.setVisible(unfolded)
        for index in range(self.views.count()):
            is_deep = isinstance(self.views.widget(index), MatchingView | SearchView | ScoresView)
            self.views.setTabVisible(index, unfolded or not is_deep)
        if not unfolded:
            self.engines.setCurrentIndex(0)
            self.choices.button(0).click()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()

    def _follow(self) -> None:
        """Ask for the cell at the cursor. One job at a time, so that reading never queues."""
        pad, cell = self._pad, self._pad.editor.cell
        if self._busy or not self.isVisible() or (cell.ink and cell.stale):
            return
        reading = None if cell.fixed else pad.reader.reading_of(cell)
        options = pad.reader.options_for(cell)
        if (engine := Engine(self.engines.currentData() or options.engine)) is not options.engine:
            reading, options = None, replace(options, engine=engine)
        wanted = cell.ink, cell.text, reading, options, pad.worker.recognizer
        if wanted == self._asked:
            return
        self._asked = wanted
        if cell.ink is None:
            self._show(None)
        else:
            self._busy = True
            work = partial(_inspect, cell.ink.character(), cell.text, reading, options)
            pad.worker.submit(work, self._receive, partial(self._receive, None))

    def _receive(self, inspection: Inspection | None) -> None:
        self._busy = False
        self._show(inspection)
        self._follow()

    def _show(self, inspection: Inspection | None) -> None:
        self.inspection = inspection
        self.hint.setVisible(inspection is None)
        self._body.setVisible(inspection is not None)
        texts = inspection.texts if inspection else ()
        for number, choice in enumerate(self.choices.buttons()):
            choice.setVisible(number < len(texts))
            choice.setText("".join(texts[number : number + 1]).replace("&", "&&"))
        self.choices.button(0).setChecked(True)
        self._draw()

    def _draw(self) -> None:
        if self.inspection and isinstance(view := self.views.currentWidget(), InspectorView):
            view.draw(self.inspection, self.inspection.texts[self.choices.checkedId()])


def _inspect(
    character: Character,
    text: str,
    reading: Reading | None,
    options: Options,
    recognizer: Recognizer,
) -> Inspection:
    candidates = (reading or recognizer.read(character, options)).candidates[:CHOICES]
    texts = tuple(dict.fromkeys(filter(None, [text, *(c.text for c in candidates)])))[:CHOICES]
    return Inspection(
        character, candidates, recognizer.strings.trace(character, options, texts), texts
    )
