"""Reading a whole page, with any line reader."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from recognizer.scan.layout.analysis import lay_out, surveys, turned
from recognizer.scan.layout.components import Numbers
from recognizer.scan.layout.reading_order import arrange
from recognizer.scan.layout.sideways import read_sides, without
from recognizer.scan.layout.text_filter import sift
from recognizer.scan.layout.view import Progress, View, moved
from recognizer.scan.preprocess import normalize
from recognizer.scan.results import Block, Box, Gray, LineReader, Page, Sheet

_CLEARLY = 0.15  # how much more legible a less likely way of holding the page must be
_WORDS = 0.55  # a legibility that a single character cannot reach
_VISIBLE_SKEW = 2.0  # degrees; a page that leans less is shown as it came, unblurred


@dataclass(frozen=True)
class Script:
    """How writing of one kind lies on a page. Lengths are in character heights."""

    reach: float  # the widest gap within a line
    gutter: float  # the narrowest gap between columns
    legible: float  # a mean confidence at which the page is surely the right way up


PRINT = Script(reach=2.5, gutter=0.9, legible=0.75)
HAND = Script(reach=4.0, gutter=2.5, legible=0.65)


@dataclass(frozen=True)
class PageReader:
    """Immutable, and safe to share between threads."""

    lines: LineReader
    script: Script = PRINT

    def read(self, sheet: Sheet, progress: Progress | None = None) -> Page:
        grey = normalize.to_grey(sheet.image)
        blocks, angle, to_sheet = self.find_text(grey, progress or _ignore)
        quarters = 90 * round(angle / 90)
        angle = angle if abs(angle - quarters) > _VISIBLE_SKEW else quarters
        image, turning = turned(sheet.image, angle, fill=255)
        blocks = _mapped(blocks, turning @ to_sheet, image.shape)
        return Page(image, blocks, sheet.dpi, sheet.number, angle % 360)

    def read_region(self, page: Page, region: Box, progress: Progress | None = None) -> Page:
        """Return `page` with the text of `region` alone."""
        region = Box(*(max(edge, 0) for edge in region))
        part = page.image[region.slices]
        if not part.size:
            return replace(page, blocks=())
        blocks, _, matrix = self.find_text(normalize.to_grey(part), progress or _ignore)
        matrix[:2, 2] += region.left, region.top
        return replace(page, blocks=_mapped(blocks, matrix, page.image.shape))

    def find_text(self, grey: Gray, progress: Progress) -> tuple[tuple[Block, ...], float, Numbers]:
        """Return the text, the angle it was read at, and the matrix from its boxes to `grey`."""
        best = self._best_view(grey, progress)
        if best is None:
            return (), 0.0, np.eye(3)
        view, angle = best
        layout, level = view.layout, view.lines(progress)
        margins: tuple[Block, ...] = ()
        for side in list(read_sides(self.lines, layout, level)):
            level = without(level, side, layout.blobs)
            matrix = layout.from_page @ np.linalg.inv(side.layout.from_page)
            blocks = arrange(side.lines.values(), self.script.gutter)
            margins += _mapped(blocks, matrix, layout.darkness.shape)
        blocks = arrange(sift(level, layout.blobs).values(), self.script.gutter) + margins
        return blocks, angle if blocks else 0.0, np.linalg.inv(layout.from_page).astype(float)

    def _best_view(self, grey: Gray, progress: Progress) -> tuple[View, float] | None:
        """Try the likeliest way of holding the page first. Another must be clearly better."""
        best, to_beat = None, -1.0
        for positive, size, angle in _ways_to_hold(grey):
            view = View(lay_out(positive, size, angle), self.lines, self.script.reach)
            progress(0, len(view.tracks))
            legibility = view.legibility()
            if legibility > to_beat:
                best, to_beat = (view, angle), max(legibility + _CLEARLY, _WORDS)
                if legibility > self.script.legible or (not angle and view.is_one_character()):
                    break
        return best


def _ways_to_hold(grey: Gray) -> Iterator[tuple[Gray, float, float]]:
    """Give the page as dark on light, the size of its writing and a turn, likeliest first."""
    positive = 255 - grey if normalize.is_light_on_dark(grey) else grey
    seen = []
    for survey in surveys(positive):
        seen.append(survey)
        yield from ((positive, survey.size, survey.turn + more) for more in (0, 180))
    for survey in seen[:1]:  # a picture may have given the direction
        leaning = 8 < survey.turn % 90 < 82
        for turn in (0, 180, 90, 270) if leaning else (survey.turn + 90, survey.turn + 270):
            yield positive, survey.size, turn
        negative = 255 - positive
        for other in islice(surveys(negative), 1):
            yield from ((negative, other.size, other.turn + more) for more in (0, 180))


def _mapped(blocks: Iterable[Block], matrix: Numbers, shape: Sequence[int]) -> tuple[Block, ...]:
    """Carry every box through an affine map, into an image of that shape."""
    (xx, xy, x0), (yx, yy, y0) = matrix[:2].tolist()

    def move(box: Box) -> Box:
        x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
        x, y = xx * x + xy * y + x0, yx * x + yy * y + y0
        across = (abs(xx) * box.width + abs(xy) * box.height) / 2
        down = (abs(yx) * box.width + abs(yy) * box.height) / 2
        left = min(max(round(x - across), 0), shape[1] - 1)
        top = min(max(round(y - down), 0), shape[0] - 1)
        right = max(min(round(x + across), shape[1]), left + 1)
        return Box(left, top, right, max(min(round(y + down), shape[0]), top + 1))

    return tuple(Block(tuple(moved(line.words, move) for line in b.lines)) for b in blocks)


def _ignore(done: int, total: int) -> None:
    pass
