"""What a person does with the window besides writing: keys, dialogs and drops."""

from contextlib import contextmanager

from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox


def press(window, keys):
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
    QTest.keySequence(window.focusWidget() or window, QKeySequence(keys))


@contextmanager
def answering(answer):
    """Give a path to the next file dialog, or click a button of the next message box."""
    asked = []

    def reply():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QFileDialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
            dialog.accept()
        elif isinstance(dialog, QMessageBox):
            dialog.button(answer).click()
        else:
            return
        asked.append(dialog)
        timer.stop()

    timer = QTimer(interval=1)
    timer.timeout.connect(reply)
    timer.start()
    yield
    timer.stop()
    assert asked, "no dialog came up"


def complaint(window):
    """Return the text of the error box that is up, and close it."""
    window.controller.file_queue.wait()
    (box,) = (box for box in window.findChildren(QMessageBox) if box.isVisible())
    text = box.text()
    box.close()
    return text


def drag_events(point, *how):
    try:
        return QDragEnterEvent(point, *how), QDropEvent(point, *how)
    except TypeError:  # an older Qt takes only whole pixels, which a newer one deprecates
        return QDragEnterEvent(point.toPoint(), *how), QDropEvent(point, *how)


def drop(window, *paths, text=None):
    """Drop on the middle of the window, and return whether it was taken."""
    offer, middle = QMimeData(), QPointF(window.rect().center())
    offer.setText(text) if text else offer.setUrls([QUrl.fromLocalFile(path) for path in paths])
    how = Qt.DropAction.CopyAction, offer, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for event in drag_events(middle, *how):
        QApplication.sendEvent(window.windowHandle(), event)
    QApplication.processEvents()
    window.controller.file_queue.wait()
    return event.isAccepted()
