"""Both readers that cut first, with the shipped models."""

from pathlib import Path

import cv2
import numpy as np
import pytest

from prototypes.scanning import load_line_reader, load_page_reader
from prototypes.synthetic.fonts import FAMILIES, Font
from recognizer.hangul import is_syllable
from recognizer.scan.load import sheets
from recognizer.scan.page import PageReader
from recognizer.scan.results import Line
from tests.benchmarks.report import character_errors, squeeze
from tests.data import DATA, needs_data
from tests.paper import FONT

BUNDLED = Font(FAMILIES[0], FONT)


@pytest.fixture(scope="module")
def classic():
    return load_line_reader("print", "classic")


@pytest.fixture(scope="module", params=["print", "hand"])
def either(request, classic):
    return classic if request.param == "print" else load_line_reader("hand", "classic")


@pytest.mark.parametrize(
    "text", ["OCR로 data를 읽는다.", "(주)늪, 3.5 《숲》", "① ㄱ, ㄴ", "전화 02-6890-3518"]
)
def test_a_known_line_reads_right(classic, text):
    assert Line(classic.read(BUNDLED.line(text, 40))).text == text


def test_characters_that_touch_are_cut_apart(either):
    line = BUNDLED.line(text := "바다가보이는마을에서", 44, spacing=-0.12)
    assert np.count_nonzero(np.diff((line < 128).any(axis=0))) < 2 * len(text)
    trace = either.trace(cv2.GaussianBlur(line, (0, 0), 0.8))
    assert Line(trace.words).text.replace(" ", "") == text
    assert len(trace.candidate_cuts) > len(trace.chosen_cuts) == len(text) - 1


def test_each_character_is_shown_in_its_own_similar_set(classic):
    trace = classic.trace(BUNDLED.line("물감", 40))
    for character, similar in zip("물감", trace.similar_sets, strict=True):
        assert len(similar.labels) == 26
        assert similar.labels[similar.distances.argmin()] == character


def test_hanja_are_unsure(classic):
    (sheet,) = sheets(Path(__file__).parents[1] / "samples" / "hanja.png")
    mixed, alone = PageReader(classic).read(sheet).lines
    assert (
        "".join(g.text for g in mixed.glyphs if not g.unsure and g.text.isalnum()) == "한국의역사"
    )
    assert all(glyph.unsure for glyph in alone.glyphs if is_syllable(glyph.text))


@pytest.mark.parametrize("shape", [(0, 0), (1, 1), (40, 200)])
def test_paper_has_no_words(either, shape):
    assert either.read(np.full(shape, 230, np.uint8)) == ()


@pytest.mark.parametrize("shape", [(6, 6), (30, 90), (90, 3), (3, 90)])
def test_noise_gives_boxes_within_it(either, shape):
    noise = np.random.default_rng(0).integers(0, 256, shape, np.uint8)
    for left, top, right, bottom in (glyph.box for glyph in Line(either.read(noise)).glyphs):
        assert 0 <= left < right <= shape[1] and 0 <= top < bottom <= shape[0]


@needs_data
def test_a_real_book_page_has_under_two_errors_in_a_hundred():
    truth = (DATA / "print" / "scan_book.gt.txt").read_text("utf-8")
    page = load_page_reader("print", "classic").read(next(sheets(DATA / "print" / "scan_book.jpg")))
    assert character_errors(page.text, truth) < 0.02 * len(squeeze(truth))
