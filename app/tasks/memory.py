"""Handing freed memory back to the system, which glibc does only when it is asked."""

import ctypes
import sys
from contextlib import suppress


def trim_heap() -> None:
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):  # there is no glibc
            ctypes.CDLL(None).malloc_trim(0)
