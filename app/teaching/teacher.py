"""All teaching goes through here: it is saved, counts at once, and can be undone."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QWidget

from app.pad.history import UNDO_LIMIT
from app.pad.pad import Pad
from app.pad.reading.worker import RecognizerWorker
from app.teaching.adaptation import Adaptation
from app.teaching.profile_worker import ProfileWorker
from app.ui.icons import icon
from app.ui.language import tr
from prototypes.profile import folders
from prototypes.profile.contents import Contents, Grapheme
from prototypes.profile.store import Change
from recognizer.hangul import graphemes
from recognizer.ink.model import Character
from recognizer.online.results import Lesson, Reading

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

COUNT_EVERY = 60_000  # milliseconds: time enough to correct a reading before it counts as a use


@dataclass(frozen=True, eq=False)
class _Step:
    undo: Change
    ink: bytes | None = None
    """The points of the cell, if the step said what that cell is."""


class Teacher(QObject):
    changed = Signal()
    """The profile's contents and the recognizer are both new."""
    taught = Signal()
    """The lessons have changed, and not just the habits."""
    switched = Signal(Path)
    said = Signal(str)
    failed = Signal(str)

    def __init__(self, worker: RecognizerWorker, profile: Path | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.worker, self.window = worker, parent
        self.folder = folders.folder_in_use(profile)
        self.contents = Contents()
        self.recognizer: Recognizer | None = None
        self.profile_worker = ProfileWorker(self)
        self.adaptation = Adaptation(self, parent, self._save)
        self.pads: list[Pad] = []
        self._steps: deque[_Step] = deque(maxlen=UNDO_LIMIT)
        self._marking = False
        self._clock = QTimer(self, interval=COUNT_EVERY)
        self._clock.timeout.connect(partial(self.count_uses, finished=False))
        self.adaptation.forgetting.connect(self.count_uses)
        self.profile_worker.updated.connect(self._adopt)
        self.profile_worker.failed.connect(self.failed)
        self._make_actions()

    def start(self) -> None:
        application = QGuiApplication.instance()
        assert isinstance(application, QGuiApplication)
        application.applicationStateChanged.connect(self._follow_activation)
        self._clock.start()
        self.profile_worker.sync(self.folder)

    def attach(self, pad: Pad) -> None:
        """Learn from a pad's corrections. `teach_action` works on the first that is attached."""
        self.pads.append(pad)
        pad.corrected.connect(self.learn_correction)
        pad.uncorrected.connect(self.withdraw)
        self.adaptation.attach(pad)
        pad.destroyed.connect(partial(self.pads.remove, pad))

    def close(self) -> None:
        self._clock.stop()
        self.count_uses()
        self.profile_worker.close()

    # What the profile holds

    @property
    def profile_name(self) -> str:
        return self.folder.absolute().name

    @property
    def lessons(self) -> tuple[Lesson, ...]:
        return self.contents.lessons

    @property
    def corrections(self) -> Mapping[Grapheme, int]:
        return self.contents.corrections

    @property
    def can_undo(self) -> bool:
        return bool(self._steps)

    # Changing it

    def teach(self, lessons: Sequence[Lesson], done: Callable[[], object] = lambda: None) -> None:
        """Learn these as one step. `done` is called once `recognizer` knows them."""
        ids = {lesson.id for lesson in lessons}
        self._push(_Step(lambda contents: contents.without_lessons(ids)))
        self._save(lambda contents: contents.with_lessons(lessons), _learnt(lessons), done)

    def teach_cell(self, pad: Pad, lesson: Lesson) -> None:
        """Learn what the user marked in the cell at the cursor, and make the cell say so."""
        if not lesson.text:
            self.teach([lesson])
            return
        self.withdraw(lesson.character)
        self.adaptation.take_back(lesson.character)
        read = pad.editor.cell.text
        if read != lesson.text:
            self._marking = True
            pad.correct(lesson.text)
            self._marking = False
        self._learn(lesson, read)

    def learn_habits(self, observations: Sequence[Lesson], done: Callable[[str], object]) -> None:
        """Learn these as one step, and then give `done` a sentence on how it went."""
        earlier, ids = self.contents.habits.observations, {each.id for each in observations}

        def undo(contents: Contents) -> Contents:
            """Those that had to make room come back."""
            since = (each for each in contents.habits.observations if each.id not in ids)
            habits = replace(contents.habits, observations=earlier).with_observations(since)
            return replace(contents, habits=habits)

        def tell(saved: bool) -> None:
            count = self.contents.habits.count_kept(observations)
            wording = tr("Syllables learnt from your notes: {:,}", "필기에서 배운 글자: {:,}자")
            done(_marked(wording.format(count), saved))

        if observations:
            self._push(_Step(undo))
        self.profile_worker.sync(self.folder, lambda c: c.with_observations(observations), tell)

    def set_disabled(self, ids: Collection[str], disabled: bool) -> None:
        ids = frozenset(ids)
        self._push(_Step(lambda contents: contents.with_disabled(ids, not disabled)))
        self._save(lambda contents: contents.with_disabled(ids, disabled))

    def delete(self, lesson_ids: Collection[str]) -> None:
        ids, earlier = frozenset(lesson_ids), self.contents
        self._push(_Step(lambda contents: contents.with_restored(ids, earlier)))
        self._save(lambda contents: contents.without_lessons(ids))

    def undo(self) -> None:
        if self._steps:
            self._take_back(self._steps[-1], tr("Undone", "취소했습니다"))

    def switch(self, folder: Path) -> None:
        """Use another profile, now and at the next start."""
        self.count_uses()
        self._steps.clear()
        self.undo_action.setEnabled(False)
        self.folder = folder
        self.profile_worker.run(partial(folders.choose, folder))
        self._save(None, tr("Profile: {}", "프로필: {}").format(self.profile_name))
        self.switched.emit(folder)

    def learn_correction(self, ink: Character, reading: Reading, text: str, before: str) -> None:
        """Every correction comes here. One that the ink could not be is a change of wording."""
        recognizer, lesson = self.recognizer, Lesson(ink, text, before=before)
        # A profile takes a lesson for an unprintable character as damage.
        if recognizer is None or self._marking or not text.isprintable():
            return

        def counts(stored: Contents) -> bool:
            """Another window may have turned the switch off."""
            return stored.learns_from_use and recognizer.could_be(ink, text)

        if self.learning_action.isChecked():
            self._learn(
                lesson,
                reading.text,
                counts,
                keep=lambda: reading.text != text or recognizer.needs(lesson),
            )

    def _learn(
        self,
        lesson: Lesson,
        read: str,
        counts: Callable[[Contents], bool] = lambda _: True,
        keep: Callable[[], bool] = lambda: True,
    ) -> None:
        """If it `counts`, note the misread graphemes, and add the lesson if `keep` says so."""
        missed: set[Grapheme] = set()

        def learn(contents: Contents) -> Contents:
            if not counts(contents):
                return contents
            missed.update(set(graphemes(lesson.text)) - set(graphemes(read)))
            return contents.with_lessons([lesson] if keep() else []).with_corrections(missed)

        def forget(contents: Contents) -> Contents:
            return contents.without_lessons({lesson.id}).with_corrections(missed, -1)

        def tell(saved: bool) -> None:
            if any(kept.id == lesson.id for kept in self.lessons):
                self._tell(_learnt([lesson]), saved)

        self._push(_Step(forget, lesson.character.points.tobytes()))
        self.profile_worker.sync(self.folder, learn, tell)

    def withdraw(self, character: Character) -> None:
        ink = character.points.tobytes()
        if step := next((step for step in reversed(self._steps) if step.ink == ink), None):
            self._take_back(step)

    def _push(self, step: _Step) -> None:
        self._steps.append(step)
        self.undo_action.setEnabled(True)

    def _take_back(self, step: _Step, message: str = "") -> None:
        self._steps.remove(step)
        self.undo_action.setEnabled(self.can_undo)
        self._save(step.undo, message)

    def _save(
        self, change: Change | None, message: str = "", done: Callable[[], object] = lambda: None
    ) -> None:
        def then(saved: bool) -> None:
            self._tell(message, saved)
            done()

        self.profile_worker.sync(self.folder, change, then)

    def _tell(self, message: str, saved: bool) -> None:
        if message:
            self.said.emit(_marked(message, saved))

    def count_uses(self, finished: bool = True) -> None:
        """Learn from the readings left standing; unless `finished`, not yet from the last word."""
        standing = [cell for pad in self.pads for cell in pad.take_standing(finished)]
        self.adaptation.observe(standing)
        parts = (part for _, reading in standing for part in reading.candidates[0].parts)
        uses = Counter(part.prototype for part in parts if part.prototype)
        if uses:
            self._save(lambda contents: contents.with_uses(uses))

    def catch_up(self) -> None:
        """Take in what another window, or `heullim learn`, has taught or switched meanwhile."""
        if self._clock.isActive():
            self.profile_worker.sync(self.folder)

    def _follow_activation(self, state: Qt.ApplicationState) -> None:
        if state == Qt.ApplicationState.ApplicationActive:
            self.catch_up()

    def _adopt(self, contents: Contents, recognizer: Recognizer | None) -> None:
        before = self.contents, self.recognizer
        self.contents, self.recognizer = contents, recognizer
        if contents.learns_from_use != before[0].learns_from_use:
            self.learning_action.setChecked(contents.learns_from_use)
        self.adaptation.adopt(contents)
        if recognizer is None:
            self.worker.give_up()
        elif before[1] and contents.teaching == before[0].teaching:
            self.worker.recognizer = recognizer  # unannounced, so that no standing text changes
        elif recognizer is not before[1]:
            self.worker.set_recognizer(recognizer)
            if before[1]:
                self.taught.emit()
        for action in (self.teach_action, self.lesson_action, self.browser_action):
            action.setEnabled(recognizer is not None)
        if (contents, recognizer) != before:
            self.changed.emit()

    # Actions

    def menu_actions(self) -> list[QAction | None]:
        teaching = self.teach_action, self.lesson_action, self.learning_action, self.undo_action
        adaptation = self.adaptation
        adapting = adaptation.switch_action, adaptation.notes_action, adaptation.forget_action
        return [*teaching, None, *adapting, None, self.browser_action, self.profiles_action]

    def _make_actions(self) -> None:
        def action(english: str, korean: str, keys: str) -> QAction:
            made = QAction(tr(english, korean), self)
            made.setShortcut(keys)
            return made

        # `dialogs.attach` gives the first four their dialogs.
        self.teach_action = action("Teach this cell…", "이 칸 가르치기…", "Ctrl+T")
        self.lesson_action = action("Guided lesson…", "5분 필체 학습…", "Ctrl+L")
        self.browser_action = action("Prototypes…", "표본…", "Ctrl+B")
        self.profiles_action = action("Profiles…", "프로필…", "Ctrl+Shift+P")
        self.undo_action = action("Undo last lesson", "학습 취소", "Ctrl+Alt+Z")
        self.undo_action.triggered.connect(self.undo)
        self.learning_action = action(
            "Learn from corrections", "고칠 때마다 배우기", "Ctrl+Shift+L"
        )
        self.learning_action.triggered.connect(self._set_learning)
        self.teach_action.setIcon(icon("teach"))
        self.learning_action.setCheckable(True)
        self.learning_action.setChecked(True)
        for each in (self.teach_action, self.lesson_action, self.browser_action, self.undo_action):
            each.setEnabled(False)

    def _set_learning(self) -> None:
        self._save(partial(replace, learns_from_use=self.learning_action.isChecked()))


def _marked(message: str, saved: bool) -> str:
    return message if saved else message + tr(" (not saved)", " (저장 안 됨)")


def _learnt(lessons: Sequence[Lesson]) -> str:
    if len(lessons) != 1:
        return tr("Learnt {} characters", "{}자를 배웠습니다").format(len(lessons))
    name = lessons[0].text or " ".join(part.grapheme for part in lessons[0].parts)
    return tr("Learnt {}", "배웠습니다: {}").format(name)
