"""A page with free ink as a sheet, so that every export shows it as it looks."""

import io
from dataclasses import replace
from pathlib import Path

import numpy as np

from app.documents.brush import cell_side, in_cells, to_sheet
from app.documents.free_ink import FreeInk, FreeStroke, layers_of
from app.documents.importing import load_sheet
from app.documents.model import Import
from recognizer.drawing import render
from recognizer.export.pages import is_pdf
from recognizer.ink.model import Tool, Trace
from recognizer.sheet import Figure, Sheet, Source


def sheet_of(page: Import) -> Sheet:
    """It lies as its file has it, like any sheet, however its reading has turned it."""
    from recognizer.scan.layout.analysis import turning

    if page.paper:
        assert page.reading
        under = Sheet(render, page.reading.dpi, page.number, page.reading.size, page.paper)
    elif not (under := load_sheet(page, True)).is_ink:
        source, number = (page.source, page.number) if is_pdf(page.source) else (_picture(under), 1)
        figure = Figure(source, (0, 0, *under.size), number)
        under = Sheet(render, under.dpi, page.number, under.size, figure, layers=under.layers)
    return _with_ink(under, page.ink.mapped(np.linalg.inv(turning(under.size, page.turned)[0])))


def _with_ink(sheet: Sheet, ink: FreeInk) -> Sheet:
    layers = layers_of(ink)
    if sheet.layers:
        layers = replace(sheet.layers, strokes=(*sheet.layers.strokes, *layers.strokes))
    elements = *sheet.elements, *map(_trace, ink.strokes)
    return replace(sheet, elements=elements, layers=layers, records=(), corrections=())


def _trace(stroke: FreeStroke) -> Trace:
    if (brush := stroke.brush).tool is not Tool.PEN:
        return Trace(stroke.path, brush)
    return to_sheet(in_cells(stroke), cell_side(brush.width), 0, brush.colour)


def _picture(sheet: Sheet) -> Source:
    """The file itself may have many pages, or be of a kind that a PDF cannot hold."""
    from PIL import Image

    Image.fromarray(sheet.image).save(file := io.BytesIO(), "JPEG", quality=92)
    return Source(Path("background.jpg"), file.getvalue())
