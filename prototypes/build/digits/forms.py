"""Ways of writing digits that MNIST and Pendigits lack, and the signs that stand among digits.

A form is a list of smooth curves, parted by `|`, through points `x,y`. A digit stands between
y = 0 and y = 10, so a sign's numbers also say where on the line it belongs.
"""

import numpy as np
from numpy.typing import NDArray

from recognizer.digits.numbers import OTHER

Points = NDArray[np.float32]
"""The centre line of a glyph as closely spaced `x, y`. A digit is 1 high."""

# Dense enough that a pen stamped at every point leaves no gaps.
_SPACING = 0.02

FORMS = {
    "0": (
        "5,0 1,3 0,8 3,10 7,7 7,2 4,0 2,2",
        "3,1 0,5 2,10 7,8 8,3 5,0 2,1 4,3 10,1",  # runs on to the next zero
        "2,1 0,6 3,10 7,7 7,2 5,0",  # left open
        "6,2 3,0 0,4 1,9 5,10 8,5 5,1 2,4 2,7",  # wound too far
        "4,0 0,4 2,10 8,9 10,4 6,0 2,1",
        "2,1 0,6 3,10 8,8 7,3 4,1 6,1 11,0",
        "7,1 3,0 0,5 2,10 7,8 8,3 6,1 4,4",  # ends inside itself
    ),
    "1": (
        "1,0 0,10",
        "0,5 3,3 5,0 | 5,0 4,10",
        "0,9 3,5 5,0 | 5,0 5,5 6,10",  # the upstroke starts on the line
        "0,7 2,4 4,0 | 4,0 4,7 5,10 6,9",
        "0,10 2,6 3,0 | 3,0 4,6 6,10",
        "1,3 4,0 | 4,0 4,10 | 0,10 8,10",
        "3,0 3,10 | 0,10 6,10",
        "0,4 3,0 | 3,0 3,8 1,10 0,9 3,9 6,10",  # the foot is a loop
        "3,0 3,9 0,10 | 0,10 5,9",
        "0,2 2,0 | 2,0 2,10",
        "0,4 2,3 4,0 | 4,0 3,6 3,10 5,9",
        "0,5 3,3 4,0 2,1 1,6 1,10",  # the upstroke loops
        "0,4 3,2 3,0 2,3 2,10 | 0,10 4,9",
        "0,6 4,3 7,0 | 7,0 6,5 6,10",
        "0,7 3,4 5,1 4,0 2,4 2,9 4,10",  # like a looped l
        "1,2 3,0 | 3,0 3,8 2,10 0,9",  # like a J
        "0,3 2,0 | 2,0 2,10 | 2,10 5,9",
        "0,5 2,3 3,0 | 3,0 3,10",
    ),
    "2": (
        "3,4 0,3 2,0 6,1 5,6 1,10 0,8 3,8 8,10",
        "5,3 2,5 0,3 3,0 6,1 4,7 0,10 | 0,10 3,9 8,10",  # a head as round as a 9's
        "2,6 0,3 4,0 7,2 4,8 1,10 1,8 5,10 9,9",
        "0,1 6,0 | 6,0 0,10 | 0,10 7,9",
        "0,2 3,0 4,2 1,8 2,10 7,9",
        "1,1 4,0 4,4 1,9 0,8 2,8 5,10",
        "3,5 0,4 1,1 5,0 5,4 1,9 2,10 7,9",
        "4,2 2,4 1,2 4,0 5,3 2,9 0,9 2,8 6,10",
        "2,4 0,2 2,0 4,2 2,7 1,10 5,10",
    ),
    "3": (
        "0,0 6,0 | 6,0 2,4 | 2,4 6,5 5,9 0,10",
        "1,2 4,0 6,2 2,5 | 2,5 6,5 6,9 2,10 0,8",
        "1,1 4,0 4,2 2,4 | 2,4 4,6 3,9 0,10",
        "0,3 3,0 6,1 4,4 2,4 5,4 7,7 4,10 1,9 3,8",
    ),
    "4": (
        "3,0 0,6 | 0,6 5,5 | 5,3 4,10",
        "2,0 1,4 0,8 | 0,8 3,6 5,6 | 5,5 4,10",  # like an h
        "5,0 0,6 | 0,6 5,6 | 5,6 3,10",  # like a lightning bolt
        "0,0 0,4 2,5 5,3 5,0 | 5,0 4,10",  # like a y
        "1,0 0,7 | 0,7 7,6 | 6,1 5,10",
        "2,0 2,5 0,8 0,6 4,6 7,5 | 7,0 6,10",
        "5,0 0,7 | 0,7 8,7 | 5,0 5,10",
        "5,10 5,0 | 5,0 0,6 | 0,6 7,5",
        "2,0 0,6 1,7 4,6 | 4,6 4,10",
        "1,0 0,7 | 0,7 3,7 | 4,5 4,10",
        "3,0 0,5 2,6 5,3 | 5,3 3,10",
        "3,0 2,5 0,8 | 0,7 4,6 8,6 | 7,1 5,10",  # like an H
        "1,0 1,5 0,9 | 0,9 3,7 | 5,5 5,11",
    ),
    "5": (
        "7,0 3,0 1,2 4,5 5,8 2,10 0,9",  # like an S
        "2,1 2,4 | 2,4 5,5 4,9 0,10 | 2,1 9,0",
        "2,1 3,6 2,10 0,9 | 2,1 8,0",  # hardly a belly
        "0,7 2,10 3,7 3,2 5,0 9,0",  # one stroke, from the foot up
        "0,6 2,10 | 2,10 3,1 | 3,1 8,0",
        "0,6 2,10 | 2,10 2,5 3,0 | 3,0 7,0",  # like a root sign
        "0,5 1,7 2,10 | 2,10 4,2 | 3,2 8,0",
        "6,0 2,1 1,4 5,4 5,8 2,10 0,8",
        "1,1 1,4 | 1,4 5,4 6,8 3,10 0,9 | 3,1 9,0",  # the bar has come off
        "2,0 1,4 | 1,4 5,5 5,9 1,10 0,8 3,7 | 2,0 7,0",
    ),
    "6": (
        "5,0 1,4 0,9 3,10 5,7 3,6 0,8",
        "1,0 0,6 1,10 5,9 5,6 2,6 1,8",
        "7,1 4,0 0,4 1,9 5,10 7,7 4,5 2,8 3,10",
        "4,0 1,5 0,9 2,10 4,8 3,7 2,9",
        "4,0 0,5 1,10 5,9 5,6 2,7 3,8 8,7",
    ),
    "7": (
        "0,1 5,0 | 5,0 3,10 | 1,5 7,5",
        "0,3 0,0 | 0,0 6,0 | 6,0 4,10",  # the Korean hook
        "0,4 1,0 | 1,0 5,0 6,2 4,10",
        "0,2 1,0 3,1 5,0 | 5,0 2,10 | 0,6 8,5",
        "0,1 4,0 4,4 3,10 | 3,10 1,7 2,5 8,5",  # the bar is reached without a lift
        "1,1 3,0 | 3,0 3,10 | 0,5 6,4",
        "0,3 1,0 | 1,0 6,0 | 6,0 4,10 | 2,6 8,5",
        "0,0 4,0 5,2 4,10 | 0,6 7,6",
        "2,1 4,0 | 4,0 2,10 | 0,6 7,5",  # hardly a roof
        "0,1 2,1 3,0 | 3,0 2,10 | 1,5 7,4",
        "0,3 2,1 5,0 4,5 3,10 | 1,6 8,6",
    ),
    "8": (
        "5,1 2,0 1,2 5,7 3,10 0,8 3,4 7,0",
        "3,0 1,2 3,4 5,2 3,0 | 3,4 0,7 3,10 6,7 3,4",
        "1,0 1,3 4,7 2,10 0,8 3,4 6,0",  # open at the top
        "0,3 3,0 5,2 1,6 1,10 5,9 4,5 0,3",
        "5,2 3,0 1,2 6,6 4,10 0,8 2,5 8,3",
    ),
    "9": (
        "5,1 2,0 0,3 2,5 5,2 | 5,1 4,10",
        "5,3 2,5 0,3 3,0 5,1 4,6 2,10",
        "2,4 5,4 6,1 3,0 1,3 1,10",  # like a P
        "3,3 1,4 0,2 3,0 5,2 2,4 | 2,4 2,10",
        "6,2 3,0 0,2 2,5 6,3 | 6,2 6,7 3,10 0,9",
        "5,0 1,1 0,4 4,3 | 4,2 3,10",  # open at the top right
        "4,4 1,4 1,1 5,0 7,2 4,5 3,10",
        "1,4 4,4 5,1 2,0 0,2 2,6 2,10",
        "5,1 2,0 0,3 3,4 5,1 | 5,1 4,8 5,10 7,9",
        "6,1 3,0 0,2 2,4 4,6 2,10",  # the head never closes
        "5,2 5,0 1,1 0,4 3,4 4,4 | 4,4 2,10",
        "5,1 3,0 0,2 1,4 4,4 4,7 1,10",  # like an s with a long tail
        "4,3 5,1 3,0 0,2 1,5 3,5 | 3,5 2,10",
    ),
    ".": (
        "0,9.5 .2,9.6",
        "0,9.6 .7,9.3",
        "0,9 .5,9.7 0,9.8",
        "0,8.5 .3,8.5",
        "0,10 .1,10",
        "0,7 .3,6.8",  # raised
    ),
    ",": ("1,8.5 0,12", "0,9 1,9.3 .8,10.5 -.5,12", "1.5,9 0,11.3", ".5,8.5 .5,10 0,11.5"),
    "-": ("0,5 4,5", "0,6 5,5", "0,5 2.5,5.2", "0,4 3,4.3 7,4", "0,7 4,6.7"),
    "/": ("6,-2 0,12", "7,-1.5 3,5 0,12"),
    "(": ("4,-2 1,2 1,8 4,12",),
    ")": ("0,-2 3,2 3,8 0,12",),
    OTHER: (
        "0,4 5,4 | 0,7 5,7",  # =
        "0,2 4,1 | 0,4 4,3",
        "0,7 4,6 | 4,6 1,9 | 1,9 5,8",
        "0,6 2,4 4,6 6,4",  # ~
        "0,9.5 6,9.5",
        "0,1 4,0",
        "3,1 1,9 | 6,1 4,9 | 0,4 7,3 | 0,7 7,6",  # #
        "0,2 6,8 | 6,2 0,8",  # x
        "0,0 2,10 | 2,10 5,2 | 5,2 7,10 | 7,10 10,0 | -1,4 11,4",  # ₩
        "0,0 2,10 | 2,10 5,2 | 5,2 7,10 | 7,10 10,0 | -1,4 11,3 | -1,6 11,5",
        "6,2 3,1 0,3 5,6 4,9 0,8 | 3,-1 3,11",  # $
        "0,3 .2,3.1 | 0,8 .2,8.1",  # :
    ),
}


