"""What the line network sees: the pen's path in short frames, and a picture of the whole line."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.online.lines.normalization import Floats, Indices, NormalizedLine

# Lengths are in line heights.
FEATURES = 32
ROWS, PLANES = 24, 6  # of the picture; its planes are four orientations, stroke starts and ends
COLUMN = 4  # pixels of the picture to one column of the network's feature map
_PIXELS = 12  # to a line height
_FRAME = 0.37  # of ink: a joined i still gets two frames
_STEPS = 4  # straight steps to a frame
_GRAIN = 0.015  # the direction of a shorter step is the sensor's noise
_AROUND = np.hanning(15) / np.hanning(15).sum()


class Frames(NamedTuple):
    """Each stroke is cut into two or more frames of equal length."""

    path: NDArray[np.float32]
    """A row of `FEATURES` for each frame."""
    picture: NDArray[np.float32]
    """Rows, pixels across, planes. Stroke order plays no part, so for overlaid ink it is blank."""
    columns: Indices
    """The column of the feature map in which each frame lies."""
    strokes: Indices
    """The stroke of the line that each frame is of."""
    starts: Indices
    """The point of the line at which each frame begins."""
    middles: Floats


def frames_of(line: NormalizedLine) -> Frames:
    points, bounds = line.points, line.bounds
    moves = np.hypot(*np.diff(points, axis=0).T)
    moves[bounds[1:-1] - 1] = 1  # keeps the strokes apart
    along = np.concatenate([[0], moves.cumsum()])
    origins = along[bounds[:-1]]
    lengths = along[bounds[1:] - 1] - origins
    counts = np.maximum(np.rint(lengths / _FRAME), 2).astype(np.intp)
    strokes = np.repeat(np.arange(len(counts)), counts)
    firsts = counts.cumsum() - counts
    numbers = np.arange(len(strokes)) - firsts[strokes]
    shares = numbers[:, None] + np.arange(_STEPS + 1) / _STEPS
    at = origins[strokes, None] + shares * (lengths / counts)[strokes, None]
    knots = np.stack([np.interp(at, along, axis) for axis in points.T], axis=2)
    lasts = firsts + counts - 1
    middles = knots[:, _STEPS // 2]
    places = middles[:, 0] * (_PIXELS / COLUMN) + 1
    columns = places.astype(np.intp)

    path = np.zeros((len(strokes), FEATURES), np.float32)
    steps = np.diff(knots, axis=1)
    sizes = np.hypot(steps[..., 0], steps[..., 1])
    path[:, :8] = (steps / (sizes[..., None] + _GRAIN)).reshape(-1, 8)
    path[:, 8:10] = (knots[:, -1] - knots[:, 0]) / _FRAME
    path[:, 10] = sizes.sum(axis=1) / _FRAME
    path[:, 11:14] = 2.5 * knots[:, ::2, 1].clip(-1.5, 1.5)
    path[:, 14] = places - columns - 0.5
    path[:, 15:18] = _against_neighbours(middles[:, 0])
    boxes = line.boxes
    path[:, 18:20] = np.sqrt((boxes[:, 2:] - boxes[:, :2]).clip(0, 4))[strokes]
    path[:, 20:22] = _squashed(middles - ((boxes[:, :2] + boxes[:, 2:]) / 2)[strokes])
    path[firsts, 22] = path[lasts, 23] = path[0, 24] = path[-1, 25] = 1
    in_air = _squashed(knots[firsts[1:], 0] - knots[lasts[:-1], -1])
    path[firsts[1:], 26:28] = path[lasts[:-1], 28:30] = in_air
    path[firsts[1:], 30] = _squashed(gaps_of(boxes))
    path[:, 31] = 1  # tells a frame from the padding round a line
    picture = _draw(knots, steps, sizes, firsts, lasts)
    if line.overlaid:
        picture[:] = 0
    starts = np.maximum(along.searchsorted(at[:, 0] + 1e-9) - 1, bounds[strokes])
    starts[firsts] = bounds[:-1]
    return Frames(path, picture, columns, strokes, starts, middles)


def gaps_of(boxes: Floats) -> Floats:
    """Return the white between the ink so far and all the rest, after each stroke but the last."""
    still_to_come = np.minimum.accumulate(boxes[::-1, 0])[::-1]
    return still_to_come[1:] - np.maximum.accumulate(boxes[:-1, 2])


def _squashed(distances: Floats) -> Floats:
    return np.arcsinh(3 * distances.clip(-4, 4))


def _against_neighbours(x: Floats) -> Floats:
    """Return how far right each frame lies of those around it, before it and after it."""
    reach = len(_AROUND) // 2
    padded = np.concatenate([np.full(reach, x[0]), x, np.full(reach, x[-1])])
    around = np.convolve(padded, _AROUND, "valid")
    others = around, np.maximum.accumulate(x), np.minimum.accumulate(x[::-1])[::-1]
    return _squashed(x[:, None] - np.column_stack(others))


def _draw(
    knots: Floats, steps: Floats, sizes: Floats, firsts: Indices, lasts: Indices
) -> NDArray[np.float32]:
    """Spread each step over the four pixels and the two orientations that are nearest."""
    middles = (knots[:, :-1] + steps / 2).reshape(-1, 2)
    heading = np.arctan2(steps[..., 1], steps[..., 0]).ravel() * (4 / np.pi) + 8
    plane, lean, ink = heading.astype(np.intp), heading % 1, sizes.ravel() * _PIXELS
    dabs = np.concatenate([middles, middles, knots[firsts, 0], knots[lasts, -1]])
    planes = np.concatenate([plane % 4, (plane + 1) % 4, np.repeat([4, 5], len(firsts))])
    amounts = np.concatenate([ink * (1 - lean), ink * lean, np.full(2 * len(firsts), 1.5)])
    x = (dabs[:, 0] * _PIXELS + COLUMN - 0.5).clip(0)
    y = (dabs[:, 1] * _PIXELS + (ROWS - 1) / 2).clip(0, ROWS - 1.001)
    width = (int(x.max()) // COLUMN + 3) * COLUMN
    left, top = x.astype(np.intp), y.astype(np.intp)
    right, down = x - left, y - top
    pixels = ((top * width + left) * PLANES + planes) + PLANES * np.array(
        [[0], [1], [width], [width + 1]]
    )
    upper, lower = amounts * (1 - down), amounts * down
    shares = np.concatenate(
        [upper * (1 - right), upper * right, lower * (1 - right), lower * right]
    )
    picture = np.bincount(pixels.ravel(), shares, ROWS * width * PLANES).astype(np.float32)
    return np.minimum(picture, 3, out=picture).reshape(ROWS, width, PLANES)
