"""What `heullim scan --output` writes over."""

import gzip

import pytest
from PIL import Image

from app.cli import run
from recognizer.export import EXPORT_FORMATS
from tests.scan_files import blank_pdf, encoded, save_pages

PICTURE = Image.new("L", (8, 8))
INK = '{"cells": [[[[0, 0], [5, 9]]]]}'
PRECIOUS = {
    "png": encoded(PICTURE, "PNG"),
    "jpeg": encoded(PICTURE, "JPEG"),
    "pbm": b"P1\n2 1\n0 1\n",
    "svg": b'<svg xmlns="http://www.w3.org/2000/svg"/>',
    "pdf": blank_pdf(),
    "cut pdf": blank_pdf()[:60],
    "ink": INK.encode(),
    "cut ink": INK[:16].encode(),
    "wide ink": f"[{INK}]".encode("utf-16"),
    "inkml": b'<inkml:ink xmlns:inkml="http://www.w3.org/2003/InkML"/>',
    "unipen": b".PEN_DOWN\n1 2\n",
    "xournal": gzip.compress(b"<xournal/>", mtime=0),
    "document": b'{"format":"heullim-document","version":2,"pages":[]}',
    "hwp": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0",
}


@pytest.fixture
def page(tmp_path):
    return save_pages(tmp_path / "page.png", "바람")


def scan(output, *words):
    return run(["scan", "--jobs", "1", "--output", *map(str, (output, *words))])


@pytest.mark.parametrize("kind", PRECIOUS)
def test_a_file_is_kept_by_its_content(page, tmp_path, capsys, kind):
    (output := tmp_path / "first.txt").write_bytes(PRECIOUS[kind])
    assert scan(output, page) == 2 and output.read_bytes() == PRECIOUS[kind]
    assert f"would overwrite {output}" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["a.PNG", "a.jsonl", "a.heullim", "a.excalidraw.md"])
def test_a_damaged_file_is_kept_by_its_name(page, tmp_path, name):
    (output := tmp_path / name).write_text("damaged")
    assert scan(output, page) == 2 and output.read_text() == "damaged"


def test_a_read_only_file_is_kept(page, tmp_path):
    (output := tmp_path / "out.txt").write_text("final")
    output.chmod(0o444)
    assert scan(output, page) == 2 and output.read_text() == "final"


@pytest.mark.parametrize(
    "old", [b"", "<보기> [1]".encode(), b"[1] a", b"P1 is a page", "메모".encode("utf-16")]
)
def test_plain_text_is_replaced(page, tmp_path, old):
    (output := tmp_path / "out.txt").write_bytes(old)
    assert scan(output, page) == 0 and output.read_text("utf-8") == "바람\n"


@pytest.mark.parametrize("format", ["png", "inkml"])
def test_an_exported_picture_or_ink_file_is_kept_like_any_other(page, tmp_path, format):
    assert [scan(tmp_path / f"out.{format}", page) for _ in range(2)] == [0, 2]


@pytest.mark.parametrize("format", sorted(EXPORT_FORMATS.keys() - {"png", "inkml", "jsonl"}))
def test_a_command_can_be_run_again(page, tmp_path, format):
    output = tmp_path / f"out{EXPORT_FORMATS[format].suffix}"
    assert [scan(output, page, "--format", format) for _ in range(2)] == [0, 0]


def test_a_wildcard_replaces_a_searchable_pdf_only_if_its_source_is_read_again(tmp_path):
    source, other = (save_pages(tmp_path / name, "바람") for name in ("b.pdf", "c.pdf"))
    assert [scan(tmp_path / "a.pdf", source) for _ in range(2)] == [0, 0]
    source.unlink()
    before = (tmp_path / "a.pdf").read_bytes()
    assert scan(tmp_path / "a.pdf", other) == 2 and (tmp_path / "a.pdf").read_bytes() == before
