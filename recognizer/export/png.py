"""A page as it looks, upright."""

from collections.abc import Iterable
from typing import BinaryIO

from recognizer.export.pages import NamedPage
from recognizer.formats.checks import largest_scale
from recognizer.scan.results import Page, Picture
from recognizer.sheet import Placement, Sheet


def write_png(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    """It holds one page."""
    from PIL import Image

    ((_, page, origin),) = pages
    image, dpi = page.image, page.dpi
    if isinstance(origin, Sheet):
        sheet = _shrink(origin)
        image, dpi = turn_upright(sheet, page), sheet.dpi
    Image.fromarray(image).save(file, "PNG", dpi=(dpi, dpi))


def turn_upright(sheet: Sheet, page: Page) -> Picture:
    """Return the pixels of a page, which it may have left with its sheet."""
    from recognizer.scan.layout.analysis import turned

    return page.image if page.image.size else turned(sheet.image, page.turned, fill=255)[0]


def _shrink(sheet: Sheet) -> Sheet:
    (width, height), scale = sheet.size, largest_scale(*sheet.size)
    if scale >= 1 or not sheet.is_ink:
        return sheet
    smaller, size = (
        Placement(scale, 0, 0),
        (max(int(width * scale), 1), max(int(height * scale), 1)),
    )
    background, elements = (
        smaller.carry(sheet.background),
        tuple(smaller.carry(e) for e in sheet.elements),
    )
    return Sheet(sheet.appearance, sheet.dpi * scale, sheet.number, size, background, elements)
