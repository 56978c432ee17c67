"""The list of the document's pages: a small picture of each, and a dot if it needs a look."""

from html import escape
from itertools import compress, count
from operator import is_not
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from app.documents.importing import THUMBNAIL_SIDE
from app.documents.model import Page
from app.imports.reader import ImportReader
from app.pad.editor import Editor
from app.ui.language import tr
from app.ui.theme import colours, font

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_PICTURE = THUMBNAIL_SIDE // 2  # pixels, which stay sharp on a dense screen
_PREVIEW = 80  # characters that stand for a written page
_MARGIN = 8
_ITEM = QSize(_PICTURE + 4 * _MARGIN, _PICTURE + 5 * _MARGIN)
_NO_PARENT = QModelIndex()
_KEEP_SHAPE = Qt.AspectRatioMode.KeepAspectRatio


class PageList(QListView):
    def __init__(self, editor: Editor, reader: ImportReader) -> None:
        super().__init__()
        self._editor, self._model = editor, _Model(editor, reader)
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setAccessibleName(tr("Pages", "쪽 목록"))
        self.setUniformItemSizes(True)
        self.setFrameShape(QListView.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setFixedWidth(_ITEM.width() + 2 * _MARGIN)
        self.viewport().setAutoFillBackground(False)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        editor.changed.connect(self._follow)
        reader.changed.connect(self.viewport().update)
        self._follow()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._editor.turn_to(current.row())

    def _follow(self) -> None:
        editor, shown = self._editor, self._editor.state.page_number
        pages, before = editor.document.pages, self._model.pages
        self._model.follow()
        if self.currentIndex().row() != shown:
            self.setCurrentIndex(self._model.index(shown))
        for number in compress(count(), map(is_not, pages, before)):  # not all, for each stroke
            self.update(self._model.index(number))


class _Model(QAbstractListModel):
    def __init__(self, editor: Editor, reader: ImportReader) -> None:
        super().__init__(editor)
        self.pages: tuple[Page, ...] = ()
        self._editor, self._reader = editor, reader

    def follow(self) -> None:
        pages = self._editor.document.pages
        if resized := len(pages) != len(self.pages):
            self.beginResetModel()
        self.pages = pages
        if resized:
            self.endResetModel()

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.pages)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        page, number = self.pages[index.row()], str(index.row() + 1)
        if role == Role.DisplayRole:
            if page.imported in self._reader.errors:
                return f"{number}  ·  " + tr("failed", "읽지 못함")
            return number + ("  …" if page.unread else "  •" * bool(page.doubts))
        if role == Role.ToolTipRole and page.imported and not page.imported.paper:
            name = f"{page.imported.source.path.name} ({page.imported.number})"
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
        reading = page.imported and page.imported.reading
        picture = QImage.fromData(reading.thumbnail) if reading else QImage()
        is_ours = not page.imported or page.imported.paper
        shape = QSize(5, 7) if picture.isNull() else picture.size()
        frame = QRect(item.topLeft(), shape.scaled(_PICTURE, _PICTURE, _KEEP_SHAPE))
        frame.moveCenter(item.adjusted(0, 0, 0, -3 * _MARGIN).center())
        painter.fillRect(frame.adjusted(-1, -1, 1, 1), palette.border)
        painter.fillRect(frame, palette.paper if is_ours else palette.hover)
        painter.drawImage(frame, picture)
        if is_ours:
            painter.setPen(palette.text)
            painter.setFont(font(9))
            text = page.text[:_PREVIEW]
            painter.drawText(frame.adjusted(4, 4, -4, -4), Qt.TextFlag.TextWrapAnywhere, text)
            painter.setFont(option.font)
        painter.setPen(palette.unsure if page.doubts else palette.muted)
        caption = option.fontMetrics.elidedText(
            index.data(), Qt.TextElideMode.ElideRight, item.width() - _MARGIN
        )
        below = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
        painter.drawText(item.adjusted(0, 0, 0, -_MARGIN // 2), below, caption)
        painter.restore()
