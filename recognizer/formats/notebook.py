"""From pages of ink, as any format gives them, to sheets."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from recognizer.drawing import A4, DPI, POINTS_PER_INCH, draw, render
from recognizer.errors import ErrorKind, FileError
from recognizer.formats.backgrounds import IMAGE, PDF
from recognizer.formats.base import Opening, Pages
from recognizer.formats.checks import LEFT_OUT, MAX_FAULTS, Faults, check_lines, largest_scale
from recognizer.formats.file import SheetFile
from recognizer.formats.records import ROWS, bounds, inks_of, sheet_of, usual_extent
from recognizer.formats.showing import find_layers
from recognizer.ink.layout.hover import without_trails
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.model import FreeLine, Record, Stroke, Tool, Trace
from recognizer.sheet import Element, Figure, Layers, Paper, Placement, Sheet, Source, TextBox

_STROKE, _MARGIN = 40, 120  # pixels; of a longer stroke, and round the ink, where no size is given
_WIDTHS = (1.0, 80.0)  # pixels; a brush may then be in another unit than its strokes
_PILED = 1.5  # times the area that they span


@dataclass(frozen=True, eq=False)
class InkPage:
    """In points if it has a size, and otherwise in any unit."""

    elements: tuple[Element, ...] = ()
    records: tuple[Record, ...] = ()  # all its writing, if any came already cut
    size: tuple[float, float] | None = None
    background: Paper | Figure = field(default_factory=Paper)
    is_placed: bool = True

    @classmethod
    def of_lines(cls, lines: Sequence[FreeLine], loose: Sequence[Stroke] = ()) -> "InkPage":
        strokes = *(stroke for line in lines for stroke in line.strokes), *loose
        return cls(tuple(map(Trace, strokes)), (*lines, *cut_into_lines(loose)) if lines else ())

    @classmethod
    def listing(cls, records: Sequence[Record]) -> Iterator["InkPage"]:
        """Share out records that have no places."""
        for at in range(0, len(records), ROWS):
            yield cls(records=tuple(records[at : at + ROWS]), is_placed=False)

    def layers(self, under: Layers | None = None, scale: float = 1.0) -> Layers:
        """Return what shows. `under`, its pictures and background, is already at `scale`."""
        if self.size:
            return find_layers(self.elements, self.background, under or Layers(), scale)
        traces = (each for each in self.elements if isinstance(each, Trace))
        parts = without_trails([each for each in traces if each.brush.tool is Tool.PEN])
        return Layers(tuple(stroke for each in parts for stroke in each))

    def writing(self) -> tuple[Stroke, ...]:
        traces = tuple(each for each in self.elements if not isinstance(each, TextBox))
        return replace(self, elements=traces).layers().strokes


def is_piled(records: Sequence[Record]) -> bool:
    """Whether they lie on one another, as the samples of a data set do."""
    inks = ([stroke for ink in inks_of(record) for stroke in ink] for record in records)
    boxes = [bounds(strokes) for strokes in inks if strokes]
    areas = [np.ptp(box, axis=0).prod() for box in (bounds(boxes), *boxes)]
    return bool(sum(areas[1:]) > _PILED * areas[0])


class Notebook(Pages):
    """A file of ink, which is parsed whole. Only a sheet that is asked for opens its pictures."""

    def __init__(
        self,
        opening: Opening,
        parse: Callable[[Faults], Iterable[InkPage]],
        pack: Callable[[list[InkPage]], bytes] | None = None,
    ) -> None:
        faults = Faults(MAX_FAULTS if opening.on_error else 0)
        self.opening, self._pack = opening, pack
        self.pages = [*parse(faults)] or [InkPage()]
        self.count = len(self.pages)
        self._counts: dict[Source, int] = {}  # of the pages of each file that it shows
        left = (page.elements or set(page.records) - {LEFT_OUT} for page in self.pages)
        if faults.found and not any(left):
            raise faults.found[0]
        for fault in faults.found:
            self.opening.report(f"{fault}; it is left out", ErrorKind.BAD_RECORD)

    def records(self, numbers: Iterable[int]) -> Iterator[list[Record]]:
        pages = (self.pages[number - 1] for number in numbers)
        found = [each for page in pages for each in page.records or cut_into_lines(page.writing())]
        check_lines(found)
        yield found

    def sheet(self, number: int, layered: bool) -> Sheet:
        page = self.pages[number - 1]
        if not page.is_placed:
            return sheet_of(page.records, number)
        if page.size is None:
            return _fitted(page, number)
        page = self.without_missing(page)
        dpi = min(DPI, POINTS_PER_INCH * largest_scale(*page.size or A4))
        under = None
        figures = tuple(each for each in page.elements if isinstance(each, Figure))
        if figures or isinstance(page.background, Figure):  # they are read as a PDF of them is
            plain = page.background
            plain = Paper(plain.colour) if isinstance(plain, Paper) else plain
            drawn = draw([_scaled(replace(page, elements=figures, background=plain), number, dpi)])
            with SheetFile(Source(Path(), drawn), [PDF]) as file:
                pictured = file.sheet(1, layered)
            dpi, under = pictured.dpi, pictured.layers or Layers(rest=pictured.image)
        layers = page.layers(under, dpi / POINTS_PER_INCH) if layered else None
        return replace(_scaled(page, number, dpi), layers=layers)

    def is_placed(self, number: int) -> bool:
        return self.pages[number - 1].is_placed

    def packed(self, numbers: Sequence[int]) -> bytes | None:
        if self.is_whole(numbers) or not self._pack:
            return None
        return self._pack([self.pages[number - 1] for number in numbers])

    def without_missing(self, page: InkPage) -> InkPage:
        """Leave out, and report, each figure that is no picture or page of a PDF."""
        elements = tuple(filter(self.is_usable, page.elements))
        background = page.background if self.is_usable(page.background) else Paper()
        return replace(page, elements=elements, background=background)

    def is_usable(self, part: Element | Paper) -> bool:
        if not isinstance(part, Figure):
            return True
        source, number = part.source, part.number
        if source not in self._counts:
            self._counts[source] = self._count_pages(source)
        count = self._counts[source]
        if count and not 1 <= number <= count:
            self.opening.report(f"{source.path.name} has no page {number}", ErrorKind.NO_BACKGROUND)
        return 1 <= number <= count

    def _count_pages(self, source: Source) -> int:
        try:
            if source.content is None and not source.path.is_file():  # nor a pipe or a device
                raise FileError(source.path, "there is no such file")
            with SheetFile(source, [IMAGE, PDF]) as file:
                if file.format is IMAGE:
                    file.sheet(1)  # only decoding shows that it is whole
                return len(file)
        except (FileError, OSError) as error:
            cause = error.cause if isinstance(error, FileError) else error.strerror
            self.opening.report(f"{source.path.name} is left out: {cause}", ErrorKind.NO_BACKGROUND)
            return 0


def _scaled(page: InkPage, number: int, dpi: float) -> Sheet:
    placement = Placement(dpi / POINTS_PER_INCH, 0, 0)
    width, height = (max(round(side * placement.scale), 1) for side in page.size or ())
    background = placement.carry(page.background)
    elements = tuple(placement.carry(each) for each in page.elements)
    return Sheet(render, dpi, number, (width, height), background, elements)


def _fitted(page: InkPage, number: int) -> Sheet:
    """Give ink of no known unit the size of ordinary writing, on paper that holds it all."""
    strokes = [each.points for each in page.elements if isinstance(each, Trace)]
    low, high = bounds(strokes)
    scale = _STROKE / max(usual_extent(strokes), (high - low).max() / 200)
    is_near = (low >= 0) & (low * scale < A4[0])  # then its origin is a corner of its paper
    origin = np.where(is_near, 0, low - _MARGIN / scale)
    size = np.maximum((high - origin) * scale + _MARGIN, A4)
    less = min(largest_scale(*size), 1)
    placement = Placement(scale * less, *(-origin * scale * less).tolist())
    traces = [placement.carry(each) for each in page.elements]
    placed = replace(page, elements=tuple(map(_with_likely_width, traces)))
    return Sheet(
        render,
        DPI * less,
        number,
        (int(size[0] * less), int(size[1] * less)),
        elements=placed.elements,
        layers=placed.layers(),
        records=page.records,
        placements=((placement,),) * len(page.records),
    )


def _with_likely_width(element: Element) -> Element:
    if isinstance(element, Trace) and not _WIDTHS[0] <= element.brush.width <= _WIDTHS[1]:
        width = 0.0 if element.brush.tool is Tool.PEN else float(_STROKE)
        return replace(element, brush=element.brush._replace(width=width))
    return element
