"""Pages for a canvas that has no end, or that is written past its edges. Lengths are in points."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from recognizer.formats.checks import MAX_LENGTH, Malformed, check_amount, check_pages
from recognizer.formats.notebook import InkPage
from recognizer.formats.showing import advances
from recognizer.ink.layout.lines import check_page
from recognizer.ink.model import Trace
from recognizer.sheet import LEADING, Element, Figure, Paper, Placement, TextBox

A4 = (595.28, 841.89)
MARGIN = 18.0
_FARTHEST = 1e9
_CLEAR = np.linspace(-6, 6, 7)  # round a cut, so that it does not pass between an i and its dot
_PICTURE = 100  # strokes; a cut through a picture is as bad as one through this many


def boxes_of(elements: Sequence[Element]) -> np.ndarray:
    """Return the left, top, right and bottom of each."""
    boxes = np.reshape([_box(each) for each in elements], (-1, 4))
    if not np.abs(boxes).max(initial=0) <= _FARTHEST:
        raise Malformed("a place on a page is NaN or out of range")
    return boxes


def fit_page(
    elements: Sequence[Element], box: Sequence[float], background: Paper | Figure
) -> InkPage:
    """Return a page that has `box`, and more on each side where something sticks out."""
    check_page(len(elements))
    boxes, low, high = boxes_of(elements), np.array(box[:2], float), np.array(box[2:], float)
    if elements:
        least, most = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
        low = np.where(least < low - 1, least - MARGIN, low)
        high = np.where(most > high + 1, most + MARGIN, high)
    if not (high - low >= 1).all():
        raise Malformed("a page has no size")
    check_amount((high - low).max(), int(MAX_LENGTH), "points to a side of a page")
    placement, (width, height) = Placement(1, *(-low).tolist()), (high - low).tolist()
    placed = tuple(_rounded(placement.carry(each)) for each in elements)
    return InkPage(placed, (), (width, height), placement.carry(background))


def share_out(
    elements: Sequence[Element], borders: Sequence[float], reach: float
) -> tuple[list[list[Element]], list[float]]:
    """Return what lies above, between and below level cuts, and the cuts.

    Each is made within `reach` of its border, where it crosses the least.
    """
    _, tops, _, bottoms = boxes_of(elements).T
    weights = np.array([_PICTURE if isinstance(each, Figure) else 1 for each in elements], int)
    edges = np.concatenate([tops, bottoms])
    order = np.argsort(edges)
    crossed = np.append(0, np.concatenate([weights, -weights])[order].cumsum())
    edges, cuts = edges[order], []
    shifts = np.array(sorted(np.linspace(-reach, reach, 201), key=abs))
    for border in borders:
        costs = crossed[np.searchsorted(edges, border + shifts[:, None] + _CLEAR)].sum(axis=1)
        cuts.append(float(border + shifts[costs.argmin()]))
    parts: list[list[Element]] = [[] for _ in range(len(cuts) + 1)]
    for each, index in zip(elements, np.searchsorted(cuts, (tops + bottoms) / 2), strict=True):
        parts[index].append(each)
    return parts, cuts


def paginate(elements: Sequence[Element], first: Sequence[float], paper: Paper) -> list[InkPage]:
    """Cut a canvas into pages like the box `first`, between its lines. Blank ones are left out."""
    left, top, right, bottom = first
    width, height, pages = right - left, bottom - top, list[InkPage]()
    if not 1 <= min(width, height) <= max(width, height) <= MAX_LENGTH:
        raise Malformed("a page has no size, or one that is out of range")
    for column in _columns(elements, width):
        boxes = boxes_of(column)
        is_near = abs(boxes[:, 0].min() - left) < width
        start = left if is_near else boxes[:, 0].min() - MARGIN
        rows = np.unique((boxes[:, 1::2].mean(axis=1) - top) // height)
        check_pages(len(pages) + len(rows))
        borders = (top + height * np.union1d(rows, rows + 1)).tolist()
        parts, cuts = share_out(column, borders[1:-1], height / 3)
        cuts = [borders[0], *cuts, borders[-1]]
        for part, upper, lower in zip(parts, cuts, cuts[1:], strict=False):
            if part:
                box = start, upper, start + width, min(lower, upper + 5 / 3 * height)
                pages.append(fit_page(part, box, paper))
    return pages


def _columns(elements: Sequence[Element], gap: float) -> Iterator[list[Element]]:
    """Part what stands more than `gap` apart, from left to right."""
    if elements:
        lefts, _, rights, _ = boxes_of(elements).T
        order = np.argsort(lefts)
        is_apart = lefts[order][1:] - np.maximum.accumulate(rights[order])[:-1] > gap
        for indices in np.split(order, np.flatnonzero(is_apart) + 1):
            yield [elements[index] for index in np.sort(indices)]


def _box(element: Element) -> Sequence[float]:
    if isinstance(element, Trace):
        return *element.points.min(axis=0), *element.points.max(axis=0)
    if isinstance(element, TextBox):
        _, left, top, size, *_ = element
        rows = [sum(map(advances(None), row)) for row, _ in element.rows()]
        return left, top, left + size * max(rows, default=0), top + size * LEADING * len(rows)
    return element.box


def _rounded(element: Element) -> Element:
    """Finer than this nothing shows, and the numbers of a packed copy would be long."""
    if not isinstance(element, Trace):
        return element
    widths = None if element.widths is None else element.widths.round(2)
    return replace(element, points=element.points.round(3), widths=widths)
