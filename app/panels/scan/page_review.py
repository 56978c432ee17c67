"""A page beside its text, each pointing into the other, with the candidates underneath."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QLabel, QPushButton, QSizePolicy, QSplitter, QVBoxLayout, QWidget

from app.panels.scan import jobs
from app.panels.scan.controls import tool
from app.panels.scan.open_pages import OpenPage, OpenPages
from app.panels.scan.page_view import ZOOM_STEP, PageView
from app.panels.scan.phrases import explain
from app.panels.scan.text_view import TextView
from app.panels.scan.transcript import Transcript
from app.tasks.child_process import ChildProcess
from app.tasks.thread import WorkerThread
from app.ui.language import tr
from app.ui.widgets import button, button_row
from recognizer.errors import FileError
from recognizer.scan.results import Box, Guess

_CHOICES = 5
_CHOICE_SIDE = 38  # pixels, which a pen hits without aiming


class PageReview(QSplitter):
    """Shows the page that is on top of a OpenPages."""

    moved = Signal()
    failed = Signal(FileError)

    def __init__(self, open_pages: OpenPages, may_discard: Callable[[], bool]) -> None:
        super().__init__(childrenCollapsible=False)
        self._open_pages, self._may_discard = open_pages, may_discard
        self.helper = ChildProcess(
            self
        )  # a second child, so that turning a page waits for no reading
        self._file_queue = WorkerThread(self, "files")
        self._drawn: tuple[jobs.Place, float] | None = None
        self._offered: list[Guess] = []
        self.page, self.text = PageView(), TextView(open_pages.engine.kind == "digits")
        self.addWidget(self._page_side())
        self.addWidget(self._text_side())
        self.setSizes([1000, 1000])
        open_pages.changed.connect(self._show_leaf)
        self.page.clicked.connect(self._go_to_point)
        self.page.dragged.connect(self._choose_region)
        self.text.edited.connect(self._correct)
        self.text.moved.connect(self._show_position)

    def shut_down(self) -> None:
        self.helper.shut_down()
        self._file_queue.wait()

    def _page_side(self) -> QWidget:
        self.previous = tool("previous", tr("Previous page", "앞 쪽"), partial(self._turn, -1))
        self.next = tool("next", tr("Next page", "다음 쪽"), partial(self._turn, 1))
        self.title = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.title.setProperty("muted", True)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.whole = button(tr("Whole page", "쪽 전체"), partial(self._choose_region, None))
        zoom_out = tool("zoom-out", tr("Zoom out", "축소"), partial(self.page.zoom, 1 / ZOOM_STEP))
        zoom_in = tool("zoom-in", tr("Zoom in", "확대"), partial(self.page.zoom, ZOOM_STEP))
        self.page.setToolTip(
            tr("Drag round a part to read only that.", "읽을 부분만 끌어서 고를 수 있습니다.")
        )
        controls = self.previous, self.next, self.title, self.whole, zoom_out, zoom_in
        return _above(self.page, *controls, stretched=self.title)

    def _text_side(self) -> QWidget:
        self.choices = [QPushButton() for _ in range(_CHOICES)]
        for index, choice in enumerate(self.choices):
            choice.setCheckable(True)
            choice.setProperty("choice", True)
            choice.setFixedSize(_CHOICE_SIDE, _CHOICE_SIDE)
            choice.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            choice.clicked.connect(lambda _=False, index=index: self._choose(index))
        self.doubts = button("", self._go_to_next_doubt)
        self.doubts.setToolTip(tr("Go to the next one", "다음 곳으로 이동"))
        return _above(self.text, *self.choices, None, self.doubts)

    def _show_leaf(self) -> None:
        open_pages, leaf = self._open_pages, self._open_pages.leaf
        if leaf is None:
            return
        count = len(open_pages.leaves)
        number = f"{open_pages.index + 1} / {count}   " if count > 1 else ""
        self.title.setText(number + leaf.place.source.path.name)
        for control, possible in (
            (self.previous, open_pages.index),
            (self.next, count - 1 - open_pages.index),
        ):
            control.setVisible(count > 1)
            control.setEnabled(possible > 0)
        self.whole.setVisible(leaf.region is not None)
        self.text.setPlaceholderText(self._why_empty(leaf))
        self.text.show_transcript(leaf.transcript)
        if self._drawn != (leaf.place, leaf.turned):
            self._draw(leaf.place, leaf.turned)
        self._show_position()

    def _why_empty(self, leaf: OpenPage) -> str:
        if leaf.error:
            return explain(leaf.error)
        if leaf.transcript:
            return tr("No text was found here.", "글을 찾지 못했습니다.")
        if self._open_pages.reading:
            return tr("Reading…", "읽는 중…")
        return tr("This has not been read yet.", "아직 읽지 않았습니다.")

    def _draw(self, place: jobs.Place, turned: float) -> None:
        drawn = self._drawn = place, turned

        def decode(picture: jobs.Picture) -> None:
            levels = map(QImage.fromData, picture.levels)
            self._file_queue.run(
                lambda: list(levels), partial(show, picture.size), self.failed.emit
            )

        def show(size: tuple[int, int], levels: list[QImage]) -> None:
            if self._drawn == drawn:
                self.page.show_picture(size, levels)

        self.page.show_picture((1, 1), ())
        self.helper.forget()
        work = partial(jobs.draw_page, place, turned)
        self.helper.run(work, place.source.path, decode, self.failed.emit)

    def _show_position(self) -> None:
        transcript, position, leaf = self.text.transcript, self.text.position, self._open_pages.leaf
        current, present, self._offered = None, "", []
        if transcript and position is not None:
            current, present = transcript.box(position, position + 1), transcript.text[position]
            self._offered = list(transcript.candidates(position))
        doubts = self.text.doubts()
        boxes = [transcript.box(*span) for span in doubts] if transcript else []
        self.page.mark(boxes, current, leaf.region if leaf else None)
        for index, choice in enumerate(self.choices):
            choice.setVisible(index < len(self._offered))
            if index < len(self._offered):
                text, confidence = self._offered[index]
                choice.setText(text.replace("&", "&&"))
                choice.setToolTip(f"{confidence:.0%}")
                choice.setChecked(text == present)
        self.doubts.setText(tr("{} to check", "확인할 곳 {}").format(len(doubts)))
        self.doubts.setVisible(bool(doubts))
        self.moved.emit()

    def _turn(self, pages: int) -> None:
        self._open_pages.turn_to(self._open_pages.index + pages)

    def _go_to_point(self, point: QPointF) -> None:
        transcript = self.text.transcript
        if transcript and (position := transcript.position_at(point.x(), point.y())) is not None:
            self.text.go_to(position)
            self.text.setFocus()

    def _go_to_next_doubt(self) -> None:
        self.text.go_to_next_doubt()
        if self.text.transcript:
            self.page.close_in(self.text.transcript.type_size)
        self.text.setFocus()

    def _choose(self, index: int) -> None:
        self.text.choose(self._offered[index].text)

    def _choose_region(self, region: Box | None) -> None:
        leaf = self._open_pages.leaf
        corrected = leaf and leaf.excerpt and leaf.excerpt.corrected and leaf.unsaved
        if not corrected or self._may_discard():
            self._open_pages.choose_region(region)

    def _correct(self, transcript: Transcript) -> None:
        if self._open_pages.leaf:
            self._open_pages.leaf.correct(transcript)


def _above(view: QWidget, *controls: QWidget | None, stretched: QWidget | None = None) -> QWidget:
    """A view over a row of controls, which keeps its height whichever of them are shown."""
    side, row = QWidget(), button_row(*controls)
    row.setSpacing(3)
    row.addStrut(_CHOICE_SIDE)
    if stretched:
        row.setStretchFactor(stretched, 1)
    column = QVBoxLayout(side)
    column.setContentsMargins(0, 0, 0, 0)
    column.addWidget(view, 1)
    column.addLayout(row)
    return side
