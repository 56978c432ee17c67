"""`heullim index` and `heullim search`."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from app.cli import run
from app.documents import storage
from app.documents.model import Document
from tests.pages import imported

MAIN = Path(__file__).parents[3] / "main.py"


@pytest.fixture
def heullim(capsys):
    return lambda *words: (run([*map(str, words)]), *capsys.readouterr())


def test_adding_searching_listing_and_removing(shelf, heullim, tmp_path):
    path, elsewhere = (
        shelf.write("a.xopp", "가을", "여러 개의 층"),
        ("--library", tmp_path / "other"),
    )
    assert "no library yet" in heullim("search", "가을", *elsewhere)[2]
    assert "it has no index" in heullim("search", "가을")[2]
    assert heullim("index", shelf.folder, *elsewhere)[:2] == (0, "")
    assert heullim("search", "여러개의", *elsewhere) == (0, f"{path}\t2\t여러 개의 층\n", "")
    assert heullim("index", "--list", *elsewhere)[1] == f"{shelf.folder}\n"
    assert heullim("index", "--remove", shelf.folder, *elsewhere) == (0, "", "")
    assert heullim("search", "가을", *elsewhere) == (0, "", "")


def test_a_path_that_is_not_there_is_named_and_the_others_are_added(shelf, heullim):
    status, _, complaint = heullim("index", "없다", shelf.write("../b.xopp", "가을"))
    assert status == 1 and "없다: No such file" in complaint and len(shelf.find("가을")) == 1


def test_hits_come_best_first_and_the_doubtful_are_marked(shelf, heullim):
    pages = imported("가나다", unsure="나"), imported("가뷁다", unsure="뷁"), imported("이 가뷁다")
    storage.save(Document(pages), path := shelf.folder / "a.heullim")
    shelf.update()
    lines = [f"{path}\t3\t이 가뷁다", f"{path}\t2\t가뷁다", f"{path}\t1\t가나다 (?)"]
    assert heullim("search", "가뷁다")[1].splitlines() == lines
    hit = json.loads(heullim("search", "가뷁다", "--json", "--limit", 1)[1])
    assert hit.pop("probability") == 0.98
    box = [40, 0, 100, 20]
    assert hit == {"file": str(path), "page": 3, "text": "이 가뷁다", "box": box, "doubtful": False}


def test_several_words_are_on_one_page_and_best_side_by_side(shelf):
    shelf.write("a.xopp", "분해\n행렬을 분해", "행렬 분해", "행렬")
    shelf.update()
    assert [hit[1:] for hit in shelf.find("행렬 분해")] == [
        (2, "행렬 분해"),
        (1, "행렬을 분해"),
        (1, "분해"),
    ]


@pytest.mark.parametrize("query", ['"', "a OR b", "NEAR(a)", "x*", "');--", "%", "-a", "tokens:^a"])
def test_a_query_is_only_text(shelf, heullim, query):
    shelf.write("a.xopp", "a xy", f"[{query}]")
    shelf.update()
    assert [line.split("\t")[1] for line in heullim("search", "--", query)[1].splitlines()] == ["2"]


def test_the_longest_query_works_and_a_longer_is_refused(shelf, heullim):
    shelf.write("a.xopp", "가나다")
    shelf.update()
    words = [chr(0xAC00 + 90 * number) for number in range(200)]
    threes = " ".join("".join(words[at : at + 3]) for at in range(0, 150, 3))
    for query in ("".join(words), " ".join(words[:100]), threes):
        assert heullim("search", query) == (0, "", "")
    assert heullim("search", "가" * 201)[0] == 2


@pytest.mark.skipif(sys.platform == "win32", reason="no such name can be made")
def test_a_hit_is_one_line_whatever_its_file_is_called(shelf, heullim):
    shelf.write("a\tb\n.xopp", "가을")
    shelf.update()
    assert heullim("search", "가을")[1] == f"{shelf.folder}/a\\tb\\n.xopp\t1\t가을\n"


def test_search_imports_no_library(shelf):
    shelf.write("a.xopp", "가을")
    shelf.update()
    command = [sys.executable, "-X", "importtime", MAIN, "search", "가을"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.stdout.endswith("\t1\t가을\n") and "sqlite3" in loaded
    assert loaded & {"numpy", "msgspec", "filelock", "prototypes", "PySide6"} == set()
