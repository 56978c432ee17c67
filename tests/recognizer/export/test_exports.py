import csv
import io
import json
import re
import shutil
import subprocess
import tracemalloc
import unicodedata
from dataclasses import replace
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from fontTools.ttLib import TTFont
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree, html

from recognizer.export import EXPORT_FORMATS, NamedPage
from recognizer.export.csv import as_text
from recognizer.export.pdf.font import _true_type
from recognizer.scan.layout.view import moved
from recognizer.scan.results import Block, Box, Glyph, Guess, Line, Page, Word
from tests.data import DATA, needs_data

SAMPLES = Path(__file__).parent / "samples"
SENTENCES = [
    "아버지가 방에 들어가신다.",
    "OCR로 data를 읽는다",
    "(주)늪, 3.5 《똠》…",
    "① ㄱ, ㄴ",
    "한 두 세 네",
    '<b>&amp;</b> "a" \\) ]]> 𠀀',
]


def page_of(*texts, image=None, confidence=0.9):
    """Characters 24 pixels wide and 40 high, so far apart that a viewer might see spaces."""
    lines = []
    for row, text in enumerate(texts):
        left, top, words = 50, 30 + 70 * row, []
        for word in text.split(" "):
            glyphs = []
            for character in word:
                guesses = Guess(character, confidence), Guess("?", 0.05)
                glyphs.append(Glyph(Box(left, top, left + 24, top + 40), guesses))
                left += 36
            words.append(Word(tuple(glyphs)))
            left += 6
        lines.append(Line(tuple(words)))
    image = np.full((500, 1200), 255, np.uint8) if image is None else image
    return Page(image, (Block(tuple(lines)),) if lines else (), dpi=150)


def export(name, *pages, source="사진 1.JPG"):
    file = io.BytesIO()
    EXPORT_FORMATS[name].write((NamedPage(source, page) for page in pages), file)
    return file.getvalue()


def csv_rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def lines_of_json(data):
    blocks = json.loads(data)["pages"][0]["blocks"]
    return [line["text"] for block in blocks for line in block["lines"]]


def lines_of_hocr(data):
    return [
        "".join(line.itertext()) for line in etree.XML(data).iterfind(".//*[@class='ocr_line']")
    ]


def lines_of_alto(data):
    lines = etree.XML(data).iterfind(".//{*}TextLine")
    return ["".join(part.get("CONTENT", " ") for part in line) for line in lines]


def lines_of_csv(data):
    lines = {}
    for row in csv_rows(data):
        lines.setdefault(row["line"], []).append(row["text"].removeprefix("'"))
    return [" ".join(words) for words in lines.values()]


def lines_by_pdfium(data):
    return pypdfium2.PdfDocument(data)[0].get_textpage().get_text_bounded().splitlines()


def lines_by_poppler(data):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext (poppler-utils) is not installed")
    done = subprocess.run(["pdftotext", "-", "-"], input=data, capture_output=True, check=True)
    assert done.stderr == b""
    return [line for line in done.stdout.decode().splitlines() if line]


@pytest.mark.parametrize(
    ("name", "read_back"),
    [
        ("text", lambda data: data.decode().splitlines()),
        ("json", lines_of_json),
        ("hocr", lines_of_hocr),
        ("alto", lines_of_alto),
        ("csv", lines_of_csv),
        ("pdf", lines_by_pdfium),
        ("pdf", lines_by_poppler),
    ],
)
def test_spaces_stand_between_words_and_nowhere_else(name, read_back):
    assert read_back(export(name, page_of(*SENTENCES))) == SENTENCES


def test_one_form_feed_parts_pages_even_blank_ones():
    assert export("text", page_of("가"), page_of(), page_of("나")).decode() == "가\n\f\f나\n"


def test_json_keeps_to_its_first_version():
    sample = json.loads((SAMPLES / "version-1.json").read_bytes())
    assert json.loads(export("json", page_of("가나 1"), page_of())) == sample


