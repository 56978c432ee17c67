"""Where a character stands in its line and how large it is, which scaling hides from its shape.

This is what tells . from · and o from O. The unit is the height of the line's Hangul.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from recognizer.scan.classic.bayes import Classes
from recognizer.scan.classic.features import Features

_BLUR = 0.15  # added to a side before its logarithm: a pixel must not double a dot
_TAIL = 4.0  # degrees of freedom; a heavy tail forgives a superscript or a larger heading word
_TALL = 0.45  # characters at least this high are evidence of the line's size
_NEIGHBOURS = 5  # on either side give the line's middle, which may wander on a photograph


@dataclass(frozen=True, eq=False)
class LineFrame:
    """The size of a line's type, and the row of its middle at some columns."""

    height: float
    width: float  # less than the height if the type is condensed
    columns: NDArray[np.floating]
    middles: NDArray[np.floating]

    @classmethod
    def level(cls, top: float, height: float) -> "LineFrame":
        return cls(height, height, np.zeros(1), np.array([top + height / 2]))

    def places(self, boxes: NDArray) -> NDArray[np.float64]:
        """Return the middle row, log height and log width of each box."""
        left, top, right, bottom = boxes.T
        middle = (top + bottom) / 2 - np.interp((left + right) / 2, self.columns, self.middles)
        sides = np.log(
            np.array([(bottom - top) / self.height, (right - left) / self.width]) + _BLUR
        )
        return np.column_stack([middle / self.height, *sides])


@dataclass(frozen=True, eq=False)
class Placing:
    """Each class's usual place, as `Frame.places` gives it, and its blank margins."""

    means: Features
    spreads: Features
    bearings: Features  # left and right

    def costs(self, places: NDArray, classes: Classes) -> NDArray[np.float64]:
        """Return how badly each place fits each class in its row of `classes`."""
        errors = (places[:, None] - self.means[classes]) / self.spreads[classes]
        return (_TAIL + 1) / 2 * np.log1p(errors**2 / _TAIL).sum(axis=2)

    def frame_of(self, boxes: NDArray, classes: Classes) -> LineFrame | None:
        """Return the frame that a line's characters imply, if any are large enough to tell."""
        heights, widths = np.exp(self.means[classes, 1:]).T - _BLUR
        tall = heights > _TALL
        if not tall.any():
            return None
        left, top, right, bottom = boxes[tall].T
        height = float(np.median((bottom - top) / heights[tall]))
        # With few characters to go by, take the type to be of ordinary width.
        width = float(np.median([*((right - left) / widths[tall]), height, height]))
        middles = (top + bottom) / 2 - height * self.means[classes[tall], 0]
        nearby = sliding_window_view(np.pad(middles, _NEIGHBOURS, "reflect"), 2 * _NEIGHBOURS + 1)
        return LineFrame(height, width, np.sort(left + right) / 2, np.median(nearby, axis=1))
