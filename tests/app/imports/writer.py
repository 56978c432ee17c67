"""What a person does on a free page with a pen. Places are in the pixels of the page."""

import numpy as np
from PySide6.QtCore import QPointF

from app.documents import imports
from tests.app.imports.reviewer import settle
from tests.app.pad.hand import Pen
from tests.notes_pdf import handwriting

SIZE = 64


def draw(window, *strokes, tool=Pen):
    canvas = window.import_view.picture
    for stroke in strokes:
        canvas.ensureVisible(*np.min(stroke, axis=0), *np.ptp(stroke, axis=0), 2, 2)
        to_screen = canvas.viewportTransform().map
        tool(canvas.viewport()).draw(
            [to_screen(QPointF(x, y)) for x, y in np.asarray(stroke).tolist()]
        )


def write(window, text, left=150, top=250, size=SIZE):
    draw(window, *handwriting(text, left, top, size))


def read(window):
    canvas = window.import_view.picture
    settle(window, lambda: window.editor.document.settled and not canvas.ink.busy)
    return window.editor.page.text


def box_of(window, text):
    start = read(window).index(text)
    return imports.box_of(window.editor.page, start, start + len(text))


def tap(window, text):
    left, top, right, bottom = box_of(window, text)
    draw(window, [[(left + right) / 2, (top + bottom) / 2]])


def ring(box, margin=12):
    left, top, right, bottom = np.add(box, [-margin, -margin, margin, margin])
    return [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]


def lasso(window, box):
    window.do.tools.actions()[-1].trigger()
    draw(window, ring(box))
