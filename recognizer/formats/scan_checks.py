"""How large a page may be, and how large it is kept."""

import math

from recognizer.errors import ErrorKind
from recognizer.scan.limits import LONGEST_SIDE, MOST_PIXELS

_KEPT_PIXELS = 36_000_000  # A4 at 600 dpi; a larger page is reduced, as no text needs more
_KEPT_SIDE = 30_000  # OpenCV warps nothing over 32,767 pixels long


class Refused(Exception):
    """A cause and its kind, still without the name of the file."""


def check_size(width: int, height: int) -> None:
    if width * height > MOST_PIXELS or max(width, height) > LONGEST_SIDE:
        raise Refused(
            f"the image is {width:,} x {height:,} pixels, over the limit of"
            f" {MOST_PIXELS // 10**6} megapixels or {LONGEST_SIDE:,} to a side",
            ErrorKind.TOO_LARGE,
        )


def largest_scale(width: float, height: float) -> float:
    """The scale at which a page is as large as we keep one."""
    return min(math.sqrt(_KEPT_PIXELS / (width * height)), _KEPT_SIDE / max(width, height))
