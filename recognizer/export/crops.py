"""Parts of a page as small pictures."""

import base64
import io
from functools import cached_property

from recognizer.export.pages import NamedPage
from recognizer.export.png import turn_upright
from recognizer.ink.model import Trace
from recognizer.scan.results import Box, Picture
from recognizer.sheet import Element, Paper, Placement, Sheet

_DPI = 144  # a viewer shows it half as large again as it was, and small labels stay legible
_NARROWEST_PAGE = 1000  # pixels, since the resolution of a photograph may be anything
_LONGEST_SIDE = 2000  # pixels
_MARGIN = 0.03  # inches, for the width of the pen


class Crops:
    def __init__(self, named: NamedPage) -> None:
        _, self._page, origin = named
        self._sheet = origin if isinstance(origin, Sheet) else None

    def cut(self, box: Box) -> bytes:
        """Return a PNG."""
        from PIL import Image

        page, sheet = self._page, self._sheet
        margin, (height, width) = round(_MARGIN * page.dpi), page.image.shape[:2]
        left, top = (min(max(e - margin, 0), n - 1) for e, n in ((box[0], width), (box[1], height)))
        right, bottom = min(box.right + margin, width), min(box.bottom + margin, height)
        box = Box(left, top, max(right, left + 1), max(bottom, top + 1))
        scale = max(_DPI / page.dpi, _NARROWEST_PAGE / width)
        scale = min(scale, 1, _LONGEST_SIDE / max(box.width, box.height))
        size = max(round(box.width * scale), 1), max(round(box.height * scale), 1)
        if sheet and sheet.is_ink and not page.turned:
            image = Image.fromarray(_draw_part(sheet, box, scale, size))
        else:
            image = Image.fromarray(self._pixels[box.slices]).resize(size, Image.Resampling.LANCZOS)
        image.save(file := io.BytesIO(), "PNG")
        return file.getvalue()

    @cached_property
    def _pixels(self) -> Picture:
        return turn_upright(self._sheet, self._page) if self._sheet else self._page.image


def to_data_url(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def _draw_part(sheet: Sheet, box: Box, scale: float, size: tuple[int, int]) -> Picture:
    """Only what reaches into it is drawn, and the paper's rules are left out."""

    def reaches(element: Element) -> bool:
        if not isinstance(element, Trace):
            return True
        points, width = element.points[:, :2], element.brush.width
        return bool(
            (points.min(0) - width < box[2:]).all() and (points.max(0) + width > box[:2]).all()
        )

    carry, under = Placement(scale, -box.left * scale, -box.top * scale).carry, sheet.background
    background = Paper(under.colour) if isinstance(under, Paper) else carry(under)
    elements = tuple(carry(element) for element in sheet.elements if reaches(element))
    return Sheet(sheet.appearance, sheet.dpi * scale, 1, size, background, elements).image
