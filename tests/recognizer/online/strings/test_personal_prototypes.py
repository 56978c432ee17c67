import io
from dataclasses import replace

import numpy as np
import pytest

from prototypes.writer.writer import Writer
from recognizer.hangul import Role
from recognizer.ink.model import Character
from recognizer.online.options import Cursiveness
from recognizer.online.results import Lesson, Part
from recognizer.online.strings import engine as strings
from recognizer.online.strings.personal_prototypes import MOST_KEPT
from tests.ink import textbook, written
from tests.own_shapes import with_shape

STAR = np.array([(0, 1), (0.5, 0), (1, 1), (0, 0.35), (1, 0.35), (0, 1)])
WITH_RIEUL = "라리로루런린름령말글술길"


def starred(text):
    return with_shape(text, "ㄹ", "star")


def read(engine, cells):
    return "".join(engine.read(cell)[0].text for cell in cells)


def right(engine, texts=WITH_RIEUL):
    return sum(read(engine, [starred(text).character]) == text for text in texts)


@pytest.mark.parametrize("marked", ["every part", "nothing", "only that part"])
def test_an_invented_grapheme_counts_at_once_in_other_syllables_and_roles(engine, marked):
    lesson = starred("락")
    if marked == "nothing":
        lesson = replace(lesson, parts=())
    elif marked == "only that part":
        lesson = replace(lesson, text="", parts=lesson.parts[:1])
    assert right(engine) <= 3
    assert right(engine.taught([lesson])) == len(WITH_RIEUL)


def test_teaching_leaves_the_old_engine_as_it_was(engine):
    cell = starred("리").character
    before, taught = engine.read(cell), engine.taught([starred("락")])
    assert taught.read(cell) != before
    assert engine.read(cell) == taught.taught([]).read(cell) == before


def test_a_reading_names_the_lesson_that_it_rests_on(engine):
    lesson = starred("락")
    initial, medial = engine.taught([lesson]).read(starred("루").character)[0].parts
    assert [engine.lesson_of(part.prototype) for part in (initial, medial)] == [lesson.id, None]


def test_a_new_symbol_can_be_taught(engine):
    taught = engine.taught([Lesson(Character.of([STAR]), "★")])
    assert read(taught, [Character.of([STAR * (1.1, 1) + STAR[:, ::-1] * 0.05])]) == "★"


def test_a_part_that_was_written_in_two_goes_teaches_its_syllable(engine):
    first, bar, *vowel = textbook("카").strokes
    cell = Character.of([first, *vowel, bar], 1)
    a, b = len(first), len(cell.points) - len(bar)
    parts = (
        Part(Role.INITIAL, "ㅋ", ((0, a), (b, b + len(bar)))),
        Part(Role.MEDIAL, "ㅏ", ((a, b),)),
    )
    taught = engine.taught([Lesson(cell, "카", parts)])
    assert read(taught, [cell]) == "카"
    assert len(taught.personal[0].strokes) == 2


def test_one_slip_teaches_only_its_own_ink_and_a_second_like_it_is_believed(engine):
    def believed(lessons):
        bank = engine.taught(lessons).banks(Cursiveness.WEAK)[Role.INITIAL]
        return [p.grapheme for p in bank.prototypes if engine.is_personal(p.id)]

    slips = [Lesson(textbook(text), wrong) for text, wrong in ("나바", "난반")]
    assert read(engine.taught(slips[:1]), map(textbook, "나너니낭냐다")) == "바너니낭냐다"
    assert "ㅂ" not in believed(slips[:1])
    assert believed(slips).count("ㅂ") == 2


def test_a_disabled_prototype_takes_no_part(engine):
    lesson = starred("락")
    assert right(engine.taught([lesson], {f"{lesson.id}:initial"})) <= 3


@pytest.mark.parametrize(
    ("role", "grapheme"), [("initial", "ㅎ"), ("medial", "ㅣ"), ("final", "ㅎ")]
)
def test_a_grapheme_with_every_prototype_disabled_is_never_read(engine, role, grapheme):
    ids = {p.id for p in engine.shipped.prototypes if (p.role, p.grapheme) == (role, grapheme)}
    without, cell = engine.taught([], ids), textbook("힣")
    assert "힣" not in [candidate.text for candidate in without.read(cell)]
    assert without.trace(cell, also=["힣"]).alignments["힣"] == []


def test_reading_goes_on_with_all_prototypes_disabled(engine):
    bare = engine.taught([], {prototype.id for prototype in engine.shipped.prototypes})
    assert read(bare, [textbook("가")]) == "�"


def test_many_lessons_leave_a_bounded_number_of_prototypes_and_the_latest(engine):
    lessons = [Writer(seed).write("가") for seed in range(3 * MOST_KEPT)]
    bank = engine.taught(lessons).banks(Cursiveness.WEAK)[Role.MEDIAL]
    kept = {engine.lesson_of(prototype.id) for prototype in bank.prototypes} - {None}
    assert len(kept) <= MOST_KEPT
    assert lessons[-1].id in kept


def test_a_digest_stands_in_for_working_out_the_lessons(engine, monkeypatch):
    lessons = [starred("락"), Lesson(Character(()), "가"), Lesson(textbook("나"), "바")]
    taught, file = engine.taught(lessons), io.BytesIO()
    np.savez(file, **taught.digest())
    monkeypatch.setattr(strings, "examples_of", None)
    restored = engine.primed(np.load(io.BytesIO(file.getvalue()))).taught(lessons)
    for cell in (starred("말").character, *written("나너가")):
        assert restored.read(cell) == taught.read(cell)
    assert engine.primed(engine.digest()).personal == []
