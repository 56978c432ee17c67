"""hOCR 1.2, as XHTML. A box is given by its corners."""

from collections.abc import Iterable, Sequence
from typing import BinaryIO
from xml.etree.ElementTree import Element, SubElement, tostring

from recognizer.export.pages import NamedPage, numbered, writable
from recognizer.export.tables import Contents, parts
from recognizer.scan.results import Block, Box, Line, Page, Table, Word

_OPENING = b"""<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xml:lang="ko" lang="ko">
<head>
<title>Heullim</title>
<meta http-equiv="Content-Type" content="text/html; charset=utf-8"/>
<meta name="ocr-system" content="Heullim"/>
<meta name="ocr-capabilities" content="ocr_page ocr_carea ocr_par ocr_line ocr_table ocrx_word"/>
</head>
<body>
"""


def write_hocr(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    file.write(_OPENING)
    for count, (number, (source, page, _)) in enumerate(numbered(pages), 1):
        element = _page(count, number, source, page)
        file.write(tostring(element, "utf-8", short_empty_elements=False))
    file.write(b"</body>\n</html>\n")


def _page(count: int, number: int, source: str, page: Page) -> Element:
    height, width = page.image.shape[:2]
    name = writable(source).replace("\\", "\\\\").replace('"', '\\"')
    title = f'image "{name}"; bbox 0 0 {width} {height}; ppageno {number - 1}'
    title += f"; scan_res {page.dpi:.0f} {page.dpi:.0f}"
    root = Element("div", {"class": "ocr_page", "title": title})
    root.tail = "\n"
    for part in parts(page):
        if isinstance(part, Block):
            _add_lines(_add(root, "div", "ocr_carea", part.box), part.lines)
        else:
            _add_table(root, *part)
    for serial, element in enumerate(root.iterfind(".//*[@class]"), 1):
        element.set("id", f"{element.attrib['class'].partition('_')[2]}_{count}_{serial}")
    root.set("id", f"page_{count}_0")
    return root


def _add_lines(parent: Element, lines: Sequence[Line]) -> None:
    paragraph = _add(parent, "p", "ocr_par", Box.around(line.box for line in lines))
    for line in lines:
        words = _add(paragraph, "span", "ocr_line", line.box)
        for word in line.words:
            element = _add(words, "span", "ocrx_word", word.box, _details(word))
            element.text, element.tail = writable(word.text), " "
        words[-1].tail = None


def _add_table(parent: Element, table: Table, contents: Contents) -> None:
    """hOCR leaves rows and cells to HTML."""
    element = _add(parent, "table", "ocr_table", table.box)
    rows = [SubElement(element, "tr") for _ in range(max(c.row + c.rows for c in table.cells))]
    for cell, lines in contents.items():
        spans = {"rowspan": str(cell.rows), "colspan": str(cell.columns)}
        holder = SubElement(rows[cell.row], "td", spans)
        if lines:
            _add_lines(holder, lines)


def _add(parent: Element, tag: str, kind: str, box: Box, details: str = "") -> Element:
    element = SubElement(parent, tag, {"class": kind, "title": f"bbox {_corners(box)}{details}"})
    element.tail = "\n"
    return element


def _details(word: Word) -> str:
    """Characters are properties of their word: as elements, readers would put spaces between."""
    boxes = " ".join(_corners(glyph.box) for glyph in word.glyphs)
    confidences = " ".join(f"{100 * glyph.confidence:.0f}" for glyph in word.glyphs)
    return f"; x_wconf {100 * word.confidence:.0f}; x_bboxes {boxes}; x_confs {confidences}"


def _corners(box: Box) -> str:
    return " ".join(map(str, box))
