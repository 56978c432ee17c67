"""Every format as sheets: its pages, what lies on them, and a packed copy."""

import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pikepdf
import pytest

from recognizer.errors import ErrorKind, FileError
from recognizer.formats.base import Format, Pages
from recognizer.formats.jsonl import format_page
from recognizer.formats.table import FORMATS, open_file
from recognizer.ink.model import Brush, FreeLine, Tool
from recognizer.scan.load import sheets
from recognizer.sheet import Paper, Ruling, Sheet, Source
from tests.notebooks import notebook, page, pictured, png_of, stroke, typed, written
from tests.notes_pdf import handwriting, pdf_of, saved, stroked
from tests.paper import FONT
from tests.recognizer.formats.examples import FILES, JSONL, plain, read, refusal, salvage, zipped
from tests.scan_files import save_pages

SCALE = 200 / 72
SKETCH = [(200, 20), (280, 20), (240, 150), (200, 20)]


def opened(content, path="file", **options):
    content = content.encode() if isinstance(content, str) else content
    return open_file(Source(Path(path), content), **options)


def sheets_of(content, path="file", **options):
    with opened(content, path, **options) as file:
        return [file.sheet(number) for number in file.numbers]


def texts(content, path="file", **options):
    found = sheets_of(content, path, **options)
    return [" ".join(line.text for line in sheet.layers.text) for sheet in found]


def slides(*words):
    return saved(pdf_of(*(f"BT /F 12 Tf 20 110 Td ({word}) Tj ET" for word in words)))


def over_pdf(name, *numbers, domain="absolute"):
    first, *rest = numbers
    named = page(written("가"), type="pdf", domain=domain, filename=name, pageno=first)
    return notebook(named, *(page(type="pdf", pageno=number) for number in rest))


def test_content_tells_the_formats_apart():
    files = FILES | {"png": png_of("가"), "mail": b"From: A <a@b>\n\n" + slides('"strokes": [')}
    names = {key: opened(content, "misnamed.txt").format.name for key, content in files.items()}
    assert names == {
        **dict.fromkeys(("xournal", "gzip", "zip"), "Xournal++"),
        "jsonl": "JSON Lines",
        "inkml": "InkML",
        "unipen": "UNIPEN",
        "png": "image",
        "mail": "PDF",
    }


def test_a_format_is_one_row():
    class Grey(Pages):
        count = 1

        def sheet(self, number, layered):
            return Sheet(np.full((2, 3), 128, np.uint8))

    row = Format("Grey", (), lambda start: b"\ngrey.bin\n" in start, lambda _: Grey())
    assert sheets_of(zipped("", "grey.bin"), formats=(*FORMATS, row))[0].size == (3, 2)
    with pytest.raises(FileError) as caught:
        opened(zipped("", "grey.bin"))
    assert caught.value.kind is ErrorKind.UNKNOWN_FORMAT


def test_the_table_imports_no_decoder():
    script = "import sys, recognizer.formats.table; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"PIL", "cv2", "numba", "pikepdf", "pypdfium2"} & set(loaded)


def test_a_notebook_keeps_its_pages_places_brushes_and_paper():
    marker = stroke([(20, 40), (90, 40)], "highlighter", "#ffff007f", 9)
    first = page(
        stroke(SKETCH, color="red"), marker, type="solid", color="#000080ff", style="graph"
    )
    drawn, blank = sheets_of(notebook(first, page(size=(144, 72))))
    assert (drawn.size, blank.size, blank.elements, blank.number) == ((833, 556), (400, 200), (), 2)
    assert drawn.background == Paper((0, 0, 128 / 255), Ruling.SQUARED, 14.17 * SCALE)
    sketch, highlight = drawn.elements
    assert np.allclose(sketch.points, np.multiply(SKETCH, SCALE))
    assert sketch.brush == Brush(Tool.PEN, (1, 0, 0), 1.4 * SCALE)
    assert highlight.brush == Brush(Tool.HIGHLIGHTER, (1, 1, 0), 9 * SCALE, 127 / 255)
    assert len(drawn.layers.strokes) == 1 and drawn.is_placed


