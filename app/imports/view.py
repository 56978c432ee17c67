"""A free or imported page in the place of the grid. It and the text point into each other."""

from functools import partial

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QLabel, QSizePolicy, QVBoxLayout, QWidget

from app.documents import importing, imports
from app.documents.model import Import, Page, Place
from app.imports.canvas import FreeCanvas
from app.imports.picture import ZOOM_STEP, Marks
from app.imports.reader import ImportReader
from app.imports.tool_options import LassoOptions, PenOptions
from app.imports.toolbox import Toolbox
from app.pad.editor import Editor
from app.tasks.child_process import ChildProcess
from app.tasks.thread import WorkerThread
from app.ui.causes import explain
from app.ui.language import tr
from app.ui.widgets import PEN_SIZED, button, button_row, tool
from recognizer.confidence import UNREADABLE
from recognizer.drawing.paths import find_rules
from recognizer.errors import FileError
from recognizer.scan.results import Box


class ImportView(QWidget):
    picked = Signal()
    """A character was chosen on the page, and typing should now replace it."""
    table_wanted = Signal()
    failed = Signal(FileError)

    def __init__(self, editor: Editor, reader: ImportReader, toolbox: Toolbox) -> None:
        super().__init__()
        self._editor, self._reader = editor, reader
        self.child = ChildProcess(self)  # its own, so that turning a page waits for no reading
        self._decoder = WorkerThread(self, "pictures")
        self._drawn: object = None
        self._shown_page: int | None = None
        self.picture = FreeCanvas(editor, toolbox)
        self.pen_options = PenOptions(toolbox)
        self.lasso_options = LassoOptions(self.picture.lasso)
        self.title = QLabel(textFormat=Qt.TextFormat.PlainText, indent=6)
        self.title.setProperty("muted", True)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.table = button(tr("Copy table", "표 복사"), self.table_wanted.emit)
        self.whole = button(tr("Whole page", "쪽 전체"), partial(self._read_region, None))
        self._lay_out()
        self.picture.tapped.connect(self._pick_at)
        self.picture.dragged.connect(self._read_region)
        for signal in (editor.changed, editor.moved, reader.changed, self.picture.lasso.changed):
            signal.connect(self._follow)
        editor.moved.connect(self.picture.reveal_current)

    def shut_down(self) -> None:
        self.child.shut_down()
        self.picture.shut_down()
        self._decoder.close()

    def pick(self, place: Place) -> None:
        """Go to a character, and zoom in until it can be read."""
        self._editor.pick(place)
        self._close_in()
        self.picked.emit()

    def _lay_out(self) -> None:
        zoom = self.picture.zoom
        zoom_out = tool("zoom-out", tr("Zoom out", "축소"), partial(zoom, 1 / ZOOM_STEP))
        zoom_in = tool("zoom-in", tr("Zoom in", "확대"), partial(zoom, ZOOM_STEP))
        options = self.pen_options, self.lasso_options
        row = button_row(*options, self.title, self.table, self.whole, zoom_out, zoom_in)
        row.addStrut(PEN_SIZED)  # it keeps its height whichever of them are shown
        row.setStretchFactor(self.title, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.picture, 1)
        column.addLayout(row)

    def _follow(self) -> None:
        page, number = self._editor.page, self._editor.state.page_number
        if not (imported := page.imported):
            return
        wanted = imported.source, imported.number, imported.turned, imported.paper
        if self._drawn != wanted:
            self._drawn = wanted
            self._draw(imported)
        if self._shown_page != number:
            self._shown_page = number
            self.picture.verticalScrollBar().setValue(0)
        self.picture.mark(marks := self._marks(page, imported))
        self.title.setText(self._describe(imported))
        self.table.setVisible(bool(marks.tables) and not self.picture.lasso.strokes)
        self.whole.setVisible(imported.region is not None and not self.picture.lasso.strokes)

    def _marks(self, page: Page, imported: Import) -> Marks:
        editor, is_note = self._editor, bool(imported.paper or imported.ink)
        span = None if editor.offset is None else (editor.offset, editor.offset + 1)
        if (selection := editor.selection) and selection.start[:2] == selection.stop[:2]:
            start = page.starts[selection.start.line]
            span = start + selection.start.cells, start + selection.stop.cells
        elif is_note and not editor.picked:
            span = None
        unread = [(n, n + 1) for n, character in enumerate(page.text) if character == UNREADABLE]
        return Marks(
            [imports.box_of(page, *each) for each in page.doubts],
            [imports.box_of(page, *each) for each in unread],
            imports.box_of(page, *span) if span and span[0] < len(page.text) else None,
            imported.region,
            imported.reading.tables if imported.reading else (),
            is_note,
        )

    def _describe(self, imported: Import) -> str:
        if error := self._reader.errors.get(imported):
            return explain(error)
        if not imported.reading:
            stopped = tr("This has not been read yet.", "아직 읽지 않았습니다.")
            return tr("Reading…", "읽는 중…") if self._reader.busy else stopped
        if self._editor.cell.text == UNREADABLE and self._editor.picked:
            return tr("Not read: type what it says.", "읽지 못한 곳입니다. 직접 입력하세요.")
        if imported.paper:
            return ""
        if self._editor.page.empty:
            return tr("No text was found here.", "텍스트를 찾지 못했습니다.")
        name = imported.source.path.name
        return f"{name} ({imported.number})" if imported.count > 1 else name

    def _draw(self, imported: Import) -> None:
        drawn = self._drawn

        def decode(picture: tuple[tuple[int, int], list[bytes]]) -> None:
            size, levels = picture[0], map(QImage.fromData, picture[1])
            self._decoder.run(lambda: list(levels), partial(show, size), self.failed.emit)

        def show(size: tuple[int, int], levels: list[QImage]) -> None:
            if self._drawn == drawn:
                self.picture.show_picture(size, levels)
                self._close_in()  # on a doubt that was gone to before the picture came

        self.child.forget()
        if (paper := imported.paper) and (reading := imported.reading):
            plain = QImage(1, 1, QImage.Format.Format_RGB32)
            plain.fill(QColor.fromRgbF(*paper.colour))
            rules = list(find_rules(paper, reading.size, reading.dpi))
            self.picture.show_picture(reading.size, [plain], rules)
        else:
            self.picture.show_picture((1, 1), ())
            work = partial(importing.draw, imported.source, imported.number, imported.turned)
            self.child.run(work, imported.source.path, decode, self.failed.emit)

    def _pick_at(self, point: QPointF) -> None:
        editor, page = self._editor, self._editor.page
        if not page.empty and (offset := imports.offset_at(page, point.x(), point.y())) is not None:
            editor.pick(page.place_at(offset))
            self.picked.emit()

    def _close_in(self) -> None:
        page = self._editor.page
        if self._editor.picked and page.imported and not page.empty and self.picture.has_picture:
            self.picture.close_in(imports.type_size(page))

    def _read_region(self, region: Box | None) -> None:
        if (imported := self._editor.page.imported) and not imported.paper:
            self._editor.read_imports_again([self._editor.state.page_number], region=region)
