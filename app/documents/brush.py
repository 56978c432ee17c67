"""How a stroke looks, on the screen and in print: smooth, and as wide as the pen pressed."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.documents.free_ink import FreeStroke
from app.documents.ink import MOUSE_PRESSURE, PadStroke
from recognizer.ink import model
from recognizer.ink.model import Brush, Colour

THINNEST, THICKEST = 0.012, 0.052  # of a cell's side
WIDTH_STEPS = 12  # too fine to see, and points of one width are drawn in one call
CORNER = 0.03  # how far from a point its rounding may reach, so that real corners stay sharp


def width_at(pressures: NDArray[np.float32]) -> NDArray[np.float32]:
    steps = np.rint(pressures.clip(0, 1) * WIDTH_STEPS)
    return THINNEST + (THICKEST - THINNEST) * steps / WIDTH_STEPS


def cell_side(width: float) -> float:
    """Return the side of a cell in which a mouse would write as broadly as a pen of this width."""
    return width / (THINNEST + (THICKEST - THINNEST) * MOUSE_PRESSURE)


def in_cells(stroke: FreeStroke) -> PadStroke:
    """Free ink looks as it would in a cell that suits its pen."""
    path, pressures = stroke.path / cell_side(stroke.brush.width), stroke.points[:, 2]
    return np.column_stack([path, np.zeros_like(pressures), pressures]).astype(np.float32)


def to_sheet(stroke: PadStroke, side: float, origin: ArrayLike, colour: Colour) -> model.Trace:
    points = rounded(stroke)
    widths = side * width_at(points[:, 3]).astype(float)
    brush, path = Brush(colour=colour, width=float(widths.mean())), points[:, :2].astype(float)
    return model.Trace(path * side + origin, brush, widths[:-1] if np.ptp(widths) else None)


def rounded(stroke: PadStroke) -> PadStroke:
    """Cut each corner once (Chaikin), which takes the stairs out of a mouse's whole pixels."""
    if len(stroke) < 3:
        return stroke
    steps = np.diff(stroke, axis=0)
    lengths = np.hypot(steps[:, 0], steps[:, 1])[:, None]
    cuts = steps * np.minimum(0.25, CORNER / np.maximum(lengths, 1e-6))
    inner = np.stack([stroke[:-1] + cuts, stroke[1:] - cuts], axis=1).reshape(-1, 4)
    return np.concatenate([stroke[:1], inner, stroke[-1:]])
