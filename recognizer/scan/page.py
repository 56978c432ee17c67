"""Reading a whole page, with any line reader."""

import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from recognizer.scan.layers import LayerReader
from recognizer.scan.layout.analysis import affine_move, lay_out, surveys, turned, turning
from recognizer.scan.layout.reading_order import arrange
from recognizer.scan.layout.sideways import read_sides, without
from recognizer.scan.layout.text_filter import sift
from recognizer.scan.layout.view import LayoutView, Progress, moved
from recognizer.scan.preprocess import normalize
from recognizer.scan.results import Block, Box, Correction, Gray, LineReader, Page, Picture, Table
from recognizer.scan.structure.picture_graphics import with_picture_graphics
from recognizer.scan.transcript import correct
from recognizer.sheet import Sheet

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


class Text(NamedTuple):
    """What was found on a picture, in pixels of its own."""

    blocks: tuple[Block, ...]
    angle: float  # by which the picture was turned to read it
    to_picture: np.ndarray  # 3 x 3
    tables: tuple[Table, ...] = ()

    def followed_by(self, other: "Text", part: Box) -> "Text":
        """Add the blocks that were found in a `part` of the picture."""
        matrix = np.linalg.inv(self.to_picture) @ _placing(part) @ other.to_picture
        move = affine_move(matrix, (sys.maxsize, sys.maxsize))
        return self._replace(blocks=self.blocks + _mapped(other.blocks, move))


NO_TEXT = Text((), 0.0, np.eye(3))


@dataclass(frozen=True)
class PageReader:
    """Immutable, and safe to share between threads."""

    lines: LineReader
    script: Script = PRINT
    layers: LayerReader | None = None  # without it, a sheet is read as the picture that it makes

    def read(self, sheet: Sheet, progress: Progress | None = None) -> Page:
        """Return the page of any sheet, with the corrections that the sheet carries."""
        page = self.recognize(sheet, progress)
        return correct(page, corrections_on(page, sheet))

    def recognize(self, sheet: Sheet, progress: Progress | None = None) -> Page:
        """Return the page as it was read, uncorrected."""
        if self.layers and sheet.layers:
            return self.layers.read(sheet, sheet.layers, self.recognize, progress or no_progress)
        text = self.find_text(sheet.image, progress or no_progress)
        angle = without_slight_lean(text.angle)
        image, matrix = turned(sheet.image, angle, fill=255)
        page = _filled(Page(image, (), sheet.dpi, sheet.number, angle % 360), text, matrix)
        return with_picture_graphics(page)

    def read_region(
        self, sheet: Sheet, region: Box, angle: float = 0.0, progress: Progress | None = None
    ) -> Page:
        """Return the page with the text of `region` alone. `angle` is the page's `turned`."""
        if self.layers and sheet.layers and not angle:
            within = replace(sheet, layers=sheet.layers.within(region), records=())
            if not (page := self.recognize(within, progress)).turned:
                return page
        image, region = turned(sheet.image, angle, fill=255)[0], Box(*(max(e, 0) for e in region))
        part = image[region.slices]
        text = self.find_text(part, progress or no_progress) if part.size else NO_TEXT
        return _filled(Page(image, (), sheet.dpi, sheet.number, angle), text, _placing(region))

    def find_text(self, picture: Picture, progress: Progress) -> Text:
        """Find the lines among the connected components of the ink."""
        best = self._best_view(normalize.to_grey(picture), progress)
        if best is None:
            return NO_TEXT
        view, angle = best
        layout, level = view.layout, view.lines(progress)
        margins: tuple[Block, ...] = ()
        for side in list(read_sides(self.lines, layout, level)):
            level = without(level, side, layout.blobs)
            matrix = layout.from_page @ np.linalg.inv(side.layout.from_page)
            blocks = arrange(side.lines.values(), self.script.gutter)
            margins += _mapped(blocks, affine_move(matrix, layout.darkness.shape))
        blocks = arrange(sift(level, layout.blobs).values(), self.script.gutter) + margins
        return Text(blocks, angle, np.linalg.inv(layout.from_page)) if blocks else NO_TEXT

    def _best_view(self, grey: Gray, progress: Progress) -> tuple[LayoutView, float] | None:
        """Try the likeliest way of holding the page first. Another must be clearly better."""
        best, to_beat = None, -1.0
        for positive, size, angle in _ways_to_hold(grey):
            view = LayoutView(lay_out(positive, size, angle), self.lines, self.script.reach)
            progress(0, len(view.tracks))
            legibility = view.legibility()
            if legibility > to_beat:
                best, to_beat = (view, angle), max(legibility + _CLEARLY, _WORDS)
                if legibility > self.script.legible or (not angle and view.is_one_character()):
                    break
        return best


def corrections_on(page: Page, sheet: Sheet) -> list[Correction]:
    """Return the sheet's corrections in the pixels of the page that was read from it."""
    move = affine_move(turning(sheet.size, page.turned)[0], page.image.shape)
    return [each._replace(boxes=tuple(map(move, each.boxes))) for each in sheet.corrections]


def without_slight_lean(angle: float) -> float:
    quarters = 90 * round(angle / 90)
    return angle if abs(angle - quarters) > _VISIBLE_SKEW else quarters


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


def _placing(part: Box) -> np.ndarray:
    return np.array([[1, 0, part.left], [0, 1, part.top], [0, 0, 1]])


def _filled(page: Page, text: Text, from_picture: np.ndarray) -> Page:
    move = affine_move(from_picture @ text.to_picture, page.image.shape)
    tables = (Table(tuple(c._replace(box=move(c.box)) for c in t.cells)) for t in text.tables)
    return replace(page, blocks=_mapped(text.blocks, move), tables=tuple(tables))


def _mapped(blocks: Iterable[Block], move: Callable[[Box], Box]) -> tuple[Block, ...]:
    return tuple(Block(tuple(moved(line.words, move) for line in b.lines)) for b in blocks)


def no_progress(done: int, total: int) -> None:
    pass
