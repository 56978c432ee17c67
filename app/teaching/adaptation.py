"""Learning without being asked: the hand from readings left standing, and the user's words."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMessageBox, QWidget

from app.pad.pad import Pad
from app.ui.language import tr
from app.ui.messages import message_box
from prototypes.profile.contents import Contents, Habits
from prototypes.profile.store import Change
from recognizer.ink.model import Character
from recognizer.online.adaptation.self_training import observation_id, observations_in
from recognizer.online.results import Reading


class Adaptation(QObject):
    forgetting = Signal()
    """Whatever is still to be observed should be so now, or it would outlast the forgetting."""

    def __init__(
        self, parent: QObject, window: QWidget, save: Callable[[Change, str], None]
    ) -> None:
        super().__init__(parent)
        self._window, self._save = window, save
        self._habits = Habits()
        self._observed: set[str] = set()
        """The ids in the profile, and those on their way there."""
        self._last_word = ""
        self.switch_action = QAction(tr("Adapt to my hand", "내 필체에 맞추기"), self)
        self.switch_action.setShortcut("Ctrl+Alt+A")
        self.switch_action.setCheckable(True)
        self.switch_action.setChecked(True)
        self.switch_action.triggered.connect(self._switch)
        self.notes_action = QAction(tr("Learn from my notes…", "내 필기에서 배우기…"), self)
        self.notes_action.setShortcut("Ctrl+Alt+N")
        self.switch_action.toggled.connect(self.notes_action.setEnabled)
        self.forget_action = QAction(tr("Forget my habits…", "필체 습관 지우기…"), self)
        self.forget_action.setShortcut("Ctrl+Alt+F")
        self.forget_action.setEnabled(False)
        self.forget_action.triggered.connect(self._ask_to_forget)

    def attach(self, pad: Pad) -> None:
        pad.corrected.connect(self._corrected)
        pad.uncorrected.connect(self._unconfirm)
        pad.withdrawn.connect(self.take_back)
        pad.word_confirmed.connect(self._confirm)

    def adopt(self, contents: Contents) -> None:
        """Follow what the profile now holds."""
        habits, has_context = contents.habits, any(each.before for each in contents.lessons)
        if habits.enabled != self._habits.enabled:
            self.switch_action.setChecked(habits.enabled)
        self._habits = habits
        self._observed.update(each.id for each in habits.observations)
        self.forget_action.setEnabled(bool(habits.observations or habits.words or has_context))

    def observe(self, standing: Iterable[tuple[Character, Reading]]) -> None:
        if self.switch_action.isChecked() and (new := observations_in(standing)):
            self._observed.update(each.id for each in new)
            self._save(lambda contents: contents.with_observations(new), "")

    def take_back(self, ink: Character) -> None:
        if ink.strokes and (name := observation_id(ink)) in self._observed:
            self._observed.remove(name)
            self._change(lambda habits: habits.without_observation(name))

    def forget(self) -> None:
        self.forgetting.emit()
        message = tr("Your habits are forgotten", "필체 습관을 지웠습니다")
        self._save(Contents.without_habits, message)

    def _corrected(self, ink: Character) -> None:
        self._last_word = ""
        self.take_back(ink)

    def _confirm(self, word: str) -> None:
        if self.switch_action.isChecked():
            self._last_word = "" if word in self._habits.words else word
            self._add(lambda habits: habits.with_words([word]))

    def _unconfirm(self) -> None:
        """The correction that made a word known has been undone."""
        word, self._last_word = self._last_word, ""
        if word:
            self._change(lambda habits: habits.without_word(word))

    def _switch(self) -> None:
        self._change(partial(replace, enabled=self.switch_action.isChecked()))

    def _ask_to_forget(self) -> None:
        question = tr(
            "Forget what was learnt from your writing, and the words that you confirmed? "
            "Your lessons stay.",
            "쓰는 동안 익힌 필체와 확인한 낱말을 지울까요? 직접 가르친 글자는 그대로 남습니다.",
        )
        box = message_box(self._window, question, QMessageBox.Icon.Question)
        forget = box.addButton(tr("Forget", "지우기"), QMessageBox.ButtonRole.DestructiveRole)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
        forget.clicked.connect(self.forget)
        box.finished.connect(box.deleteLater)
        box.open()

    def _add(self, change: Callable[[Habits], Habits]) -> None:
        """The switch on the disk has the last word: another window may have turned it off."""
        self._change(lambda habits: change(habits) if habits.enabled else habits)

    def _change(self, change: Callable[[Habits], Habits]) -> None:
        self._save(lambda contents: replace(contents, habits=change(contents.habits)), "")
