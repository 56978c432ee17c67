"""`recognize` and `learn`, with the shipped models."""

import io
import json
import os
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

from app.cli import run
from prototypes.profile.folders import folder_in_use
from prototypes.profile.store import FILE, Profile
from recognizer.formats.inkml.writer import format_inkml
from recognizer.formats.jsonl import format_jsonl
from recognizer.ink.model import Character, FreeLine, Grid
from recognizer.online.options import Cursiveness, Engine, Options
from recognizer.online.reader import Recognizer
from tests.ink import free_line, on_one_spot, textbook, written
from tests.prototypes.profile.examples import stored

ROOT = Path(__file__).parents[3]
STAR = Character.of([[(5, 1), (8, 9), (1, 4), (9, 4), (2, 9), (5, 1)]])


def grid(text, label=None):
    return Grid(tuple(map(textbook, text)), label)


def line(text, label=None):
    return FreeLine(free_line(grid(text).cells).strokes, label)


@pytest.fixture
def ink(tmp_path):
    def write(*records, name="잉크.jsonl", form=format_jsonl):
        (tmp_path / name).write_text(form(records), "utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def heullim(capsys):
    return lambda *words: (run(list(map(str, words))), *capsys.readouterr())


def python(*words, **more):
    more = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | more
    return subprocess.run([sys.executable, *words], cwd=ROOT, check=False, timeout=300, **more)


@pytest.mark.parametrize("form", [format_jsonl, format_inkml])
def test_each_record_gives_one_line_and_labels_play_no_part(heullim, ink, form):
    path = ink(grid("우리 나라", "딴 글"), grid(""), line("한국 사람"), form=form)
    assert heullim("recognize", path) == (0, "우리 나라\n\n한국 사람\n", "")


@pytest.mark.parametrize("form", [format_jsonl, format_inkml])
@pytest.mark.parametrize("flags", [[], ["--adapt"]])
def test_overlaid_lines_are_read_when_asked_for(heullim, ink, form, flags):
    path = ink(on_one_spot(map(textbook, "고맙습니다")), grid("우리"), form=form)
    assert heullim("recognize", "--overlaid", *flags, path) == (0, "고맙습니다\n우리\n", "")
    assert "고맙습니다" not in heullim("recognize", path)[1]


def test_overlaid_ink_with_no_records_is_found_spot_by_spot(heullim, tmp_path):
    words = (on_one_spot(written(text)).strokes for text in ("고맙습니다", "내일", "만나요"))
    traces = (
        "<trace>" + ",".join(f"{100 * x + 300 * place} {100 * y}" for x, y in stroke) + "</trace>"
        for place, strokes in enumerate(words)
        for stroke in strokes
    )
    path = tmp_path / "loose.inkml"
    path.write_text(f'<ink xmlns="http://www.w3.org/2003/InkML">{"".join(traces)}</ink>', "utf-8")
    assert heullim("recognize", "--overlaid", path) == (0, "고맙습니다\n내일\n만나요\n", "")


def test_json_has_ranked_candidates_for_every_cell(heullim, ink):
    result = json.loads(heullim("recognize", ink(grid("한 글")), "--json")[1])
    assert result["text"] == "한 글"
    for text, character in zip("한 글", result["characters"], strict=True):
        confidences = [candidate["confidence"] for candidate in character["candidates"]]
        assert character["candidates"][0]["text"] == text
        assert confidences == sorted(confidences, reverse=True)
        assert 0 < sum(confidences) <= 1


def test_flags_reach_the_recognizer(heullim, ink, monkeypatch):
    path, given = ink(grid("한글")), []
    assert heullim("recognize", "--charset", "digits", path)[1].strip().isdigit()
    monkeypatch.setattr(Recognizer, "read_records", lambda *call: given.append(call[-1]) or [])
    heullim("recognize", "--engine", "strings", path, "--cursive", "weak", "--no-context")
    assert given == [Options(engine=Engine.STRINGS, cursiveness=Cursiveness.WEAK, context=False)]


def test_adapt_learns_from_all_the_input_first_and_stores_nothing(heullim, ink, tmp_path):
    first, second = ink(grid("사람을")), ink(grid("사람이 사람과"), name="둘째.jsonl")
    flags = "recognize", "--json", "--profile", tmp_path / "profile"
    plain, alone, together = (
        heullim(*flags, *more)[1].splitlines()
        for more in ([first], ["--adapt", first], ["--adapt", first, second])
    )
    assert [json.loads(line)["text"] for line in together] == ["사람을", "사람이 사람과"]
    assert len({plain[0], alone[0], together[0]}) == 3
    assert not (tmp_path / "profile").exists()


def test_a_bad_file_is_named_and_the_others_are_still_read(heullim, ink, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(ink(grid("물")).read_bytes())))
    status, text, messages = heullim("recognize", "-", tmp_path / "없음", ink(grid("산")))
    assert (status, text) == (1, "물\n산\n")
    assert messages.startswith(f"heullim: {tmp_path / '없음'}: ")


@pytest.mark.parametrize(
    "words",
    ["recognize", "learn", "recognize x --engine other", "learn x --json", "--nope", "a b"],
)
def test_wrong_usage(heullim, words):
    status, text, messages = heullim(*words.split())
    assert (status, text) == (2, "")
    assert messages.startswith("usage: heullim")


def test_help_names_every_command(heullim):
    status, text, _ = heullim("--help")
    assert status == 0
    assert all(command in text for command in ("recognize", "learn", "scan"))


