"""A page's tables: as CSV, as text to paste into a spreadsheet, and in their place on the page."""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import BinaryIO

from recognizer.export.csv import as_text, for_spreadsheet
from recognizer.export.pages import NamedPage
from recognizer.scan.results import Block, Line, Page, Table, TableCell, Word

Contents = dict[TableCell, list[Line]]


def write_tables(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    """Write each table as it stands, with an empty row between one and the next."""
    rows = csv.writer(for_spreadsheet(file))
    tables = (table.rows_of(page.lines) for _, page, _ in pages for table in page.tables)
    for index, table in enumerate(tables):
        rows.writerows([[]] * bool(index) + [[*map(as_text, row)] for row in table])


def as_tsv(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, csv.excel_tab, lineterminator="\n").writerows(map(as_text, r) for r in rows)
    return text.getvalue()


def parts(page: Page) -> Iterator[Block | tuple[Table, Contents]]:
    """Yield the page in reading order, with each table where its first word is."""

    def table_of(word: Word) -> Table | None:
        return next((table for table in page.tables if table.cell_at(word.box)), None)

    waiting: dict[Table, list[Line]] = {}
    order: list[Block | Table] = []
    for block in page.blocks:
        outside: list[Line] = []
        for line in block.lines:
            for table, words in groupby(line.words, table_of):
                if table and table not in waiting:
                    order += [Block(tuple(outside)), table]
                    outside = []
                (waiting.setdefault(table, []) if table else outside).append(Line(tuple(words)))
        order.append(Block(tuple(outside)))
    for part in order:
        if isinstance(part, Table):
            yield part, part.contents(waiting[part])
        elif part.lines:
            yield part
