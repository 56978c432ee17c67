"""Reading an imported page, and drawing it. It runs in a child, so engines are imported late."""

from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from app import assets
from app.documents.imports import with_reading
from app.documents.model import Import, Page
from app.tasks.process import report
from recognizer.errors import FileError
from recognizer.formats.file import SheetFile
from recognizer.formats.table import open_file
from recognizer.scan.results import Correction, Picture
from recognizer.sheet import Sheet, Source

if TYPE_CHECKING:
    from recognizer.language.ngram import LanguageModel
    from recognizer.scan.page import PageReader

THUMBNAIL_SIDE = 192  # pixels
_SHOWN_PIXELS = 9_000_000  # A4 at 300 dpi, which is all that the eye needs to check a reading
_SMALLEST_LEVEL = 400  # pixels; no view is smaller
_JPEG_QUALITY = 90


def read(imported: Import, profile: Path | None, revision: int = 0) -> Page:
    """A new `revision` of the profile has its lessons and digit templates loaded again."""
    from recognizer.scan.layout.paragraphs import page_joints
    from recognizer.scan.page import corrections_on

    reader = load_reader(imported.kind, imported.engine, profile, revision)
    sheet = load_sheet(imported, layered=bool(reader.layers))
    if imported.region:
        page = reader.read_region(sheet, imported.region, imported.turned, report)
    else:
        page = reader.recognize(sheet, report)
    # Those of a searchable PDF of ours have become the document's own by any later reading.
    own = turn_corrections(imported.corrections, sheet.size, imported.turned, page.turned)
    waiting = own or tuple(corrections_on(page, sheet))
    if imported.turned != page.turned:
        matrix, _ = _turning(sheet.size, imported.turned, page.turned)
        imported = replace(imported, ink=imported.ink.mapped(matrix))
    image = page.image if page.image.size else sheet.image
    thumbnail = _jpeg(_scaled(image, THUMBNAIL_SIDE / max(image.shape)))
    joints = page_joints(page, measure_spacing)
    return with_reading(replace(imported, corrections=waiting), page, thumbnail, joints)


def draw(source: Source, number: int, turned: float) -> tuple[tuple[int, int], list[bytes]]:
    """Return the upright page's size, and JPEGs of it, each half as large as the one before."""
    from recognizer.scan.layout import analysis

    image = analysis.turned(_open(source).sheet(number, False).image, turned, fill=255)[0]
    height, width = image.shape[:2]
    scale = min(1.0, (_SHOWN_PIXELS / (height * width)) ** 0.5)
    levels: list[bytes] = []
    while not levels or max(image.shape) > 2 * _SMALLEST_LEVEL:
        image, scale = _scaled(image, scale), 0.5
        levels.append(_jpeg(image))
    return (width, height), levels


def load_sheet(imported: Import, layered: bool) -> Sheet:
    return _open(imported.source).sheet(imported.number, layered)


@lru_cache(maxsize=1)
def load_reader(kind: str, engine: str, profile: Path | None, _revision: int) -> "PageReader":
    from prototypes.profile.store import Profile
    from prototypes.scanning import load_page_reader

    if profile and (kind, engine) == ("auto", "full"):
        try:
            Profile(profile).load()
        except FileError:  # the window has told of it, and its pad reads without it too
            profile = None
    return load_page_reader(kind, engine, profile)


def measure_spacing(before: str, after: str) -> float:
    """Return the probability of a space between two lines of a paragraph."""
    from recognizer.language.spacing import space_probability

    return space_probability(_language(), before, after)


def turn_corrections(
    corrections: tuple[Correction, ...], size: tuple[int, int], before: float, now: float
) -> tuple[Correction, ...]:
    """Carry corrections to a reading that has turned a sheet of this size by another angle."""
    if before == now or not corrections:
        return corrections
    from recognizer.scan.layout.analysis import affine_move

    move = affine_move(*_turning(size, before, now))
    return tuple(each._replace(boxes=tuple(map(move, each.boxes))) for each in corrections)


def _turning(
    size: tuple[int, int], before: float, now: float
) -> tuple[np.ndarray, tuple[int, int]]:
    """Return the matrix from a sheet at one angle to it at another, and its shape there."""
    from recognizer.scan.layout.analysis import turning

    (old, _), (new, (width, height)) = turning(size, before), turning(size, now)
    return new @ np.linalg.inv(old), (height, width)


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
def _open(source: Source) -> SheetFile:
    return open_file(source, on_error=lambda _: None, font=assets.FONT)  # told when it was opened
