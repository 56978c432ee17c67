"""Vertical writing: upright characters in a column are set side by side, and read as a line."""

import numpy as np

from recognizer.scan.layout.view import moved
from recognizer.scan.results import Box, Gray, LineReader, Word

_PITCH = (0.7, 1.3)  # of a syllable, in the widths of its column
_WORD_GAP = 0.35  # widths more than the usual gap


def read_column(reader: LineReader, strip: Gray, width: int) -> tuple[Word, ...]:
    """`strip` is the column turned so that it runs to the right. Boxes are in its pixels."""
    pieces = _characters(255 - strip, width)
    if not pieces:
        return ()
    gaps = np.array([start for start, _ in pieces[1:]]) - [stop for _, stop in pieces[:-1]]
    usual = np.percentile(gaps, 30) if len(gaps) else 0
    side = len(strip)
    line, lefts = np.full((2 * width, (len(pieces) + 1) * 2 * side), 255, np.uint8), [0]
    for (start, stop), gap in zip(pieces, [*gaps, 0], strict=True):
        top, upright = width - (stop - start) // 2, np.rot90(strip[:, start:stop], -1)
        place = line[top : top + stop - start, lefts[-1] : lefts[-1] + side]
        np.minimum(place, upright, out=place)
        lefts.append(lefts[-1] + round(width * (1.5 if gap > usual + _WORD_GAP * width else 1.08)))

    def back(box: Box) -> Box:
        nearest = np.abs(np.array(lefts[:-1]) + (side - box.left - box.right) / 2).argmin()
        start, stop = pieces[nearest]
        return Box(start, (side - width) // 2, stop, (side + width) // 2)

    return moved(reader.read(line[:, : lefts[-1] + side]), back).words


def _characters(darkness: Gray, width: int) -> list[tuple[int, int]]:
    """Cut where the projection is least, about one pitch after each character's start."""
    profile = (darkness > 0.35 * darkness.max()).sum(axis=0)
    smooth = np.convolve(profile, np.hanning(width // 3 + 3), "same")
    pieces, reached = [], 0
    while len(inked := np.flatnonzero(profile[reached:])):
        start = reached + int(inked[0])
        low, high = (start + round(share * width) for share in _PITCH)
        reached = low + int(smooth[low:high].argmin()) if low < len(profile) else len(profile)
        pieces.append((start, start + int(np.flatnonzero(profile[start:reached])[-1]) + 1))
    return pieces
