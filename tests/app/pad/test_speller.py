"""Any character can be given with the pen alone."""

import pytest
from PySide6.QtCore import Qt

from app.documents.model import Place
from app.pad.speller import Speller
from tests.app.pad.hand import read, write_text


@pytest.fixture
def taught(pad):
    texts = []
    pad.corrected.connect(lambda _, __, text, ___: texts.append(text))
    write_text(pad, "가사가")
    read(pad)
    return texts


def open_speller(pad, index, **more):
    pad.editor.pick(Place(0, index))
    pad.popup.choices.spell(**more)
    return pad.findChildren(Speller)[-1]


def test_a_syllable_is_spelled_from_its_jamo(pad, taught):
    speller = open_speller(pad, 0)
    for key in ((0, "ㄸ"), (1, "ㅗ"), (2, "ㅁ")):
        speller.keys[key].click()
    speller.accept()
    assert (read(pad), taught) == ("똠사가", ["똠"])


@pytest.mark.parametrize("character", "7Qq&→")
def test_one_tap_gives_a_digit_a_letter_or_a_sign(pad, taught, character):
    open_speller(pad, 1).characters[character].click()
    open_speller(pad, 3).characters[character].click()
    assert (read(pad), taught) == (f"가{character}가{character}", [character])


def test_a_whole_word_turns_into_hanja_and_teaches_nothing(pad, taught, qtbot):
    entries = open_speller(pad, 0, hanja=True).hanja.list
    (item,) = entries.findItems("歌詞", Qt.MatchFlag.MatchStartsWith)
    assert "노래 가" in item.text()
    entries.scrollToItem(item)
    point = entries.visualItemRect(item).center()
    qtbot.mouseClick(entries.viewport(), Qt.MouseButton.LeftButton, pos=point)
    assert (read(pad), taught) == ("歌詞가", [])
    pad.editor.undo()
    assert read(pad) == "가사가"


def test_what_has_no_hanja_stays(pad):
    pad.editor.type("a")
    speller = open_speller(pad, 0, hanja=True)
    assert not speller.hanja.list.isVisible()
    speller.accept()
    assert pad.editor.text == "a"
