"""Whatever is done in whatever order, the text, the file and the way back stay right."""

import random

import pytest
from PySide6.QtCore import QPointF

from app.documents import storage
from app.documents.export import export_document
from tests.app.pad.hand import Eraser, Mouse, Pen, read
from tests.app.window.user import press

KEYS = (
    *("Space", "Backspace", "Return", "Ins", "Del", "Left", "Right", "Up", "Down", "Home", "End"),
    *("Ctrl+Z", "Ctrl+Y", "Ctrl+R", "Ctrl+G", "Ctrl+Shift+G", "Ctrl+Return", "Ctrl+Shift+Del"),
    *("Ctrl+PgUp", "Ctrl+PgDown", "Ctrl+=", "Ctrl+-", "Ctrl+1", "Alt+2", "F3", "F5", "F8", "F9"),
    *("Shift+Left", "Shift+Right", "Shift+Up", "Ctrl+A", "Ctrl+X", "Ctrl+V", "Ctrl+J", "Ctrl+U"),
    "x",
)


def scrawl(pad, rng):
    start = QPointF(rng.uniform(5, 500), rng.uniform(5, 300)) - pad.canvas.pos().toPointF()
    reach = rng.choice((0, 30, 30, 60, 400))
    steps = range(rng.choice((1, 3, 12)))
    others = [start + QPointF(rng.uniform(-1, 1), rng.uniform(-1, 1)) * reach for _ in steps]
    rng.choice((Pen, Pen, Pen, Mouse, Eraser))(pad.canvas).draw([start, *others])


@pytest.mark.parametrize("seed", range(2))
def test_random_use(window, qapp, tmp_path, seed):
    rng, pad, view = random.Random(seed), window.pad, window.side.text.view
    for _ in range(150):
        scrawl(pad, rng) if rng.random() < 0.5 else press(window, rng.choice(KEYS))
        qapp.processEvents()
        if rng.random() < 0.3:
            text = read(pad)
            view.refresh()
            assert view.toPlainText() == text
    text = read(pad)
    window.controller.save_to(tmp_path / "a.heullim")
    window.controller.file_queue.wait()
    assert storage.load(tmp_path / "a.heullim").document.text == text
    for format in ("inkml", "jsonl", "pdf"):
        export_document(pad.editor.document, format, tmp_path / "out", None)
    while pad.editor.can_undo:
        pad.editor.undo()
    assert read(pad) == ""
