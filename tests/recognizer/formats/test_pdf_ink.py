import io
import random
import re
import zlib
from contextlib import suppress
from pathlib import Path

import numpy as np
import pikepdf
import pytest
from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

import app.assets
from recognizer.errors import ErrorKind, FileError
from recognizer.formats.pdf.blots import with_retraced_ink
from recognizer.formats.pdf.strokes import page_ink
from recognizer.ink.layout.geometry import distances, resampled
from recognizer.ink.read import read_ink
from recognizer.pdf.page import ShownPage
from tests.data import DATA, needs_data
from tests.notes_pdf import FORMS, PEN, form_of, handwriting, pdf_of, polyline, saved, stroked

STROKES = handwriting("오늘 회의 취소")


def strokes_of(pdf):
    return page_ink(ShownPage(pdf, pdf.pages[0])).strokes


def assert_same_ink(found, written, within=0.01):
    assert len(found) == len(written)
    for one, other in zip(found, written, strict=True):
        assert np.abs(resampled(one, 9) - resampled(other, 9)).max() < within


def refusal(pdf):
    with pytest.raises(FileError) as caught:
        read_ink("notes.pdf", io.BytesIO(pdf if isinstance(pdf, bytes) else saved(pdf)))
    assert caught.value.path == "notes.pdf"
    return caught.value.kind


@pytest.mark.parametrize("form", [form for form in FORMS if form != "merged outline"])
def test_every_form_gives_the_strokes_in_their_order_and_direction(form):
    assert_same_ink(strokes_of(FORMS[form](STROKES)), STROKES, PEN)


def test_a_merged_outline_gives_the_path_and_the_usual_direction():
    for found, written in zip(strokes_of(FORMS["merged outline"](STROKES)), STROKES, strict=True):
        assert max(distances(found, written).max(), distances(written, found).max()) < PEN
        if np.abs(written[-1] - written[0]).max() > 3:
            assert np.abs(found[0] - written[0]).max() < PEN


@pytest.mark.parametrize(
    ("entries", "shown"),
    [
        ({"Rotate": 90}, lambda s: s @ [[0, 1], [-1, 0]] + (200, 0)),
        ({"Rotate": 180}, lambda s: (300, 200) - s),
        ({"Rotate": -90}, lambda s: s @ [[0, -1], [1, 0]] + (0, 300)),
        ({"CropBox": [10, 0, 300, 195], "UserUnit": 2}, lambda s: 2 * (s - (10, 5))),
    ],
)
def test_strokes_lie_as_the_page_is_shown(entries, shown):
    assert_same_ink(strokes_of(pdf_of(stroked(STROKES), **entries)), list(map(shown, STROKES)))


def test_paper_highlighter_and_ink_under_white_out_are_not_writing():
    rules = "".join(f"0 {y} m 300 {y} l S " for y in range(10, 200, 20))
    dots = "q 1 J " + "".join(f"{x} 50 m {x} 50 l S " for x in range(10, 300, 10)) + "Q "
    highlighter = f"q /Half gs 1 1 0 RG 1 J 12 w {polyline([(20, 40), (60, 41)])}S Q "
    white_out = f"q 1 G 40 w {polyline([(20, 111), (80, 111)])}S Q"
    content = rules + dots + highlighter + stroked(STROKES + handwriting("삭제", top=100))
    assert_same_ink(strokes_of(pdf_of(content + white_out)), STROKES)


def test_white_ink_on_dark_paper_is_writing():
    assert_same_ink(strokes_of(pdf_of(f"0.1 g 0 0 300 200 re f 1 G {stroked(STROKES)}")), STROKES)


class Outliner(BasePen):
    content = ""

    def _moveTo(self, point):
        self.content += "{} {} m ".format(*point)

    def _lineTo(self, point):
        self.content += "{} {} l ".format(*point)

    def _curveToOne(self, *points):
        self.content += "{} {} {} {} {} {} c ".format(*np.ravel(points))


def outlined_type(text):
    font = TTFont(Path(app.assets.__file__).with_name("NanumBarunGothic.ttf"))
    glyphs, names, content = font.getGlyphSet(), font.getBestCmap(), ""
    for index, character in enumerate(text):
        glyphs[names[ord(character)]].draw(pen := Outliner(glyphs))
        content += f"q 0.012 0 0 0.012 {10 + 12 * index} 40 cm {pen.content} f Q\n"
    return content


@pytest.mark.parametrize("form", ["stroked", "outline"])
def test_type_printed_as_outlines_is_not_ink(form):
    assert not strokes_of(pdf_of(outlined_type("인쇄된 글자 Sales 2038 cocoa")))
    pdf = FORMS[form](STROKES)
    pdf.pages[0].contents_add(outlined_type("인쇄된 글자 Sales 2038 cocoa").encode(), prepend=True)
    assert_same_ink(strokes_of(pdf), STROKES, PEN)