def test_inkml_keeps_its_brushes_and_places():
    settings = 'name="color" value="#0000FF"', 'name="width" value="0.05" units="cm"'
    brush = "".join(f"<brushProperty {setting}/>" for setting in settings)
    traces = '<trace brushRef="#b">10 10, 10 15</trace><trace>30 20, 35 20</trace>'
    (sheet,) = sheets_of(
        f'<ink><definitions><brush id="b">{brush}</brush></definitions>{traces}</ink>'
    )
    blue, black = sheet.elements
    assert (blue.brush, black.brush) == (Brush(colour=(0, 0, 1), width=4), Brush())
    assert (blue.points.tolist(), black.points[0].tolist()) == ([[80, 80], [80, 120]], [240, 160])


def test_a_pdf_gives_the_brushes_of_its_strokes():
    (sheet,) = sheets_of(saved(pdf_of("1 0 0 RG " + stroked(handwriting("오늘")))))
    assert {(each.brush.tool, each.brush.colour) for each in sheet.elements} == {("pen", (1, 0, 0))}
    assert sheet.background.number == 1 and not sheet.is_ink


@pytest.mark.parametrize(("top", "is_placed"), [(0, False), (50, True)])
def test_labelled_ink_keeps_its_places_unless_it_is_piled_up(top, is_placed):
    group = '<traceGroup><annotation type="truth">{}</annotation><trace>{}</trace></traceGroup>'
    groups = group.format("ㄴ", "0 0, 0 9, 9 9") + group.format(
        "ㄱ", f"0 {top}, 9 {top}, 9 {top + 9}"
    )
    (sheet,) = sheets_of(f"<ink>{groups}</ink>")
    assert [record.label for record in sheet.records] == ["ㄴ", "ㄱ"]
    assert sheet.is_placed == is_placed
    assert sheet.elements[0].points[:, 1].max() < sheet.elements[1].points[:, 1].min()


def test_records_are_laid_out_twenty_to_a_sheet():
    first, second = sheets_of(JSONL * 11)
    assert (len(first.records), len(second.records), first.is_placed) == (20, 2, False)
    assert plain(second.records) == plain(read(JSONL))
    assert all((s[:, :2] > 0).all() and (s[:, :2] < first.size).all() for s in first.layers.strokes)


def test_json_lines_can_give_whole_pages():
    upper, lower = handwriting("오늘"), handwriting("회의", top=80)
    text = format_page([*lower, *upper]) + JSONL + format_page(upper, [FreeLine(lower, "회의")])
    assert [sheet.is_placed for sheet in sheets_of(text)] == [True, False, True]
    top, bottom = plain([FreeLine(upper)]), plain([FreeLine(lower)])
    expected = [*top, *bottom, *plain(read(JSONL)), *plain([FreeLine(lower, "회의")]), *top]
    assert plain(read(text)) == expected
    with opened(text) as file:
        assert plain(read(file.packed([3, 1]))) == expected[4:] + expected[:2]


def test_a_page_number_beside_a_record_is_ignored_and_a_bad_page_is_named():
    assert len(read(json.dumps({"page": 3, "strokes": [[[1, 2]]]}))[0].strokes) == 1
    assert salvage(JSONL + '{"page": [[[1]]]}')[1] == ["line 3"]
    assert '"lines" must be' in refusal('{"page": [], "lines": [{"cells": []}]}')


def test_typed_text_is_as_it_stands_unless_it_is_covered():
    cover = stroke([(55, 108), (80, 108)], "eraser", "#ffffffff", 20)
    words = typed("회의 비밀번호\né &lt;b&gt; 😀")
    content = notebook(page(cover, words), page(words, cover))
    assert texts(content, font=FONT) == ["회의 비밀번호 é <b> 😀", "회의 호 é <b> 😀"]


def test_white_out_hides_the_text_of_a_background(tmp_path):
    (tmp_path / "a.pdf").write_bytes(slides("secret"))
    cover = stroke([(10, 86), (90, 86)], "eraser", "#ffffffff", 25)
    covered = page(cover, type="pdf", domain="absolute", filename="a.pdf", pageno=1)
    content = notebook(covered, page(type="pdf", pageno=1))
    assert texts(content, tmp_path / "a.xopp") == ["", "secret"]


