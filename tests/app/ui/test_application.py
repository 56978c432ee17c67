import gc
import threading
import weakref

from PySide6.QtCore import QPointF

from app.ui import application
from tests.app.pad.hand import Pen


def test_garbage_is_freed_on_the_gui_thread_alone(qtbot):
    class Circle:
        def __init__(self):
            self.itself = self

    freed_on = []

    def work():
        weakref.finalize(Circle(), lambda: freed_on.append(threading.current_thread()))
        for _ in range(50_000):
            Circle()

    worker = threading.Thread(target=work)
    worker.start()
    worker.join()
    qtbot.waitUntil(lambda: bool(freed_on))
    assert freed_on == [threading.main_thread()]


def test_garbage_waits_for_the_pen_to_rest_but_not_for_ever(qapp, pad, monkeypatch):
    monkeypatch.setattr(application, "_REST", 3600)
    monkeypatch.setattr(qapp, "last_inked", -float("inf"))
    Pen(pad.canvas).press(QPointF(60, 60))
    young = [[] for _ in range(10 * gc.get_threshold()[0])]
    qapp._collect()
    assert gc.get_count()[0] > len(young) / 2
    monkeypatch.setattr(application, "_OVERDUE", len(young) / 2)
    qapp._collect()
    assert gc.get_count()[0] < len(young) / 2
