"""A searchable PDF of ours keeps its corrections, round after round."""

import io
from pathlib import Path

import pikepdf
import pytest
from PIL import Image

from app.documents.reading import FileReader, ReadingOptions
from recognizer.export import write_pdf
from recognizer.formats.table import open_file
from recognizer.scan.results import Box, Correction
from recognizer.scan.transcript import Edit, Transcript, correct
from recognizer.sheet import Source
from tests.notebooks import notebook, page, written
from tests.notes_pdf import handwriting, pdf_of, saved, stroked
from tests.paper import page_of
from tests.recognizer.export.test_pdf_originals import texts
from tests.scan_files import encoded

SAMPLE = Path(__file__).parent / "samples" / "version-1.pdf"
INK = stroked(handwriting("오늘 회의"))
PRINT = Image.fromarray(page_of(["오늘 회의", "바람이 불고, 비가 온다.", "강물이 흐른다"]))
FILES = {
    "notes": lambda: saved(pdf_of(INK)),
    "notebook": lambda: notebook(page(written("오늘 회의"))),
    "picture": lambda: encoded(PRINT, "PNG"),
    "fine scan": lambda: encoded(PRINT, "PNG", dpi=(600, 600)),
    "turned picture": lambda: encoded(PRINT.rotate(90, expand=True), "PNG"),
    "leaning picture": lambda: encoded(PRINT.rotate(9, 3, True, fillcolor=255), "PNG"),
    "turned scan": lambda: encoded(PRINT.rotate(270, expand=True), "PDF", resolution=150),
    "leaning scan": lambda: encoded(
        PRINT.rotate(-9, 3, True, fillcolor=255), "PDF", resolution=150
    ),
}


@pytest.fixture(scope="module")
def reader():
    return FileReader(ReadingOptions(format="pdf"))


def export(reader, content, old="", new=""):
    named = reader.read(Source(Path("a"), content), 1)
    if old:
        transcript, start = Transcript.of(named.page), named.page.text.index(old)
        made = transcript.corrections([Edit(start, start + len(old), new)])
        named = named._replace(page=correct(named.page, list(made)))
    write_pdf([named], file := io.BytesIO())
    return named.page, file.getvalue()


def stored(content):
    with open_file(Source(Path(), content)) as file:
        return file.sheet(1).corrections


@pytest.mark.parametrize("kind", FILES)
def test_a_correction_outlasts_three_rounds(reader, kind):
    first, content = export(reader, FILES[kind](), "회", "건")
    assert first.text.startswith("오늘 건의")
    widths = []
    for _ in range(3):
        widths.append(stored(content)[0].boxes[0].width)
        page, content = export(reader, content)
        assert page.text == first.text and texts(content) == [first.text.split()]
    assert max(widths) < 1.1 * min(widths)


def test_a_correction_to_typed_text_is_kept_and_can_be_found(reader):
    typed = saved(pdf_of("BT /F 20 Tf 20 150 Td (teh end) Tj ET"))
    _, content = export(reader, typed, "teh", "the")
    for _ in range(2):
        page, content = export(reader, content)
        assert page.text == "the end" and sorted(texts(content)[0]) == ["end", "teh", "the"]


def test_a_correction_goes_with_its_ink(reader):
    with pikepdf.open(io.BytesIO(export(reader, FILES["notes"](), "회의", "비밀")[1])) as pdf:
        pdf.pages[0].contents_add(b"80 140 60 40 re f")
        page, content = export(reader, saved(pdf))
    assert page.text == "오늘" and texts(content) == [["오늘"]] and stored(content) == ()


def test_version_1_still_reads():
    assert stored(SAMPLE.read_bytes()) == (Correction((Box(242, 90, 280, 137),), "건"),)


def test_corrections_follow_a_page_that_another_program_turns():
    with pikepdf.open(SAMPLE) as pdf:
        pdf.pages[0].Rotate = 90
        assert stored(saved(pdf)) == (Correction((Box(419, 242, 466, 280),), "건"),)


def test_another_program_s_private_data_stays(reader):
    content = saved(pdf_of(INK, PieceInfo={"/Other": {"/Private": 7}}))
    with pikepdf.open(io.BytesIO(export(reader, content, "회", "건")[1])) as pdf:
        assert pdf.pages[0].PieceInfo.Other.Private == 7


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"\xff{",
        b'{"x":' * 100_000,
        b'{"version":2,"corrections":[{"boxes":[],"text":"a"}]}',
        b'{"version":1,"corrections":[{"boxes":[[1,2,3]],"text":"a"}]}',
        b'{"version":1,"corrections":[{"boxes":[[1e300,2,3,4]],"text":"a"}]}',
        b'{"version":1,"corrections":[{"boxes":[],"text":"\xff"}]}',
        b'{"version":1,"corrections":[{"text":"","boxes":[%s[0,0,1,1]]}]}'
        % (b"[0,0,1,1]," * 30_000),
    ],
    ids=range(8),
)
@pytest.mark.parametrize("packing", [None, pikepdf.Name.FlateDecode])
def test_damaged_data_does_not_refuse_the_page(data, packing):
    with pikepdf.open(SAMPLE) as pdf:
        pdf.pages[0].PieceInfo.Heullim.Private.write(data, filter=packing)
        assert stored(saved(pdf)) == ()