def test_hocr_boxes_are_corners_and_alto_boxes_are_position_and_size():
    word = html.fromstring(export("hocr", page_of("가나"))).find_class("ocrx_word")[0]
    assert word.get("title").startswith("bbox 50 30 110 70; x_wconf 90;")
    string = etree.XML(export("alto", page_of("가나"))).find(".//{*}String")
    place = [string.get(key) for key in ("HPOS", "VPOS", "WIDTH", "HEIGHT", "WC")]
    assert place == ["50", "30", "60", "40", "0.900"]


@pytest.mark.parametrize(("name", "key"), [("hocr", "id"), ("alto", "ID")])
def test_ids_are_unique_across_pages_and_start_with_a_letter(name, key):
    ids = etree.XML(export(name, page_of("가 나"), page_of("가 나"))).xpath(f"//@{key}")
    assert len(set(ids)) == len(ids) > 10
    assert all(each[0].isalpha() for each in ids)


@needs_data
def test_alto_is_valid():
    class LocalXlink(etree.Resolver):
        def resolve(self, url, _, context):
            local = DATA / "formats" / "alto-xlink" / "xlink.xsd"
            return self.resolve_filename(str(local), context) if "xlink" in url else None

    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(LocalXlink())
    schema = etree.XMLSchema(etree.parse(DATA / "formats" / "alto" / "alto-4-4.xsd", parser))
    typed = Word((Glyph(Box(0, 0, 9, 9), (Guess("고친말", 1.0),)),))
    corrected = replace(page_of(), blocks=(Block((Line((typed,)),)),))
    data = export("alto", page_of(*SENTENCES), page_of(), corrected, source="<a&b>.png")
    schema.assertValid(etree.XML(data))
    assert not schema.validate(etree.XML(data.replace(b'WC="0.900"', b'WC="90"')))


@given(st.text(st.characters(codec=None, exclude_characters=" "), min_size=1, max_size=12))
def test_any_text_or_file_name_gives_files_that_parse(text):
    page = page_of(text)
    assert len(lines_of_hocr(export("hocr", page, source=text))) == 1
    assert len(lines_of_alto(export("alto", page, source=text))) == 1
    assert len(lines_of_json(export("json", page, source=text))) == 1
    assert len(csv_rows(export("csv", page, source=text))) == 1
    assert len(pypdfium2.PdfDocument(export("pdf", page))) == 1


@pytest.mark.parametrize(
    ("in_their_files", "exported"),
    [([3, 7], [3, 7]), ([2, 2], [2, 2]), ([1, 3, 1, 3], [1, 3, 1, 3]), ([1, 2, 1], [1, 2, 3])],
)
def test_chosen_pages_keep_their_numbers_and_whole_files_count_on(in_their_files, exported):
    pages = [replace(page_of("가"), number=number) for number in in_their_files]
    hocr, alto = export("hocr", *pages), export("alto", *pages)
    assert [int(number) + 1 for number in re.findall(rb"ppageno (\d+)", hocr)] == exported
    assert list(map(int, etree.XML(alto).xpath("//@PHYSICAL_IMG_NR"))) == exported
    for document in (hocr, alto):
        names = etree.XML(document).xpath("//@id | //@ID")
        assert len(set(names)) == len(names)


def test_file_names_come_out_composed():
    data = export("json", page_of(), source=unicodedata.normalize("NFD", "사진 1.JPG"))
    assert json.loads(data)["pages"][0]["file"] == "사진 1.JPG"


@pytest.mark.parametrize(
    "text",
    ["=1+1", "+82", "-2+3", "@SUM(A1)", "007", "010-1234-5678", "1-2", "1e5", "1" * 16, "TRUE",
     "MAR1", "3월5일", "1,23", "'quoted", "1" * 12, "9" * 15, "12345678901.5"],
)  # fmt: skip
def test_csv_guards_what_a_spreadsheet_would_change(text):
    assert csv_rows(export("csv", page_of(text), source=text))[0]["text"] == f"'{text}"


@pytest.mark.parametrize("text", ["0", "0.5", "1200", "1,234,500.25", "9" * 11, "가나", "March"])
def test_csv_leaves_amounts_and_words_alone(text):
    assert as_text(text) == text


