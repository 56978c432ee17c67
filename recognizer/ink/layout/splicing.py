"""Making a revised line look as if it had been written so: room is made, and gaps are closed."""

from collections.abc import Sequence

import numpy as np

from recognizer.ink.layout.geometry import Flags, Geometry, find_cut
from recognizer.ink.model import CleanStroke

_NEARBY = 3.0  # sizes of the line, on either side of a place, that show its height there
_SPACE, _WIDEST_SPACE = 0.6, 1.5  # of the line's height
_SYLLABLES = 1.6  # line heights; what is narrower may be part of a word

Row = Sequence[CleanStroke]


def splice(row: Row, words: Row, x: float) -> list[CleanStroke]:
    """Put words in at `x`, at the size of the line, with a space on each side if one is due."""
    ink, added = _geometry(row), _geometry(words)
    away = abs(ink.centres[:, 0] - x)
    near = away <= away.min() + _NEARBY * ink.sizes
    top, bottom = ink.lows[near, 1].min(), ink.highs[near, 1].max()
    low, high = added.lows.min(axis=0), added.highs.max(axis=0)
    scale = float(np.clip(0.9 * (bottom - top) / (high - low)[1], 0.7, 2.5))
    width, space = scale * (high - low)[0], _SPACE * (bottom - top)
    is_after = _part(ink, x)
    end = ink.highs[~is_after, 0].max(initial=-np.inf)
    start = ink.lows[is_after, 0].min(initial=np.inf)
    # A hand that sets its words far apart needs as much white round the new ones.
    least = space if width > _SYLLABLES * (bottom - top) else 0
    white = np.clip(start - end, least, _WIDEST_SPACE * (bottom - top))
    end = start - 2 * white - width if is_after.all() else end
    corner = np.array([end + white, (top + bottom - scale * (high - low)[1]) / 2])
    moved = [each._replace(points=(each.points[:, :2] - low) * scale + corner) for each in words]
    return _joined(row, is_after, moved, end + 2 * white + width - start)


def close_up(row: Row, struck: Row) -> list[CleanStroke]:
    """Leave the wider of the two gaps that were on either side of what is struck out."""
    ink, gone = _geometry(row), _geometry(struck)
    left, right = gone.lows[:, 0].min(), gone.highs[:, 0].max()
    is_after = ink.centres[:, 0] > (left + right) / 2
    if is_after.all() or not is_after.any():
        return list(row)
    end, start = ink.highs[~is_after, 0].max(), ink.lows[is_after, 0].min()
    return _joined(row, is_after, [], min(end + max(left - end, start - right) - start, 0))


def _part(ink: Geometry, x: float) -> Flags:
    """Mark the strokes after the widest white near `x`, which a caret may miss by a little."""
    order = ink.centres[:, 0].argsort()
    cut = find_cut(ink.lows[order, 0], ink.highs[order, 0], x, float(ink.sizes[0]))
    return order.argsort() >= cut


def _joined(row: Row, is_after: Flags, between: Row, shift: float) -> list[CleanStroke]:
    pairs = list(zip(row, is_after, strict=True))
    after = (each._replace(points=each.points[:, :2] + (shift, 0)) for each, flag in pairs if flag)
    return [*(each for each, flag in pairs if not flag), *between, *after]


def _geometry(row: Row) -> Geometry:
    return Geometry([stroke.points for stroke in row])