@pytest.mark.parametrize(
    ("domain", "name", "stored"),
    [
        ("absolute", "{folder}/far/강의.pdf", "far/강의.pdf"),
        ("absolute", "far/강의.pdf", "far/강의.pdf"),
        ("absolute", "C:\\Users\\me\\강의.pdf", "강의.pdf"),
        ("attach", "bg.pdf", "a.xopp.bg.pdf"),
    ],
)
def test_a_background_is_found_where_it_is_named_or_beside_the_file(tmp_path, domain, name, stored):
    (tmp_path / "far").mkdir()
    (tmp_path / stored).write_bytes(slides("one", "two"))
    content = over_pdf(name.format(folder=tmp_path), 2, 1, domain=domain)
    assert texts(content, tmp_path / "a.xopp") == ["two", "one"]


@pytest.mark.parametrize(
    "make", [lambda _: None, Path.mkdir, lambda p: p.write_text(JSONL), "pipe"]
)
def test_a_background_that_is_no_pdf_or_picture_is_reported_once(tmp_path, make):
    if make == "pipe":
        make = getattr(os, "mkfifo", Path.touch)
    make(tmp_path / "bg.pdf")
    (path := tmp_path / "a.xopp").write_bytes(over_pdf("bg.pdf", 1, 2))
    errors = []
    first, _ = sheets_of(path.read_bytes(), path, on_error=errors.append)
    assert len(first.layers.strokes) == len(handwriting("가")) and first.background == Paper()
    assert [(e.kind, "bg.pdf" in e.cause) for e in errors] == [(ErrorKind.NO_BACKGROUND, True)]
    with pytest.warns(UserWarning, match="bg.pdf is left out"):
        assert len(list(sheets(path))) == 2


def test_a_page_that_the_background_lacks_is_reported(tmp_path):
    (tmp_path / "a.pdf").write_bytes(slides("one"))
    errors = []
    assert texts(over_pdf("a.pdf", 2, 1), tmp_path / "a", on_error=errors.append) == ["", "one"]
    assert [error.cause for error in errors] == ["a.pdf has no page 2"]


def test_a_packed_notebook_needs_no_other_file_and_holds_no_other_page(tmp_path):
    (tmp_path / "a.pdf").write_bytes(slides("one", "two", "three"))
    (tmp_path / "a.png").write_bytes(png_of("사진"))
    content = notebook(
        page(typed("private"), type="pdf", domain="absolute", filename="a.pdf", pageno=1),
        page(written("가"), pictured("그림"), type="pdf", pageno=3),
        page(type="pixmap", domain="absolute", filename="a.png"),
        page(typed("끝"), type="pixmap", domain="clone", filename=2),
    )
    with opened(content, tmp_path / "a.xopp") as file:
        packed, looks = file.packed([4, 2]), [file.sheet(n).image for n in (4, 2)]
    for path in tmp_path.iterdir():
        path.unlink()
    assert all(map(np.array_equal, (sheet.image for sheet in sheets_of(packed)), looks))
    assert texts(packed) == ["끝", "three"] and opened(packed).packed() is None
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        assert b"private" not in archive.read("content.xml")
        assert texts(archive.read("attachments/1")) == ["three"]


def test_a_packed_pdf_has_no_trace_of_the_other_pages():
    with opened(slides("one", "two", "three")) as file:
        assert file.packed() is None
        packed = file.packed([3, 1])
    assert texts(packed) == ["three", "one"]
    with pikepdf.open(io.BytesIO(packed)) as pdf:
        streams = [each.read_bytes() for each in pdf.objects if isinstance(each, pikepdf.Stream)]
    assert not any(b"two" in stream for stream in streams)


def test_a_packed_tiff_has_the_same_pixels(tmp_path):
    content = save_pages(tmp_path / "a.tif", "하나", "둘 셋", "넷", dpi=(150, 150)).read_bytes()
    whole, part = sheets_of(content), sheets_of(opened(content).packed([3, 2]))
    assert [sheet.dpi for sheet in part] == [150, 150]
    assert all(np.array_equal(a.image, b.image) for a, b in zip(part, whole[:0:-1], strict=True))