def trace_form(form: str, rng: np.random.Generator) -> Points:
    """Return one writing of `form`. Each point strays, and curves that share one still meet."""
    curves = [curve.split() for curve in form.split("|")]
    places = {
        name: np.array(name.split(","), dtype=float) / 10 for curve in curves for name in curve
    }
    size = np.ptp(list(places.values()), axis=0).max()
    strayed = {name: place + rng.normal(0, 0.04 * size, 2) for name, place in places.items()}
    return np.concatenate(
        [evenly_spaced(_spline(np.array([strayed[name] for name in curve]))) for curve in curves]
    )


def evenly_spaced(line: NDArray[np.floating]) -> Points:
    walked = np.concatenate([[0], np.hypot(*np.diff(line, axis=0).T).cumsum()])
    steps = np.linspace(0, walked[-1], int(walked[-1] / _SPACING) + 2)
    return np.stack([np.interp(steps, walked, axis) for axis in line.T], axis=1, dtype=np.float32)


def _spline(knots: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return points on the Catmull-Rom spline through `knots`."""
    tangents = np.gradient(knots, axis=0)
    t = np.linspace(0, 1, 8)[None, :, None]
    start, end = knots[:-1, None], knots[1:, None]
    bend = (1 - t) * (tangents[:-1, None] - end + start) - t * (tangents[1:, None] - end + start)
    return (start + t * (end - start) + t * (1 - t) * bend).reshape(-1, 2)
