"""What holds for the files of every app."""

import io
import subprocess
import sys
import zipfile

import numpy as np
import pytest

from app.cli.output_file import reason_to_keep
from recognizer.errors import ErrorKind
from tests.recognizer.formats.apps import excalidraw, fuzz, rnote, samsung
from tests.recognizer.formats.apps.common import archive, opened, refusal, sheets, texts

FILES = {name: fuzz.whole(example) for name, example in fuzz.EXAMPLES.items()}


@pytest.mark.parametrize("name", FILES)
def test_a_packed_copy_looks_and_reads_the_same(name):
    with opened(FILES[name]) as file:
        assert (file.format.name, len(file)) == (name, 2)
        packed = file.packed()
    for given, copy in zip(sheets(FILES[name]), sheets(packed), strict=True):
        assert np.array_equal(given.image, copy.image) and given.layers.text == copy.layers.text
        pairs = zip(given.layers.strokes, copy.layers.strokes, strict=True)
        assert all(np.array_equal(*pair) for pair in pairs)


@pytest.mark.parametrize("name", FILES)
def test_a_packed_copy_holds_no_other_page(name):
    first, second = texts(FILES[name])
    with opened(FILES[name]) as file:
        packed = file.packed([2])
    assert "private" in first and texts(packed) == [second]
    with zipfile.ZipFile(io.BytesIO(packed)) as members:
        assert b"private" not in members.read("content.xml")
        attached = [members.read(each) for each in members.namelist() if "attachments" in each]
    assert [texts(each) for each in attached] in ([], [[["three"]]])


@pytest.mark.parametrize("make", [samsung.note, rnote.notebook, excalidraw.drawing])
def test_an_empty_one_is_a_blank_page(make):
    with opened(make()) as file:
        assert [(sheet.size, sheet.elements) for sheet in sheets(file.packed())] == [
            ((1654, 2339), ())
        ]


@pytest.mark.parametrize("name", FILES)
def test_an_export_does_not_replace_it(name, tmp_path):
    (path := tmp_path / "notes.md").write_bytes(FILES[name])
    is_text = not FILES[name].startswith(b"PK")
    kind = "ink, a picture or a Heullim document" if is_text else "a file that is not text"
    assert reason_to_keep(path, []) == kind


@pytest.mark.parametrize(
    ("app", "content"),
    [
        ("Goodnotes", archive({"schema.pb": "", "index.notes.pb": ""})),
        ("Notability", archive({"강의/Session.plist": ""})),
        ("Supernote", b"noteSN_FILE_VER_20230015\0\0%PDF-"),
        ("OneNote", bytes.fromhex("e4525c7b8cd8a74daeb15378d02996d3") + bytes(9)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_must_be_exported_is_named(app, content):
    error = refusal(content)
    assert error.kind is ErrorKind[app.upper()] and app in error.cause and "PDF" in error.cause
    assert app not in refusal(b"\0\1\2").cause


def test_damage_is_refused_clearly_and_in_little_memory():
    assert subprocess.check_output([sys.executable, "-m", fuzz.__name__, "50"], text=True) == ""
