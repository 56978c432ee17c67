"""Heullim as it is launched, real recognizer and all, but saying what its screen shows."""

import sys
from collections import Counter
from functools import cache

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QAbstractButton, QApplication, QTabBar

from app import cli
from app.documents.cuts import LooseInk
from app.startup.base_session import BaseSession
from app.startup.compiler import Compiler
from tests.desktops.program import Console


def look(window):
    """Return what a person would see. Lengths are in the pixels of the screen."""
    QApplication.sync()  # so that all that the pen has done has arrived
    pad = window.pad
    layout, corner = pad.canvas.paper_layout, pad.canvas.mapToGlobal(QPointF())

    def centre(box):
        return (corner + box.center()).toTuple()

    def describe(place):
        cell, origin = layout.page.cell(place), corner + layout.origin(place)
        strokes = cell.ink.strokes if cell.ink else ()
        return {
            "text": cell.text,
            "row": layout.row_of(place),
            "reading": centre(layout.label_rect(place)),
            "strokes": [
                (
                    origin.x() + layout.size * float(s[:, 0].min()),
                    origin.x() + layout.size * float(s[:, 0].max()),
                )
                for s in strokes
            ],
            "pressure": max((float(stroke[:, 3].max()) for stroke in strokes), default=None),
        }

    places = [place for place in layout.page.places() if layout.page.cell(place).ink]
    rows = range(layout.rows + 2)
    return {
        "idle": pad.settled and not pad.words.busy and not pad.canvas.drawing,
        "text": pad.editor.page.text,
        "size": layout.size,
        "columns": layout.columns,
        "rows": [(corner + layout.row_rect(row).topLeft()).toTuple() for row in rows],
        "in view": [pad.scroller.view.contains(layout.row_rect(row).center()) for row in rows],
        "row ends": [centre(layout.row_end_rect(row)) for row in rows],
        "characters": list(map(describe, places)),
        "buttons": buttons(QApplication.activeModalWidget() or window),
    }


def look_at_panel(panel):
    QApplication.sync()
    pad, layout = panel.pad, panel.pad.canvas.paper_layout
    busy = pad.words.busy or pad.canvas.drawing or panel.courier.busy
    return {
        "idle": pad.worker.recognizer is not None and pad.settled and not busy,
        "size": layout.size,
        "columns": layout.columns,
        "row": pad.canvas.mapToGlobal(layout.row_rect(0).topLeft()).toTuple(),
        "recent": [panel.recent.mapToGlobal(b.center()).toTuple() for _, b in panel.recent.boxes()],
        "buttons": buttons(panel),
    }


def buttons(window):
    """Return where each button and tab is, by its name."""
    found = {}
    for tabs in window.findChildren(QTabBar):
        for index in range(tabs.count()):
            found[tabs.tabText(index)] = tabs.mapToGlobal(tabs.tabRect(index).center()).toTuple()
    for button in window.findChildren(QAbstractButton):
        if button.isVisible():
            name = button.accessibleName() or button.text().replace("&", "")
            found.setdefault(name, button.mapToGlobal(button.rect().center()).toTuple())
    return found


@cache
def fates(canvas):
    """Count the strokes that arrive, and what becomes of those that are not taken for writing."""
    counts = Counter()
    canvas.pen.ended.connect(lambda: counts.update(["received"]))
    canvas.tapped.connect(lambda _: counts.update(["tap"]))
    canvas.erased.connect(lambda *_: counts.update(["scratch-out"]))
    canvas.marked.connect(lambda mark: counts.update([mark.kind.name]))
    return counts


def start_afresh(window, ruled):
    window.pad.editor.reset()
    window.settings.change(ruled=ruled)
    fates(window.pad.canvas).clear()


def strokes(window):
    """Return the fates of the strokes so far, and how many of them are on the paper."""
    lines = window.pad.editor.document.lines()
    return fates(window.pad.canvas), sum(len(LooseInk(line).strokes) for line in lines)


def main():
    def begin(session, application, original=BaseSession.__init__):
        original(session, application)
        Console(session)._names |= {
            f.__name__: f for f in (look, look_at_panel, start_afresh, strokes)
        }

    BaseSession.__init__ = begin
    Compiler.start = Compiler._announce
    sys.exit(cli.run(sys.argv[1:]))


if __name__ == "__main__":
    main()
