from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from prototypes.loaders.strings import pack, unpack
from prototypes.writer.writer import Writer, standard_strokes
from recognizer.hangul import INITIALS, JAMO, MEDIALS, SYLLABLES, Role, graphemes
from recognizer.ink.model import Character
from recognizer.online import preprocess
from recognizer.online.options import Charset, Cursiveness, Options
from recognizer.online.strings import coding, matching
from recognizer.online.strings.attempt import NO_MATCH
from recognizer.online.strings.knowledge import bank, outline
from tests.benchmarks.pen_sets import words
from tests.benchmarks.strings import exhaustive
from tests.data import needs_data
from tests.ink import textbook, written

points = st.tuples(st.floats(), st.floats()) | st.tuples(st.integers(0, 9), st.integers(0, 9))
any_ink = st.lists(st.lists(points, min_size=1, max_size=9), min_size=1, max_size=9)


def texts_of(candidates):
    return [candidate.text for candidate in candidates]


def share_read(
    engine,
    texts,
    cells,
):
    read = [engine.read(cell, count=1)[0].text for cell in cells]
    return np.mean([a == b for a, b in zip(read, texts, strict=True)])


def test_every_syllable_can_be_reached_even_at_the_weakest_level(engine):
    options = Options(cursiveness=Cursiveness.WEAK)
    lattices = [engine.match(textbook(text), options).lattice for text in "가각고곡과곽"]
    reached = np.any([exhaustive(lattice) < NO_MATCH for lattice in lattices], axis=0)
    assert np.count_nonzero(reached) == len(SYLLABLES) == 11_172


def test_textbook_syllables_with_every_grapheme_are_read(engine):
    texts = SYLLABLES[::29]
    assert len({part for text in texts for part in graphemes(text)}) == 19 + 21 + 27
    assert share_read(engine, texts, map(textbook, texts)) > 0.97


def test_every_lone_jamo_is_read(engine):
    """ㄺ and its kin can pass for syllables, so they have only the other jamo to beat."""
    plain, hangul = INITIALS + MEDIALS, Options(charset=Charset.HANGUL)
    assert [j for j in plain if j not in texts_of(engine.read(textbook(j), hangul, 3))] == []
    for jamo in set(JAMO) - set(plain):
        assert max(engine.align(textbook(jamo), JAMO), key=lambda c: c.confidence).text == jamo


@pytest.mark.parametrize("text", "고도로")
def test_a_syllable_is_read_and_split_when_the_pen_never_lifts(engine, text):
    lesson = standard_strokes(text)
    ends = [
        (a[-1], b[0])
        for a, b in zip(lesson.character.strokes, lesson.character.strokes[1:], strict=False)
    ]
    links = [np.linspace(*pair, 8)[1:-1] for pair in ends] + [np.empty((0, 2))]
    stroke = np.vstack(
        [np.vstack(pair) for pair in zip(lesson.character.strokes, links, strict=True)]
    )
    best = engine.read(Character.of([stroke]))[0]
    assert best.text == text
    edges = [edge for part in best.parts for edge in part.spans[0]]
    assert edges == sorted(edges)
    assert (edges[0], edges[-1]) == (0, len(stroke))


def test_the_split_is_where_the_writer_put_it(engine):
    lesson = standard_strokes("뷁")
    best = engine.read(lesson.character)[0]
    assert [replace(part, prototype=None) for part in best.parts] == list(lesson.parts)


def test_candidates_are_distinct_and_ranked_and_agree_with_aligning(engine):
    (cell,) = written("흘", cursiveness=0.8)
    candidates = engine.read(cell, count=8)
    costs = [candidate.scores.strings for candidate in candidates]
    assert len(set(texts_of(candidates))) == 8
    assert costs == sorted(costs)
    assert sum(candidate.confidence for candidate in candidates) == pytest.approx(1)
    aligned = engine.match(cell).align(texts_of(candidates))
    assert [candidate.scores.strings for candidate in aligned] == pytest.approx(costs)


def test_a_text_that_the_ink_cannot_be_still_gets_a_split(engine):
    (candidate,) = engine.align(Character.of([np.linspace((0, 0), (0, 9), 30)]), ["닭"])
    assert candidate.scores.strings == NO_MATCH
    assert [part.grapheme for part in candidate.parts] == list("ㄷㅏㄺ")


@pytest.mark.parametrize(("charset", "text"), [("digits", "0"), ("latin", "O"), ("hangul", "ㅇ")])
def test_a_charset_keeps_other_characters_out(engine, charset, text):
    read = texts_of(engine.read(textbook("0"), Options(charset=Charset(charset))))
    assert read[0].upper() == text
    assert all(map(Charset(charset).allows, read))


def test_each_level_adds_prototypes(engine):
    weak, medium, strong = ({*engine.banks(level)[Role.FINAL].prototypes} for level in Cursiveness)
    assert weak < medium < strong


@given(any_ink, st.none() | st.just(10))
def test_any_ink_gets_a_reading_and_a_trace(engine, strokes, cell_size):
    character = Character.of(
        strokes, cell_size if np.abs(np.vstack(strokes)).max() < 1e15 else None
    )
    candidates = engine.read(character)
    assert np.isfinite([candidate.confidence for candidate in candidates]).all()
    spans = [span for candidate in candidates for part in candidate.parts for span in part.spans]
    assert all(0 <= start <= stop <= len(character.points) for start, stop in spans)
    assert engine.trace(character, also=["가"]).candidates[0].text == candidates[0].text


def test_ten_times_the_points_give_the_same_reading(engine):
    texts = SYLLABLES[::499]
    for cell in written(texts):
        dense = [np.linspace(s[:-1], s[1:], 10, axis=1).reshape(-1, 2) for s in cell.strokes]
        assert engine.read(Character.of(dense, 1))[0].text == engine.read(cell)[0].text


def test_threads_share_one_engine(engine):
    cells = [Writer(seed).write("글").character for seed in range(24)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(engine.taught([]).read, cells)) == list(map(engine.read, cells))


def test_the_inner_loops_release_the_gil():
    loops = (
        preprocess._even_path,
        coding._encode,
        outline._describe,
        matching.advance,
        bank.match_every,
        bank.match_nearest,
    )
    assert all(loop.targetoptions["nogil"] for loop in loops)


def test_the_shipped_file_survives_being_written_again(engine):
    again = replace(engine.taught([]), shipped=unpack(pack(engine.shipped)))
    assert len({prototype.id for prototype in again.shipped.prototypes}) == len(
        engine.shipped.prototypes
    )
    assert again.read(textbook("흘")) == engine.read(textbook("흘"))


@needs_data
def test_real_mouse_ink_is_read_as_well_as_in_the_paper(engine):
    some = words("mouse")[::2]
    assert share_read(engine, [w.label for w in some], [w.cells[0] for w in some]) >= 0.864
