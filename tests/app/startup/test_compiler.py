import sys
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QObject, QProcess

from app.startup import compiler
from app.startup.compiler import Compiler


@pytest.fixture
def compile_with(qtbot, monkeypatch):
    """Runs a small standard module in the place of the compiling one; says if it was started."""

    def compile_with(module):
        monkeypatch.setattr(compiler, "warm_up", SimpleNamespace(__name__=module))
        parent, announced = QObject(), []
        made = Compiler(parent)
        made.ready.connect(lambda: announced.append(True))
        made.start()
        started = not made.is_ready
        qtbot.waitUntil(
            lambda: made.is_ready and made.findChild(QProcess).processId() == 0, timeout=60_000
        )
        assert announced == [True]
        return started

    return compile_with


def test_compiling_is_done_once(compile_with):
    assert compile_with("this")
    assert not compile_with("this")


def test_a_failure_holds_nothing_up_and_is_tried_again(compile_with, monkeypatch):
    assert compile_with("no_such_module")
    assert compile_with("no_such_module")
    monkeypatch.setattr(sys, "executable", "no-such-python")
    compile_with("this")
