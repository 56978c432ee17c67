"""Reading a whole page, with any line reader."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np

from recognizer.scan import clean
from recognizer.scan.blobs import Numbers
from recognizer.scan.layout import Layout, lay_out, survey, turned
from recognizer.scan.lines import Track
from recognizer.scan.order import arrange
from recognizer.scan.results import Block, Box, Gray, Line, LineReader, Page, Sheet, Word

Progress = Callable[[int, int], None]
"""Told the lines done and the lines in all. It may raise an exception to stop the reading."""

_PROBES = 4  # lines read to judge which way is up
_VISIBLE_SKEW = 2.0  # degrees; a page that leans less is shown as it came, unblurred


@dataclass(frozen=True)
class Script:
    """How writing of one kind lies on a page. Lengths are in character heights."""

    reach: float  # the widest gap within a line
    gutter: float  # the narrowest gap between columns
    legible: float  # a mean confidence at which the page is surely the right way up


PRINT = Script(reach=2.5, gutter=0.9, legible=0.8)
HAND = Script(reach=4.0, gutter=2.5, legible=0.65)


@dataclass(frozen=True, eq=False)
class _View:
    """One way of holding the page, and the lines read so far."""

    layout: Layout
    angle: float
    read: dict[Track, Line | None]
    legibility: float


@dataclass(frozen=True)
class PageReader:
    """Immutable, and safe to share between threads.

    With `find_boxes`, which gives rows of fields, there is no cleaning, turning or layout.
    """

    lines: LineReader
    script: Script = PRINT
    find_boxes: Callable[[Gray], Sequence[Sequence[Box]]] | None = None

    def read(self, sheet: Sheet, progress: Progress | None = None) -> Page:
        grey = clean.to_grey(sheet.image)
        blocks, angle, to_sheet = self._read(grey, progress or _ignore)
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
        blocks, _, matrix = self._read(clean.to_grey(part), progress or _ignore)
        matrix[:2, 2] += region.left, region.top
        return replace(page, blocks=_mapped(blocks, matrix, page.image.shape))

    def _read(self, grey: Gray, progress: Progress) -> tuple[tuple[Block, ...], float, Numbers]:
        """Return the text, the angle it was read at, and the matrix from its boxes to `grey`."""
        if self.find_boxes:
            return self._read_boxes(grey, self.find_boxes(grey), progress), 0.0, np.eye(3)
        view = self._best_view(grey, progress)
        if view is None:
            return (), 0.0, np.eye(3)
        layout, read = view.layout, dict(view.read)
        for done, track in enumerate(layout.tracks, 1):
            if track not in read:
                read[track] = self._line(layout, track)
            progress(done, len(layout.tracks))
        kept = _writing(read)
        blocks = arrange(kept.values(), self.script.gutter) + self._sideways(layout, kept)
        return blocks, view.angle if blocks else 0.0, np.linalg.inv(layout.from_page)

    def _read_boxes(
        self, grey: Gray, rows: Sequence[Sequence[Box]], progress: Progress
    ) -> tuple[Block, ...]:
        lines = []
        for done, row in enumerate(rows, 1):
            if words := tuple(word for box in row for word in self._field(grey, box)):
                lines.append(Line(words))
            progress(done, len(rows))
        return (Block(tuple(lines)),) if lines else ()

    def _field(self, grey: Gray, box: Box) -> tuple[Word, ...]:
        return _moved(self.lines.read(grey[box.slices]), lambda b: b.moved(box.left, box.top)).words

    def _best_view(self, grey: Gray, progress: Progress) -> _View | None:
        """Try the likeliest way of holding the page first. Another must be clearly better."""
        best = None
        for layout, angle in self._layouts(grey):
            progress(0, len(layout.tracks))
            longest = sorted(
                layout.tracks,
                key=lambda t: -min(t.box.width, 12 * t.height) * min(len(t.members), 20),
            )
            read = {track: self._line(layout, track) for track in longest[:_PROBES]}
            sureness = [g.confidence for line in read.values() if line for g in line.glyphs]
            view = _View(layout, angle, read, sum(sureness) / (len(sureness) + 1))
            if best is None or view.legibility > best.legibility + 0.15:
                best = view
            if best.legibility > self.script.legible:
                break
        return best

    def _layouts(self, grey: Gray) -> Iterator[tuple[Layout, float]]:
        inverted = clean.is_light_on_dark(grey)
        for invert in (inverted, not inverted):
            positive = 255 - grey if invert else grey
            if (seen := survey(positive)) is None:
                return
            lean = (seen.angle + 45) % 90 - 45
            # Less than a pixel's rise in 200 is not worth the blur of turning.
            angle = round(seen.angle - lean) + (lean if abs(lean) > 0.3 else 0)
            others = (180, 90, 270) if invert == inverted else (180,)
            for turn in (angle, *(angle + more for more in others)):
                layout = lay_out(positive, seen.size, turn).with_tracks(self.script.reach)
                yield layout, turn
                if (
                    len(layout.tracks) == 1
                    and sum(len(t.members) for t in layout.tracks) < 8
                    and not angle
                ):
                    return

    def _line(self, layout: Layout, track: Track) -> Line | None:
        strip = layout.strip(track)
        words = self.lines.read(strip.image)
        return _moved(words, strip.page_box) if words else None

    def _sideways(self, layout: Layout, kept: dict[Track, Line]) -> tuple[Block, ...]:
        return ()


def _writing(read: dict[Track, Line | None]) -> dict[Track, Line]:
    """Drop what was read into drawings and dirt: scraps that are short, doubtful or mere marks."""
    lines = {track: line for track, line in read.items() if line}
    if len(read) == 1:
        return lines
    kept = {}
    for track, line in lines.items():
        glyphs = line.glyphs
        letters = sum(glyph.confidence for glyph in glyphs if glyph.text.isalnum())
        sureness = fmean(glyph.confidence for glyph in glyphs)
        if letters > 4 or (letters > 0.4 * len(glyphs) and sureness > 0.95 - 0.1 * len(glyphs)):
            kept[track] = line
    return kept


def _moved(words: Iterable[Word], move: Callable[[Box], Box]) -> Line:
    return Line(tuple(Word(tuple(replace(g, box=move(g.box)) for g in w.glyphs)) for w in words))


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

    return tuple(Block(tuple(_moved(line.words, move) for line in b.lines)) for b in blocks)


def _ignore(done: int, total: int) -> None:
    pass
