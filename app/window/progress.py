"""The strip that shows how far long work is, and lets it be stopped or taken up again."""

from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QWidget

from app.imports.reader import ImportReader
from app.pad.editor import Editor
from app.ui.language import tr
from app.ui.widgets import button
from app.window.exporter import Exporter

_STEPS = 1000


class Progress(QWidget):
    """An export comes before the reading of imported pages."""

    def __init__(self, editor: Editor, reader: ImportReader, exporter: Exporter) -> None:
        super().__init__()
        self._editor, self._reader, self._exporter = editor, reader, exporter
        self.label = QLabel()
        self.label.setProperty("muted", True)
        self.bar = QProgressBar(maximum=_STEPS, textVisible=False)
        self.bar.setAccessibleName(tr("Progress", "진행 상황"))
        self.bar.setFixedHeight(8)
        self.cancel = button(tr("Cancel", "취소"), self._cancel)
        self.resume = button(tr("Read the rest", "마저 읽기"), reader.resume)
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 0, 0, 0)
        for widget in (self.label, self.bar, self.cancel, self.resume):
            row.addWidget(widget, stretch=widget is self.bar)
        for part in (reader, exporter):
            part.changed.connect(self._follow)
            part.child.progressed.connect(self._follow)
        self.hide()

    def _cancel(self) -> None:
        (self._exporter.cancel if self._exporter.busy else self._reader.stop)()

    def _follow(self, share: float = 0.0) -> None:
        """`share` is of the page that is being read, or of a whole export."""
        left, reading = len(self._reader.waiting), self._reader.busy
        if self._exporter.busy:
            if self.sender() not in (self._reader, self._reader.child):
                self._show(tr("Exporting…", "내보내는 중…"), share, True)
        elif left:
            total = len([*self._editor.document.imports()])
            wording = tr("{0} of {1} pages read", "{1}쪽 가운데 {0}쪽 읽음")
            self._show(wording.format(total - left, total), (total - left + share) / total, reading)
        else:
            self.hide()

    def _show(self, text: str, share: float, running: bool) -> None:
        self.label.setText(text)
        self.bar.setValue(round(_STEPS * share))
        self.cancel.setVisible(running)
        self.resume.setVisible(not running)
        self.show()
