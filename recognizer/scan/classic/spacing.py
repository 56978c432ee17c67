"""Which gaps between characters are word spaces."""

import numpy as np
from numpy.typing import NDArray

from recognizer.scan.classic.features import Features

# Lengths are in heights of the type.
_SPACE = 0.4  # an ordinary one, beyond the letter spacing
_NARROWEST, _WIDEST = 0.12, 0.35  # below the first is no space, and above the second always is
_SHARE = 0.55  # of the line's usual space makes one
_PER_NAT = 0.02  # so that the characters settle only what the gap leaves open
_WIDEST_TRACKING = 0.12  # a line spaced more widely than this is one of short words
_WIDEST_BEARING = 0.15  # a mark may sit in a square of its own in one font, and tight in another
_DOT_BEARING = 0.4  # the middle dot often fills a square, and Korean puts no space beside it


def find_spaces(
    texts: NDArray[np.str_], boxes: NDArray, bearings: Features, height: float, leaning: NDArray
) -> NDArray[np.bool_]:
    """Return whether a space follows each character but the last.

    `leaning` is the log odds of a space there, going by the characters alone.
    """
    bearings = np.where(texts[:, None] == "·", _DOT_BEARING, bearings.clip(max=_WIDEST_BEARING))
    blanks = (boxes[1:, 0] - boxes[:-1, 2]) / height - bearings[:-1, 1] - bearings[1:, 0]
    inner = blanks[blanks < _WIDEST_TRACKING + _SPACE / 4]
    tracking = min(np.median([*inner, 0]), _WIDEST_TRACKING)
    blanks -= tracking
    # Justified lines squeeze and stretch their spaces, so the plain ones set the measure.
    usual = np.median([*blanks[blanks > _NARROWEST], _SPACE])
    return blanks + _PER_NAT * leaning.clip(-5, 5) > np.clip(_SHARE * usual, _NARROWEST, _WIDEST)
