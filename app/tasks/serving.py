"""The child's side of a `ChildProcess`."""

import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from multiprocessing.connection import Connection
from pathlib import Path

from app.tasks.processes import start_worker
from recognizer.errors import FileError

_NICENESS = 5  # when cores are short, the pen comes first

_pipe: ContextVar[Connection] = ContextVar("pipe")


def serve(pipe: Connection) -> None:
    """Answer each job with `(True, its result)`, after any number of `(False, share done)`."""
    if sys.platform != "win32":
        os.nice(_NICENESS)
    start_worker()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # unwinds, which removes a draft
    _pipe.set(pipe)
    with suppress(EOFError, OSError):  # the window has gone
        while True:
            pipe.send((True, _attempt(*pipe.recv())))


def report(done: int, total: int) -> None:
    """Tell the window how far the present job is."""
    if pipe := _pipe.get(None):
        pipe.send((False, done / max(total, 1)))


def _attempt(work: Callable[[], object], subject: Path) -> object:
    try:
        return work()
    except Exception as error:  # whatever one page does, the others are still read
        return FileError.from_fault(subject, error)
