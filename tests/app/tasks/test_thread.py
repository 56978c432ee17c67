import threading
from functools import partial

import pytest
from PySide6.QtCore import QObject
from shiboken6 import delete

from app.tasks.thread import WorkerThread


@pytest.fixture
def thread(qapp):
    yield (thread := WorkerThread(None, "test", catching=ValueError))
    thread.close()


def test_jobs_run_in_order_off_the_gui_thread_and_are_told_on_it(thread, qtbot):
    told = []
    thread.run(threading.current_thread, lambda ran: told.append((ran, threading.current_thread())))
    thread.run(partial(int, "x"), failed=lambda error: told.append(type(error)))
    thread.run(partial(int, "3"), told.append)
    assert thread.busy
    qtbot.waitUntil(lambda: not thread.busy)
    assert told[0][0] is not told[0][1] is threading.main_thread()
    assert told[1:] == [ValueError, 3]


def test_an_unexpected_error_is_raised_and_work_goes_on(thread):
    thread.run(lambda: 1 / 0, failed=lambda _: pytest.fail("it is no ValueError"))
    with pytest.raises(ZeroDivisionError):
        thread.wait()
    assert thread.run(lambda: 1).result() == 1


def test_closing_waits_for_nothing_and_tells_nothing(thread, qapp):
    begun, gate, told = threading.Event(), threading.Event(), []
    running = thread.run(lambda: (begun.set(), gate.wait()), told.append)
    waiting = thread.run(partial(told.append, "ran"))
    begun.wait()
    thread.close()
    gate.set()
    running.result()
    qapp.processEvents()
    assert waiting.cancelled() and told == []


def test_a_worker_may_be_deleted_just_as_its_job_ends(qapp):
    told = []
    for _ in range(300):
        owner = QObject()
        WorkerThread(owner, "test").run(int, told.append).result()
        delete(owner)
    qapp.processEvents()
    assert told == []


def test_an_idle_thread_ends_and_no_job_is_lost_as_it_does(thread, qtbot, monkeypatch):
    monkeypatch.setattr("app.tasks.thread.LINGER", 1e-5)
    used = {thread.run(threading.current_thread).result(timeout=60) for _ in range(300)}
    qtbot.waitUntil(lambda: not any(each.is_alive() for each in used))
    assert thread.run(threading.current_thread).result(timeout=60) not in used
