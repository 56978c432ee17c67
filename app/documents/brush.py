"""How a stroke looks, on the screen and in print: smooth, and as wide as the pen pressed."""

import numpy as np
from numpy.typing import NDArray

from app.documents.ink import Trace

THINNEST, THICKEST = 0.012, 0.052  # of a cell's side
WIDTH_STEPS = 12  # too fine to see, and points of one width are drawn in one call
CORNER = 0.03  # how far from a point its rounding may reach, so that real corners stay sharp


def width_at(pressures: NDArray[np.float32]) -> NDArray[np.float32]:
    steps = np.rint(pressures.clip(0, 1) * WIDTH_STEPS)
    return THINNEST + (THICKEST - THINNEST) * steps / WIDTH_STEPS


def rounded(stroke: Trace) -> Trace:
    """Cut each corner once (Chaikin), which takes the stairs out of a mouse's whole pixels."""
    if len(stroke) < 3:
        return stroke
    steps = np.diff(stroke, axis=0)
    lengths = np.hypot(steps[:, 0], steps[:, 1])[:, None]
    cuts = steps * np.minimum(0.25, CORNER / np.maximum(lengths, 1e-6))
    inner = np.stack([stroke[:-1] + cuts, stroke[1:] - cuts], axis=1).reshape(-1, 4)
    return np.concatenate([stroke[:1], inner, stroke[-1:]])
