"""A page beside its text, each pointing into the other, with the candidates underneath."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QLabel, QPushButton, QSizePolicy, QSplitter, QVBoxLayout, QWidget

from app.panels.scan import jobs
from app.panels.scan.open_pages import OpenPage, OpenPages
from app.panels.scan.phrases import explain, to_check
from app.panels.scan.review.page_view import ZOOM_STEP, PageView
from app.panels.scan.review.text_view import TextView
from app.tasks.child_process import ChildProcess
from app.tasks.thread import WorkerThread
from app.ui.language import tr
from app.ui.widgets import button, button_row, tool
from recognizer.errors import FileError
from recognizer.scan.results import UNREADABLE, Box, Guess

_CHOICES = 5
_CHOICE_SIDE = 38  # pixels, which a pen hits without aiming


class PageReview(QSplitter):
    """Shows the current one of the open pages."""

    moved = Signal()
    table_wanted = Signal()
    failed = Signal(FileError)

    def __init__(self, open_pages: OpenPages, may_discard: Callable[[], bool]) -> None:
        super().__init__(childrenCollapsible=False)
        self._open_pages, self._may_discard = open_pages, may_discard
        self.child = ChildProcess(self)  # its own, so that turning a page waits for no reading
        self._decoder = WorkerThread(self, "pictures")
        self._drawn: tuple[jobs.Place, float] | None = None
        self._offered: list[Guess] = []
        self.page, self.text = PageView(), TextView()
        self.addWidget(self._page_side())
        self.addWidget(self._text_side())
        self.setSizes([1000, 1000])
        open_pages.changed.connect(self._show_page)
        self.page.clicked.connect(self._go_to_point)
        self.page.dragged.connect(self._choose_region)
        self.text.edited.connect(open_pages.correct)
        self.text.moved.connect(self._show_position)

    def shut_down(self) -> None:
        self.child.shut_down()
        self._decoder.close()

    def finish_typing(self) -> None:
        """An input method holds the last syllable back until it is told to hand it over."""
        if self.text.hasFocus():
            QGuiApplication.inputMethod().commit()

    def turn(self, pages: int) -> None:
        self.finish_typing()
        self._open_pages.turn_to(self._open_pages.index + pages)

    def go_to_next_doubt(self) -> None:
        """Go on through the pages, and round again after the last."""
        self.finish_typing()
        pages, index = self._open_pages.pages, self._open_pages.index
        after = -1 if self.text.position is None else self.text.position
        for step in range(len(pages) + bool(pages)):
            transcript = pages[(index + step) % len(pages)].transcript
            unsure = transcript.unsure if transcript else []
            if transcript and (ahead := [at for at in unsure if step or at > after]):
                self._open_pages.turn_to((index + step) % len(pages))
                self.text.go_to(ahead[0])
                self.text.setFocus()
                self._close_in()
                return

    def _page_side(self) -> QWidget:
        self.previous = tool("previous", tr("Previous page", "이전 쪽"), partial(self.turn, -1))
        self.next = tool("next", tr("Next page", "다음 쪽"), partial(self.turn, 1))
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
        self.doubts = button("", self.go_to_next_doubt)
        self.doubts.setToolTip(tr("Go to the next one", "다음 곳으로 이동"))
        self.hint = QLabel(
            tr("Not read: type what it says.", "읽지 못한 곳입니다. 직접 입력하세요.")
        )
        self.hint.setProperty("muted", True)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.table = button(tr("Copy table", "표 복사"), self.table_wanted.emit)
        controls = *self.choices, self.hint, None, self.table, self.doubts
        return _above(self.text, *controls, stretched=self.hint)

    def _show_page(self) -> None:
        open_pages, page = self._open_pages, self._open_pages.current
        if page is None:
            return
        count = len(open_pages.pages)
        number = f"{open_pages.index + 1} / {count}   " if count > 1 else ""
        self.title.setText(number + page.place.source.path.name)
        for control, possible in (
            (self.previous, open_pages.index),
            (self.next, count - 1 - open_pages.index),
        ):
            control.setVisible(count > 1)
            control.setEnabled(possible > 0)
        self.whole.setVisible(page.region is not None)
        self.text.setPlaceholderText(self._why_empty(page))
        self.text.show_transcript(page.transcript)
        if self._drawn != (page.place, page.turned):
            self._draw(page.place, page.turned)
        self._show_position()

    def _why_empty(self, page: OpenPage) -> str:
        if page.error:
            return explain(page.error)
        if page.transcript:
            return tr("No text was found here.", "텍스트를 찾지 못했습니다.")
        if self._open_pages.reading:
            return tr("Reading…", "읽는 중…")
        return tr("This has not been read yet.", "아직 읽지 않았습니다.")

    def _draw(self, place: jobs.Place, turned: float) -> None:
        drawn = self._drawn = place, turned

        def decode(picture: jobs.Drawing) -> None:
            levels = map(QImage.fromData, picture.levels)
            self._decoder.run(lambda: list(levels), partial(show, picture.size), self.failed.emit)

        def show(size: tuple[int, int], levels: list[QImage]) -> None:
            if self._drawn == drawn:
                self.page.show_picture(size, levels)
                self._close_in()  # on a doubt that was gone to before the picture came

        self.page.show_picture((1, 1), ())
        self.child.forget()
        work = partial(jobs.draw_page, place, turned)
        self.child.run(work, place.source.path, decode, self.failed.emit)

    def _show_position(self) -> None:
        transcript, position, page = (
            self.text.transcript,
            self.text.position,
            self._open_pages.current,
        )
        current, present, self._offered = None, "", []
        if transcript and position is not None:
            current, present = transcript.box(position, position + 1), transcript.text[position]
            self._offered = [g for g in transcript.candidates(position) if g.text != UNREADABLE]
        doubts = transcript.doubts if transcript else []
        boxes = [transcript.box(*span) for span in doubts] if transcript else []
        self.page.unread = (
            [transcript.box(at, at + 1) for at in transcript.unread] if transcript else []
        )
        self.page.tables = transcript.tables if transcript else ()
        self.hint.setVisible(present == UNREADABLE)
        self.table.setVisible(bool(self.page.tables))
        self.page.mark(boxes, current, page.region if page else None)
        for index, choice in enumerate(self.choices):
            choice.setVisible(index < len(self._offered))
            if index < len(self._offered):
                text, confidence = self._offered[index]
                choice.setText(text.replace("&", "&&"))
                choice.setToolTip(f"{confidence:.0%}")
                choice.setChecked(text == present)
        self.doubts.setText(to_check(len(doubts)))
        self.doubts.setVisible(bool(doubts))
        self.moved.emit()

    def _go_to_point(self, point: QPointF) -> None:
        transcript = self.text.transcript
        if transcript and (position := transcript.position_at(point.x(), point.y())) is not None:
            self.text.go_to(position)
            self.text.setFocus()

    def _close_in(self) -> None:
        if self.text.transcript and self.page.has_picture:
            self.page.close_in(self.text.transcript.type_size)

    def _choose(self, index: int) -> None:
        self.text.choose(self._offered[index].text)

    def _choose_region(self, region: Box | None) -> None:
        page = self._open_pages.current
        corrected = page and page.excerpt and page.excerpt.corrected and page.unsaved
        if not corrected or self._may_discard():
            self._open_pages.choose_region(region)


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
