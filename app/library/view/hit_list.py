"""The hits of a search: each is a cut-out of its page, its text, and where it is."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import (
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    QRectF,
    QSize,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QImage, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QScroller,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from app.library.search import CutOut, Hit
from app.tasks.child_process import ChildProcess
from app.ui.causes import cause_of
from app.ui.language import tr
from app.ui.theme import LIGHT, colours, faded
from recognizer.errors import FileError

_PICTURE, _PADDING = 44, 8  # pixels

_Index = QModelIndex | QPersistentModelIndex


class _Picture(NamedTuple):
    image: QImage
    marks: list[QRectF]


class HitList(QListWidget):
    chosen = Signal(object)

    def __init__(self, library: Path) -> None:
        super().__init__()
        self.hits: list[Hit] = []
        self.pictures: dict[Hit, _Picture | FileError] = {}
        self._library, self._child = library, ChildProcess(self)
        self._is_cutting = False
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._cut_next)
        self.setObjectName("hits")
        self.setAccessibleName(tr("Hits", "찾은 곳"))
        self.setItemDelegate(_Painter(self))
        self.setUniformItemSizes(True)
        self.setMouseTracking(True)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        QScroller.grabGesture(self.viewport(), QScroller.ScrollerGestureType.TouchGesture)
        self.clicked.connect(self._choose)

    def show_hits(self, hits: list[Hit]) -> None:
        """Those that were there already keep their pictures, and the list keeps its place."""
        if hits == self.hits:
            return
        current = self.hits[self.currentRow()][:2] if self.currentRow() >= 0 else None
        is_same_search = not set(hits).isdisjoint(self.hits)
        place = self.verticalScrollBar().value() if is_same_search else 0
        self.pictures = {hit: self.pictures[hit] for hit in hits if hit in self.pictures}
        self.clear()
        self.hits = hits
        for hit in hits:
            item = QListWidgetItem(f"{hit.text}\n{describe(hit)}", self)
            item.setStatusTip(hit.path)
            if is_same_search and hit[:2] == current and self.currentRow() < 0:
                self.setCurrentItem(item)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(place)

    def want_pictures(self) -> None:
        self._timer.start()

    def shut_down(self) -> None:
        self._is_cutting = True  # so that no more is asked for
        self._child.shut_down()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentRow() >= 0:
            self._choose(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self.hits[index.row()])

    def _cut_next(self) -> None:
        """One page at a time, and only what is in view."""
        view = self.viewport().rect()
        rows = (
            n for n in range(self.count()) if self.visualItemRect(self.item(n)).intersects(view)
        )
        first = next((self.hits[n] for n in rows if self.hits[n] not in self.pictures), None)
        if first and not self._is_cutting:
            self._is_cutting = True
            hits = [hit for hit in self.hits if hit[:2] == first[:2]]
            work = partial(
                _cut_out, self._library, hits, round(_PICTURE * self.devicePixelRatioF())
            )
            self._child.run(work, Path(first.path), *[partial(self._keep, hits)] * 2)

    def _keep(self, hits: list[Hit], cut: list[CutOut] | FileError) -> None:
        for number, hit in enumerate(hits):
            if isinstance(cut, FileError):
                self.pictures[hit] = cut
            else:
                png, marks = cut[number]
                self.pictures[hit] = _Picture(QImage.fromData(png), [QRectF(*x) for x in marks])
        self._is_cutting = False
        self.viewport().update()


def describe(hit: Hit) -> str:
    place = tr("{}, page {}", "{} {}쪽").format(Path(hit.path).name, hit.page)
    return place + tr(" (doubtful)", " (불확실)") * hit.doubtful


class _Painter(QStyledItemDelegate):
    def __init__(self, hits: HitList) -> None:
        super().__init__(hits)
        self._list = hits

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return QSize(0, _PICTURE + 2 * self._list.fontMetrics().height() + 3 * _PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        hit, metrics, theme = self._list.hits[index.row()], self._list.fontMetrics(), colours()
        painter.save()
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
        )
        if option.state & (QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_MouseOver):
            is_selected = option.state & QStyle.StateFlag.State_Selected
            has_focus = option.state & QStyle.StateFlag.State_HasFocus
            painter.setPen(QPen(theme.focus, 2) if has_focus else Qt.PenStyle.NoPen)
            painter.setBrush(theme.tint if is_selected else theme.hover)
            painter.drawRoundedRect(option.rect.adjusted(1, 1, -1, -1), 7, 7)
        inner = option.rect.adjusted(_PADDING, _PADDING, -_PADDING, 0)
        self._paint_picture(painter, QRect(inner.left(), inner.top(), inner.width(), _PICTURE), hit)
        row = QRect(
            inner.left(), inner.top() + _PICTURE + _PADDING // 2, inner.width(), metrics.height()
        )
        for text, colour, elision in (
            (hit.text, theme.text, Qt.TextElideMode.ElideRight),
            (
                describe(hit),
                theme.unsure if hit.doubtful else theme.muted,
                Qt.TextElideMode.ElideMiddle,
            ),
        ):
            painter.setPen(colour)
            painter.drawText(
                row, Qt.AlignmentFlag.AlignVCenter, metrics.elidedText(text, elision, row.width())
            )
            row.translate(0, metrics.height() + 2)
        painter.restore()

    def _paint_picture(self, painter: QPainter, room: QRect, hit: Hit) -> None:
        if not isinstance(picture := self._list.pictures.get(hit), _Picture):
            painter.fillRect(room, faded(colours().border, 0.4))
            painter.setPen(colours().muted)
            painter.drawText(
                room, Qt.AlignmentFlag.AlignCenter, cause_of(picture) if picture else ""
            )
            if not picture:
                self._list.want_pictures()
            return
        (image, marks), word = picture, picture.marks[0]
        scale = min(room.height() / image.height(), room.width() / (word.width() + 2 * _PADDING))
        shown = room.width() / scale
        left = max(min(word.center().x() - shown / 2, image.width() - shown), 0)
        painter.save()
        painter.setClipRect(room, Qt.ClipOperation.IntersectClip)
        painter.translate(room.topLeft())
        painter.scale(scale, scale)
        painter.translate(-left, 0)
        painter.drawImage(0, 0, image)
        colour = LIGHT.unsure if hit.doubtful else LIGHT.accent  # a page is light in either theme
        style = Qt.PenStyle.DashLine if hit.doubtful else Qt.PenStyle.SolidLine
        painter.setPen(QPen(colour, 1.5 / scale, style))
        painter.setBrush(faded(colour, 0.14))
        for mark in marks:
            painter.drawRoundedRect(mark.adjusted(-2, -2, 2, 2), 4, 4)
        painter.restore()


def _cut_out(library: Path, hits: list[Hit], height: int) -> list[CutOut]:
    from app.library.cut_outs import cut_out  # only the child needs its decoders

    return cut_out(library, hits, height)
