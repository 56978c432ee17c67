"""What holds for every format."""

import gzip
import random
import re
from pathlib import Path

import numpy as np
import pytest

from recognizer.drawing import draw
from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE
from recognizer.formats.table import open_file
from recognizer.ink.read import read_ink
from recognizer.sheet import Source
from tests.data import DATA, needs_data
from tests.recognizer.formats.examples import (
    FILES,
    TEXTS,
    plain,
    read,
    refusal,
    salvage,
    strokes_of,
    zipped,
)

ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp949"]
SURPRISES = (
    b"NaN 1e999 1e308 1e-320 -1 0 null true [] {} [[ \" ' * ? # , : - < > &x; \\ \0 \xff".split()
)


@pytest.mark.parametrize("name", TEXTS)
def test_encodings_and_line_ends_change_nothing(name):
    expected = plain(read(TEXTS[name]))
    for encoding in ENCODINGS:
        for end in ("\n", "\r\n", "\r", " \n\n"):
            content = (end + TEXTS[name].replace("\n", end)).encode(encoding)
            assert plain(read(content)) == expected, (encoding, end)


@pytest.mark.parametrize("label", ["뷁", "ㄱ", "★", "통해서 주입", "漢"])
@pytest.mark.parametrize("name", ["jsonl", "inkml", "unipen"])
def test_one_label_is_enough_to_tell_the_encoding(name, label):
    for encoding in ("utf-8", *ENCODINGS):
        assert read(TEXTS[name].replace("똠", label).encode(encoding))[0].label.endswith(label)


@pytest.mark.parametrize(
    ("declared", "saved", "label"),
    [
        ("ISO-8859-1", "latin-1", "été"),
        ("windows-1252", "cp1252", "5€"),
        ("Shift_JIS", "shift_jis", "かな"),
        ("johab", "johab", "한글"),
        ("EUC-KR", "cp949", "똠"),
        ("ISO-8859-1", "utf-8", "한글"),  # editors convert a file and keep its declaration
        ("EUC-KR", "utf-8", "한글"),
    ],
)
def test_a_declared_encoding_is_followed_where_it_fits(declared, saved, label):
    text = TEXTS["inkml"].replace("UTF-8", declared).replace("똠", label)
    assert read(text.encode(saved))[0].label == label


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"\x89PNG\r\n\x1a\n", "the image is damaged"),
        (b"<html></html>", "no known format"),
        (b"A manual that speaks of .PEN_DOWN", "no known format"),
        (b'{"label": "\xff\xff"}', "must be text"),
    ],
)
def test_what_is_not_ink_is_refused(content, cause):
    assert cause in refusal(content)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    for path in (tmp_path / "없음.jsonl", tmp_path):
        with pytest.raises(FileError) as caught:
            read_ink(path)
        assert caught.value.path == path


@pytest.mark.parametrize("name", ["inkml", "xournal", "gzip", "zip"])
def test_a_file_that_is_cut_short_is_refused(name):
    for length in range(4, len(FILES[name]) - 1, 7):
        assert "cut short" in refusal(FILES[name][:length])


@pytest.mark.parametrize(
    "declarations",
    [
        '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 9}">' for n in range(9)),
        '<!ENTITY e9 SYSTEM "secret.txt">',
        '<!ATTLIST trace type CDATA "penDown">',
    ],
    ids=["bomb", "external", "defaults"],
)
def test_xml_may_declare_nothing(declarations):
    assert "not safe" in refusal(f"<!DOCTYPE ink [{declarations}]><ink>&e9;</ink>")


@pytest.mark.parametrize(
    ("name", "sound", "broken", "labels", "place"),
    [
        ("jsonl", "4.5", "NaN", [None, "나"], "line 1"),
        ("jsonl", '{"label": "가', "", [None, "나"], "line 1"),
        ("inkml", "6 12", "6 x", [None, "", ""], "trace 2"),
        ("inkml", 'Ref="#t"', 'Ref="#gone"', [None, "", "", ""], "traceView 1"),
        ("inkml", "0 0 9<", "0 0<", ["똠", None, ""], "traceGroup 2"),
        ("unipen", "6 0 40", "6 0", [None, "둘"], "line 13"),
        ("unipen", "WORD 0-2", "WORD 0-9", [None, "둘"], "segment 1"),
        ("xournal", "16 10 16 22", "16 10 16", ["", ""], "page 1"),
    ],
)
def test_a_bad_record_is_named_and_the_rest_are_read(name, sound, broken, labels, place):
    """In `labels`, None is a record that is left out, and "" one that has ink and no label."""
    text = TEXTS[name].replace(sound, broken) + '.SEGMENT WORD 0 OK "둘"' * (name == "unipen")
    records, places = salvage(text)
    assert [(record.label or "") if strokes_of(record) else None for record in records] == labels
    assert places == [place]
    assert refusal(text).startswith(place)  # with nobody to tell, nothing is left out in silence


