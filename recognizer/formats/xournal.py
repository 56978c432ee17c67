"""Reading the notebooks of Xournal++ and Xournal."""

import io
import re
from base64 import b64decode
from collections.abc import Iterator
from contextlib import suppress
from xml.etree.ElementTree import Element

import numpy as np

from recognizer.formats.checks import (
    MAX_COORDINATE,
    Faults,
    Malformed,
    Tally,
    check_extent,
    checked_stroke,
)
from recognizer.ink.layout.erasing import Cover, uncovered
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.layout.tools import PenStroke, find_writing, is_alike
from recognizer.ink.model import BLACK, WHITE, Colour, Record, Stroke

_OPAQUE = 230  # of 255
_GROUND = 8.0  # points; a stroke this broad can be written on
_GROUNDS = 100  # the latest, so that the search stays short
_MOST_PIXELS = 36_000_000
_MASK_SIDE = 512


def parse_xournal(root: Element, faults: Faults) -> list[Record]:
    """Return the lines of every page. Highlighter and ink that is covered are left out."""
    texts = [stroke.text or "" for stroke in root.iter("stroke")]
    check_extent(len(texts), sum(text.count(" ") for text in texts) // 2)  # before any is converted
    records: list[Record] = []
    tally = Tally()
    for number, page in enumerate(root.findall("page"), start=1):
        drawn = list(_drawn(page, f"page {number}", tally, faults))
        records += cut_into_lines(uncovered(_sorted_by_tool(drawn, page.find("background"))))
    return records


def _drawn(page: Element, place: str, tally: Tally, faults: Faults) -> Iterator[PenStroke | Cover]:
    """Every layer shows: the format does not say which were hidden."""
    for element in page.iter():
        tool = element.get("tool", "pen")
        if element.tag == "image":
            yield from _picture(element)
        elif element.tag == "stroke" and tool in ("pen", "eraser") and (element.text or "").strip():
            with faults.noting(place):
                points, width = _stroke(element.text or "", tally), _width(element)
                if tool == "eraser":
                    yield Cover(points, width)
                else:
                    filled = (_number(element.get("fill")) or 0) >= _OPAQUE
                    colour, opacity = _colour(element.get("color"))
                    yield PenStroke(points, width, colour, opacity < _OPAQUE, filled)


def _sorted_by_tool(
    drawn: list[PenStroke | Cover], background: Element | None
) -> Iterator[Stroke | Cover]:
    is_solid = background is not None and background.get("type") == "solid"
    shade = background.get("color", "") if background is not None and is_solid else ""
    paper = _colour(shade)[0] if shade.startswith("#") else WHITE
    is_writing = iter(find_writing([x for x in drawn if isinstance(x, PenStroke)], paper))
    grounds: list[Cover] = []  # on these, a pen in the colour of the paper shows
    for item in drawn:
        if isinstance(item, Cover):
            grounds += [item] * (item.mask is not None)
            yield item
            continue
        is_unseen = is_solid and is_alike(item.colour, paper) and not _lies_on(item, grounds)
        if next(is_writing) and not is_unseen:
            yield item.points
        elif not item.is_translucent:
            yield item.cover
        if (item.filled or item.width > _GROUND) and not is_unseen:
            grounds.append(item.cover)


def _lies_on(stroke: PenStroke, grounds: list[Cover]) -> bool:
    start = stroke.points[0]
    return any(((x.box[0] <= start) & (start <= x.box[1])).all() for x in grounds[-_GROUNDS:])


def _picture(element: Element) -> Iterator[Cover]:
    """One that cannot be decoded, such as an attachment, is taken to be opaque."""
    from PIL import Image  # slow to import

    edges = [_number(element.get(key)) for key in ("left", "top", "right", "bottom")]
    mask = np.ones((1, 1), np.uint8)
    with suppress(Exception), Image.open(io.BytesIO(b64decode(element.text or ""))) as image:
        if image.has_transparency_data and image.width * image.height <= _MOST_PIXELS:
            alpha = image.convert("RGBA").getchannel("A")
            alpha.thumbnail((_MASK_SIDE, _MASK_SIDE))
            mask = (np.asarray(alpha) >= _OPAQUE).astype(np.uint8)
    if None not in edges:
        yield Cover(np.array(edges).reshape(2, 2), mask=mask)


def _colour(text: str | None) -> tuple[Colour, int]:
    """Also return the opacity, of 255. Of Xournal's named colours, only white is like paper."""
    if text and re.fullmatch(r"#(?:[\da-fA-F]{2}){3,4}", text):
        red, green, blue, opacity, *_ = *bytes.fromhex(text[1:]), 255
        return (red / 255, green / 255, blue / 255), opacity
    return WHITE if text == "white" else BLACK, 255


def _width(element: Element) -> float:
    """The first number is the tool's width; any others follow the pressure."""
    first = next(iter(element.get("width", "").split(None, 1)), None)
    return max(_number(first) or 0.0, 0.0)


def _number(text: str | None) -> float | None:
    try:
        number = float(text or "")
    except ValueError:
        return None
    return number if abs(number) <= MAX_COORDINATE else None


def _stroke(text: str, tally: Tally) -> Stroke:
    try:
        points = np.fromstring(text, sep=" ").reshape(-1, 2)
    except ValueError:
        raise Malformed("a stroke must be pairs of numbers") from None
    tally.add(len(points))
    return checked_stroke(points)
