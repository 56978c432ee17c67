"""JSON: everything that was read, down to each character's candidates."""

import json
from collections.abc import Iterable
from typing import Any, BinaryIO

from recognizer.export.pages import NamedPage, writable
from recognizer.scan.results import (
    Block,
    Glyph,
    Graphic,
    GraphicKind,
    Line,
    Page,
    Table,
    TableCell,
    Word,
)

VERSION = 1


def write_json(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    file.write(b'{"format": "heullim-scan", "version": %d, "pages": [' % VERSION)
    for index, (source, page, _) in enumerate(pages):
        file.write(b",\n" if index else b"\n")
        file.write(json.dumps(_page(source, page), ensure_ascii=False).encode())
    file.write(b"\n]}\n")


def _page(source: str, page: Page) -> dict[str, Any]:
    height, width = page.image.shape[:2]
    drawings = [_box(each) for each in page.graphics if each.kind is GraphicKind.DRAWING]
    return {
        "file": writable(source),
        "page": page.number,
        "width": width,
        "height": height,
        "dpi": round(float(page.dpi), 2),
        "turned": round(float(page.turned), 2),
        "text": "\n".join(map(writable, page.text.splitlines())),
        "blocks": [
            {"box": _box(block), "lines": [_line(line) for line in block.lines]}
            for block in page.blocks
        ],
        **({"tables": [_table(table, page) for table in page.tables]} if page.tables else {}),
        **({"drawings": drawings} if drawings else {}),
    }


def _line(line: Line) -> dict[str, Any]:
    words = [_word(word) for word in line.words]
    kind = {"handwritten": True} if line.handwritten else {}
    return {"text": writable(line.text), "box": _box(line), **kind, "words": words}


def _table(table: Table, page: Page) -> dict[str, Any]:
    texts = table.rows_of(page.lines)
    cells = [
        {**cell._asdict(), "box": _box(cell), "text": writable(texts[cell.row][cell.column])}
        for cell in table.cells
    ]
    return {"box": _box(table), "rows": len(texts), "columns": len(texts[0]), "cells": cells}


def _word(word: Word) -> dict[str, Any]:
    return {
        "text": writable(word.text),
        "box": _box(word),
        "confidence": round(float(word.confidence), 4),
        "unsure": any(glyph.unsure for glyph in word.glyphs),
        "characters": [_character(glyph) for glyph in word.glyphs],
    }


def _character(glyph: Glyph) -> dict[str, Any]:
    candidates = [
        {"text": writable(text), "confidence": round(float(confidence), 4)}
        for text, confidence in glyph.guesses
    ]
    return {"box": _box(glyph), "candidates": candidates}


def _box(part: Table | TableCell | Block | Line | Word | Glyph | Graphic) -> list[int]:
    return [int(corner) for corner in part.box]
