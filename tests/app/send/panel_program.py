"""An input panel on the real display, which prints where its parts are, and each pen-down."""

import json

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from app.pad.worker import RecognizerWorker
from app.send.panel import InputPanel
from app.startup.launch import start_application
from app.teaching.teacher import Teacher
from app.ui.theme import apply_theme
from tests.app.pad.fake import FakeRecognizer
from tests.app.pad.hand import on_paper


def panel_with(backends):
    worker, owner = RecognizerWorker(), QWidget()
    worker.set_recognizer(FakeRecognizer())
    panel = InputPanel(worker, Teacher(worker, None, owner), backends)
    panel.show()
    assert QTest.qWaitForWindowExposed(panel, 60_000)
    return panel


def main():
    application = start_application()
    apply_theme()
    main_window = QWidget()
    main_window.show()
    assert QTest.qWaitForWindowActive(main_window, 60_000)
    panel = panel_with(None)
    main_window.showMinimized()
    corner, far = on_paper(panel.pad, [(0, 0), (1, 1)])
    places = {name: key.mapToGlobal(key.rect().center()) for name, key in panel.keys.items()}
    places |= {"cell": panel.pad.canvas.mapToGlobal(corner), "size": far - corner}
    print(json.dumps({name: place.toTuple() for name, place in places.items()}), flush=True)
    panel.pad.canvas.pen_down.connect(lambda _: print("down", flush=True))
    application.exec()


if __name__ == "__main__":
    main()
