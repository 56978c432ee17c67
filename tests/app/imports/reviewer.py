"""What a person does with an imported page."""

import time

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from app.documents import imports

LEFT = Qt.MouseButton.LeftButton


def settle(window, also=lambda: True):
    """The first use of an engine may compile it, which a busy machine takes long over."""
    for _ in range(9000):
        window.controller.file_queue.wait()
        is_drawn = window.import_view.picture.has_picture or not window.editor.page.imported
        if is_drawn and not (window.import_reader.busy or window.exporter.busy) and also():
            return window
        QTest.qWait(1)
        time.sleep(0.009)  # qWait would keep the interpreter lock from the threads at work
    raise TimeoutError


def text_of(window):
    return window.editor.page.text


def on_page(window, x, y):
    return window.import_view.picture.mapFromScene(QPointF(x, y))


def click_on_page(window, character):
    offset = text_of(window).index(character)
    box = imports.box_of(window.editor.page, offset, offset + 1)
    middle = on_page(window, (box.left + box.right) / 2, (box.top + box.bottom) / 2)
    QTest.mouseClick(window.import_view.picture.viewport(), LEFT, pos=middle)
    return box


def correct(window, character="강", typed="x"):
    click_on_page(window, character)
    QTest.keyClicks(window.focusWidget(), typed)


def drag_round(window, box):
    viewport = window.import_view.picture.viewport()
    start, end = on_page(window, box.right, box.bottom), on_page(window, box.left, box.top)
    QTest.mousePress(viewport, LEFT, pos=start)
    QTest.mouseMove(viewport, end)
    QTest.mouseRelease(viewport, LEFT, pos=end)
