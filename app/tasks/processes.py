"""Starting the processes that read scans, for the command and for the window."""

import multiprocessing
import os
import signal
import threading
from multiprocessing.context import SpawnContext


def worker_context() -> SpawnContext:
    """A fork would copy locks that the threads of Qt, OpenCV and numpy may be holding."""
    for library in ("OMP", "OPENBLAS"):  # a worker has one core; its numpy reads this on import
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    return multiprocessing.get_context("spawn")


def start_worker() -> None:
    """The first thing that a worker does."""
    import cv2

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C, once
    threading.Thread(target=_end_with_parent, daemon=True).start()
    cv2.setNumThreads(1)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
