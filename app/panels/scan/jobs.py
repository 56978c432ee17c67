"""What the child processes do for the scan view.

The window imports this only to name the jobs, so decoders and engines are imported within them.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.panels.scan.transcript import Transcript
from app.tasks.process import report
from recognizer.errors import ErrorKind, FileError
from recognizer.files import hash_file, replacing
from recognizer.ink.model import Character, Stroke
from recognizer.scan.results import Box, Gray, Line, LineReader, Page, Picture, Word
from recognizer.sheet import Sheet

if TYPE_CHECKING:
    from recognizer.formats.file import SheetFile
    from recognizer.language.ngram import LanguageModel
    from recognizer.scan.page import PageReader

_SHOWN_PIXELS = 9_000_000  # A4 at 300 dpi, which is all that the eye needs to check a reading
_SMALLEST_LEVEL = 400  # pixels; no view is smaller
_JPEG_QUALITY = 90
_SAME_BOX = 4  # pixels by which the edges of a glyph and of its ink may differ
THUMBNAIL_SIDE = 192  # pixels


@dataclass(frozen=True)
class Source:
    """A file, or a pasted image under a name."""

    path: Path
    content: bytes | None = field(default=None, repr=False)
    digest: str | None = None  # of the file when its pages were counted


class Place(NamedTuple):
    source: Source
    number: int


class Engine(NamedTuple):
    kind: str
    name: str
    profile: Path
    revision: int = 0  # of the profile's lessons and digit templates: a change loads them again


class Reading(NamedTuple):
    """A page without its pixels, which can be had from the file again."""

    transcript: Transcript
    size: tuple[int, int]  # width and height
    dpi: float
    turned: float
    thumbnail: bytes  # JPEG


class Drawing(NamedTuple):
    size: tuple[int, int]  # of the page
    levels: list[bytes]  # JPEG, each half as large as the one before


class Traced(NamedTuple):
    """A line as the engine saw it, what it read, and how."""

    image: Gray
    words: tuple[Word, ...]
    trace: Any


def list_pages(source: Source) -> list[Place]:
    if source.content is None:
        source = replace(source, digest=hash_file(source.path))
    return [Place(source, number + 1) for number in range(len(_document(source)))]


def read_page(engine: Engine, place: Place) -> Reading:
    reader = _reader(engine)
    page = reader.read(_sheet(place, layered=bool(reader.layers)), report)
    thumbnail = _jpeg(_scaled(page.image, THUMBNAIL_SIDE / max(page.image.shape)))
    return Reading(_transcribe(page), page.image.shape[1::-1], page.dpi, page.turned, thumbnail)


def read_region(engine: Engine, place: Place, turned: float, region: Box) -> Transcript:
    reader = _reader(engine)
    return _transcribe(
        reader.read_region(_sheet(place, bool(reader.layers)), region, turned, report)
    )


def draw_page(place: Place, turned: float) -> Drawing:
    image = _upright(place, turned).image
    height, width = image.shape[:2]
    scale = min(1.0, (_SHOWN_PIXELS / (height * width)) ** 0.5)
    levels: list[bytes] = []
    while not levels or max(image.shape) > 2 * _SMALLEST_LEVEL:
        image, scale = _scaled(image, scale), 0.5
        levels.append(_jpeg(image))
    return Drawing((width, height), levels)


def trace_line(engine: Engine, place: Place, turned: float, box: Box, text: str) -> Traced | None:
    """Read round `box` again, and give the workings for the line that comes closest to `text`."""
    reader = _reader(engine)
    recorder, margin = _Recorder(reader.lines), box.height // 3
    around = Box(box.left - margin, box.top - margin, box.right + margin, box.bottom + margin)
    replace(reader, lines=recorder).read_region(Sheet(_upright(place, turned).image), around)
    if not recorder.seen:
        return None
    image, words = max(
        recorder.seen, key=lambda seen: SequenceMatcher(None, Line(seen[1]).text, text).ratio()
    )
    return Traced(image, words, reader.lines.trace(image))  # type: ignore[attr-defined]


def find_ink(engine: Engine, place: Place, boxes: Sequence[Box]) -> list[Character | None]:
    """Return the pen strokes of the character in each box, by reading its line again."""
    from recognizer.ink.layout.lines import cut_into_blocks

    reader = _reader(engine).layers
    layers = reader and _sheet(place, layered=True).layers
    found: list[Character | None] = [None] * len(boxes)
    if not (reader and layers):
        return found
    edges = np.array(boxes)
    middles = (edges[:, :2] + edges[:, 2:]) / 2
    for line in (line for block in cut_into_blocks(layers.strokes) for line in block):
        bounds = _bounds(line.strokes)
        if ((bounds[:2] <= middles) & (middles <= bounds[2:])).all(axis=1).any():
            inks = (each.character for each in reader.pen().read_line(line.strokes))
            for ink in (ink for ink in inks if ink.strokes):
                away = np.abs(edges - _bounds(ink.strokes)).max(axis=1)
                for index in np.flatnonzero(away <= _SAME_BOX).tolist():
                    found[index] = ink
    return found


def export(
    format: str, path: Path, readings: Sequence[tuple[Place, Reading]], force: bool = False
) -> set[Place]:
    """Return the pages whose corrections the file holds in full.

    `force` adds text even to an encrypted or signed PDF.
    """
    from recognizer.export import FORMATS, NamedPage
    from recognizer.export.pages import Original, is_pdf
    from recognizer.export.pdf.protection import check_unprotected
    from recognizer.sheet import Source as File

    sources = {place.source for place, _ in readings} if format == "pdf" else ()
    originals = {str(each.path): File(each.path, each.content, each.digest) for each in sources}

    def pages() -> Iterator[NamedPage]:
        for done, (place, (transcript, size, dpi, turned, _)) in enumerate(readings):
            report(done, len(readings))
            original = originals.get(name := str(place.source.path))
            bare = np.empty((*size[::-1], 0), np.uint8)
            image = _upright(place, turned).image if original and not is_pdf(original) else bare
            page = Page(image, transcript.blocks(), dpi, place.number, turned, transcript.tables)
            yield NamedPage(
                name if original else place.source.path.name,
                page,
                Original(original, place.number) if original else None,
            )

    def is_held(place: Place, transcript: Transcript) -> bool:
        if originals and transcript.touched and is_pdf(originals[str(place.source.path)]):
            layers = _sheet(place, layered=True).layers
            return not (layers and layers.text)  # the copy keeps typed text as it was
        return format != "tables"

    if format == "tables" and not any(reading.transcript.tables for _, reading in readings):
        raise FileError(path, "not written, since no table was found", ErrorKind.NO_TABLES)
    if not (originals or any(reading.transcript.text.strip() for _, reading in readings)):
        raise FileError(path, "not written, since there is no text", ErrorKind.NO_TEXT)
    for original in () if force else originals.values():
        check_unprotected(original)
    held = {place for place, reading in readings if is_held(place, reading.transcript)}
    write = FORMATS[format].write
    with replacing(path) as file:
        write(pages(), file)
    return held


class _Recorder:
    def __init__(self, reader: LineReader) -> None:
        self._read: Callable[[Gray], tuple[Word, ...]] = reader.read
        self.seen: list[tuple[Gray, tuple[Word, ...]]] = []

    def read(self, line: Gray) -> tuple[Word, ...]:
        if words := self._read(line):
            self.seen.append((line, words))
        return words


def _transcribe(page: Page) -> Transcript:
    from recognizer.language.spacing import space_probability
    from recognizer.scan.layout.paragraphs import joints

    def spacing(before: str, after: str) -> float:
        return space_probability(_language(), before, after)

    def is_row(line: Line) -> bool:
        return any(table.cell_at(line.words[-1].box) for table in page.tables)

    found = (joint for block in page.blocks for joint in joints(block, spacing))
    ends = zip(page.lines, found, strict=True)
    return Transcript.of(page, ["\n" if is_row(line) else joint for line, joint in ends])


def _bounds(strokes: Sequence[Stroke]) -> NDArray[np.float64]:
    points = Character(tuple(strokes)).points
    return np.concatenate([points.min(axis=0), points.max(axis=0)])


def _scaled(image: Picture, scale: float) -> Picture:
    import cv2

    size = [max(1, round(side * scale)) for side in image.shape[1::-1]]
    return np.asarray(cv2.resize(image, size, interpolation=cv2.INTER_AREA))


def _jpeg(image: Picture) -> bytes:
    import cv2

    pixels = image if image.ndim == 2 else cv2.cvtColor(image, cv2.COLOR_RGB2BGR)
    return cv2.imencode(".jpg", pixels, (cv2.IMWRITE_JPEG_QUALITY, _JPEG_QUALITY))[1].tobytes()


@cache
def _language() -> "LanguageModel":
    from prototypes.loaders.language import load_language_model

    return load_language_model()


@lru_cache(maxsize=1)
def _reader(engine: Engine) -> "PageReader":
    from prototypes.scanning import check_profile, load_page_reader

    if engine.name == "full":
        try:
            check_profile(engine.kind, engine.name, engine.profile)
        except FileError:  # the window has told of it, and its pad reads without it too
            return load_page_reader(engine.kind, engine.name)
    return load_page_reader(engine.kind, engine.name, engine.profile)


@lru_cache(maxsize=1)
def _document(source: Source) -> "SheetFile":
    from recognizer import sheet
    from recognizer.formats.table import open_file

    return open_file(sheet.Source(source.path, source.content, source.digest))


def _sheet(place: Place, layered: bool = False) -> Sheet:
    return _document(place.source).sheet(place.number, layered)


@lru_cache(maxsize=1)
def _upright(place: Place, turned: float) -> Page:
    from recognizer.scan.layout import analysis

    return Page(analysis.turned(_sheet(place).image, turned, fill=255)[0], ())
