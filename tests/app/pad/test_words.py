"""Whole-word candidates."""

from app.documents.model import Place
from app.review.candidates import CandidateBar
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
