"""Whole-word candidates."""

import numpy as np

from app.documents.ink import traces_of
from app.documents.model import Place
from app.review.candidates import CandidateBar
from tests.app.pad.fake import strokes_for
from tests.app.pad.hand import read, tap_reading, write_text


def shown(choices):
    return [button.text() for button in choices.buttons if button.isVisibleTo(choices)]


def test_one_tap_mends_a_word_and_teaches_only_what_changed(pad, qtbot):
    taught, confirmed = [], []
    pad.corrected.connect(lambda _, reading, text, __: taught.append(reading.text + text))
    pad.word_confirmed.connect(confirmed.append)
    write_text(pad, "바 가나다")
    read(pad)
    tap_reading(pad, 3)
    qtbot.waitUntil(pad.popup.words.isVisible)
    assert shown(pad.popup.words)[:4] == ["가나다", "가나러", "가러다", "가러러"]
    pad.popup.words.buttons[3].click()
    assert (read(pad), taught, confirmed) == ("바 가러러", ["나러", "다러"], ["가러러"])
    assert pad.popup.isHidden()
    qtbot.waitUntil(lambda: "가나다" in pad.words.offered)  # the choice can be changed
    pad.editor.undo()
    assert read(pad) == "바 가나다" and not pad.editor.page.cell(Place(0, 2)).fixed


def test_the_words_keep_a_corrected_cell_and_never_belong_to_another_word(pad, qtbot, recognizer):
    bar = CandidateBar(pad)
    qtbot.addWidget(bar)
    bar.resize(700, 44)
    write_text(pad, "가나 다바")
    read(pad)
    pad.correct("밥")
    qtbot.waitUntil(lambda: shown(bar.words) == ["다밥", "러밥"])
    pad.reader.forget()
    recognizer.gate.clear()
    pad.editor.pick(Place(0, 0))
    assert shown(bar.words) == []
    pad.editor.pick(Place(0, 3))
    recognizer.gate.set()
    qtbot.waitUntil(lambda: shown(bar.words) == ["다밥", "러밥"])


def test_a_word_on_a_ruled_line_is_offered_in_another_cut(pad, qtbot, recognizer):
    recognizer.merging = 0.5
    pad.editor.ruled = True
    for left, text in enumerate("가나"):
        for stroke in strokes_for(text):
            pad.editor.add_stroke(Place(0, -1), traces_of([np.add(stroke, (0.7 * left, 0))])[0])
    assert read(pad) == "가나"
    pad.editor.pick(Place(0, 0))
    qtbot.waitUntil(lambda: pad.words.offered[:2] == ["가나", "뭉"])
    pad.words.choose(1)
    (cell,) = pad.editor.line(0).written
    assert (read(pad), len(cell.ink.strokes)) == ("뭉", 3)
    pad.editor.undo()
    assert read(pad) == "가나"


def test_the_cells_of_a_grid_are_never_cut_again(pad, qtbot, recognizer):
    recognizer.merging = 1
    write_text(pad, "가나")
    read(pad)
    qtbot.waitUntil(lambda: bool(pad.words.offered))
    assert "뭉" not in pad.words.offered
