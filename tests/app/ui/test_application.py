import threading
import weakref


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
