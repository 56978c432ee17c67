"""Readying the recognizer before anyone waits for it.

Run as a program, this fills numba's cache with every kernel that the window uses.
"""

from __future__ import annotations

import ctypes
import gc
import mmap
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from recognizer.ink.model import Character, FreeLine

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

_GA = Character.of([[(1, 2), (5, 2), (2, 8)], [(7, 1), (7, 9)], [(7, 5), (9, 5)]])


def warm_up(recognizer: Recognizer) -> None:
    """Have the kernels loaded, and hand back the memory that this took."""
    recognizer.read_record(FreeLine(_GA.strokes))
    gc.freeze()  # or each full collection would stop the pen to walk through numba's objects
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):  # there is no glibc, or no /proc
            _give_back_memory()


def collect_all() -> None:
    """Free what `warm_up` froze and is now unused, such as a closed window and its recognizer."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()


def _give_back_memory() -> None:
    """Free heap, and 45 MB of LLVM's code, which the kernel maps in again if it is ever run."""
    libc = ctypes.CDLL(None)
    for mapping in Path("/proc/self/maps").read_bytes().splitlines():
        span, permissions, *_ = mapping.split()
        if permissions == b"r-xp" and b"libllvmlite" in mapping:
            start, stop = (int(address, 16) for address in span.split(b"-"))
            libc.madvise(ctypes.c_void_p(start), ctypes.c_size_t(stop - start), mmap.MADV_DONTNEED)
    libc.malloc_trim(0)


def _compile() -> None:
    from prototypes.pen import load_recognizer
    from prototypes.writer.writer import standard_strokes
    from recognizer.online.results import Lesson

    recognizer = load_recognizer()
    warm_up(recognizer)
    print("reading can begin", flush=True)
    warm_up(recognizer.taught([Lesson(_GA, "가")]))
    standard_strokes("가")  # for the inspector


if __name__ == "__main__":
    _compile()
