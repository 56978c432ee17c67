"""The tabs beside the paper. The inspector is imported and made when first looked at."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QTabWidget, QVBoxLayout, QWidget

from app.pad.pad import Pad
from app.ui.language import tr
from app.window.text_panel import TextPanel

TEXT, INSPECTOR = range(2)


class Side(QTabWidget):
    def __init__(self, pad: Pad) -> None:
        super().__init__()
        self.text = TextPanel(pad)
        self._pad = pad
        self._panels: dict[int, QWidget] = {}
        self.setAccessibleName(tr("Side panels", "옆 패널"))
        self.tabBar().setAccessibleName(self.accessibleName())
        for index, (title, description) in enumerate(_titles()):
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 6, 0, 0)
            self.addTab(holder, title)
            self.setTabToolTip(index, description)
        self.currentChanged.connect(self._turn_to)
        self.panel(TEXT)

    def panel(self, index: int) -> QWidget:
        if index not in self._panels:
            self._panels[index] = self._make(index)
            holder = self.widget(index)
            if layout := holder and holder.layout():
                layout.addWidget(self.text if index == TEXT else _scrolling(self._panels[index]))
        return self._panels[index]

    def _turn_to(self, index: int) -> None:
        self.panel(index)
        for area in self.findChildren(QScrollArea):
            area.show()  # its layout would do so only later
        self._pad.setFocus()

    def _make(self, index: int) -> QWidget:
        if index == TEXT:
            return self.text
        from app.panels.inspector.panel import Inspector

        return Inspector(self._pad)


def _scrolling(panel: QWidget) -> QScrollArea:
    """In a small window, the plots would otherwise be squeezed over each other."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(panel)
    return area


def _titles() -> list[tuple[str, str]]:
    return [
        (tr("Text", "텍스트"), tr("The text", "인식한 텍스트")),
        (tr("Inspector", "분석"), tr("How a cell was read", "칸을 읽은 과정")),
    ]
