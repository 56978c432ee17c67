"""Reading the notebooks of Xournal++ and Xournal."""

from xml.etree.ElementTree import Element

import numpy as np

from recognizer.ink.formats.checks import Malformed, Tally, check_extent, checked_stroke
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.model import Record, Stroke


def parse_xournal(root: Element) -> list[Record]:
    """Return the lines of every page. Highlighter and eraser strokes are not writing."""
    texts = [stroke.text or "" for stroke in root.iter("stroke")]
    check_extent(len(texts), sum(text.count(" ") for text in texts) // 2)  # before any is converted
    records: list[Record] = []
    tally = Tally()
    for number, page in enumerate(root.findall("page"), start=1):
        try:
            strokes = [
                _stroke(element.text, tally)
                for element in page.iter("stroke")
                if element.get("tool", "pen") == "pen" and element.text and element.text.strip()
            ]
        except Malformed as error:
            raise error.at(f"page {number}") from error
        records += cut_into_lines(strokes)
    return records


def _stroke(text: str, tally: Tally) -> Stroke:
    try:
        points = np.fromstring(text, sep=" ").reshape(-1, 2)
    except ValueError:
        raise Malformed("a stroke must be pairs of numbers") from None
    tally.add(len(points))
    return checked_stroke(points)
