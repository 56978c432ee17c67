"""`heullim scan` and `heullim.read` on ink, notebooks and documents."""

import json
import subprocess
import sys
from argparse import ArgumentParser

import heullim
import pytest
from PIL import Image, ImageDraw

from app.cli import run, scan
from app.documents import storage
from app.documents.model import Document, Import, Page
from app.documents.records import document_of
from recognizer.export import EXPORT_FORMATS
from recognizer.formats.jsonl import format_jsonl
from recognizer.ink.model import Grid
from recognizer.ink.read import read_ink
from recognizer.sheet import Source
from tests.app.cli.test_scan import MAIN
from tests.app.documents.test_export import NOTEBOOK, pages_of
from tests.app.documents.test_storage import SAMPLE
from tests.ink import written
from tests.paper import page_of
from tests.recognizer.export.test_pdf_originals import texts
from tests.scan_files import blank_pdf


@pytest.fixture
def command(capsys):
    return lambda *words: (run(["scan", "--jobs", "1", *map(str, words)]), *capsys.readouterr())


@pytest.fixture
def book(tmp_path):
    (path := tmp_path / "공책.xopp").write_bytes(NOTEBOOK)
    return path


def test_the_command_offers_every_format():
    scan.configure(parser := ArgumentParser())
    assert [parser.parse_args(["a", "--format", name]).format for name in EXPORT_FORMATS] == [
        *EXPORT_FORMATS
    ]


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_document_s_saved_text_stands(command, version):
    path = SAMPLE.with_stem(f"version-{version}")
    saved = [page.text for page in storage.load(path).document.pages]
    assert [(page.number, page.text) for page in heullim.read(path)] == list(enumerate(saved, 1))
    assert command(path) == (0, "\f".join(f"{text}\n" if text else "" for text in saved), "")


def test_what_a_document_holds_unread_is_read(command, book, tmp_path):
    unread = Page((), Import(Source(book, book.read_bytes()), 2, 2))
    pages = *document_of([Grid(written("바람"))]).pages, unread
    storage.save(Document(pages), path := tmp_path / "no suffix")
    assert command(path) == (0, "바람\n\f학교\n", "")
    assert command(path, book, "--pages", 2, "--output", tmp_path / "a.pdf") == (0, "", "")
    assert texts((tmp_path / "a.pdf").read_bytes()) == [["학교"], ["학교"]]


def test_a_page_that_a_document_has_lost_is_not_in_its_pdf(command, tmp_path):
    storage.save(Document((pages_of("a.pdf", blank_pdf(2), 2)[1],)), path := tmp_path / "a.heullim")
    assert command(path, "--output", tmp_path / "b.pdf")[0] == 0
    assert texts((tmp_path / "b.pdf").read_bytes()) == [[]]


def test_workers_bring_back_the_ink_of_a_notebook(command, book, tmp_path):
    assert command(book, "--jobs", 2, "--output", tmp_path / "a.pdf") == (0, "", "")
    assert texts((tmp_path / "a.pdf").read_bytes()) == [["오늘", "회의"], ["학교"]]


def test_a_png_takes_one_page(command, book, tmp_path):
    status, _, complaint = command(book, "--output", png := tmp_path / "a.png")
    assert status == 2 and "--pages" in complaint and not png.exists()
    assert command(book, "--pages", 2, "--output", png) == (0, "", "")
    assert Image.open(png).size == (833, 556)


def test_exported_ink_teaches(command, book, tmp_path, capsys):
    assert command(book, "--output", tmp_path / "a.jsonl") == (0, "", "")
    assert run(["learn", str(tmp_path / "a.jsonl")]) == 0
    assert "learnt 6 characters" in capsys.readouterr().err


def test_a_bad_record_is_named_and_the_others_keep_or_get_their_labels(command, tmp_path):
    records = [Grid(written("바람")), Grid(written("학교"), "하교")]
    (path := tmp_path / "a.jsonl").write_text(format_jsonl(records) + '{"cells": 3}\n')
    status, _, complaint = command(path, "--output", tmp_path / "b.inkml")
    assert status == 1 and complaint.count("a.jsonl: line 3") == 1
    assert [record.label for record in read_ink(tmp_path / "b.inkml")] == ["바람", "하교", None]
    pages = heullim.read(path)
    assert next(pages).text == "바람\n학교"
    with pytest.raises(heullim.FileError, match="line 3"):
        next(pages)


def test_an_export_of_no_ink_says_so(command, tmp_path):
    (path := tmp_path / "a.heullim").write_text('{"format":"heullim-document","pages":[]}')
    assert "no pen stroke was found" in command(path, "--format", "jsonl")[2]


@pytest.mark.parametrize("is_ink", [False, True])
def test_neither_qt_nor_a_model_that_is_not_needed_is_loaded(book, is_ink):
    script = """
import json, sys, heullim
from prototypes.loaders import shipped
load, names = shipped.load, []
shipped.load = lambda name, *rest: names.append(name) or load(name, *rest)
print(json.dumps([len(list(heullim.read(sys.argv[1]))), names, "PySide6" in sys.modules]))
"""
    script = f"import sys; sys.path.insert(0, {str(MAIN.parent / 'app' / 'api')!r}){script}"
    arguments = [sys.executable, "-c", script, book if is_ink else SAMPLE]
    pages, models, has_qt = json.loads(subprocess.check_output(arguments, cwd=MAIN.parent))
    assert (pages, bool(models), has_qt) == (2, is_ink, False)
    assert not {"text_detector.onnx", "print_reader.onnx", "hand_reader.onnx"} & set(models)


def test_a_name_that_ends_in_md_gets_markdown_with_pictures_beside_it(command, tmp_path):
    picture = Image.new("L", (900, 700), 255)
    picture.paste(Image.fromarray(page_of("오늘 회의를 합니다")), (0, 0))
    for side in (100, 180, 260):
        ImageDraw.Draw(picture).ellipse((300, 300, 340 + side, 300 + side), outline=0, width=4)
    picture.save(path := tmp_path / "a.png")
    assert command(path, "--output", note := tmp_path / "b.md") == (0, "", "")
    (crop,) = (tmp_path / "b.assets").iterdir()
    assert note.read_text("utf-8") == f"오늘 회의를 합니다\n\n![](b.assets/{crop.name})\n"
    assert Image.open(crop).size == pytest.approx((310, 270), abs=25)
    assert "![](data:image/png;base64," in command(path, "--format", "markdown")[1]
    (page,) = json.loads(command(path, "--format", "json")[1])["pages"]
    assert page["drawings"] == [pytest.approx([300, 300, 600, 560], abs=12)]
