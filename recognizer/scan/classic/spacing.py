"""Which gaps between characters are word spaces."""

import numpy as np
from numpy.typing import NDArray

from recognizer.scan.classic.features import Features

_SPACE = 0.2  # of the type's height, beyond the letter spacing; a space is a quarter or more
_WIDEST_TRACKING = 0.12  # a line spaced more widely than this is one of short words
_WIDEST_BEARING = 0.15  # a mark may sit in a square of its own in one font, and tight in another


def find_spaces(
    boxes: NDArray, bearings: Features, height: float, leaning: NDArray
) -> NDArray[np.bool_]:
    """Return whether a space follows each character but the last.

    `leaning` is the log odds of a space there, going by the characters alone.
    """
    bearings = bearings.clip(max=_WIDEST_BEARING)
    blanks = (boxes[1:, 0] - boxes[:-1, 2]) / height - bearings[:-1, 1] - bearings[1:, 0]
    inner = blanks[blanks < _WIDEST_TRACKING + _SPACE / 2]
    tracking = min(np.median([*inner, 0]), _WIDEST_TRACKING)
    return blanks - tracking + 0.02 * leaning.clip(-5, 5) > _SPACE
