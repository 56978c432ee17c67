"""With real child processes."""

import os
import time
from functools import partial
from pathlib import Path

import pytest
from PySide6.QtCore import QObject

from app.tasks.child_process import ChildProcess


@pytest.fixture
def helper(qapp):
    owner = QObject()
    yield (helper := ChildProcess(owner))
    helper.shut_down()


@pytest.fixture
def ask(helper, qtbot):
    def ask(work):
        answers = []
        helper.run(work, Path("a.png"), answers.append, lambda error: answers.append(str(error)))
        qtbot.waitUntil(lambda: bool(answers), timeout=60_000)
        return answers[0]

    return ask


def test_a_fault_or_a_crash_in_the_child_is_a_message_and_work_goes_on(ask):
    first = ask(os.getpid)
    assert ask(partial(int, "x")).startswith("a.png: internal error (ValueError")
    assert ask(os.getpid) == first != os.getpid()
    assert ask(partial(os._exit, 1)) == "a.png: its reader crashed, or ran out of memory"
    assert ask(os.getpid) != first


def test_cancelling_ends_a_job_that_would_never_end(helper, ask, qtbot):
    first, answers = ask(os.getpid), []
    helper.run(partial(time.sleep, 9999), Path("a.png"), answers.append, answers.append)
    qtbot.wait(100)
    helper.cancel()
    assert ask(os.getpid) != first and answers == []
