"""Finding overlaid writing. Layout analysis would take it for words that are scribbled out."""

from collections.abc import Iterator, Sequence

import numpy as np

from recognizer.ink.model import FreeLine, Stroke

_LONG = 90  # the percentile of the strokes' sizes that is about a character's
_APART = 1.5  # characters between a spot's middle and a stroke that begins another


def find_spots(strokes: Sequence[Stroke]) -> Iterator[FreeLine]:
    """Yield each run of strokes that were written on one spot."""
    if not strokes:
        return
    lows, highs = (np.array([end(s[:, :2], axis=0) for s in strokes]) for end in (np.min, np.max))
    reach = _APART * np.percentile((highs - lows).max(axis=1), _LONG)
    start, total = 0, np.zeros(2)
    for index, centre in enumerate((lows + highs) / 2):
        if index > start and abs(centre - total / (index - start)).max() > reach:
            yield FreeLine(tuple(strokes[start:index]), overlaid=True)
            start, total = index, np.zeros(2)
        total += centre
    yield FreeLine(tuple(strokes[start:]), overlaid=True)
