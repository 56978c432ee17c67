"""Handwriting on paper, through the shipped reader."""

import cv2
import numpy as np
import pytest

from prototypes.scanning import load_page_reader
from prototypes.writer.writer import Writer
from recognizer.scan.recognition.decode import Slot, in_context
from recognizer.scan.recognition.handwriting import _kept
from recognizer.scan.results import Guess
from recognizer.sheet import Sheet
from tests.benchmarks.pages import error_rate
from tests.benchmarks.report import character_errors
from tests.data import DATA, needs_data
from tests.paper import PROSE, page_of, photographed

CELL = 56
TEXT = "\n".join(PROSE[:3])


@pytest.fixture(scope="module")
def reader():
    return load_page_reader("hand")


def plain():
    return np.full((6 * CELL, 19 * CELL, 3), 245, np.uint8)


def ruled(through=0.95):
    paper = plain()
    for row in np.arange(through - 0.5, 6, 1.5):
        cv2.line(
            paper, (0, round(row * CELL)), (19 * CELL, round(row * CELL) + 3), (130, 150, 200), 2
        )
    return cv2.line(paper, (CELL // 2, 0), (CELL // 2, 6 * CELL), (220, 120, 120), 2)


def manuscript():
    paper = plain()
    for top in range(CELL, 5 * CELL, 3 * CELL // 2):
        for left in range(CELL, 18 * CELL, CELL):
            cv2.rectangle(paper, (left, top), (left + CELL, top + CELL), (200, 70, 60), 2)
    return paper


def written_on(paper, pitch=0.85):
    writer = Writer(3, cursiveness=0.1)
    for row, line in enumerate(TEXT.splitlines()):
        for column, character in enumerate(line):
            for stroke in writer.strokes(character) if character != " " else ():
                points = (stroke + np.array([1 + column * pitch, 1 + 1.5 * row])) * CELL
                cv2.polylines(paper, [points.astype(np.int32)], False, (30, 30, 60), 2, cv2.LINE_AA)
    return paper


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(lambda: written_on(plain()), id="plain"),
        pytest.param(lambda: written_on(ruled()), id="ruled"),
        pytest.param(lambda: written_on(ruled(through=0.65)), id="across the rules"),
        pytest.param(lambda: written_on(manuscript(), pitch=1), id="manuscript"),
        pytest.param(lambda: photographed(written_on(ruled())[:, :, 1]), id="ruled, photographed"),
        pytest.param(
            lambda: photographed(written_on(manuscript(), pitch=1)[:, :, 1]),
            id="manuscript, photographed",
        ),
        pytest.param(lambda: np.rot90(written_on(plain())).copy(), id="turned"),
    ],
)
def test_writing_is_read_on_any_paper(reader, page):
    lines = reader.read(Sheet(page())).lines
    assert [len(line.words) for line in lines] == [len(line.split()) for line in TEXT.splitlines()]
    assert character_errors("".join(line.text for line in lines), TEXT) <= 0.1 * len(TEXT)


@pytest.mark.parametrize("paper", [plain, ruled, manuscript])
def test_unused_paper_has_no_text(reader, paper):
    assert reader.read(Sheet(paper())).text == ""


@pytest.mark.parametrize(("width", "text"), [(24, "우핝리는"), (8, "우리는")])
def test_context_drops_a_stray_stroke_but_never_a_whole_syllable(reader, width, text):
    first, *rest = (Slot(0, 24, (Guess(syllable, 1.0),)) for syllable in "우리는")
    odd = Slot(0, width, (Guess("핝", 0.7), Guess("", 0.3)))
    slots = in_context([first, _kept(odd), *rest], reader.lines.handwritten.language, weight=0.6)
    assert "".join(slot.text for slot in slots) == text


@pytest.mark.parametrize(
    ("text", "width"), [("주소", 0.7), ("사과", 0.7), ("우리", 0.7), ("꽤", 1.7), ("돼", 1.7)]
)
def test_a_narrow_word_is_told_from_a_wide_syllable(reader, text, width):
    assert reader.read(Sheet(cv2.resize(page_of(text, 48), None, fx=width, fy=1))).text == text


@needs_data
def test_real_pages_have_at_most_15_percent_errors(reader):
    assert error_rate(reader, DATA / "hand") <= 0.15


@needs_data
def test_four_in_five_real_lone_syllables_are_read(reader):
    with np.load(DATA / "hand" / "syllables.npz") as arrays:
        images, labels = arrays["images"][::8], arrays["labels"][::8]
    texts = [reader.read(Sheet(image)).text.strip() for image in images]
    assert np.mean(labels == texts) > 0.8
