"""The picture of a hit: the word among its neighbours. It is made in a worker process."""

from collections.abc import Sequence
from pathlib import Path

import cv2

from app.documents import importing
from app.documents.model import Document
from app.documents.reading import FileReader, ReadingOptions
from app.library.index import NAME, open_index
from app.library.readings import get_origin
from app.library.search import CutOut, Hit
from recognizer.errors import ErrorKind, FileError
from recognizer.scan.layout.analysis import turned
from recognizer.scan.results import Box, Picture
from recognizer.sheet import Sheet, Source

_MARGIN = 0.25  # of the word's height, above and below it
_SHAPE = 12  # the greatest width for its height

_reader = FileReader(ReadingOptions(format="png"))


def cut_out(library: Path, hits: Sequence[Hit], height: int) -> list[CutOut]:
    """The hits are on one page. A file that has changed since it was indexed raises."""
    path, number = Path(hits[0].path), hits[0].page
    with open_index(library / NAME) as index:
        file = index.get_file(path)
        reading = file and index.get_reading(index.list_fingerprints(file.digest).get(number, ""))
    if not (file and reading):
        raise FileError(path, "it has changed since it was searched", ErrorKind.CHANGED)
    try:
        image = _draw(Source(path, digest=file.digest), number, get_origin(reading).turned)
    finally:
        _reader.close()  # on Windows, an open file cannot be saved over
    return [_cut(image, hit, height) for hit in hits]


def _draw(source: Source, number: int, angle: float) -> Picture:
    if not isinstance(file := _reader.open(source), Document):
        sheet = file.sheet(number, layered=False)
    elif (imported := file.pages[number - 1].imported) and not (imported.paper or imported.ink):
        sheet = importing.load_sheet(imported, layered=False)
    else:
        own = _reader.read(source, number).origin
        assert isinstance(own, Sheet)
        sheet = own
    return turned(sheet.image, angle, fill=255)[0]


def _cut(image: Picture, hit: Hit, height: int) -> CutOut:
    word, line = Box(*hit.boxes[0]), Box(*hit.line_box or hit.boxes[0])
    margin = round(_MARGIN * word.height) + 1
    reach = _SHAPE * word.height
    left, right = max(line.left, word.left - reach), min(line.right, word.right + reach)
    edges = left - margin, word.top - margin, right + margin, word.bottom + margin
    crop = Box(*(max(edge, 0) for edge in edges))
    part = image[crop.slices]
    scale = min(height / part.shape[0], 4 * _SHAPE * height / part.shape[1])
    size = max(round(part.shape[1] * scale), 1), max(round(part.shape[0] * scale), 1)
    part = cv2.resize(part, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
    boxes = (Box(*each).moved(-crop.left, -crop.top) for each in hit.boxes)
    marks = [(b.left * scale, b.top * scale, b.width * scale, b.height * scale) for b in boxes]
    pixels = part if part.ndim == 2 else cv2.cvtColor(part, cv2.COLOR_RGB2BGR)
    return CutOut(cv2.imencode(".png", pixels)[1].tobytes(), marks)
