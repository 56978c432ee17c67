"""A Qt text editor to type into, which keeps its text in a file."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication, QPlainTextEdit


def keep(*_):
    draft = path.with_suffix(".draft")
    draft.write_text(view.toPlainText(), "utf-8")
    draft.replace(path)


path = Path(sys.argv[1])
application, view = QApplication([]), QPlainTextEdit()
view.textChanged.connect(keep)
application.focusChanged.connect(keep)
view.resize(1000, 600)
view.show()
application.exec()
