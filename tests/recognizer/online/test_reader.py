from copy import deepcopy
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from prototypes.synthetic import augmentation
from recognizer.hangul import SYLLABLES, graphemes
from recognizer.ink.layout.kinds import StrokeKind
from recognizer.ink.layout.lines import find_layout
from recognizer.ink.model import Character, FreeLine, Grid
from recognizer.online.options import Charset, Engine, Options
from tests.benchmarks.pen_sets import words
from tests.data import needs_data
from tests.ink import free_line, text_of, textbook, written

SENTENCE = "오늘은 날씨가 참 좋다"


def share_right(recognizer, texts, cells):
    return np.mean([recognizer.read(cell).text == t for t, cell in zip(texts, cells, strict=True)])


@pytest.mark.parametrize("text", [SENTENCE, "PDF 파일 2개, 맞나요?", "ㅋㅋ 고마워!"])
def test_a_grid_is_read_with_no_mode_switch(recognizer, text):
    assert text_of(recognizer.read_record(Grid(tuple(map(textbook, text))))) == text


def test_records_read_together_are_read_as_each_alone(recognizer):
    texts = [SENTENCE, "", "PDF 2개", "바람이 분다"] * 3
    grids = [Grid(tuple(map(textbook, text))) for text in texts]
    records = [each for grid in grids for each in (grid, free_line(grid.cells))]
    for record, together in zip(records, recognizer.read_records(records), strict=True):
        alone = recognizer.read_record(record)
        assert text_of(together) == text_of(alone)
        confidences = [[r.candidates[0].confidence for r in each] for each in (together, alone)]
        assert confidences[0] == pytest.approx(confidences[1], abs=1e-3)


def test_a_reading_is_a_plain_value(recognizer):
    reading = recognizer.read(textbook("흘"))
    assert deepcopy(reading) == reading == recognizer.read(textbook("흘"))
    assert reading.candidates[0].parts != reading.candidates[1].parts


def test_rare_syllables_are_within_reach(recognizer):
    texts = SYLLABLES[::97]
    assert share_right(recognizer, texts, map(textbook, texts)) > 0.95


def test_candidates_are_ranked_and_each_has_its_split(recognizer):
    candidates = recognizer.read(textbook("흘")).candidates
    confidences = [candidate.confidence for candidate in candidates]
    assert len(candidates) >= 5
    assert confidences == sorted(confidences, reverse=True)
    assert 0.9 < sum(confidences) <= 1
    for candidate in candidates:
        assert [(part.role, part.grapheme) for part in candidate.parts] == graphemes(candidate.text)


@pytest.mark.parametrize(
    "trouble",
    [
        lambda ink, _: augmentation.slant(ink, 20),
        lambda ink, _: augmentation.thin_out(ink, 4),
        lambda ink, _: augmentation.cut_starts(ink, 0.1),
        augmentation.stray_tap,
        augmentation.postpone_stroke,
        augmentation.reverse_strokes,
    ],
)
def test_troubled_ink_is_still_read(recognizer, trouble):
    texts, rng = "다람쥐헌쳇바퀴에타고파닭콩깍지물결흘림", Random(0)
    cells = [Character.of(trouble(textbook(text).strokes, rng)) for text in texts]
    assert share_right(recognizer, texts, cells) > 0.85


@pytest.mark.parametrize(
    ("charset", "expected"), [(Charset.HANGUL, "ㅇ"), (Charset.DIGITS, "0"), (Charset.LATIN, "Oo")]
)
def test_a_charset_restricts_every_candidate(recognizer, charset, expected):
    reading = recognizer.read(textbook("0"), Options(charset=charset))
    assert reading.text in expected
    assert all(charset.allows(candidate.text) for candidate in reading.candidates)


@pytest.mark.parametrize(
    ("size", "middle", "expected"), [(4, 78, "."), (34, 62, "o"), (64, 50, "O0")]
)
def test_size_in_the_cell_tells_rings_apart(recognizer, size, middle, expected):
    turn = np.linspace(0, 2 * np.pi, 30)
    ring = np.column_stack([50 - size / 2 * np.sin(turn), middle - size / 2 * np.cos(turn)])
    assert recognizer.read(Character.of([ring], cell_size=100)).text in expected


def test_a_scribble_looks_unsure(recognizer):
    tangles = np.random.default_rng(0).random((10, 3, 9, 2))
    assert sum(recognizer.read(Character.of(tangle)).unsure for tangle in tangles) >= 8
    assert not recognizer.read(textbook("한")).unsure


def test_the_string_engine_can_read_alone(recognizer):
    readings = recognizer.read_record(Grid(written("한글")), Options(engine=Engine.STRINGS))
    assert text_of(readings) == "한글"
    assert all(reading.candidates[0].scores.network == 0 for reading in readings)


points = st.tuples(st.floats(-1e6, 1e6), st.floats(-1e6, 1e6))


@given(st.lists(st.lists(points, min_size=1, max_size=8), min_size=1, max_size=6))
def test_any_ink_gets_a_reading(recognizer, strokes):
    cell, struck = Character.of(strokes), {StrokeKind.STRIKE, StrokeKind.STRUCK_OUT}
    for record in (Grid((cell, cell)), FreeLine(cell.strokes)):
        readings = recognizer.read_record(record)
        is_struck_out = (
            isinstance(record, FreeLine) and set(find_layout(cell.strokes).kinds) >= struck
        )
        assert text_of(readings).strip() or is_struck_out
        assert all(0 <= reading.candidates[0].confidence <= 1 for reading in readings)


@needs_data
@pytest.mark.parametrize(("name", "floor"), [("mouse", 0.94), ("stylus", 0.83)])
def test_real_ink_is_read(recognizer, name, floor):
    sample = words(name)[::8]
    texts = "".join(word.label for word in sample)
    assert share_right(recognizer, texts, [c for word in sample for c in word.cells]) > floor