def test_csv_flags_doubtful_numbers_and_opens_as_utf8():
    data = export("csv", page_of("12"), page_of("34", confidence=0.5))
    assert [row["doubtful"] for row in csv_rows(data)] == ["no", "yes"]
    assert data.count("\ufeff".encode()) == 1 and data.startswith("\ufeff".encode())


def pictures():
    noise = np.random.default_rng(0).integers(0, 12, (500, 1203, 1))
    ramp = np.linspace(0, 240, 1203)[None, :, None] * [1, 0.5, 0.2]
    flat = np.full((500, 1203), 200, np.uint8)
    flat[100:200, 300:500] = 0
    yield pytest.param(np.where(flat > 0, 255, 0).astype(np.uint8), 0, id="bilevel")
    yield pytest.param(flat, 0, id="screenshot")
    yield pytest.param((ramp + noise).astype(np.uint8), 3, id="photograph")


@pytest.mark.parametrize(("image", "tolerance"), list(pictures()))
def test_the_pdf_shows_the_page_image_and_no_text(image, tolerance):
    page = pypdfium2.PdfDocument(export("pdf", page_of("가나 다", image=image)))[0]
    assert page.get_size() == pytest.approx((1203 * 72 / 150, 500 * 72 / 150))
    shown = page.render(1203 / page.get_width() - 1e-6).to_pil()
    shown = np.asarray(shown.convert("L" if image.ndim == 2 else "RGB"), float)
    assert np.abs(shown - image).mean() <= tolerance


def test_pdf_text_lies_over_its_word():
    text = pypdfium2.PdfDocument(export("pdf", page_of("가 나다")))[0].get_textpage()
    first, last = np.array([text.get_charbox(2), text.get_charbox(3)]) * 150 / 72
    corners = first[0], 500 - first[3], last[2], 500 - last[1]
    assert corners == pytest.approx((92, 30, 152, 70), abs=1)


@pytest.mark.parametrize(
    "turn",
    [
        lambda left, top, right, bottom: Box(500 - bottom, left, 500 - top, right),
        lambda left, top, right, bottom: Box(500 - right, 500 - bottom, 500 - left, 500 - top),
        lambda left, top, right, bottom: Box(top, 500 - right, bottom, 500 - left),
    ],
    ids=["down", "upside down", "up"],
)
def test_pdf_text_runs_the_way_of_its_line(turn):
    page = page_of("가 나다 라마")
    line = moved(page.lines[0].words, lambda box: turn(*box))
    data = export("pdf", replace(page, blocks=(Block((line,)),)))
    text = pypdfium2.PdfDocument(data)[0].get_textpage()
    found = text.search("나다").get_next()
    boxes = np.array([text.get_charbox(found[0] + n) for n in (0, 1)]) * 150 / 72
    (left, bottom), (right, top) = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
    assert (left, 500 - top, right, 500 - bottom) == pytest.approx(line.words[1].box, abs=1)
    # PDFium gives the words of a level line from the left, whichever way up it is.
    is_upside_down = line.words[0].box.left > line.words[-1].box.right
    assert text.get_text_range().split() == ["가", "나다", "라마"][:: -1 if is_upside_down else 1]


def test_the_hidden_font_is_sound():
    font = TTFont(io.BytesIO(_true_type()), checkChecksums=2)
    font.setGlyphOrder([".notdef", "box"])
    assert list(font["glyf"]["box"].coordinates) == [(0, -200), (0, 800), (1000, 800), (1000, -200)]
    assert font["hmtx"]["box"] == (font["head"].unitsPerEm, 0)


@pytest.mark.parametrize("name", sorted(EXPORT_FORMATS.keys() - {"png", "inkml", "jsonl"}))
def test_200_pages_need_no_more_memory_than_20(name, tmp_path):
    def peak(count):
        pages = (NamedPage("a.pdf", page_of("가나 다라")) for _ in range(count))
        tracemalloc.start()
        with (tmp_path / "out").open("wb") as file:
            EXPORT_FORMATS[name].write(pages, file)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(1)  # a writer may import what it needs at its first call
    assert peak(200) < 1.2 * peak(20)
