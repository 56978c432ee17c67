"""Cutting a PDF page's strokes down to what a viewer shows of them."""

from collections.abc import Iterator, Sequence

import numpy as np

from recognizer.ink.layout.erasing import sample, shown_parts
from recognizer.ink.layout.geometry import Flags, length
from recognizer.pdf.file import shown_space
from recognizer.pdf.graphics import PaintedPath, Points
from recognizer.pdf.page import ShownPage
from recognizer.pdf.visibility import Sight, find_doubtful, look_at

_GLIMPSE = 0.1  # of a stroke; with less in sight, it is buried or has the colour of its ground
_RULE = 1.5  # points; a stroke is not broken by a line that runs over it


def shown_strokes(
    page: ShownPage,
    painted: Sequence[PaintedPath],
    strokes: Sequence[tuple[Sequence[PaintedPath], Points]],
) -> Iterator[tuple[int, Points]]:
    """Each stroke is given with the painted paths that drew it. Its parts come with its index."""
    writing = {path for paths, _ in strokes for path in paths}
    doubtful = find_doubtful(painted, writing, shown_space(page.leaf)[1])
    samples = {
        at: (paths, sample(stroke))
        for at, (paths, stroke) in enumerate(strokes)
        if not doubtful.isdisjoint(paths)
    }
    sights = iter(look_at(page, painted, writing, list(samples.values())) if samples else ())
    for at, (_, stroke) in enumerate(strokes):
        if at in samples:
            points = samples[at][1]
            hidden = _find_hidden(next(sights), length(stroke) / (len(points) - 1))
            yield from ((at, part) for part in shown_parts(stroke, points, hidden))
        else:
            yield at, stroke


def _find_hidden(sight: Sight, step: float) -> Flags:
    """A point that cannot be judged goes with the nearest that can."""
    if sight.shown.mean() < _GLIMPSE:
        return np.ones_like(sight.shown)
    known = np.flatnonzero(sight.shown | sight.hidden)
    hidden = np.interp(np.arange(len(sight.shown)), known, sight.hidden[known]) > 0.5
    for start, end in np.flatnonzero(np.diff(hidden, prepend=False, append=False)).reshape(-1, 2):
        if (end - start) * step <= _RULE:
            hidden[start:end] = False
    return hidden
