"""A sentence from the pen to its exports, through a crash, with the real recognizer."""

import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pypdfium2
from PIL import Image
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest

from app.documents import storage
from app.documents.model import Place
from app.documents.recovery import recovery_folder
from app.pad.speller import Speller
from app.startup.launch import start_application
from prototypes.writer.writer import standard_strokes
from tests.app.pad.hand import read, tap_reading, write
from tests.app.window.user import answering, press

WRITTEN, MEANT = "오늘은 날씨가 좋다", "오늘도 날씨가 좋다"


def write_correct_and_wait():
    """The first run. It has a process of its own, to be killed in."""
    from app.startup.session import Session

    application = start_application()
    window = Session(application, None).window
    pad = window.pad
    assert QTest.qWaitForWindowExposed(window)
    for index, character in enumerate(WRITTEN):
        if character != " ":
            write(pad, standard_strokes(character).character.strokes, index)
    print(json.dumps(read(pad, seconds=300)), flush=True)

    tap_reading(pad, 2)
    pad.popup.choices.other.click()
    speller = window.findChild(Speller)
    for key in ((0, "ㄷ"), (1, "ㅗ"), (2, "")):
        speller.keys[key].click()
    speller.accept()

    def tell_once_autosaved():
        copy = window.controller.autosave.copy.path
        if copy.exists() and storage.load(copy).document.text == MEANT:
            print("autosaved", flush=True)

    watch = QTimer(interval=50)
    watch.timeout.connect(tell_once_autosaved)
    watch.start()
    QTimer.singleShot(60_000, application.exit)
    application.exec()


def test_write_correct_crash_recover_save_reopen_export(open_window, qtbot, tmp_path):
    command = [sys.executable, "-m", "tests.app.window.test_whole_life"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[3]) as first:
        try:
            assert json.loads(first.stdout.readline()) == WRITTEN
            assert first.stdout.readline().strip() == b"autosaved"
        finally:
            first.kill()

    window = open_window()
    assert window.pad.editor.text == MEANT
    assert window.isWindowModified() and "is back" in window.notice.label.text()
    path = tmp_path / "일기 1.heullim"
    with answering(path):
        press(window, "Ctrl+S")
    assert window.close()
    assert not list(recovery_folder().iterdir())

    window = open_window()
    assert window.pad.editor.text == MEANT and not window.isWindowModified()
    press(window, "Ctrl+N")
    assert window.pad.editor.document.empty
    press(window, "Ctrl+Alt+1")
    qtbot.waitUntil(lambda: window.side.text.view.toPlainText() == MEANT)
    corrected = window.pad.editor.page.cell(Place(0, 2))
    assert corrected.fixed == "도"
    assert len(corrected.ink.strokes) == len(standard_strokes("은").character.strokes)

    for kind in ("text", "jsonl", "inkml", "png", "pdf"):
        with answering(target := path.with_suffix({"text": ".txt"}.get(kind, f".{kind}"))):
            press(window, window.do.exports[kind].shortcut())
        qtbot.waitUntil(target.exists, timeout=100_000)
    assert path.with_suffix(".txt").read_text("utf-8") == MEANT + "\n"
    assert json.loads(path.with_suffix(".jsonl").read_bytes())["label"] == MEANT
    assert MEANT in "".join(ElementTree.parse(path.with_suffix(".inkml")).getroot().itertext())
    assert Image.open(path.with_suffix(".png")).convert("L").getextrema()[0] < 60
    pdf = pypdfium2.PdfDocument(path.with_suffix(".pdf").read_bytes())
    assert pdf[0].get_textpage().get_text_range() == MEANT


if __name__ == "__main__":
    write_correct_and_wait()
