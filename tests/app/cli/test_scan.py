"""`heullim scan`, with the shipped models."""

import csv
import io
import json
import os
import subprocess
import sys
import unicodedata
from argparse import ArgumentTypeError
from contextlib import suppress
from pathlib import Path

import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from app.cli import run
from app.cli.scan import page_ranges
from app.cli.scan_batch import Task, read_in_order
from app.documents.reading import FileReader, ReadingOptions
from prototypes.loaders import shipped
from recognizer.formats.file import SheetFile
from recognizer.scan import results
from recognizer.sheet import Source
from tests import digit_pages
from tests.scan_files import bad_files, save_pages

MAIN = Path(__file__).parents[3] / "main.py"
TEXTS = ["바람이 분다", "강물이 흐른다", "아이가 웃는다"]


@pytest.fixture
def book(tmp_path):
    return save_pages(tmp_path / "책.tif", *TEXTS)


@pytest.fixture
def scan(capsys):
    return lambda *words: (run(["scan", "--jobs", "1", *map(str, words)]), *capsys.readouterr())


def text_of(*texts):
    return "\f".join(f"{text}\n" for text in texts)


def test_a_form_feed_parts_pages_and_files(scan, book, tmp_path):
    other = save_pages(tmp_path / "other.png", "마지막 장")
    assert scan(book, other) == (0, text_of(*TEXTS, "마지막 장"), "")


def test_pages_are_chosen(scan, book):
    assert scan(book, "--pages", "3-,1") == (0, text_of(TEXTS[0], TEXTS[2]), "")
    status, _, complaint = scan(book, "--pages", "7")
    assert status == 1 and "책.tif" in complaint and "its last is 3" in complaint


@pytest.mark.parametrize("text", ["0", "3-1", "a", "1,,2", "-2", ""])
def test_pages_that_make_no_sense_are_refused(text):
    with pytest.raises(ArgumentTypeError):
        page_ranges(text)


@given(st.text("0123456789,-~ ٣x", max_size=14))
def test_any_list_of_pages_gives_ranges_from_1_up_or_a_message(text):
    with suppress(ArgumentTypeError):
        ranges = page_ranges(text)
        assert len(ranges) == text.count(",") + 1
        assert all(1 <= pages.start < pages.stop for pages in ranges)


@pytest.mark.parametrize("flags", [("--jobs", "0"), ("--kind", "x"), ("--format", "docx")])
def test_wrong_usage_exits_with_2(scan, book, flags):
    assert scan(book, *flags)[:2] == (2, "")


@pytest.mark.filterwarnings("ignore:::PIL.Image")
def test_bad_files_are_named_and_the_rest_is_read(scan, book, tmp_path):
    for name, content, _ in bad_files():
        (tmp_path / name).write_bytes(content)
    status, text, complaints = scan(*(tmp_path / name for name, *_ in bad_files()), book)
    assert (status, text) == (1, text_of(*TEXTS))
    for (name, _, cause), line in zip(bad_files(), complaints.splitlines(), strict=True):
        assert name in line and cause in line


def test_the_name_of_the_output_chooses_its_format(scan, book, tmp_path):
    assert scan(book, "--output", tmp_path / "out.PDF") == (0, "", "")
    pdf = pypdfium2.PdfDocument(tmp_path / "out.PDF")
    assert [page.get_textpage().get_text_bounded() for page in pdf] == TEXTS
    assert pdf[0].render(4).to_numpy().min() < 50


def test_json_has_the_size_of_a_page_whose_pixels_were_dropped(scan, book):
    page = json.loads(scan(book, "--format", "json")[1])["pages"][0]
    with Image.open(book) as image:
        assert (page["width"], page["height"], page["text"]) == (*image.size, TEXTS[0])


def test_no_file_is_lost_to_the_output(scan, book, tmp_path):
    before, old = book.read_bytes(), tmp_path / "old.txt"
    old.write_text("earlier")
    assert scan(book, "--output", book)[0] == 2
    assert scan(tmp_path / "gone.png", "--output", old)[0] == 1
    assert (book.read_bytes(), old.read_text()) == (before, "earlier")


@pytest.mark.parametrize("flags", [("--engine", "classic"), ("--kind", "hand")])
def test_other_readers_are_reached(scan, book, flags):
    status, text, complaint = scan(book, "--pages", "1", *flags)
    assert (status, complaint) == (0, "") and text.startswith(TEXTS[0])


def test_a_doubtful_number_is_flagged(scan, tmp_path, monkeypatch):
    Image.fromarray(digit_pages.written("2047")).save(path := tmp_path / "amount.png")
    assert scan(path, "--kind", "digits") == (0, "2047\n", "")
    monkeypatch.setattr(results, "UNSURE_BELOW", 1.1)
    _, table, complaint = scan(path, "--kind", "digits", "--format", "csv")
    assert "doubtful number 2047" in complaint
    assert next(csv.DictReader(io.StringIO(table)))["doubtful"] == "yes"


def test_standard_input_is_read(scan, book, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(book.read_bytes())))
    assert scan("-") == (0, text_of(*TEXTS), "")


def test_a_fault_on_one_page_is_named_and_the_others_are_read(scan, book, monkeypatch):
    sheet = SheetFile.sheet
    monkeypatch.setattr(SheetFile, "sheet", lambda own, n, _: 1 / 0 if n == 2 else sheet(own, n))
    status, text, complaint = scan(book)
    assert (status, text) == (1, text_of(TEXTS[0], TEXTS[2]))
    assert "책.tif: page 2: internal error (ZeroDivisionError" in complaint


def test_a_missing_model_is_named_once(scan, book, tmp_path, monkeypatch):
    monkeypatch.setattr(shipped, "FOLDER", tmp_path)
    status, text, complaint = scan(book)
    assert (status, text, complaint.count("model file is missing")) == (1, "", 1)


def test_workers_keep_the_order_in_an_ascii_locale_and_without_qt(book, tmp_path):
    path = book.rename(tmp_path / unicodedata.normalize("NFD", "사진 1.JPG"))
    pdf = save_pages(tmp_path / "last.pdf", TEXTS[0], TEXTS[1])
    bare = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-X", "importtime", MAIN, "scan", "--jobs", "2"]
    command += [path, tmp_path / "없다.png", pdf]
    done = subprocess.run(command, env=os.environ | bare, capture_output=True)
    assert (done.returncode, done.stdout.decode()) == (1, text_of(*TEXTS, *TEXTS[:2]))
    (complaint,) = (s for s in done.stderr.decode().splitlines() if "import time:" not in s)
    assert "없다.png: No such file" in complaint
    assert b"onnxruntime" in done.stderr and b"PySide6" not in done.stderr


class Fatal:
    """Ends the worker that receives it, as a crash in a decoder would."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_page_that_kills_its_worker_costs_only_itself(book, tmp_path):
    tasks = [Task(Source(tmp_path / "fatal.png", Fatal()), 1), Task(Source(book), 2)]
    lost, kept = read_in_order(tasks, FileReader(ReadingOptions("print", "full", tmp_path)), jobs=2)
    assert "fatal.png: page 1 crashed its reader" in str(lost)
    assert kept.page.text == TEXTS[1]
