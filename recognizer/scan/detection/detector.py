"""Text detection by segmentation: a network marks the shrunk core of every line.

Shrinking keeps lines that touch apart, as in differentiable binarization (arXiv:1911.08947).
Instead of a threshold map, the network gives each line's height, to grow it back by.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.runtime import open_network
from recognizer.scan.results import Box, Picture

Map = NDArray[np.float32]

STRIDE = 2  # pixels to a cell of the maps
CORE = 0.4  # the share of a line's height that is marked
USUAL_HEIGHT = 18.0  # pixels; the network knows lines from under half to three times as high
BLOCK = 16  # the network's coarsest step, of which each side of its input is a multiple
_CONTEXT = 6 * BLOCK  # pixels beyond which nothing much bears on the maps
_MOST_PIXELS = 1_000_000  # at a time
_NO_TEXT = -20.0  # a logit
_GRAIN = 5.0  # grey levels of contrast that are left as they are, lest noise be raised to ink


class TextMaps(NamedTuple):
    """The last three mean something only within a core."""

    core: Map  # a probability
    height: Map  # of the line, in pixels
    handwritten: Map  # a probability
    light: Map  # the probability that the letters are lighter than their ground


def contrast_normalised(picture: Picture) -> Map:
    """Return red, green and blue less their local mean, over the local contrast; and that contrast.

    Faint pencil then looks like ink. Each side must be a multiple of BLOCK.
    """
    size = picture.shape[1::-1]

    def local_mean(image: np.ndarray, reach: int) -> Map:
        small = cv2.resize(image, None, fx=1 / 8, fy=1 / 8, interpolation=cv2.INTER_AREA)
        return cv2.blur(small.astype(np.float32), (reach, reach))

    # All is done in place, since fresh memory of this size costs more than the arithmetic.
    planes = np.zeros((4, *picture.shape[:2]), np.float32)
    *details, spare = planes
    channels = cv2.split(picture) if picture.ndim == 3 else 3 * [picture]
    for channel, detail in zip(channels, details, strict=True):
        cv2.resize(local_mean(channel, 5), size, detail)
        np.subtract(channel, detail, out=detail)
        cv2.accumulateSquare(detail, spare)
    contrast = np.sqrt(local_mean(spare, 9).clip(0) / 3) + _GRAIN
    planes[:3] *= cv2.resize(0.7 / contrast, size, spare)
    cv2.resize(np.log(contrast / 20), size, spare)
    return planes


class TextDetector:
    def __init__(self, model: bytes) -> None:
        self._network = open_network(model)

    def maps(self, picture: Picture) -> TextMaps:
        height, width = picture.shape[:2]
        shape = len(TextMaps._fields), -(-height // STRIDE), -(-width // STRIDE)
        logits = np.zeros(shape, np.float32)
        logits[0] = _NO_TEXT
        for part, kept in _bands(picture):
            found = self._logits(picture[part.slices])[:, (kept - part.top) // STRIDE :]
            place = logits[:, kept // STRIDE : -(-part.bottom // STRIDE), part.left // STRIDE :]
            place = place[:, :, : found.shape[2]]
            place[:] = found[:, : place.shape[1], : place.shape[2]]
        core, size, hand, light = logits
        return TextMaps(_sigmoid(core), USUAL_HEIGHT * np.exp(size), *map(_sigmoid, (hand, light)))

    def _logits(self, picture: Picture) -> Map:
        below, beside = (-side % BLOCK for side in picture.shape[:2])
        padded = cv2.copyMakeBorder(picture, 0, below, 0, beside, cv2.BORDER_REPLICATE)
        (logits,) = self._network.run(None, {"pages": contrast_normalised(padded)[None]})
        return np.asarray(logits[0])


def _bands(picture: Picture) -> Iterator[tuple[Box, int]]:
    """Yield overlapping parts without the blank margins, and the row from which each counts.

    The network takes 50 bytes for a pixel, so a large picture goes through it in several.
    """
    paper = tuple(np.atleast_1d(picture[0, 0]).tolist())
    x, y, width, height = cv2.boundingRect(~cv2.inRange(picture, paper, paper))
    if not width:
        return
    left, top = (max(edge // BLOCK * BLOCK - _CONTEXT, 0) for edge in (x, y))
    right = min(x + width + _CONTEXT, picture.shape[1])
    bottom = min(y + height + _CONTEXT, picture.shape[0])
    count = math.ceil((right - left) * (bottom - top) / _MOST_PIXELS)
    step = BLOCK * math.ceil((bottom - top) / count / BLOCK)
    for row in range(top, bottom, step):
        yield Box(left, max(row - _CONTEXT, top), right, min(row + step + _CONTEXT, bottom)), row


def _sigmoid(logits: Map) -> Map:
    return np.asarray(0.5 + 0.5 * np.tanh(logits / 2), np.float32)
