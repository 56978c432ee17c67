"""A table keeps its rows and cells in every format that can hold them."""

import io
import json

import numpy as np
from lxml import etree

from recognizer.export import EXPORT_FORMATS, NamedPage
from recognizer.export.tables import as_tsv, write_tables
from recognizer.scan.results import Block, Box, Glyph, Guess, Line, Page, Table, TableCell, Word


def line(top, *placed):
    boxes = ((text, Box(left, top, left + 40, top + 20)) for text, left in placed)
    return Line(tuple(Word((Glyph(box, (Guess(text, 1.0),)),)) for text, box in boxes))


# A heading over both columns, a cell of two lines, and an empty one.
TABLE = Table(
    (
        TableCell(Box(0, 40, 200, 80), 0, 0, columns=2),
        TableCell(Box(0, 80, 100, 140), 1, 0),
        TableCell(Box(100, 80, 200, 140), 1, 1),
        TableCell(Box(0, 140, 100, 180), 2, 0),
        TableCell(Box(100, 140, 200, 180), 2, 1),
    )
)
LINES = (
    line(0, ("위", 10)),
    line(50, ("표", 80)),
    line(85, ("가", 10), ("=1", 110)),
    line(112, ("나", 10)),
    line(150, ("<b>", 110)),
    line(200, ("아래", 10)),
)
PAGE = NamedPage("a.png", Page(np.zeros((240, 200), np.uint8), (Block(LINES),), tables=(TABLE,)))


def written(write, *pages):
    file = io.BytesIO()
    write(pages, file)
    return file.getvalue()


def test_json_gives_each_cell_its_place_and_text():
    (table,) = json.loads(written(EXPORT_FORMATS["json"].write, PAGE))["pages"][0]["tables"]
    assert (table["rows"], table["columns"]) == (3, 2)
    cells = [(c["row"], c["column"], c["columns"], c["text"]) for c in table["cells"]]
    assert cells[:3] == [(0, 0, 2, "표"), (1, 0, 1, "가 나"), (1, 1, 1, "=1")]


def test_hocr_has_an_html_table_between_the_text_around_it():
    (page,) = etree.XML(written(EXPORT_FORMATS["hocr"].write, PAGE)).find("{*}body")
    assert [part.get("class") for part in page] == ["ocr_carea", "ocr_table", "ocr_carea"]
    rows = [["".join(cell.itertext()).split() for cell in row] for row in page[1]]
    assert rows == [[["표"]], [["가", "나"], ["=1"]], [[], ["<b>"]]]
    assert page[1][0][0].get("colspan") == "2"


def test_alto_has_a_composed_block_for_each_row():
    table = etree.XML(written(EXPORT_FORMATS["alto"].write, PAGE)).find(".//*[@TYPE='table']")
    rows = [[cell.xpath(".//*[@WC]/@CONTENT") for cell in row] for row in table]
    assert rows == [[["표"]], [["가", "나"], ["=1"]], [[], ["<b>"]]]


def test_a_spreadsheet_gets_the_grid_and_no_formula():
    assert as_tsv(TABLE.rows_of(LINES)) == "표\t\n가 나\t'=1\n\t<b>\n"
    rows = written(write_tables, PAGE, PAGE).decode("utf-8-sig").splitlines()
    assert rows == ["표,", "가 나,'=1", ",<b>", "", "표,", "가 나,'=1", ",<b>"]
