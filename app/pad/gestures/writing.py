"""Whether a tap is a dot, and which cell a stroke was written for."""

import numpy as np

from app.documents.ink import PadStroke
from app.documents.lines import spans
from app.documents.model import CellLine, Place
from app.pad.gestures.geometry import Points, corner, distances, ink_of, place_at
from app.pad.paper.layout import PaperLayout

TAP = 0.045  # a hand that means to tap slips less than this
DOT_GAP = 0.25  # between the dot of a ㅎ and its bar
DOT_DELAY = 800  # milliseconds
DOT_REACH = 0.8  # how far after a character of a ruled line its full stop may stand
FIRMLY_INSIDE = 0.12  # a stroke that starts this deep in a cell is meant for it
OVERHANG = 0.06  # how far past its cell a character's own stroke may lie...
JOINED_OVERHANG = 0.25  # ...and how far, if it starts on that character's ink
TOUCHING = 0.08


def is_tap(stroke: PadStroke) -> bool:
    return bool(np.ptp(stroke[:, :2], axis=0).max() < TAP)


def is_dot(layout: PaperLayout, tap: PadStroke, cursor: Place, picked: bool) -> bool:
    """A tap is a dot in the character being written or just after it. Elsewhere it picks."""
    place = place_at(layout, tap[0, :2])
    line, (x, y) = layout.line(place.line), tap[0, :2] - corner(layout, place)
    cell = line.cell(place.cell)
    if y < 0:
        return False
    if line.ruled and (before := _character_before(line, x)) is not None:
        ink = line.cells[before].ink
        is_low = ink is not None and y > (ink.bounds[1] + ink.bounds[3]) / 2
        return is_low or cursor == (place.line, before)
    if cell.blank:
        previous = place.cell - 1 - line.cell(place.cell - 1).void
        follows = cursor == (place.line, previous) and not line.cell(previous).blank
        return place == cursor or (follows and not line.ruled)
    return place == cursor and not picked and not cell.fixed


def _character_before(line: CellLine, x: float) -> int | None:
    """Return the character of a ruled line that ends just before `x`, unless one is at `x`."""
    extents = [(n, span) for n, span in enumerate(spans(line)) if not line.cells[n].blank]
    last = max(((right, n) for n, (left, right) in extents if left <= x), default=None)
    return last[1] if last and 0 < x - last[0] < DOT_REACH else None


def is_first_dot(layout: PaperLayout, place: Place, tap: PadStroke, stroke: PadStroke) -> bool:
    """Whether a tap on an empty cell was, as the next stroke shows, the dot of a ㅎ or a ㅊ."""
    x, y = tap[0, :2]
    left, top = stroke[:, :2].min(axis=0)
    above = left < x < stroke[:, 0].max() and 0 < top - y < DOT_GAP
    soon = stroke[0, 2] - tap[-1, 2] < DOT_DELAY
    return bool(above and soon) and layout.page.cell(place).blank


def owner(layout: PaperLayout, stroke: PadStroke, current: Place | None) -> Place:
    """Return the cell that a stroke was written for. `current` is the one written last."""
    points = stroke[:, :2]
    start, centre = points[0], (points.min(axis=0) + points.max(axis=0)) / 2
    # A band lies half over the row above it, as far as strokes are concerned.
    lowered = np.array([0, layout.band / 2 / layout.size], np.float32)
    at_start, at_centre = place_at(layout, start - lowered), place_at(layout, centre - lowered)
    if layout.line(at_centre.line).ruled or layout.line(at_start.line).ruled:
        return at_centre
    if _beyond(layout, at_start, start) < -FIRMLY_INSIDE:
        return at_start
    if current and not layout.line(current.line).ruled and (ink := ink_of(layout, current)):
        joined = min(distances(other, start[None]).min() for other in ink) < TOUCHING
        went_back = at_start == at_centre and layout.page.cell(at_centre).ink
        reach = JOINED_OVERHANG if joined else 0 if went_back else OVERHANG
        if _beyond(layout, current, centre) < reach:
            return current
    return at_centre


def _beyond(layout: PaperLayout, place: Place, point: Points) -> float:
    """How far outside a cell a point lies; negative inside."""
    return float(np.abs(point - corner(layout, place) - 0.5).max() - 0.5)
