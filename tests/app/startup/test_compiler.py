import os
from functools import partial

import pytest
from PySide6.QtCore import QObject

from app.startup import compiler, kernels
from app.startup.compiler import Compiler


@pytest.fixture
def compile_with(qtbot, monkeypatch, tmp_path):
    """Runs a small job in the place of the compiling one, and says whether it was started."""
    monkeypatch.setattr(kernels, "BUILT_FOR", tmp_path / "built-for")

    def compile_with(work):
        monkeypatch.setattr(compiler, "compile_kernels", work)
        parent, announced = QObject(), []
        made = Compiler(parent)
        made.ready.connect(lambda: announced.append(True))
        made.start()
        started = not made.is_ready
        qtbot.waitUntil(lambda: made.is_ready, timeout=60_000)
        made.stop()
        assert announced == [True]
        return started

    return compile_with


def test_compiling_is_done_once(compile_with):
    assert compile_with(os.getpid)
    assert not compile_with(os.getpid)


def test_nothing_is_compiled_where_the_kernels_came_with_the_package(compile_with):
    kernels.BUILT_FOR.write_text(kernels.installation())
    assert not compile_with(os.getpid)
    kernels.BUILT_FOR.write_text(kernels.installation().replace("numba-", "numba-1"))
    assert compile_with(os.getpid)


def test_a_failure_holds_nothing_up_and_is_tried_again(compile_with):
    assert compile_with(partial(int, "x"))
    assert compile_with(partial(os._exit, 1))
    assert compile_with(os.getpid)