def test_the_lines_of_every_page_are_read():
    two_lines = stroked(STROKES + handwriting("내일", top=70))
    content = saved(pdf_of(two_lines, "", stroked(handwriting("가"))))
    counts = [len(line.strokes) for line in read_ink("-", io.BytesIO(content))]
    assert counts == [len(handwriting(text)) for text in ("오늘회의취소", "내일", "가")]


def test_wrong_operands_and_a_form_that_draws_itself_are_passed_over():
    pdf = pdf_of(f"Q (x) w 1 2 cm /Lost Do /Lost gs 5 l /Own Do {stroked(STROKES)}")
    pdf.pages[0].Resources.XObject = pikepdf.Dictionary(Own=form_of(pdf, "/Own Do"))
    assert_same_ink(read_ink("-", io.BytesIO(saved(pdf)))[0].strokes, STROKES)


def test_a_pdf_without_strokes_says_so_and_its_hidden_text_is_not_read():
    assert refusal(pdf_of("BT 3 Tr /F 12 Tf (hidden) Tj ET")) is ErrorKind.NO_STROKES


def test_a_locked_or_damaged_pdf_is_refused():
    pdf = FORMS["stroked"](STROKES)
    assert (
        refusal(saved(pdf, encryption=pikepdf.Encryption(user="a", owner="b")))
        is ErrorKind.PASSWORD
    )
    assert refusal(b"%PDF-1.7\nnothing more") is ErrorKind.DAMAGED


def test_millions_of_paths_are_refused_before_they_are_parsed(monkeypatch):
    monkeypatch.delattr(pikepdf, "parse_content_stream")
    flat, nested = pdf_of(""), pdf_of("/Many Do " * 2000)
    packed = zlib.compress(b"0 0 m 1 1 l S\n" * 3_000_000, 1)
    flat.pages[0].Contents.write(packed, filter=pikepdf.Name.FlateDecode)
    many = form_of(nested, "0 0 m 1 1 l S\n" * 2000)
    nested.pages[0].Resources.XObject = pikepdf.Dictionary(Many=many)
    assert refusal(flat) is refusal(nested) is ErrorKind.TOO_LARGE


@needs_data
@pytest.mark.parametrize(("name", "count"), [("d05-recommend", 701), ("d09-vectorize", 487)])
def test_real_ink_annotations(name, count):
    with pikepdf.open(DATA / "notes" / f"{name}.pdf") as pdf:
        assert len(strokes_of(pdf)) == count


def test_a_blot_becomes_a_loop_and_a_bulge_a_tick():
    turn = np.linspace(0, 2 * np.pi, 20)
    loop = 0.45 * PEN * np.column_stack([-np.sin(turn), -np.cos(turn)]) + (200, 40)
    ticked = np.array([(210, 30), (210.3, 36), (212.5, 36), (210.3, 36), (210.6, 44)])
    *_, found_loop, found_tick = strokes_of(FORMS["merged outline"]([*STROKES, loop, ticked]))
    assert_same_ink([found_loop, found_tick], [loop, ticked], 0.5 * PEN)


def test_a_merged_outline_of_a_joined_word_keeps_every_loop():
    turns = np.linspace(-np.pi, 23 * np.pi, 700)
    heights = np.array([9, 4, 4, 10, 4, 5, 4, 9, 4, 4, 5, 4, 4])[
        np.int32(turns / (2 * np.pi) + 0.5)
    ]
    word = np.column_stack(
        [20 + turns - 2.6 * np.sin(turns), 90 - heights * (1 + np.cos(turns)) / 2]
    )
    found = strokes_of(FORMS["merged outline"]([*STROKES, word]))[-1]
    assert max(distances(found, word).max(), distances(word, found).max()) < PEN


@pytest.mark.filterwarnings("error")
def test_an_outline_with_no_area_is_no_blot():
    for slope in np.linspace(0.1, 3, 30):
        line = np.array([(0, 0), (5, 5 * slope)])
        assert np.array_equal(with_retraced_ink(line, [line], PEN), line)


@pytest.mark.parametrize("form", ["stroked", "capsules", "merged outline", "in forms"])
def test_a_mangled_pdf_is_read_or_refused(form, rounds=15):
    pieces = re.split(rb"(\s+)", saved(FORMS[form](STROKES[:6]), compress_streams=False))
    others = [b"0", b"-1", b"9" * 18, b"/A", b"[]", b"(a)", b"null", b"h", b"f", b"Q", b"re"]
    generator = random.Random(0)
    for _ in range(rounds):
        mangled = list(pieces)
        for _ in range(generator.choice([1, 5, 40])):
            mangled[generator.randrange(2, len(mangled), 2)] = generator.choice(others)
        with suppress(FileError):
            for line in read_ink("-", io.BytesIO(b"".join(mangled))):
                assert all(len(stroke) and np.isfinite(stroke).all() for stroke in line.strokes)
