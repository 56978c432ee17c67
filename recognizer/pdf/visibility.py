"""Which parts of a page's strokes a viewer shows. PDFium's rendering is the judge.

The page is drawn with its writing in black, and again in white. Where the two differ some writing
shows, whatever clips, masks or tints it. Drawn once more with each stroke in a grey of its own, it
tells which. A page on which nothing could hide a stroke is not drawn at all.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.pdf.file import shown_space
from recognizer.pdf.graphics import Address, PaintedPath, Points
from recognizer.pdf.page import ShownPage
from recognizer.pdf.pdfium import VISIBLE, fit_scale
from recognizer.pdf.probe import Repainting, render_repainted

Flags = NDArray[np.bool_]

_GREYS = np.linspace(0, 1, 16)
_ROUNDING, _CLEAR = 1.5, 80  # grey levels
_CELLS = 150  # along the longer side of a page, in the grids that tell what lies near what
_AROUND = np.array(list(product((-1, 0, 1), repeat=2)))
_SOME = 0.2  # of a cell; a dot or a fine rule covers less, and hides no stroke
_BROAD = 2.0  # points
_ALIKE = 0.1  # colours this close may not be told apart


class Sight(NamedTuple):
    """Of each point. Neither holds under other writing, or on a ground of the same colour."""

    shown: Flags
    hidden: Flags


class _Grid:
    def __init__(self, size: tuple[float, float]) -> None:
        self._cell = max(size) / _CELLS

    def under(self, path: PaintedPath) -> tuple[slice, slice]:
        left, top, right, bottom = path.box.tolist()
        return self._span(top, bottom, path.width), self._span(left, right, path.width)

    def share(self, path: PaintedPath) -> float:
        """About how much of the cells under it a path hides."""
        if path.is_translucent or path.width > _BROAD:
            return float(not path.is_translucent)
        rows, columns = self.under(path)
        cells = (rows.stop - rows.start) * (columns.stop - columns.start) * self._cell**2
        if path.filled:
            return float(np.prod(path.box[2:] - path.box[:2]) / cells)
        steps = np.concatenate([np.diff(points, axis=0) for points in path.subpaths])
        return float(np.hypot(*steps.T).sum() * path.width / cells)

    def _span(self, low: float, high: float, width: float) -> slice:
        first = min(max((low - width / 2) / self._cell, 0), _CELLS - 1)
        return slice(int(first), int(min(max((high + width / 2) / self._cell, 0), _CELLS)) + 1)


def find_doubtful(
    painted: Sequence[PaintedPath], writing: set[PaintedPath], size: tuple[float, float]
) -> set[PaintedPath]:
    """Return the writing that is clipped, or has something over it or its own colour under it."""
    grid = _Grid(size)
    places = [grid.under(path) for path in painted]
    doubtful = {path for path in writing if path.is_masked}
    shares = [0 if path in writing else grid.share(path) for path in painted]
    ground = np.ones((_CELLS, _CELLS))
    for at, (path, place) in enumerate(zip(painted, places, strict=True)):
        if path.paint.colour is not None:
            grey = sum(path.paint.colour) / 3
            if shares[at] > _SOME:
                ground[place] = grey
            elif path in writing and abs(ground[place] - grey).min() < _ALIKE:
                doubtful.add(path)
                shares[at] = 1  # it may be white-out
    covered = np.zeros((_CELLS, _CELLS))
    for path, place, share in zip(painted[::-1], places[::-1], shares[::-1], strict=True):
        if share:
            covered[place] += share
        elif path in writing and covered[place].max() > _SOME:
            doubtful.add(path)
    return doubtful


def look_at(
    page: ShownPage,
    painted: Sequence[PaintedPath],
    writing: set[PaintedPath],
    strokes: Sequence[tuple[Sequence[PaintedPath], Points]],
) -> list[Sight]:
    """Judge points along `strokes`, each given with those paths of the writing that drew it."""
    _, size = shown_space(page.leaf)
    scale, grid = fit_scale(size), _Grid(size)
    region = np.zeros((_CELLS, _CELLS), bool)
    for path in {path for paths, _ in strokes for path in paths}:
        region[grid.under(path)] = True
    near = [path for path in painted if region[grid.under(path)].any()]
    tags = _assign_tags([path for path in near if path in writing], grid)
    repaintings: list[Repainting] = [
        dict.fromkeys(tags, 0.0),
        dict.fromkeys(tags, 1.0),
        {address: _GREYS[tag] for address, tag in tags.items()},
        {},
        dict.fromkeys(tags),
    ]
    points = np.concatenate([points for _, points in strokes])
    x, y = ((points * scale).astype(int)[:, None] + _AROUND).transpose(2, 0, 1)
    black, white, tagged, real, bare = (
        image[y.clip(0, len(image) - 1), x.clip(0, image.shape[1] - 1), :3].astype(np.int16)
        for image in render_repainted(page, repaintings, scale, {p.address[0] for p in near})
    )
    channel = abs(white - black).argmax(axis=2)[:, :, None]  # a highlighter takes some away
    span, level = (np.take_along_axis(each - black, channel, 2) for each in (white, tagged))
    inked = (abs(span[:, :, 0]) > VISIBLE) & ((points >= 0) & (points <= size)).all(
        1, keepdims=True
    )
    stands_out = inked & (abs(real - bare) > VISIBLE).any(axis=2)
    sights, start = [], 0
    for paths, along in strokes:
        part, start = slice(start, start + len(along)), start + len(along)
        own = _GREYS[list({tags[path.address] for path in paths})]
        # At the faint rim of a stroke, rounding would confuse the greys.
        is_clear = abs(span[part]) >= min(_CLEAR, abs(span[part]).max() / 2)
        is_own = (is_clear & (abs(level[part] - span[part] * own) <= _ROUNDING)).any(axis=2)
        shown = (is_own & stands_out[part]).any(axis=1)
        # Under another stroke that cannot be seen itself, it is erased.
        sights.append(Sight(shown, np.asarray(~((is_own & inked[part]) | stands_out[part]).any(1))))
    return sights


def _assign_tags(writing: Sequence[PaintedPath], grid: _Grid) -> dict[Address, int]:
    """Give each path the grey that is least used around it."""
    uses = np.zeros((_CELLS, _CELLS, len(_GREYS)), np.int32)
    tags: dict[Address, int] = {}
    last = None
    for path in writing:
        around = uses[grid.under(path)]
        if last is not None and np.array_equal(last.subpaths[-1][-1], path.subpaths[0][0]):
            tag = tags[last.address]  # the next step of the same stroke
        else:
            tag = int(around.sum(axis=(0, 1)).argmin())
        around[:, :, tags.setdefault(path.address, tag)] += 1
        last = path
    return tags
