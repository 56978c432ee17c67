"""Readying the recognizer before anyone waits for it."""

from __future__ import annotations

import gc
from typing import TYPE_CHECKING

from app.tasks.memory import trim_heap
from recognizer.ink.model import Character, FreeLine

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

SAMPLE = Character.of([[(1, 2), (5, 2), (2, 8)], [(7, 1), (7, 9)], [(7, 5), (9, 5)]])


def warm_up(recognizer: Recognizer) -> None:
    """Have the kernels loaded, and hand back the memory that this took."""
    recognizer.read_record(FreeLine(SAMPLE.strokes))
    gc.freeze()  # or each full collection would stop the pen to walk through numba's objects
    trim_heap()


def collect_all() -> None:
    """Free what `warm_up` froze and is now unused, such as a closed window and its recognizer."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()
