"""The tabs beside the page. All but the text are imported and made when first looked at."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QTabWidget, QVBoxLayout, QWidget

from app.imports.reader import ImportReader
from app.imports.view import ImportView
from app.pad.pad import Pad
from app.review.text_panel import TextPanel
from app.ui.language import tr
from app.window.library import LibraryLink

TEXT, INSPECTOR, WORKINGS, LIBRARY = range(4)


class SidePanels(QTabWidget):
    def __init__(
        self, pad: Pad, reader: ImportReader, imported: ImportView, library: LibraryLink
    ) -> None:
        super().__init__()
        self.text = TextPanel(pad)
        self._pad, self._reader, self._imported = pad, reader, imported
        self._library = library
        self._panels: dict[int, QWidget] = {}
        self.setAccessibleName(tr("Side panels", "옆 패널"))
        self.tabBar().setAccessibleName(self.accessibleName())
        for index, (title, description) in enumerate(_titles()):
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 6, 0, 0)
            self.addTab(holder, title)
            self.setTabToolTip(index, description)
        self.currentChanged.connect(self._turn_to)
        pad.editor.changed.connect(self._follow_page)
        self.panel(TEXT)
        self._follow_page()

    def panel(self, index: int) -> QWidget:
        if index not in self._panels:
            self._panels[index] = self._make(index)
            holder = self.widget(index)
            if layout := holder and holder.layout():
                panel = self._panels[index]
                layout.addWidget(panel if index in (TEXT, LIBRARY) else _scrolling(panel))
        return self._panels[index]

    def _turn_to(self, index: int) -> None:
        self.panel(index)
        for area in self.findChildren(QScrollArea, "panel"):
            area.show()  # its layout would do so only later

    def _follow_page(self) -> None:
        """Only a page from a file has workings."""
        is_imported = bool((imported := self._pad.editor.page.imported) and not imported.paper)
        if is_imported != self.isTabVisible(WORKINGS):
            if self.currentIndex() == WORKINGS:
                self.setCurrentIndex(TEXT)
            self.setTabVisible(WORKINGS, is_imported)

    def _make(self, index: int) -> QWidget:
        if index == TEXT:
            return self.text
        if index == LIBRARY:
            return self._library.make_panel()
        if index == INSPECTOR:
            from app.inspector.panel import Inspector

            return Inspector(self._pad)
        from app.inspector.workings.pane import WorkingsPane

        pane = WorkingsPane(self._pad.editor, self._reader, self._imported.child)
        pane.failed.connect(self._imported.failed)
        return pane


def _scrolling(panel: QWidget) -> QScrollArea:
    """In a small window, the plots would otherwise be squeezed over each other."""
    area = QScrollArea(widgetResizable=True)
    area.setObjectName("panel")
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(panel)
    return area


def _titles() -> list[tuple[str, str]]:
    return [
        (tr("Text", "텍스트"), tr("The text", "인식한 텍스트")),
        (tr("Inspector", "분석"), tr("How a cell was read", "칸을 읽은 과정")),
        (tr("Workings", "읽는 과정"), tr("How a scanned line is read", "스캔한 줄을 읽는 과정")),
        (tr("Library", "서재"), tr("Search the library", "서재에서 찾기")),
    ]
