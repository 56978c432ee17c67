import unicodedata

import numpy as np
import pytest

from app.documents import storage
from app.documents.model import Place
from app.pad.paper import stamps
from app.review.candidates import CandidateBar
from recognizer.ink.model import Character
from recognizer.online.lines.written import WrittenCharacter
from recognizer.online.options import Charset, Options
from recognizer.online.results import Reading
from tests.app.pad.fake import FakeRecognizer, strokes_for
from tests.app.pad.hand import read, tap_reading, write, write_text

SCRIBBLE = [(0.1 + 0.8 * (step % 2), 0.15 + 0.05 * step) for step in range(8)]


def test_resizing_rewraps_the_ink_and_keeps_the_text(pad):
    write_text(pad, "가나 다가나다")
    pad.resize(410, 520)
    assert pad.canvas.paper_layout.row_of(Place(0, 6)) == 1
    assert read(pad) == "가나 다가나다"


@pytest.mark.parametrize("ruled", [False, True])
def test_keys_edit_at_the_cursor_and_all_of_it_is_undone(pad, ruled):
    pad.set_ruled(ruled)
    write_text(pad, "가나다")
    texts = [read(pad)]
    editor = pad.editor
    editor.pick(Place(0, 0))
    for edit, expected in [
        (editor.space, "가 나다"),
        (editor.new_line, "가 \n나다"),
        (editor.backspace, "가 나다"),
        (editor.backspace, "가나다"),
        (editor.delete_cell, "나다"),
        (editor.clear_cell, " 다"),
        (editor.new_page, " 다"),
        (lambda: editor.type("끝"), " 다\n\n끝"),
        (editor.delete_page, " 다"),
    ]:
        edit()
        assert read(pad) == expected
        texts.append(expected)
    for expected in reversed(texts[:-1]):
        editor.undo()
        assert read(pad) == expected
    for expected in texts[1:]:
        editor.redo()
        assert read(pad) == expected
    assert texts[0] == "가나다"


def test_an_inserted_cell_can_be_written_in(pad):
    write_text(pad, "가다")
    tap_reading(pad, 1)
    pad.editor.insert_cell()
    write_text(pad, "나", index=1)
    assert read(pad) == "가나다"


def test_scratching_out_clears_a_cell_for_rewriting(pad):
    write_text(pad, "가다나")
    write(pad, [SCRIBBLE], index=1)
    assert read(pad) == "가 나"
    write_text(pad, "바", index=1)
    assert read(pad) == "가바나"


def test_a_zigzag_beside_other_ink_is_writing(pad):
    write(pad, [*strokes_for("가"), [(x, y + 0.3) for x, y in SCRIBBLE]])
    assert read(pad) == "나"


def test_a_cursive_zigzag_over_the_stroke_before_it_is_writing(pad):
    zigzag = [(0.1 + 0.8 * (step % 2), 0.15 + 0.12 * step) for step in range(6)]
    write(pad, [[(0.4, 0.3), (0.6, 0.3)], zigzag])
    assert read(pad) == "나"


def test_a_later_cell_corrects_an_earlier_one(pad):
    write_text(pad, "라")
    assert read(pad) == "라" and pad.editor.cell.unsure
    write_text(pad, "마", index=1)
    assert read(pad) == "러마"
    pad.editor.backspace()
    assert read(pad) == "라"


@pytest.mark.parametrize("ruled", [False, True])
def test_context_never_changes_a_fixed_cell(pad, ruled):
    pad.set_ruled(ruled)
    write_text(pad, "라")
    read(pad)
    pad.correct("라")
    write_text(pad, "마", index=1)
    assert read(pad) == "라마"
    assert not pad.editor.page.cell(Place(0, 0)).unsure


def test_corrections_are_announced_and_withdrawn(pad):
    heard = []
    pad.corrected.connect(lambda ink, reading, text, _: heard.append((ink, reading.text + text)))
    pad.uncorrected.connect(lambda ink: heard.append((ink, "undone")))
    write_text(pad, "가")
    read(pad)
    pad.correct("러")
    pad.correct("강")
    pad.editor.undo()
    assert [what for _, what in heard] == ["가러", "undone", "가강", "undone", "가러"]
    assert {ink.points.tobytes() for ink, _ in heard} == {pad.characters()[0].points.tobytes()}


def test_the_charset_binds_new_ink_and_the_picked_cell_only(pad):
    write_text(pad, "가나")
    read(pad)
    pad.set_options(Options(charset=Charset.DIGITS))
    write_text(pad, "다", index=2)
    assert read(pad) == "가나3"
    tap_reading(pad, 2)
    pad.set_options(Options())
    assert read(pad) == "가나다"


