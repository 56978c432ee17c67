"""Pages as PNG and PDF, always on light paper. Safe to call off the GUI thread."""

from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF
from PySide6.QtGui import (
    QColor,
    QImage,
    QPageLayout,
    QPageSize,
    QPainter,
    QPainterPath,
    QPdfWriter,
    QTextLayout,
)

from app.documents.model import Document, Page, Place
from app.pad.paper.layout import MARGIN, Layout
from app.pad.paper.painting import Paper
from app.ui.theme import LIGHT, font

CELL, COLUMNS = 80, 14  # across A4, this makes a cell 13 mm
WIDTH = COLUMNS * CELL + 2 * MARGIN
PNG_SCALE = 2.0
PNG_SIDE, PNG_PIXELS = 32_000, 60_000_000  # larger pictures are scaled down; viewers choke on them
TYPE_SIZE, LEADING = 26, 42


@dataclass(frozen=True)
class _OutlinedPaper(Paper):
    """Readings are drawn as shapes, or text copied from a PDF would fall apart into syllables."""

    def text(self, box: QRectF, text: str, pixels: float, colour: QColor) -> None:
        outline = QPainterPath()
        outline.addText(0, 0, font(pixels), text)
        baseline = QPointF(-outline.boundingRect().center().x(), 0.36 * pixels)
        self.painter.fillPath(outline.translated(box.center() + baseline), colour)


def png_of(page: Page) -> bytes:
    layout = Layout(page, CELL, WIDTH)
    rows = _written_rows(layout)
    width, height = _width(layout), layout.height(len(rows))
    scale = min(PNG_SCALE, PNG_SIDE / max(width, height), (PNG_PIXELS / width / height) ** 0.5)
    size = max(1, round(width * scale)), max(1, round(height * scale))
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(LIGHT.paper)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        for row in rows:
            _paint_row(Paper(painter, layout, LIGHT, marked=False), row)
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]  # the stub asks for bytes
    return bytes(buffer.data().data())


def pdf_of(document: Document, title: str) -> bytes:
    """Each page starts an A4 sheet: its ink as vectors, and then its text, typeset."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(14, 16, 14, 16), QPageLayout.Unit.Millimeter)
    writer.setTitle(title)
    writer.setCreator("Heullim")
    with QPainter(writer) as painter:
        sheets = _Sheets(writer, painter)
        for number, page in enumerate(page for page in document.pages if not page.empty):
            if number:
                sheets.turn()
            _print_page(page, sheets)
    return bytes(buffer.data().data())


class _Sheets:
    """Hands out strips of paper from top to bottom, in units of which `WIDTH` span a sheet."""

    def __init__(self, writer: QPdfWriter, painter: QPainter) -> None:
        self.painter, self._writer = painter, writer
        self._scale, self._used = writer.width() / WIDTH, 0.0

    def turn(self) -> None:
        self._writer.newPage()
        self._used = 0.0

    def next_strip(self, height: float) -> None:
        """Move the painter's origin to the top left of the next strip."""
        if (self._used + height) * self._scale > self._writer.height():
            self.turn()
        self.painter.resetTransform()
        self.painter.scale(self._scale, self._scale)
        self.painter.translate(0, self._used)
        self._used += height


def _print_page(page: Page, sheets: _Sheets) -> None:
    layout, painter = Layout(page, CELL, WIDTH), sheets.painter
    for row in _written_rows(layout):
        shrink = WIDTH / (layout.row_rect(row).right() + MARGIN)  # for a long ruled line
        sheets.next_strip(layout.pitch * shrink)
        painter.scale(shrink, shrink)
        painter.translate(0, -MARGIN - row * layout.pitch)
        _paint_row(_OutlinedPaper(painter, layout, LIGHT, marked=False), row)
    sheets.next_strip(LEADING)
    painter.setFont(font(TYPE_SIZE))
    painter.setPen(LIGHT.text)
    for text in (text for paragraph in page.text.split("\n") for text in _wrapped(paragraph)):
        sheets.next_strip(LEADING)
        painter.drawText(QPointF(MARGIN, TYPE_SIZE), text)


def _wrapped(text: str) -> Iterator[str]:
    block, units = QTextLayout(text, font(TYPE_SIZE)), text.encode("utf-16-le")
    block.beginLayout()
    while (line := block.createLine()).isValid():
        line.setLineWidth(WIDTH - 2 * MARGIN)
        start, stop = line.textStart(), line.textStart() + line.textLength()
        yield units[2 * start : 2 * stop].decode("utf-16-le")
    block.endLayout()


def _paint_row(paper: Paper, row: int) -> None:
    layout = paper.layout
    paper.rules(layout.row_rect(row), range(row, row + 1))
    for place in layout.places_on(row, layout.row_rect(row)):
        paper.reading(place)
        paper.content(place)


def _written_rows(layout: Layout) -> range:
    ends = [Place(n, len(line.written) - 1) for n, line in enumerate(layout.page.lines)]
    return range(max((layout.row_of(end) for end in ends if end.cell >= 0), default=0) + 1)


def _width(layout: Layout) -> int:
    return max([WIDTH, *(layout.row_width(line) + 2 * MARGIN for line in layout.page.lines)])
