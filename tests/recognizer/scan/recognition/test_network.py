"""The shipped weights for print, with the class list that they carry."""

import shutil
from pathlib import Path
from random import Random

import numpy as np
import pytest

from prototypes.loaders import shipped
from prototypes.scanning import load_page_reader
from recognizer import hangul
from recognizer.confidence import UNREADABLE
from recognizer.errors import FileError
from recognizer.scan.load import sheets
from recognizer.sheet import Sheet
from tests.benchmarks.pages import error_rate
from tests.benchmarks.report import character_errors
from tests.data import DATA, needs_data
from tests.paper import PROSE, page_of

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.fixture(scope="module")
def reader():
    return load_page_reader("print")


@pytest.mark.parametrize(
    "text",
    [
        "다람쥐 헌 쳇바퀴에 타고파",
        "OCR로 data를 읽는다",
        "(주)늪, 3.5 《똠》…",
        "① ㄱ, ㄴ",
        "② ㄷ, ㄹ ③ ㅁ",
        "The quick brown fox jumps over the lazy dog.",
        "전화 02-345-6789, 합계 10,000원(15%)",
        "이용률은 5.3%, 잔액은 -1,000원",
        "□ 신규 ☎ 안내 84m²",
        "「민법」 제3조: 인·허가 여부는?",
    ],
)
def test_a_known_line_reads_right_spaces_and_all(reader, text):
    assert reader.read(Sheet(page_of(text, 32))).text == text


def test_syllables_from_the_whole_range_are_read(reader):
    random = Random(0)
    lines = ["".join(random.choices(hangul.SYLLABLES, k=20)) for _ in range(10)]
    assert character_errors(reader.read(Sheet(page_of(lines, 36))).text, "".join(lines)) <= 10


def test_korean_lines_on_an_english_page_are_kept(reader):
    english = [
        "Please keep this receipt for your records.",
        "Returns are accepted for thirty days.",
    ]
    lines = [*english * 2, PROSE[0], *english, "감사합니다"]
    assert reader.read(Sheet(page_of(lines))).text.splitlines() == lines


def test_hanja_are_read_among_hangul_and_alone(reader):
    """The sample is set in Noto Serif CJK, since the bundled font has no Hanja."""
    (sheet,) = sheets(SAMPLES / "hanja.png")
    assert [line.text for line in reader.read(sheet).lines] == ["한국(韓國)의 역사", "大韓民國"]


def test_text_on_its_head_is_not_taken_for_hanja(reader):
    words = reader.lines.read(np.rot90(page_of("바람이 불면 나뭇잎이 흔들리고"), 2).copy())
    read = "".join(word.text for word in words)
    assert UNREADABLE in read
    assert not any("\u4e00" <= character <= "\u9fff" for character in read)


def test_a_blotted_character_is_unsure_and_its_neighbours_are_not(reader):
    image = page_of("오늘은 김철수 씨가 왔다", 32)
    box = reader.read(Sheet(image)).lines[0].glyphs[4].box
    image[box.top + 8 : box.bottom, box.left : box.right] = 0
    (line,) = reader.read(Sheet(image)).lines
    assert [index for index, glyph in enumerate(line.glyphs) if glyph.unsure] == [4]


@pytest.mark.parametrize("shape", [(0, 0), (1, 1), (40, 300), (2, 50_000)])
def test_a_line_without_writing_has_no_words(reader, shape):
    assert reader.lines.read(np.full(shape, 230, np.uint8)) == ()


def test_a_damaged_model_is_named(monkeypatch, tmp_path):
    shutil.copytree(shipped.FOLDER, tmp_path, dirs_exist_ok=True)
    (tmp_path / "print_reader.onnx").write_bytes(b"cut short")
    monkeypatch.setattr(shipped, "FOLDER", tmp_path)
    with pytest.raises(FileError, match=r"print_reader\.onnx"):
        load_page_reader("print")


@needs_data
def test_real_pages_have_under_three_errors_in_a_hundred(reader):
    assert error_rate(reader, DATA / "print") < 0.03
