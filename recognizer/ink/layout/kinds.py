"""What layout analysis takes a stroke for."""

from enum import IntEnum, auto

import numpy as np
from numpy.typing import NDArray

Kinds = NDArray[np.uint8]
"""The `StrokeKind` of each stroke."""


class StrokeKind(IntEnum):
    WRITING = 0
    RETRACE = auto()  # goes over writing again, or is a copy of it
    CARET = auto()
    STRUCK_OUT = auto()  # writing under a strike
    STRIKE = auto()  # a line, cross or scribble that takes writing back
    UNDERLINE = auto()
    RULE = auto()  # a straight line that stands alone, or belongs to a table or a bracket
    FRAME = auto()  # a ring or a box round other ink
    ARROW = auto()
    FRACTION = auto()  # a wide one: its bar and its terms
    DRAWING = auto()
    SPECK = auto()  # a tap or a dash far from any writing