def test_a_ruled_line_is_cut_into_words_around_what_was_typed(pad):
    pad.set_ruled(True)
    write_text(pad, "가나 다")
    assert read(pad) == "가나 다"
    pad.editor.type("!")
    write_text(pad, "바", index=5)
    assert read(pad) == "가나 다!바"
    write(pad, [SCRIBBLE], index=1)
    assert read(pad) == "가 다!바"


def test_pasted_text_is_made_clean(pad):
    pad.editor.type(unicodedata.normalize("NFD", "한\t글\r\n둘\x00\ud800"))
    assert read(pad) == "한 글\n둘"


@pytest.mark.parametrize(
    ("given", "text"),
    [("\x01각", "각"), ("\n각", "가\n각"), (unicodedata.normalize("NFD", "각"), "각")],
)
def test_a_correction_is_made_clean_so_that_the_document_opens_again(pad, tmp_path, given, text):
    write_text(pad, "가")
    read(pad)
    pad.correct(given)
    storage.save(pad.editor.document, tmp_path / "a.heullim")
    assert storage.load(tmp_path / "a.heullim").document.text == text


def test_the_bar_offers_candidates_and_words(pad, qtbot):
    bar = CandidateBar(pad)
    qtbot.addWidget(bar)
    bar.resize(700, 44)
    write_text(pad, "가")
    read(pad)
    qtbot.waitUntil(lambda: [b.text() for b in bar.suggestions[:2]] == ["가방", "나라"])
    assert [b.text() for b in bar.choices.buttons[:3]] == ["가", "러", "&&"]
    bar.suggestions[1].click()
    assert read(pad) == "가 나라"


def test_a_result_for_an_older_document_is_dropped(pad, recognizer, qtbot):
    write_text(pad, "가나")
    read(pad)
    ranking = recognizer.in_context
    recognizer.in_context = lambda *arguments: recognizer.gate.wait() and ranking(*arguments)
    recognizer.gate.clear()
    pad.editor.space()
    pad.editor.pick(Place(0, 0))
    pad.editor.delete_cell()
    recognizer.gate.set()
    assert read(pad) == "나 "


def test_an_exception_in_the_worker_costs_one_reading_and_no_ink(pad, recognizer):
    failures, sound = [], recognizer.read
    pad.worker.failed.connect(failures.append)
    recognizer.read = lambda ink, options: sound(ink) if len(ink.strokes) != 2 else 1 / 0
    write_text(pad, "가나다")
    assert read(pad) == "가�다"
    assert failures == ["ZeroDivisionError: division by zero"]
    pad.worker.set_recognizer(FakeRecognizer())
    assert read(pad) == "가나다"


def test_ink_in_view_is_drawn_once_and_old_pictures_of_it_are_dropped(pad, monkeypatch):
    drawn, view = [], pad.viewport().size()
    monkeypatch.setattr(stamps, "paint_ink", lambda _, ink, *__: drawn.append(ink.serial))
    write_text(pad, "가")
    for _ in range(30):
        pad.editor.add_stroke(Place(1, 2), np.float32([[0, 0, 0, 0.5], [2, 2, 0, 0.5]]))
        pad.canvas.repaint()
    assert len(drawn) == len(set(drawn)) == 31
    assert 0 < pad.canvas.stamps.area <= stamps.SCREENFULS * view.width() * view.height()


def test_on_a_ruled_line_the_cursor_follows_the_last_stroke_and_the_rest_keeps_its_ink(pad):
    pad.set_ruled(True)
    write_text(pad, "가나다")
    read(pad)
    before = [cell.ink for cell in pad.editor.line(0).cells]
    write(pad, [[(0.2, 0.7), (0.8, 0.7)]], index=1)
    assert read(pad) == "가다다" and pad.editor.cursor == Place(0, 1)
    assert [cell.ink in before for cell in pad.editor.line(0).cells] == [True, False, True]


def test_letters_that_share_a_stroke_get_a_cell_each_and_are_read_as_one_stroke_again(
    pad, recognizer
):
    def read_line(line, options):
        strokes = line.strokes
        given.append([len(stroke) for stroke in strokes])
        return [
            WrittenCharacter(Character((stroke[start:stop],)), (number,), Reading.certain(text))
            for number, stroke in enumerate(strokes)
            for text, start, stop in (("o", 0, 3), ("n", 2, 7))
        ]

    given, recognizer.read_line = [], read_line
    pad.set_ruled(True)
    write_text(pad, "가")
    assert read(pad) == "on"
    write_text(pad, "가", index=1)
    assert read(pad) == "onon"
    pad.read_again()
    assert (read(pad), given) == ("onon", [[7], [7, 7], [7, 7]])
