"""ALTO 4.4. A box is given by its position and size, and a confidence runs from 0 to 1."""

from collections.abc import Iterable
from itertools import groupby
from typing import BinaryIO
from xml.etree.ElementTree import Element, SubElement, indent, tostring
from xml.sax.saxutils import escape

from recognizer.export.pages import NamedPage, numbered, writable
from recognizer.export.tables import Contents, parts
from recognizer.scan.results import Block, Box, Glyph, Line, Page, Table

_OPENING = """<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#" SCHEMAVERSION="4.4">
<Description>
  <MeasurementUnit>pixel</MeasurementUnit>
  <sourceImageInformation><fileName>{source}</fileName></sourceImageInformation>
  <Processing ID="reading">
    <processingSoftware><softwareName>Heullim</softwareName></processingSoftware>
  </Processing>
</Description>
<Layout>
"""


def write_alto(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    """The schema names one source, which is the first, and has no document without a page."""
    count = 0
    for count, (number, (source, page, _)) in enumerate(numbered(pages), 1):
        if count == 1:
            file.write(_OPENING.format(source=escape(writable(source))).encode())
        file.write(tostring(_page(count, number, page), "utf-8") + b"\n")
    if count:
        file.write(b"</Layout>\n</alto>\n")


def _page(count: int, number: int, page: Page) -> Element:
    height, width = page.image.shape[:2]
    root = Element("Page", WIDTH=str(width), HEIGHT=str(height), PHYSICAL_IMG_NR=str(number))
    space = _add(root, "PrintSpace", Box(0, 0, width, height))
    for part in parts(page):
        if isinstance(part, Block):
            _add_block(space, part.box, part.lines)
        else:
            _add_table(space, *part)
    for serial, element in enumerate(root.iter()):
        if element.tag != "Variant":  # the only one that may not have an ID
            element.set("ID", f"{element.tag}_{count}_{serial}")
    indent(root)
    return root


def _add_table(parent: Element, table: Table, contents: Contents) -> None:
    """ALTO has no tables of its own, but leaves the type of a composed block open."""
    element = _add(parent, "ComposedBlock", table.box, TYPE="table")
    for _, in_row in groupby(table.cells, lambda cell: cell.row):
        cells = list(in_row)
        row = _add(element, "ComposedBlock", Box.around(c.box for c in cells), TYPE="row")
        for cell in cells:
            _add_block(row, cell.box, contents[cell])


def _add_block(parent: Element, box: Box, lines: Iterable[Line]) -> None:
    block = _add(parent, "TextBlock", box)
    for line in lines:
        _add_line(block, line)


def _add_line(parent: Element, line: Line) -> None:
    words = _add(parent, "TextLine", line.box)
    for word in line.words:
        if len(words):
            SubElement(words, "SP")
        content, confidence = writable(word.text), f"{word.confidence:.3f}"
        string = _add(words, "String", word.box, CONTENT=content, WC=confidence)
        # A Glyph holds exactly one character, which a typed correction need not be.
        if all(len(writable(glyph.text)) == 1 for glyph in word.glyphs):
            for glyph in word.glyphs:
                _add_glyph(string, glyph)


def _add_glyph(parent: Element, glyph: Glyph) -> None:
    content = writable(glyph.text)
    element = _add(parent, "Glyph", glyph.box, CONTENT=content, GC=f"{glyph.confidence:.3f}")
    for text, confidence in glyph.guesses[1:]:
        if len(writable(text)) == 1:
            SubElement(element, "Variant", CONTENT=writable(text), VC=f"{confidence:.3f}")


def _add(parent: Element, tag: str, box: Box, **attributes: str) -> Element:
    place = {"HPOS": box.left, "VPOS": box.top, "WIDTH": box.width, "HEIGHT": box.height}
    return SubElement(parent, tag, attributes | {key: str(value) for key, value in place.items()})
