"""The prototypes of one grapheme, as cards that show stroke order and use."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QListView,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from app.teaching.browser.catalogue import Entry
from app.ui.language import tr
from app.ui.plots import pen
from app.ui.stroke_order import number_places
from app.ui.theme import colours, font
from app.ui.widgets import role_colour
from recognizer.online.options import Cursiveness
from recognizer.online.strings.knowledge.bank import Prototype

CARD = QSize(112, 132)
INK_SIDE = 62  # pixels
BADGE = 6.5  # the radius of a stroke's number
SMALLEST = 25.0  # box units; a smaller prototype, such as a full stop, is not blown up

Index = QModelIndex | QPersistentModelIndex


class Tiles(QListWidget):
    """A list that flows in rows."""

    def __init__(self, name: str, tile: QSize) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setViewMode(QListView.ViewMode.IconMode)
        self.setMovement(QListView.Movement.Static)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setFrameShape(QListView.Shape.NoFrame)
        self.setUniformItemSizes(True)
        self.setGridSize(tile)

    def add(self, text: str) -> QListWidgetItem:
        item = QListWidgetItem(text, self)
        item.setSizeHint(self.gridSize())
        return item


class Gallery(Tiles):
    def __init__(self) -> None:
        super().__init__(tr("Prototypes", "표본"), CARD)
        self.entries: Sequence[Entry] = ()
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setItemDelegate(_Cards(self))

    @property
    def chosen(self) -> list[Entry]:
        return [self.entries[index.row()] for index in self.selectedIndexes()]

    def show_entries(self, entries: Sequence[Entry]) -> None:
        """What was selected stays so, and in sight."""
        chosen = {entry.prototype.id for entry in self.chosen}
        scroll = self.verticalScrollBar().value()
        self.clear()
        self.entries = entries
        for entry in entries:
            item = self.add("\n".join(_caption(entry)))  # for screen readers too
            item.setToolTip(_explanation(entry))
            item.setSelected(entry.prototype.id in chosen)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scroll if self.chosen else 0)


def _caption(entry: Entry) -> tuple[str, str]:
    kind = tr("yours", "내 글씨") if entry.lesson else tr("shipped", "기본")
    if entry.disabled:
        kind += tr(", disabled", ", 꺼짐")
    elif entry.spare:
        kind += tr(", spare", ", 예비")
    if not entry.uses:
        return kind, tr("unused", "쓰인 적 없음")
    return kind, tr("used {}×", "{}번 쓰임").format(entry.uses)


def _explanation(entry: Entry) -> str:
    if entry.spare:
        return tr(
            "Not needed now: others show the same form, or it waits for a second like it.",
            "지금은 쓰지 않습니다. 같은 모양이 이미 있거나, 비슷한 예가 하나 더 필요합니다.",
        )
    return {
        Cursiveness.WEAK: tr("Takes part at any cursiveness", "흘림 정도와 상관없이 쓰입니다"),
        Cursiveness.MEDIUM: tr(
            "Takes part from medium cursiveness", "반흘림과 흘림체에서 쓰입니다"
        ),
        Cursiveness.STRONG: tr("Takes part at strong cursiveness", "흘림체에서만 쓰입니다"),
    }[entry.prototype.level]


class _Cards(QStyledItemDelegate):
    def __init__(self, gallery: Gallery) -> None:
        super().__init__(gallery)
        self._gallery = gallery

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        entry, theme = self._gallery.entries[index.row()], colours()
        card = QRectF(option.rect).adjusted(4, 4, -4, -4)
        selected = QStyle.StateFlag.State_Selected in option.state
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(theme.accent, 2) if selected else pen(theme.border))
        painter.setBrush(theme.tint if selected else theme.paper)
        painter.drawRoundedRect(card, 8, 8)
        painter.setFont(font(12))
        painter.setPen(theme.accent if entry.lesson else theme.muted)
        foot = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
        painter.drawText(card.adjusted(0, 0, 0, -5), foot, index.data())
        painter.setOpacity(0.25 if entry.disabled else 1)
        painter.translate(card.center().x(), card.top() + INK_SIDE / 2 + 16)
        _paint_strokes(painter, entry.prototype)
        painter.restore()


def _paint_strokes(painter: QPainter, prototype: Prototype) -> None:
    """Paint the ink round the origin, with each stroke's number where it starts."""
    low, high = prototype.vertices.min(axis=0), prototype.vertices.max(axis=0)
    scale = INK_SIDE / max(np.max(high - low), SMALLEST)
    strokes = [(stroke - (low + high) / 2) * scale for stroke in prototype.strokes]
    painter.setPen(pen(colours().ink, 2.5))
    for stroke in strokes:
        painter.drawPolyline([QPointF(*point) for point in stroke])
    painter.setFont(font(10))
    painter.setBrush(role_colour(prototype.role))
    painter.setPen(colours().paper)
    for number, (x, y) in enumerate(number_places(strokes, BADGE), 1):
        badge = QRectF(x - BADGE, y - BADGE, 2 * BADGE, 2 * BADGE)
        painter.drawEllipse(badge)
        painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, str(number))
