"""The standard stroke order, played beside the user's own, stroke for stroke."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import Qt, QVariantAnimation
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider

from app.inspector.view import Inspection, InspectorView
from app.ui.language import tr
from app.ui.plots import Plot, apart, pen
from app.ui.stroke_order import Points, first_part, number_places
from app.ui.theme import colours, faded
from app.ui.widgets import button
from prototypes.writer.copybook import ModelStroke, model_strokes
from recognizer.ink.model import Character
from recognizer.online.stroke_order import MOST_STROKES, Slips, find_slips

STROKE_TIME = 700  # milliseconds: slow enough to follow with the eye
DRAWING = 0.8  # of that time; the rest is a pause, in which the pen is up
NUMBER_RADIUS = 0.065  # of the character's size


class Stage(Plot):
    """One character, of which more and more is written."""

    def __init__(self, name: str) -> None:
        super().__init__(name, square=True)
        self.strokes: list[Points] = []
        self.set_character(Character(()))

    def set_character(self, character: Character) -> None:
        theme, self.strokes = colours(), _fitted(character)
        self.wipe()
        self.frame(-0.66, -0.8, 0.66, 0.66)
        self.label(self.accessibleName(), (0, -0.72), theme.muted)
        self.lines(self.strokes, pen(theme.hover, 7))
        self.done, self.current = (self.lines([], pen(c, 7)) for c in (theme.ink, theme.accent))
        for number, at in enumerate(number_places(self.strokes[:MOST_STROKES], NUMBER_RADIUS), 1):
            self.label(str(number), at, theme.unsure, fill=faded(theme.paper, 0.8))

    def show_until(self, moment: float) -> None:
        """`moment` counts strokes."""
        whole, share = divmod(moment, 1)
        begun = [first_part(s, share / DRAWING) for s in self.strokes[int(whole) :][:1] if share]
        self.done.setData(*apart(self.strokes[: int(whole)]).T, connect="finite")
        self.current.setData(*apart(begun).T, connect="finite")


class ReplayView(InspectorView):
    def __init__(self) -> None:
        super().__init__()
        self.standard, self.own = Stage(tr("Standard", "표준 획순")), Stage(tr("Yours", "내 획순"))
        self.play = button(tr("Play", "재생"), self._toggle)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName(tr("Position in the replay", "재생 위치"))
        self.slider.setSingleStep(STROKE_TIME // 4)
        self.slider.setPageStep(STROKE_TIME)
        self.add_row(self.standard, self.own)
        self.add_row(self.play, self.slider, stretch=0)
        self._clock = QVariantAnimation(self)
        self._clock.valueChanged.connect(self.slider.setValue)
        self._clock.stateChanged.connect(self._name_button)
        self.slider.valueChanged.connect(self._show_moment)
        self.slider.actionTriggered.connect(self._clock.stop)

    def draw(self, inspection: Inspection, text: str) -> None:
        model = model_strokes(text)
        self._clock.stop()
        self.own.set_character(inspection.character)
        self.standard.set_character(Character.of([stroke.points for stroke in model], 1))
        counts = len(self.standard.strokes), len(self.own.strokes)
        self.slider.setMaximum(max(counts) * STROKE_TIME)
        self.slider.setValue(self.slider.maximum())
        self._show_moment()
        if not model:
            remark = tr("{} has no standard order.", "{}에는 표준 획순이 없습니다.")
            self.explain([], remark.format(text))
            return
        remark = tr(
            "Strokes in {}: {} in the standard, {} in yours.", "{}의 획수: 표준 {}획, 내 글씨 {}획."
        )
        slips = find_slips(inspection.character.strokes, [stroke.points for stroke in model])
        self.explain([], " ".join([remark.format(text, *counts), *_in_words(slips, model)]))

    def hideEvent(self, event: QHideEvent) -> None:
        self._clock.stop()

    def _toggle(self) -> None:
        if self._clock.state() is QVariantAnimation.State.Running:
            self._clock.stop()
            return
        end = self.slider.maximum()
        start = self.slider.value() % end
        self._clock.setKeyValues([(0.0, start), (1.0, end)])
        self._clock.setDuration(end - start)
        self._clock.start()

    def _name_button(self, state: QVariantAnimation.State) -> None:
        running = state is QVariantAnimation.State.Running
        self.play.setText(tr("Pause", "일시 정지") if running else tr("Play", "재생"))

    def _show_moment(self) -> None:
        for stage in self.standard, self.own:
            stage.show_until(self.slider.value() / STROKE_TIME)


def _in_words(slips: Slips, model: Sequence[ModelStroke]) -> Iterator[str]:
    """The numbers are those of the standard."""
    backwards = tr("Stroke {} (in {}) was drawn backwards.", "{}번 획({})을 거꾸로 그었습니다.")
    early = tr(
        "Stroke {} (in {}) came too early: it belongs after stroke {}.",
        "{}번 획({})을 너무 일찍 썼습니다. {}번 획 다음에 쓰세요.",
    )
    late = tr(
        "Stroke {} (in {}) came too late: it belongs before stroke {}.",
        "{}번 획({})을 너무 늦게 썼습니다. {}번 획보다 먼저 쓰세요.",
    )
    for wording, pairs in (early, slips.early), (late, slips.late):
        yield from (wording.format(n + 1, model[n].grapheme, other + 1) for n, other in pairs)
    yield from (backwards.format(n + 1, model[n].grapheme) for n in slips.backwards)
    if slips.unchecked:
        wording = tr("Joined or not found, so not checked: {}.", "이어 썼거나 찾지 못한 획: {}.")
        yield wording.format(", ".join(str(n + 1) for n in slips.unchecked))
    elif not any(slips):
        yield tr("Their order and directions are right.", "획순과 방향이 모두 맞습니다.")


def _fitted(character: Character) -> list[Points]:
    """Return the strokes round the origin, at a size of 1. A tap becomes a very short line."""
    if not character.strokes:
        return []
    low, high = character.points.min(axis=0), character.points.max(axis=0)
    size = max((high - low).max(), 0.5 * (character.cell_size or 0)) or 1
    strokes = [(stroke[:, :2] - (low + high) / 2) / size for stroke in character.strokes]
    return [np.vstack([stroke, stroke[-1] + 1e-3]) for stroke in strokes]