def test_a_missing_model_is_named(heullim, ink, tmp_path, monkeypatch):
    monkeypatch.setattr("prototypes.loaders.shipped.FOLDER", tmp_path)
    status, _, messages = heullim("recognize", ink(grid("가")))
    assert status == 1
    assert "model file is missing" in messages


@pytest.mark.parametrize(
    ("trouble", "expected"),
    [
        (KeyboardInterrupt(), (130, "", "")),
        (MemoryError(), (1, "", "heullim: there is not enough memory\n")),
        (KeyError(7), (1, "", "heullim: internal error (KeyError: 7)\n")),
    ],
)
def test_no_traceback_reaches_a_user(heullim, monkeypatch, trouble, expected):
    def fail(_arguments):
        raise trouble

    monkeypatch.setattr("app.cli.recognize.run", fail)
    assert heullim("recognize", "x") == expected


def test_output_is_utf8_in_an_ascii_locale_and_qt_is_never_imported(ink):
    path = ink(grid("한글"), name=unicodedata.normalize("NFD", "메모 1.JSONL"))
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = python("-X", "importtime", "main.py", "recognize", path, "없음", env=ascii_only)
    assert (done.returncode, done.stdout) == (1, "한글\n".encode())
    assert "heullim: 없음: ".encode() in done.stderr
    assert b"onnxruntime" in done.stderr
    assert b"PySide6" not in done.stderr


@pytest.mark.parametrize("flag", ["--version", "--help"])
def test_a_closed_pipe_ends_the_command_quietly(flag):
    reading, writing = os.pipe()
    os.close(reading)
    done = python("main.py", flag, stdout=writing, env=os.environ | {"PYTHONUNBUFFERED": ""})
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_what_is_learnt_is_read_with_that_profile_only(heullim, ink, tmp_path):
    path, own = ink(Grid((STAR,), "★")), ("--profile", tmp_path / "own")
    assert heullim(*own, "learn", path) == (0, "", f"heullim: {path}: learnt 1 character\n")
    assert heullim("recognize", path, *own)[1] == "★\n"
    assert heullim("recognize", path)[1] != "★\n"


def test_grids_and_lines_are_learnt_once(heullim, ink):
    path = ink(grid("가 나", unicodedata.normalize("NFD", "가 나")), line("한국 말", "한국 말"))
    assert "learnt 5 characters" in heullim("learn", path)[2]
    assert "learnt 0 characters (5 known already)" in heullim("learn", path)[2]
    assert stored(folder_in_use()) == "가나한국말"


def test_a_bad_record_is_named_and_keeps_its_line(heullim, ink):
    path = ink(grid("물", "물"), grid("불", "불"), grid("산", "산"))
    path.write_text(path.read_text("utf-8").replace('"불"', "불"), "utf-8")
    status, text, messages = heullim("recognize", path)
    assert (status, text) == (1, "물\n\n산\n")
    assert messages.startswith(f"heullim: {path}: line 2: ")
    assert (heullim("learn", path)[0], stored(folder_in_use())) == (1, "물산")


def test_many_files_are_learnt_in_few_saves(heullim, ink, monkeypatch):
    sizes, save = [], Profile._save
    monkeypatch.setattr(Profile, "_save", lambda s, c: (sizes.append(len(c.lessons)), save(s, c)))
    monkeypatch.setattr("prototypes.profile.digest.personal_recognizer", lambda *_: None)
    paths = [ink(Grid((STAR,), chr(ord("가") + n)), name=f"{n}.jsonl") for n in range(300)]
    messages = heullim("learn", *paths, paths[0])[2]
    assert messages.count("learnt 1 character") == sizes[-1] == 300
    assert sum(sizes) < 30 * 300  # a save for each file would write each lesson 150 times


def test_a_label_that_does_not_fit_teaches_nothing(heullim, ink):
    status, _, messages = heullim("learn", ink(grid("가나", "가"), grid("다")))
    assert (status, stored(folder_in_use())) == (1, "")
    assert "record 1 is left out" in messages


def test_a_newer_profile_stops_learning_but_not_reading(heullim, ink, tmp_path):
    (tmp_path / FILE).write_text('{"version": 99}')
    for command, expected in (("learn", ""), ("recognize", "산\n")):
        status, text, messages = heullim(command, ink(grid("산", "산")), "--profile", tmp_path)
        assert (status, text) == (1, expected)
        assert "newer version" in messages


def test_a_profile_that_cannot_be_written_stops_learning_but_not_reading(heullim, ink, tmp_path):
    path, own = ink(Grid((STAR,), "★")), ("--profile", tmp_path / "own")
    heullim("learn", path, *own)
    (lock := tmp_path / "own" / ".lock").unlink(missing_ok=True)
    lock.mkdir()  # this stops every save, even by root
    status, _, messages = heullim("learn", ink(grid("산", "산"), name="more.jsonl"), *own)
    assert status == 1 and messages.startswith(f"heullim: {tmp_path / 'own'}: ")
    assert heullim("recognize", path, *own) == (0, "★\n", "")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_learning_killed_at_200_random_moments_loses_no_confirmed_lesson(tmp_path):
    done = python("-m", "tests.app.cli.kill_learning", tmp_path, "200")
    rounds = [json.loads(line) for line in done.stdout.splitlines()]
    assert len(rounds) == 200, done.stderr
    for before, confirmed, after, warnings in rounds:
        assert confirmed
        assert set(before + confirmed) <= set(after)
        assert not warnings