@pytest.mark.parametrize("text", ["{}\n{}", TEXTS["jsonl"] + "{}\n" * 1001], ids=["all", "many"])
def test_a_file_of_bad_records_gets_one_message(text):
    with pytest.raises(FileError, match="a record needs"):
        salvage(text)


def test_deep_nesting_is_refused():
    assert "nesting" in refusal(f"<ink>{'<traceGroup>' * 5000}{'</traceGroup>' * 5000}</ink>")


def test_large_files_are_refused_packed_or_not(monkeypatch):
    monkeypatch.setattr("recognizer.formats.checks.MAX_BYTES", MEGABYTE)
    large = b" " * (MEGABYTE + 1)
    for content in (large, gzip.compress(large), zipped(large)):
        assert "limit of 1 MB" in refusal(content)


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(("limit", "what"), [("MAX_POINTS", "points"), ("MAX_STROKES", "strokes")])
def test_too_much_ink_is_refused(monkeypatch, name, limit, what):
    monkeypatch.setattr(f"recognizer.formats.checks.{limit}", 1)
    assert f"limit of 1 {what}" in refusal(TEXTS[name])


def test_references_cannot_multiply_a_stroke_without_end(monkeypatch):
    monkeypatch.setattr("recognizer.formats.checks.MAX_STROKES", 1000)
    views = [f'<traceView traceDataRef="#g{n}"/>' * 2 for n in range(40)]
    groups = "".join(f'<traceGroup id="g{n + 1}">{v}</traceGroup>' for n, v in enumerate(views))
    assert "limit" in refusal(f'<ink><trace id="g0">1 2</trace>{groups}</ink>')


def mangled(content, rng):
    """Drop, repeat, swap or replace a few of the numbers, words and signs."""
    pieces = re.findall(rb"[\w.]+|.", content, re.DOTALL)
    numbers = [place for place, piece in enumerate(pieces) if piece[:1].isdigit()]
    for _ in range(rng.randint(1, 3)):
        place = rng.choice(rng.choice([numbers, range(len(pieces))]))
        choices = b"", pieces[place] * 9, rng.choice(pieces), *rng.sample(SURPRISES, 3)
        pieces[place] = rng.choice(choices)
    return b"".join(pieces[: rng.choice([None, None, None, rng.randrange(len(pieces))])])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FILES)
def test_a_mangled_file_gives_sound_ink_or_a_message(name, rounds=400):
    rng = random.Random(0)
    for _ in range(rounds):
        try:
            for record in salvage(mangled(FILES[name], rng))[0]:
                for stroke in strokes_of(record):
                    assert len(stroke) and stroke.shape[1] in (2, 3) and np.isfinite(stroke).all()
        except FileError as error:
            assert error.kind is not ErrorKind.INTERNAL


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", TEXTS)
def test_a_mangled_file_gives_sheets_that_can_be_drawn_or_a_message(name, rounds=150):
    rng = random.Random(1)
    for _ in range(rounds):
        source = Source(Path("ink"), mangled(FILES[name], rng))
        try:
            with open_file(source, on_error=lambda _: None) as file:
                assert draw(map(file.sheet, file.numbers)).startswith(b"%PDF")
        except FileError as error:
            assert error.kind is not ErrorKind.INTERNAL


@needs_data
@pytest.mark.parametrize(
    ("name", "strokes"),
    [
        ("inkml-office-modern/highlighter_onenote.xml", []),
        ("inkml-office-modern/onenote_web.xml", [6]),
        ("inkml-office-modern/word_output.xml", [1]),
        ("inkml-office2010/ink1.xml", [8, 5]),
        ("inkml-office2010/ink2.xml", [7]),
        ("xopp/new.xopp", [1]),
        ("xopp/old.xopp", [1]),
        ("xopp/strokes.xopp", [7, 2]),  # seven, less a frame; white-out cuts some up
        ("xopp/suite.xopp", [5]),
    ],
)
def test_files_of_other_programs(name, strokes):
    assert [len(line.strokes) for line in read_ink(DATA / "formats" / name)] == strokes


@needs_data
def test_a_unipen_collection():
    path = DATA / "formats" / "unipen" / "unipen-demo.dat"
    labels = re.findall(r'^\.SEGMENT WORD .*"(.*)"', path.read_text("latin-1"), re.MULTILINE)
    assert [word.label for word in read_ink(path)] == labels
