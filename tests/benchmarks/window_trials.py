"""The trials of `tests.benchmarks.window`. Imports are late, since their time is measured."""

import json
import os
import re
import sys
import time
from itertools import cycle
from pathlib import Path

RATE = 240
COLUMNS, ROWS = 8, 3  # of the cells that are in view without scrolling
PAGE, PARAGRAPH = 400, 100
HOUR = 3000  # cells, of a brisk hand
MARKS = 1000, 2000, 5000, 10_000


def megabytes(kind="VmRSS", process="self"):
    status = Path(f"/proc/{process}/status").read_text()
    return int(re.search(rf"{kind}:\s+(\d+)", status)[1]) / 1024


def memory():
    return {"megabytes": megabytes(), "private": megabytes("RssAnon")}


def since_start():
    return time.time() - float(os.environ["STARTED"])


def wait(until, each_time=lambda: None):
    """Run the event loop, as the program does, and look every millisecond."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop, timer = QEventLoop(), QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: loop.quit() if until() else each_time())
    timer.start()
    loop.exec()
    timer.stop()


def rest(seconds):
    end = time.monotonic() + seconds
    wait(lambda: time.monotonic() > end)


def real_window():
    import app.cli  # noqa: F401  (as the command does)
    from app.startup.launch import start_application

    application = start_application()
    from app.startup.session import Session

    real_window.session = Session(application, None)
    real_window.session.window.resize(1240, 688)  # the offscreen screen is smaller
    wait(real_window.session.window.windowHandle().isExposed)
    return real_window.session.window


def bare_window():
    from PySide6.QtCore import QRectF
    from PySide6.QtGui import QPainter
    from PySide6.QtWidgets import QApplication, QWidget

    class Bare(QWidget):
        def tabletEvent(self, event):
            points.append(event.position())
            self.update(QRectF(points[-1], points[-1]).adjusted(-9, -9, 9, 9).toRect())

        def paintEvent(self, event):
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.drawPolyline(points[-32:])

    points, _ = [], QApplication([])
    window = Bare()
    window.points = points
    window.resize(1240, 688)
    window.show()
    wait(window.windowHandle().isExposed)
    return window


def first_ink(widget):
    from PySide6.QtCore import QCoreApplication, QPointF

    from tests.app.pad.hand import Pen

    Pen(widget).draw([QPointF(60, y) for y in (60, 90, 120)])
    QCoreApplication.processEvents()
    return {"inked": since_start(), "inked_cpu": time.process_time()}


def pen_events(ink, place_of):
    """Yield, for every tick of the pen, a method's name and a point; or None while it is up."""
    for number, strokes in enumerate(cycle(ink)):
        for stroke in strokes:
            first, *others = points = place_of(number, stroke)
            yield "press", first
            yield from (("move", point) for point in others)
            yield "release", points[-1]
            yield from [None] * (RATE // 12)


def write_at_full_rate(widget, events, until):
    """Each event has its due time, so a window that stalls is charged for all that queue up."""
    from PySide6.QtCore import QCoreApplication, QEvent

    from tests.app.pad.hand import Pen

    pen, waits, work = Pen(widget), [], []
    due, used, sent, down = time.perf_counter(), time.thread_time(), 0, False

    def send_due():
        nonlocal due, used, sent, down
        now, dues = time.perf_counter(), []
        while due <= now:
            if event := next(events):
                getattr(pen, event[0])(event[1])
                down = event[0] != "release"
                sent += down
                dues.append(due)
            due += 1 / RATE
        QCoreApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)
        if dues:
            waits.extend(time.perf_counter() - each for each in dues)
            work.append(time.thread_time() - used)  # all that the thread did since its last turn
        used = time.thread_time()

    wait(lambda: until() and not down, send_due)
    return {"work": work, "wait": waits, "sent": sent}


