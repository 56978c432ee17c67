"""Reading the notebooks of Xournal++ and Xournal."""

from xml.etree.ElementTree import Element

import numpy as np

from recognizer.ink.formats.checks import (
    MAX_COORDINATE,
    Faults,
    Malformed,
    Tally,
    check_extent,
    checked_stroke,
)
from recognizer.ink.layout.erasing import WhiteOut, uncovered
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.model import Record, Stroke


def parse_xournal(root: Element, faults: Faults) -> list[Record]:
    """Return the lines of every page. Highlighter and ink under white-out are left out."""
    texts = [stroke.text or "" for stroke in root.iter("stroke")]
    check_extent(len(texts), sum(text.count(" ") for text in texts) // 2)  # before any is converted
    records: list[Record] = []
    tally = Tally()
    for number, page in enumerate(root.findall("page"), start=1):
        records += cut_into_lines(uncovered(_drawn(page, f"page {number}", tally, faults)))
    return records


def _drawn(page: Element, place: str, tally: Tally, faults: Faults) -> list[Stroke | WhiteOut]:
    drawn: list[Stroke | WhiteOut] = []
    for element in page.iter("stroke"):
        tool = element.get("tool", "pen")
        if tool in ("pen", "eraser") and element.text and element.text.strip():
            with faults.noting(place):
                stroke = _stroke(element.text, tally)
                drawn.append(stroke if tool == "pen" else WhiteOut(stroke, _width(element)))
    return drawn


def _width(element: Element) -> float:
    """The first number is the tool's width; any others follow the pressure."""
    try:
        width = float(element.get("width", "").split()[0])
    except (IndexError, ValueError):
        return 0.0
    return width if 0 < width <= MAX_COORDINATE else 0.0


def _stroke(text: str, tally: Tally) -> Stroke:
    try:
        points = np.fromstring(text, sep=" ").reshape(-1, 2)
    except ValueError:
        raise Malformed("a stroke must be pairs of numbers") from None
    tally.add(len(points))
    return checked_stroke(points)
