"""What the pad tells the profile without being asked."""

import numpy as np
import pytest

from app.documents.model import Document, Place
from app.documents.records import document_of
from app.pad.history import State
from recognizer.ink.model import Character, FreeLine, Grid
from tests.app.pad.fake import strokes_for
from tests.app.pad.hand import read, write_text


def texts(standing):
    return "".join(reading.text for _, reading in standing)


@pytest.fixture
def heard(pad):
    heard = []
    pad.withdrawn.connect(lambda character: heard.append(character.points.tobytes()))
    pad.word_confirmed.connect(heard.append)
    return heard


def test_readings_are_handed_over_once_but_not_those_of_the_word_in_hand(pad):
    write_text(pad, "가나")
    read(pad)
    pad.correct("러")
    write_text(pad, "다바", index=3)
    read(pad)
    assert (texts(pad.take_standing()), pad.take_standing()) == ("가", [])
    pad.editor.space()
    read(pad)
    assert texts(pad.take_standing()) == "다바"


@pytest.mark.parametrize("clear", [lambda e: e.reset(), lambda e: e.commit(State(Document()))])
def test_what_is_sent_off_or_closed_stands(pad, heard, clear):
    write_text(pad, "가나")
    read(pad)
    clear(pad.editor)
    assert (texts(pad.take_standing()), heard) == ("가나", [])


def test_what_is_undone_does_not_stand(pad, heard):
    write_text(pad, "가")
    read(pad)
    pad.editor.undo()
    assert (pad.take_standing(), len(heard)) == ([], 1)


@pytest.mark.parametrize("edit", ["backspace", "clear_cell", "correct"])
def test_a_cell_is_taken_back_by_the_points_it_was_handed_over_with(pad, heard, edit):
    pad.set_ruled(True)
    write_text(pad, "가나 다")
    read(pad)
    _, (handed, _) = pad.take_standing()
    pad.editor.pick(Place(0, 0))
    pad.editor.type("ab")  # which moves the ink after it along
    read(pad)
    assert (texts(pad.take_standing()), heard) == ("다", [])
    pad.editor.pick(Place(0, 3))
    pad.correct("러") if edit == "correct" else getattr(pad.editor, edit)()
    assert heard == [handed.points.tobytes()]


def test_a_corrected_word_is_confirmed_once_the_user_moves_on(pad, heard):
    write_text(pad, "가")
    read(pad)
    pad.correct("각")
    write_text(pad, "나", index=1)
    read(pad)
    assert "각나" not in heard
    write_text(pad, "다", index=3)
    read(pad)
    assert [each for each in heard if isinstance(each, str)] == ["각나"]


@pytest.mark.parametrize("kind", [Grid, FreeLine])
def test_opened_ink_teaches_nothing_unasked_even_if_it_is_written_on(pad, heard, kind):
    cells = [Character.of((np.add(s, (x, 0)) for s in strokes_for("다")), None) for x in range(3)]
    record = Grid(tuple(cells)) if kind is Grid else FreeLine(sum((c.strokes for c in cells), ()))
    pad.editor.reset(document_of([record]))
    assert read(pad).replace(" ", "") == "다다다"
    pad.editor.add_stroke(Place(0, 0), pad.editor.line(0).cells[0].ink.strokes[0] + 0.01)
    read(pad)
    pad.editor.pick(Place(0, 1))
    pad.correct("러")
    write_text(pad, "가나", line=1)
    read(pad)
    assert texts(pad.take_standing(finished=True)) == "가나"
    assert not any(isinstance(each, str) for each in heard)
