"""Reading any page: a detector finds the lines, and each is read as the kind that it is."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import median

import numpy as np

from recognizer.hangul import is_syllable
from recognizer.scan.detection.detector import USUAL_HEIGHT, TextDetector
from recognizer.scan.detection.pyramid import Pyramid, detect, height_quantiles
from recognizer.scan.detection.regions import Region, joined, stacked
from recognizer.scan.detection.seals import find_seals, seal_alone, without_seals
from recognizer.scan.detection.sifting import read_text
from recognizer.scan.detection.view import DetectedView, Orientation, main_direction, runs_along
from recognizer.scan.layout.analysis import affine_move, turned
from recognizer.scan.layout.columns import with_column_context
from recognizer.scan.layout.tables import arrange_with_tables, ruled_tables
from recognizer.scan.layout.view import Progress, moved
from recognizer.scan.page import (
    HAND,
    NO_TEXT,
    PRINT,
    PageReader,
    Text,
    no_progress,
    without_slight_lean,
)
from recognizer.scan.preprocess.normalize import to_grey
from recognizer.scan.recognition.kinds import (
    CropReader,
    KindReader,
    is_rather_number,
)
from recognizer.scan.recognition.recurrence import with_page_context
from recognizer.scan.results import Block, Line, Picture, Word

_SHORT_COLUMN = 6  # widths; lone characters that stand one above another, as in a table
_SMALLEST_CUT_OUT = 30  # pixels
_LIKELY_UPRIGHT = 0.75  # upright rules are far commoner than upright text


@dataclass(frozen=True)
class DetectingPageReader(PageReader):
    lines: KindReader
    detector: TextDetector = field(kw_only=True)
    numbers: PageReader | None = field(default=None, kw_only=True)

    def find_text(self, picture: Picture, progress: Progress) -> Text:
        pyramid = Pyramid(picture)
        seals = find_seals(pyramid)
        text = self._text(Pyramid(without_seals(picture, seals)) if seals else pyramid, progress)
        for seal in seals:
            own = self._text(Pyramid(seal_alone(picture, seal)), no_progress)
            text = text.followed_by(own, seal)
        return text

    def _text(self, pyramid: Pyramid, progress: Progress) -> Text:
        picture, regions = pyramid.picture, detect(self.detector, pyramid)
        if _fills(regions, picture, length=4.5):
            text = self._read_cut_out(picture, regions, progress)
        else:
            text = self._read_page(pyramid, regions, progress) if regions else NO_TEXT
        # The crop of an amount is best left whole to the digit engine, which knows its papers.
        if self.numbers and _fills(regions, picture, length=16):
            number = self.numbers.find_text(picture, no_progress)
            if is_rather_number(_words(number), _words(text)):
                return number
        return text

    def _read_page(self, pyramid: Pyramid, regions: Sequence[Region], progress: Progress) -> Text:
        progress(0, len(regions))
        regions = _in_columns(regions)
        view, to_upright = DetectedView(pyramid, self.lines, regions), np.eye(3)
        (size,) = height_quantiles(regions, [0.5])
        # Strips follow their lines, so a slight lean need not blur the page.
        if angle := without_slight_lean(view.upright_angle(_lines(regions))) % 360:
            fill = int(np.median(pyramid.picture[::16, ::16]))
            picture, to_upright = turned(pyramid.picture, angle, fill)
            pyramid = Pyramid(picture)
            regions = detect(self.detector, pyramid, USUAL_HEIGHT / size)
            view = DetectedView(pyramid, self.lines, regions)
        level, upright = _by_direction(view, regions)
        lines = [*read_text(view.line, level, progress).values()]
        lines = with_column_context(with_page_context(lines))
        scale = min(USUAL_HEIGHT / size, 1.5)
        ruled = ruled_tables(to_grey(pyramid.at(scale)), scale, main_direction(level), lines)
        script = HAND if 2 * sum(line.handwritten for line in lines) > len(lines) else PRINT
        blocks, tables = arrange_with_tables(lines, ruled, script.gutter * _wideness(lines))
        blocks += _upright_blocks(view, upright)
        return Text(blocks, angle if blocks else 0.0, np.linalg.inv(to_upright), tables)

    def _read_cut_out(
        self, picture: Picture, regions: Sequence[Region], progress: Progress
    ) -> Text:
        """With no line around it, a character is bounded better by its own components."""
        hand_prior = max((region.handwritten for region in regions), default=1)
        lines = CropReader(
            replace(self.lines, hand_prior=hand_prior, digits=None)
        )  # `numbers` gets it whole
        return PageReader(lines, self.script).find_text(picture, progress)


def _fills(regions: Sequence[Region], picture: Picture, length: float) -> bool:
    """Whether the picture is a crop of at most so many characters, with little else in it."""
    tallest = max([_SMALLEST_CUT_OUT, *(region.height for region in regions)])
    return sum(r.length for r in regions) < length and min(picture.shape[:2]) < 5 * tallest


def _words(text: Text) -> tuple[Word, ...]:
    """Their boxes are in the pixels of the picture."""
    words = (word for block in text.blocks for line in block.lines for word in line.words)
    return moved(words, affine_move(text.to_picture, (sys.maxsize, sys.maxsize))).words


def _wideness(lines: Sequence[Line]) -> float:
    """In type of double width, word spaces are as wide as a gutter would be."""
    boxes = [glyph.box for line in lines for glyph in line.glyphs if is_syllable(glyph.text)]
    return max(median([1, *(box.width / box.height for box in boxes)]), 1)


def _in_columns(regions: Sequence[Region]) -> Sequence[Region]:
    """Vertical writing is found partly as columns and partly as lone characters. Join them."""
    total = sum(region.length for region in regions)
    level = sum(r.length for r in regions if not r.is_squat and runs_along(r, 0))
    upright = sum(r.length for r in regions if not runs_along(r, 0))
    if upright < 0.25 * total or level > 0.15 * total:
        return regions
    columns = stacked([r for r in regions if runs_along(r, 90) and r.score > _LIKELY_UPRIGHT])
    return columns + [region for region in regions if not runs_along(region, 90)]


def _lines(regions: Sequence[Region]) -> list[Region]:
    level = [region.heading(0) for region in regions if runs_along(region, 0)]
    return joined(level) + [region for region in regions if not runs_along(region, 0)]


def _by_direction(
    view: DetectedView, regions: Sequence[Region]
) -> tuple[list[Region], list[Region]]:
    """Return the level lines and the others. Among level lines, a short column is no line."""
    level = [region.heading(0) for region in regions if runs_along(region, 0)]
    others = [region.heading(90) for region in regions if not runs_along(region, 0)]
    others = [region for region in others if region.score > _LIKELY_UPRIGHT]
    if sum(region.length for region in level) < sum(region.length for region in others):
        return joined(level), others
    rows, upright = np.array([region.middle[1] for region in level]), []
    for region in others:
        characters = view.characters(region)
        beside = [(abs(rows - c.middle[1]) < c.height / 3).any() for c in characters]
        is_short = region.length < _SHORT_COLUMN or (len(beside) > 2 and all(beside))
        turns = (view.legibility([region], Orientation(heading)) for heading in (90, 270))
        if is_short and (region.length < 3 or max(turns) < 0.5):
            level += characters
        else:
            upright.append(region)
    return joined(level), upright


def _upright_blocks(view: DetectedView, regions: Sequence[Region]) -> tuple[Block, ...]:
    """Vertical writing goes from the right; then come lines that are turned, as in a margin."""
    orientations = Orientation(90, as_column=True), Orientation(90), Orientation(270)
    chosen: dict[Region, Orientation] = {}

    def read(region: Region) -> Line:
        orientation = chosen[region] = view.best_orientation([region], orientations)
        return view.line(region.heading(orientation.heading), orientation.as_column)

    found = sorted(read_text(read, regions, no_progress).items(), key=lambda f: -f[0].middle[0])
    columns, down, up = (
        [ln for r, ln in found if chosen.get(r, orientations[0]) == each] for each in orientations
    )
    return tuple(Block(tuple(lines)) for lines in (columns, down, up[::-1]) if lines)
