"""The training lines say what their labels say, where their spans say it."""

import re
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

from prototypes.synthetic import fonts
from prototypes.synthetic.degradation import Degradation, LineSample
from prototypes.synthetic.fonts import FontStyle
from prototypes.synthetic.lines import corrections
from prototypes.synthetic.lines.line_texts import ALPHABET, LEADER
from prototypes.synthetic.lines.price_lists import account_row, menu_row, receipt_row
from prototypes.synthetic.lines.printed_lines import (
    WIDTH,
    Look,
    compose,
    odd_sample,
    printed,
    printed_line,
)
from prototypes.synthetic.lines.typesetting import Typesetter
from prototypes.synthetic.lines.written_lines import _broadened, write, write_apart
from prototypes.synthetic.lines.written_notes import _by_character
from recognizer.scan.recognition.alphabet import HEIGHT
from tests.paper import FONT

TEXT = "바람이 불면 나뭇잎이 흔들리고 강물은 조용히 바다로 흘러간다"


def sample_of(writing, seed):
    random = Random(seed)
    ink, text, spans = compose(writing(TEXT, random), random, rows=28, stretch=1, slant=0)
    return LineSample(ink, text, spans)


@pytest.mark.parametrize("writing", [write, write_apart])
def test_a_line_is_cut_to_the_characters_that_fit(writing):
    ink, text, spans = sample_of(writing, seed=1)
    characters = text.replace(" ", "")
    assert 4 < len(characters) == len(spans) < 20
    assert TEXT.replace(" ", "").startswith(characters)
    covered = np.zeros(ink.shape[1], bool)
    for left, right in (spans * ink.shape[1] / WIDTH).round().astype(int):
        assert ink[:, left:right].max() > 0.3
        covered[left:right] = True
    assert ink[:, ~covered].sum() < 0.05 * ink.sum()


def test_a_scribbled_out_word_is_drawn_but_has_no_label(monkeypatch):
    monkeypatch.setattr(corrections, "_SCRIBBLED", 0.4)
    for seed in range(5):
        plain = list(write(TEXT, Random(seed)))
        line = list(corrections.corrected(iter(plain), Random(seed)))
        scribbles = len(line) - len(plain)
        assert 0 < scribbles <= len(TEXT) - len("".join(placed.text for placed in line))
        _, text, spans = compose(iter(line), Random(seed), rows=28, stretch=1, slant=0)
        assert len(spans) == len(text.replace(" ", ""))


def test_a_broad_pen_draws_as_wide_as_it_is_told():
    ink = np.zeros((30, 200), np.float32)
    ink[15, 5:-5] = 0.4
    broad = _broadened(ink, 5)
    assert broad.dtype == np.float32
    assert (broad.max(), broad[:, 100].sum()) == (1, pytest.approx(4.5, abs=1.2))


def test_joined_letters_share_the_point_where_they_meet():
    joined = np.array([[0, 0, 0, 0], [1, 0, 0, 0], [2, 0, 1, 0], [3, 0, 1, 0]])
    late_dot = np.array([[0, -1, 0, 1]])
    first, second, space = _by_character([joined, late_dot], 3)
    assert [stroke[:, 0].tolist() for stroke in first] == [[0, 1, 2], [0]]
    assert ([stroke[:, 0].tolist() for stroke in second], space) == ([[2, 3]], [])


def test_damage_is_seeded_and_keeps_labels_and_spans_in_step():
    ink, text, spans = sample_of(write, seed=2)

    def spoilt(degradation):
        lines = (
            LineSample(degradation.capture(degradation.press(ink), WIDTH), text, spans)
            for _ in range(150)
        )
        return [odd_sample(line, degradation) for line in lines]

    samples = spoilt(Degradation(0))
    assert len({sample.text for sample in samples}) > 2
    for sample, again in zip(samples, spoilt(Degradation(0)), strict=True):
        assert np.array_equal(sample.image, again.image)
        assert sample.image.shape == (HEIGHT, WIDTH)
        assert 0 <= sample.image.min() <= sample.image.max() <= 1
        assert len(sample.spans) == len(sample.text.replace(" ", ""))


@pytest.fixture
def typesetter(monkeypatch):
    monkeypatch.setattr(fonts, "_matching", lambda pattern: [FONT])
    return Typesetter(0, dict.fromkeys((FontStyle.SANS, FontStyle.TILL, FontStyle.DISPLAY), 1))


@pytest.fixture
def texts():
    return SimpleNamespace(random=Random(0), word=lambda: "된장찌개", draw=lambda length: TEXT)


@pytest.mark.parametrize("row", [receipt_row, menu_row, account_row])
def test_an_amount_is_one_word_with_its_commas_in_place(row, texts):
    rows = " ".join(row(texts) for _ in range(200))
    amounts = re.findall(r"\d*,[\d,]*", rows)
    assert len(amounts) > 80
    assert all(re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", amount) for amount in amounts)
    assert all(character in ALPHABET for character in "".join(rows.split()))


def test_a_leader_is_drawn_but_read_as_a_space(typesetter):
    line = typesetter.set(f"국{LEADER}8,000")
    ink, text, spans = compose(line, Random(0), rows=24, stretch=0.8, slant=0)
    assert (text, len(spans)) == ("국 8,000", 6)
    start, end = (spans.ravel()[1:3] * ink.shape[1] / WIDTH).round().astype(int)
    is_inked = ink[:, start + 1 : end - 1].max(axis=0) > 0.2
    assert np.count_nonzero(np.diff(is_inked.astype(int), prepend=0) > 0) >= 4


def test_a_crowded_line_has_its_neighbours_at_its_edges(typesetter):
    def share_with_ink_at_the_top(crowded):
        inks = [
            compose(typesetter.set("합계 33,500"), Random(seed), 24, 1, 0, crowded)[0]
            for seed in range(30)
        ]
        return np.mean([ink[0].max() > 0.5 for ink in inks])

    assert share_with_ink_at_the_top(False) < 0.25 < 0.5 < share_with_ink_at_the_top(True)


def test_small_type_has_lost_its_fine_detail(typesetter):
    def detail(look):
        degradation = Degradation(0)
        images = [printed(typesetter.set(TEXT), degradation, look).image for _ in range(20)]
        return np.median([np.abs(np.diff(image, 2, axis=0)).mean() for image in images])

    assert detail(Look.SMALL) < 0.6 * detail(Look.PLAIN)


def test_every_kind_of_printed_line_keeps_labels_and_spans_in_step(texts, typesetter):
    degradation = Degradation(0)
    samples = [printed_line(texts, typesetter, degradation) for _ in range(200)]
    assert sum("00" in sample.text for sample in samples) > 15
    for image, text, spans in samples:
        assert (image.shape, image.dtype) == ((HEIGHT, WIDTH), np.float32)
        assert 0 <= image.min() <= image.max() <= 1
        assert len(spans) == len(text.replace(" ", ""))


def test_pencil_is_paler_than_ink_and_still_stands_out():
    ink, degradation = sample_of(write, seed=3).image, Degradation(0)
    for _ in range(10):
        drawn, is_stroke = degradation.pencil(ink), ink > 0.5 * ink.max()
        assert 3 * drawn[ink == 0].mean() < drawn[is_stroke].mean() < 1.1 * ink[is_stroke].mean()
