"""The list of the open pages: a small picture of each, and what is left to do on it."""

from html import escape
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from app.panels.scan.jobs import THUMBNAIL_SIDE
from app.panels.scan.open_pages import OpenPage, OpenPages
from app.panels.scan.phrases import to_check
from app.ui.language import tr
from app.ui.theme import colours

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_PICTURE = THUMBNAIL_SIDE // 2  # pixels, which stay sharp on a dense screen
_MARGIN = 8
_ITEM = QSize(_PICTURE + 4 * _MARGIN, _PICTURE + 5 * _MARGIN)
_NO_PARENT = QModelIndex()
_KEEP_SHAPE = Qt.AspectRatioMode.KeepAspectRatio


class PageList(QListView):
    def __init__(self, open_pages: OpenPages) -> None:
        super().__init__()
        self._open_pages, self._model = open_pages, _Model(open_pages)
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setAccessibleName(tr("Pages", "쪽 목록"))
        self.setUniformItemSizes(True)
        self.setFrameShape(QListView.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setFixedWidth(_ITEM.width() + 2 * _MARGIN)
        self.viewport().setAutoFillBackground(False)
        open_pages.changed.connect(self._follow)
        open_pages.edited.connect(self.viewport().update)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid() and current.row() != self._open_pages.index:
            self._open_pages.turn_to(current.row())

    def _follow(self) -> None:
        self._model.follow()
        if self.currentIndex().row() != self._open_pages.index:
            self.setCurrentIndex(self._model.index(self._open_pages.index))
        self.viewport().update()


class _Model(QAbstractListModel):
    def __init__(self, open_pages: OpenPages) -> None:
        super().__init__(open_pages)
        self._open_pages = open_pages
        self._pages: list[OpenPage] = []

    def follow(self) -> None:
        if self._pages != self._open_pages.pages:
            self.beginResetModel()
            self._pages = list(self._open_pages.pages)
            self.endResetModel()

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._pages)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        page = self._pages[index.row()]
        if role == Role.DisplayRole:
            return "  ·  ".join(filter(None, (str(index.row() + 1), _left_to_do(page))))
        if role == Role.ToolTipRole:
            name = f"{page.place.source.path.name} ({page.place.number})"
            return f"<nobr>{escape(name)}</nobr>"  # a file's name is never markup
        return page if role == Role.UserRole else None


class _Delegate(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return _ITEM

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        page, item, palette = index.data(Role.UserRole), option.rect, colours()
        painter.save()
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
        )
        if option.state & QStyle.StateFlag.State_Selected:
            focused = option.state & QStyle.StateFlag.State_HasFocus
            painter.setPen(palette.accent if focused else palette.tint)
            painter.setBrush(palette.tint)
            painter.drawRoundedRect(item.adjusted(1, 1, -1, -1), 8, 8)
        picture = QImage.fromData(page.reading.thumbnail) if page.reading else QImage()
        shape = QSize(5, 7) if picture.isNull() else picture.size()
        frame = QRect(item.topLeft(), shape.scaled(_PICTURE, _PICTURE, _KEEP_SHAPE))
        frame.moveCenter(item.adjusted(0, 0, 0, -3 * _MARGIN).center())
        painter.fillRect(frame.adjusted(-1, -1, 1, 1), palette.border)
        painter.fillRect(frame, palette.hover)
        painter.drawImage(frame, picture)
        painter.setPen(palette.unsure if _left_to_do(page) and not page.waiting else palette.muted)
        caption = option.fontMetrics.elidedText(
            index.data(), Qt.TextElideMode.ElideRight, item.width() - _MARGIN
        )
        below = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
        painter.drawText(item.adjusted(0, 0, 0, -_MARGIN // 2), below, caption)
        painter.restore()


def _left_to_do(page: OpenPage) -> str:
    if page.error:
        return tr("failed", "읽지 못함")
    if page.transcript is None:
        return "…"
    return to_check(len(page.transcript.doubts)) if page.transcript.doubts else ""
