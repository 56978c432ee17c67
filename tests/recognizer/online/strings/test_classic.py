from dataclasses import replace

import numpy as np
import pytest

from prototypes.loaders import classic_pen
from recognizer.hangul import SYLLABLES, Role, graphemes
from recognizer.ink.model import Character, Grid
from recognizer.online.options import Charset, Cursiveness, Engine, Options
from recognizer.online.results import Lesson
from recognizer.online.strings.coding import direction
from tests.benchmarks.pen_sets import words
from tests.data import needs_data
from tests.ink import free_line, text_of, textbook, written
from tests.recognizer.online.strings.test_personal_prototypes import STAR, WITH_RIEUL, starred

CLASSIC = Options(engine=Engine.CLASSIC)


def read(engine, cells, **options):
    return [engine.read(cell, replace(CLASSIC, **options), 1)[0].text for cell in cells]


def share_read(engine, texts, cells, **options):
    return np.mean(np.array(read(engine, cells, **options)) == list(texts))


class Untouchable:
    def __getattr__(self, name):
        pytest.fail(f"the classic engine asked a model for {name}")


def test_it_reads_with_no_network_embedding_or_language_model(recognizer):
    engine = recognizer.strings
    engine = replace(engine, shipped=replace(engine.shipped, embedding=Untouchable()))
    alone = replace(recognizer, strings=engine, network=Untouchable(), context_model=Untouchable())
    cells = tuple(map(textbook, "한글 공부"))
    assert text_of(alone.read_record(Grid(cells), CLASSIC)) == "한글 공부"
    assert text_of(alone.read_record(free_line(cells), CLASSIC)) == "한글 공부"


def test_textbook_syllables_with_every_grapheme_are_read(engine):
    texts = SYLLABLES[::89]
    assert len({part for text in texts for part in graphemes(text)}) == 19 + 21 + 27
    assert share_read(engine, texts, map(textbook, texts)) > 0.9


def test_digits_are_read(engine):
    assert "".join(read(engine, map(textbook, "2345678"))) == "2345678"
    assert read(engine, map(textbook, "01"), charset=Charset.DIGITS) == ["0", "1"]


def test_a_stronger_level_reads_a_cursive_hand_better(engine):
    texts = "한글을 흘려 쓴다".replace(" ", "")
    cells = [cell for seed in range(8) for cell in written(texts, seed, cursiveness=0.8)]
    weak, strong = (
        share_read(engine, 8 * texts, cells, cursiveness=level)
        for level in (Cursiveness.WEAK, Cursiveness.STRONG)
    )
    assert strong > weak + 0.1


def test_a_taught_grapheme_counts_in_other_syllables_and_roles(engine):
    cells = [starred(text).character for text in WITH_RIEUL]
    assert share_read(engine, WITH_RIEUL, cells) < 0.3
    assert share_read(engine.taught([starred("락")]), WITH_RIEUL, cells) > 0.8


def test_a_taught_symbol_counts_until_it_is_disabled(engine):
    lesson = Lesson(Character.of([STAR]), "★")
    taught, again = engine.taught([lesson]), [Character.of([STAR * (1.1, 0.9) + STAR[:, ::-1] / 9])]
    assert read(taught, again) == ["★"]
    assert read(taught.taught([lesson], [taught.personal[0].id]), again) != ["★"]


def test_a_slip_teaches_only_its_own_ink(engine):
    slip = textbook("가")
    taught = engine.taught([Lesson(slip, "나")])
    assert "".join(read(taught, [slip, *map(textbook, "거기각고")])) == "나거기각고"


def test_a_trace_shows_the_paths_that_were_charged(engine):
    (cell,) = written("흘", cursiveness=0.6)
    attempt, trace = engine.match(cell, CLASSIC), engine.trace(cell, CLASSIC)
    initial = trace.alignments[trace.candidates[0].text][0]
    cut = attempt.cuts.stops.tolist().index(len(initial.symbols))
    charged = attempt.lattice.initials[cut].min() / engine.classic_weights.edit
    shown = sum(price for *_, price in initial.steps)
    assert shown * initial.prototype.scale == pytest.approx(charged)


def test_a_scribble_is_read_and_unsure(recognizer):
    tangle = Character.of(np.random.default_rng(0).random((30, 9, 2)))
    assert recognizer.read(tangle, CLASSIC).unsure


def test_the_file_keeps_strings_from_which_the_ink_is_drawn():
    symbols = np.array([0, 16, 12, 38, 3], np.uint8)
    strings = [classic_pen.String(Role.FINAL, g, Cursiveness.MEDIUM, symbols) for g in "ㄱㅋ"]
    first, second = classic_pen.unpack(classic_pen.pack(strings))
    assert (second.role, second.grapheme, second.level) == strings[1][:3]
    assert first.id != second.id
    assert [direction(*move) for move in np.diff(second.vertices, axis=0)] == [0, 0, 12, 6, 3]


@needs_data
def test_real_mouse_ink_is_read_as_well_as_in_the_paper(engine):
    some = words("mouse")[::3]
    assert share_read(engine, [w.label for w in some], [w.cells[0] for w in some]) >= 0.864