def write_on_pad(pad, ink, until):
    from tests.app.pad.hand import on_paper

    others = len(pad.editor.document.pages) - 1

    def place_of(number, stroke):
        # So few that each row ends its line.
        columns = min(COLUMNS, pad.canvas.paper_layout.columns * 2 // 3 - 1)
        if number // (columns * ROWS) >= len(pad.editor.document.pages) - others:
            pad.editor.new_page()
        return on_paper(pad, stroke, number % columns, number // columns % ROWS)

    def points():
        return sum(len(character.points) for character in pad.characters())

    before = points()
    result = write_at_full_rate(pad.canvas, pen_events([c for c in ink if c], place_of), until)
    return result | {"kept": points() - before}


def launch(folder, ink):
    window = real_window()
    from PySide6.QtCore import QProcess

    result = first_ink(window.pad.canvas)

    def is_loaded():
        if window.pad.editor.text.strip():
            result.setdefault("read", since_start())
        return "read" in result and window.status.ready

    result |= write_on_pad(window.pad, ink, is_loaded)
    wait(lambda: window.pad.settled)
    wait(lambda: not any(map(QProcess.processId, real_window.session.findChildren(QProcess))))
    rest(1)
    return result | memory()


def bare_launch(folder, ink):
    return first_ink(bare_window()) | memory()


def bare_pen(folder, ink):
    from PySide6.QtCore import QPointF

    window, end = bare_window(), time.monotonic() + 20
    events = pen_events(ink, lambda _, stroke: [QPointF(x, y) * 88 for x, y in stroke])
    result = write_at_full_rate(window, events, lambda: time.monotonic() > end)
    return result | {"kept": result["sent"] if len(window.points) >= result["sent"] else 0}


def ready_window():
    window = real_window()
    wait(lambda: window.status.ready)
    return window


def indexing(folder, ink):
    """Write from before the library's first look at its folders, and for half a minute of it."""
    from app import library
    from app.library import folders
    from app.library.index import NAME, open_index

    folders.add(library.locate(), folder / "notes")
    window, end = ready_window(), time.monotonic() + 30
    result = write_on_pad(window.pad, ink, lambda: time.monotonic() > end)
    with open_index(library.locate() / NAME) as index:
        digests = [file.digest for file in index.list_files().values()]
        return result | {"pages": sum(len(index.list_fingerprints(each)) for each in digests)}


def scanning(folder, ink):
    """Write for half a minute of the reading, and then close in mid-scan."""
    window = ready_window()
    window.open(folder / "pages.pdf")
    window.controller.file_queue.wait()
    reader, end = window.import_reader, time.monotonic() + 30
    window.editor.new_page()
    rest(0.1)
    result = write_on_pad(window.pad, ink, lambda: time.monotonic() > end or not reader.busy)
    return result | {"pages": sum(bool(each.reading) for each in window.editor.document.imports())}


def free_page(folder, ink):
    """Write word by word at the top of the first page, and wait for the text of each."""
    from itertools import chain, groupby, islice, repeat

    from PySide6.QtCore import QPointF

    window = ready_window()
    window.open(folder / "free.heullim")
    editor, canvas = window.editor, window.import_view.picture
    wait(lambda: editor.free_ink and canvas.has_picture and not canvas.ink.busy)
    canvas.verticalScrollBar().setValue(0)
    rest(3)
    to_screen, pause = canvas.viewportTransform().map, window.settings.value.pause / 1000
    result, cell, before = {"work": [], "wait": [], "sent": 0, "late": []}, 0, len(editor.free_ink)

    def place_of(number, stroke):
        row, column = divmod(cell + number, 30)
        return [
            to_screen(QPointF(60 + 40 * (column + x), 100 + 62 * row + 40 * y)) for x, y in stroke
        ]

    for word in ([*run] for is_word, run in groupby(ink * 2, bool) if is_word):
        ticks = sum(len(stroke) + 1 + RATE // 12 for strokes in word for stroke in strokes)
        events = chain(islice(pen_events(word, place_of), ticks - RATE // 12), repeat(None))
        count = len(editor.free_ink) + sum(map(len, word))
        run = write_at_full_rate(
            canvas.viewport(), events, lambda n=count: len(editor.free_ink) == n
        )
        lifted, text = time.monotonic(), editor.page.text
        wait(lambda: editor.page.settled)
        assert editor.page.text != text
        result["late"].append(time.monotonic() - lifted - pause)
        result |= {key: result[key] + value for key, value in run.items()}
        cell += len(word) + 1
    return result | {"kept": sum(len(each.points) for each in editor.free_ink.strokes[before:])}


def wrapping(pad, number):
    from app.documents.rows import Wrapping

    return Wrapping(pad.editor.line(number), pad.canvas.paper_layout.columns)


def add_character(pad, strokes, place):
    """With times and an unsteady pressure, or the ink would pack better than a pen's does."""
    import numpy as np

    place = place._replace(cell=wrapping(pad, place.line).index_at(place.cell))
    rng, clock = np.random.default_rng(place), since_start() * 1000
    for stroke in strokes:
        times = clock + np.rint(np.arange(len(stroke)) * 1000 / RATE)
        swell = 0.6 * np.sin(np.linspace(0.3, 2.8, len(stroke)))
        pressures = rng.normal(swell, 0.004)
        trace = np.column_stack([stroke, times, pressures]).astype(np.float32)
        pad.canvas.written.emit(place, trace)
        place, clock = pad.editor.cursor, times[-1] + 80


def growth(folder, ink):
    from app.documents.model import Place

    pad, marks, written = ready_window().pad, [], 0
    since = 0, time.process_time()
    for cell, strokes in enumerate(cycle(ink)):
        if cell and cell % PAGE == 0:
            pad.editor.new_page()
        add_character(pad, strokes, Place(*divmod(cell % PAGE, PARAGRAPH)))
        written += bool(strokes)
        if not strokes:  # a word at a time
            pad.finish()
            wait(lambda: pad.settled)
        elif written in MARKS:
            each = (time.process_time() - since[1]) / (written - since[0])
            marks.append((written, megabytes(), each, pad.editor.document))
            since = written, time.process_time()
        if written == MARKS[-1]:
            break
    # Only now, since opening makes a second copy of a document.
    return [growth_row(*mark, folder / "grown.heullim") for mark in marks]


def an_hour(pad, ink, end_paragraph):
    """Write on the grid and on ruled lines in turn, and return the memory of all the processes."""
    from app.documents.model import Place

    for number in range(HOUR // len(ink)):
        pad.set_ruled(ruled := bool(number % 2))
        line = len(pad.editor.page.lines)
        for index, strokes in enumerate(ink):
            shifted = [[(x + 0.8 * index * ruled, y) for x, y in stroke] for stroke in strokes]
            add_character(pad, shifted, Place(line, index))
            if not strokes:
                pad.finish()
                wait(lambda: pad.settled)
        end_paragraph()
    tasks = Path("/proc/self/task").glob("*/children")
    children = [child for task in tasks for child in task.read_text().split()]
    return sum(megabytes(process=process) for process in ["self", *children])


def window_hour(folder, ink):
    return an_hour(ready_window().pad, ink, lambda: None)


def panel_hour(folder, ink):
    from app.startup.launch import start_application

    application = start_application()
    from app.send.instance import Instance
    from app.startup.panel_session import PanelSession

    panel_hour.session = PanelSession(application, None, Instance())
    panel = panel_hour.session.panel
    wait(lambda: panel.pad.worker.recognizer)
    return an_hour(panel.pad, ink, panel.keys["enter"].click)


def growth_row(written, resident, each, document, path):
    import tracemalloc

    from app.documents import storage
    from tests.benchmarks.report import timed

    saving = timed(lambda: storage.save(document, path))[1]
    opening = timed(lambda: storage.load(path))[1]
    tracemalloc.start()
    copy = storage.load(path)
    held = tracemalloc.get_traced_memory()[0] / 2**20
    tracemalloc.stop()
    assert copy.document.text == document.text
    times = (f"{seconds * 1000:.0f}" for seconds in (each, saving, opening))
    return [f"{written:,}", f"{resident:.0f}", f"{held:.0f}", *times]


def tenfold(folder, ink):
    import numpy as np

    from app.documents.model import CellLine, Document, Page, Place
    from tests.app.pad.hand import read, write

    pad = ready_window().pad
    for index, strokes in enumerate(ink):
        add_character(pad, strokes, Place(0, index))
    read(pad)
    cells = pad.editor.page.lines[0].cells

    def cost(document, strokes, repeats=10):
        pad.editor.reset(document)
        rest(0.3)
        start = time.thread_time()
        for _ in range(repeats):
            place = pad.editor.cursor._replace(cell=pad.editor.cursor.cell + 1)
            pad.editor.pick(place)  # which scrolls it into view
            write(pad, strokes, wrapping(pad, place.line).slot_of(place.cell), place.line)
            assert len(pad.editor.cell.ink.strokes) == len(strokes)
            pad.finish()
            wait(lambda: pad.settled)
            rest(0.12)  # for the text and the status bar
        return (time.thread_time() - start) / repeats * 1000

    def paragraph(length):
        return CellLine((cells * length)[:length])

    def pages(number):
        return Document((Page((paragraph(PARAGRAPH),) * (PAGE // PARAGRAPH)),) * number)

    def curve(points):
        return [[(0.5 + 0.3 * np.cos(t), 0.5 + 0.3 * np.sin(t)) for t in np.linspace(0, 6, points)]]

    return [
        ["a stroke of 200 or 2,000 points", *(cost(Document(), curve(n), 3) for n in (200, 2000))],
        ["a syllable added to 5 or 50 pages", *(cost(pages(n), ink[0]) for n in (5, 50))],
        [
            "a syllable added to a paragraph of 1,000 or 10,000 cells",
            *(cost(Document((Page((paragraph(n),)),)), ink[0]) for n in (1000, 10_000)),
        ],
    ]


if __name__ == "__main__":
    trial, place = globals()[sys.argv[1]], Path(sys.argv[2])
    print(json.dumps(trial(place, json.loads((place / "ink.json").read_text()))), flush=True)
    if session := getattr(real_window, "session", None):
        session.window.shut_down()
        session.end()
    os._exit(0)
