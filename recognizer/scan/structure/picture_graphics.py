"""The drawings in a picture of a page: what is left, and is large, once text and rules are gone."""

from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np

from recognizer.confidence import UNREADABLE
from recognizer.scan.preprocess.normalize import rectangle, resized, to_grey
from recognizer.scan.results import Box, Graphic, GraphicKind, Gray, Page
from recognizer.scan.structure.measures import grow, is_scrap, measure_prose, measure_usual_size

_SIZE = 10  # pixels, to which the text is scaled
_LONGEST_SIDE = 1200  # pixels
_EDGE = 0.45  # of the contrast of the text; a paper's rules are fainter
_PLAIN_CONTRAST = 120
# Lengths are in sizes.
_REACH = 1.6
_SMALLEST = 3.5
_FULL = 3  # pixels of edge for its width plus height: one line across it has as many
_MOST_PROSE = 0.15  # of a drawing's area


def with_picture_graphics(page: Page) -> Page:
    drawings = (Graphic(GraphicKind.DRAWING, box) for box in _find_drawings(page))
    return replace(page, graphics=tuple(drawings))


def _find_drawings(page: Page) -> Iterator[Box]:
    lines = [line for line in page.lines if not is_scrap(line) and line.text != UNREADABLE]
    longest = max(page.image.shape[:2])
    size = measure_usual_size(lines, longest / 60)
    scale = min(_SIZE / size, _LONGEST_SIDE / longest, 1)
    size *= scale
    grey = resized(to_grey(page.image), scale)
    if min(grey.shape) < 2 * _SMALLEST * size:
        return
    edges = cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, rectangle(3, 3))
    text = np.zeros(grey.shape, bool)
    for line in lines:
        text[_scale(grow(line.box, 0.3 * size / scale), scale).slices] = True
    contrast = np.quantile(edges[text], 0.9) if text.any() else _PLAIN_CONTRAST
    ink = (edges > _EDGE * contrast).view(np.uint8)
    ink = _without_rules(ink) * ~text
    for cell in (cell for table in page.tables for cell in table.cells):
        cv2.rectangle(
            ink, *np.reshape(_scale(cell.box, scale), (2, 2)).tolist(), (0,), int(size) + 1
        )
    near = cv2.dilate(ink, rectangle(_REACH * size, _REACH * size))
    _, labels, found, _ = cv2.connectedComponentsWithStats(near)
    for label, (left, top, width, height, _) in enumerate(found[1:].tolist(), 1):
        box = Box(left, top, left + width, top + height)
        # What runs off the picture at two sides is the desk, or the edge of the paper.
        sides = not left, not top, box.right == grey.shape[1], box.bottom == grey.shape[0]
        if sum(sides) < 2 and min(width, height) > (_SMALLEST + _REACH) * size:
            core = grow(box, -(_REACH / 2 + 1) * size).slices
            is_hollow = ink[core][labels[core] == label].sum() < _FULL * (width + height) * (
                1 + 2 * any(sides)
            )
            on_page = _scale(grow(box, -_REACH * size / 2 + 1), 1 / scale)
            if not is_hollow and measure_prose(on_page, lines) < _MOST_PROSE:
                yield on_page


def _without_rules(ink: Gray) -> Gray:
    """Those of the paper run across most of the page."""
    height, width = ink.shape
    across = cv2.morphologyEx(ink, cv2.MORPH_OPEN, rectangle(0.6 * width, 1))
    down = cv2.morphologyEx(ink, cv2.MORPH_OPEN, rectangle(1, 0.6 * height))
    return ink & ~cv2.dilate(across | down, rectangle(3, 3))


def _scale(box: Box, scale: float) -> Box:
    return Box(*(max(round(edge * scale), 0) for edge in box))
