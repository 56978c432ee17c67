import os
import random
import shutil
import sqlite3
import stat
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from app.documents import storage
from app.documents.editing import replaced
from app.documents.model import Caret, Document, Span
from app.library import folders, indexer, pages
from app.library.index import NAME
from app.library.search import search
from recognizer.errors import ErrorKind, FileError
from tests.notes_pdf import handwriting, pdf_of, saved, stroked
from tests.pages import imported


def test_every_kind_of_file_is_found_and_the_rest_passed_over(shelf):
    shelf.write("깊은/곳/수학.xopp", "행렬 분해", "고유 벡터\n역행렬을 구한다")
    shelf.write(".trash/old.xopp", "행렬")
    shelf.write("수학.xopp~", "행렬")
    typed = replaced(Document(), Span(Caret(0, 0, 0), Caret(0, 0, 0)), "행렬  식", False)[0]
    storage.save(Document((*typed.pages, imported("전치 행렬"))), shelf.folder / "a.heullim")
    for name, content in {"a.txt": "행렬", "package.json": '{"a": 1}', "empty": ""}.items():
        (shelf.folder / name).write_text(content, encoding="utf-8")
    before = {path: path.read_bytes() for path in shelf.folder.rglob("*") if path.is_file()}
    assert shelf.update() == 4 and shelf.notices == []
    notebook = os.path.normpath("깊은/곳/수학.xopp")
    assert sorted(shelf.find("행렬")) == [
        ("a.heullim", 1, "행렬 식"),
        ("a.heullim", 2, "전치 행렬"),
        (notebook, 1, "행렬 분해"),
        (notebook, 2, "역행렬을 구한다"),
    ]
    assert before == {path: path.read_bytes() for path in shelf.folder.rglob("*") if path.is_file()}


def test_only_new_and_changed_pages_are_read(shelf, monkeypatch):
    shelf.write("a.xopp", "첫째 쪽", "둘째 쪽", "셋째 쪽")
    assert shelf.update() == 3
    shelf.write("a.xopp", "새로운 쪽", "첫째 쪽", "둘째 장")
    assert shelf.update() == 2
    assert shelf.find("첫째") == [("a.xopp", 2, "첫째 쪽")] and shelf.find("셋째") == []
    monkeypatch.delattr(pages, "survey")
    assert shelf.update() == 0


def test_a_page_of_a_pdf_is_known_in_a_new_file(shelf):
    first, second = (stroked(handwriting(text)) for text in ("바람", "강물"))
    (shelf.folder / "a.pdf").write_bytes(saved(pdf_of(first)))
    assert shelf.update() == 1
    (shelf.folder / "a.pdf").write_bytes(saved(pdf_of(second, first)))
    assert shelf.update() == 1 and shelf.find("바람") == [("a.pdf", 2, "바람")]


def test_new_models_read_everything_again(shelf, monkeypatch):
    shelf.write("a.xopp", "하나", "둘")
    shelf.update()
    monkeypatch.setattr(indexer, "find_edition", lambda: "newer")
    assert (shelf.update(), shelf.update(), shelf.update(again=True)) == (2, 0, 2)
    assert shelf.find("하나") == [("a.xopp", 1, "하나")]


def test_moved_copied_and_deleted_files_follow(shelf, monkeypatch):
    moved, deleted = shelf.write("a.xopp", "사과"), shelf.write("b/b.xopp", "포도")
    shelf.update()
    monkeypatch.delattr(pages, "survey")
    shutil.copy(moved.rename(shelf.folder / "c.xopp"), shelf.folder / "d.xopp")
    shutil.rmtree(deleted.parent)
    assert shelf.update() == 0
    assert [name for name, *_ in shelf.find("사과")] == ["c.xopp", "d.xopp"]
    assert shelf.find("포도") == [] and "포도".encode() not in shelf.stored()


def test_an_unplugged_drive_is_no_deletion(shelf):
    shelf.write("a.xopp", "사과")
    shelf.update()
    away = shelf.folder.rename(shelf.folder.with_name("away"))
    assert not shelf.indexer().update().has_failed and "kept" in shelf.notices[0].cause
    assert shelf.find("사과") == [("a.xopp", 1, "사과")]
    away.rename(shelf.folder)
    assert shelf.update() == 0


def test_nor_is_the_empty_folder_where_a_drive_was(shelf):
    path, here = shelf.folder / "drive" / "a.xopp", str(shelf.folder.stat().st_dev)
    path.parent.mkdir()
    assert folders.is_unplugged(path, False, "another device", [shelf.folder])
    assert not folders.is_unplugged(path, True, "its old number", [shelf.folder])
    assert not folders.is_unplugged(path, False, here, [shelf.folder])


def test_a_bad_file_fails_once_and_is_named_each_time(shelf):
    (shelf.folder / "a.pdf").write_bytes(b"%PDF-1.4 cut")
    os.utime(shelf.folder / "a.pdf", (0, 0))
    shelf.write("b.xopp", "사과")
    assert [shelf.indexer().update().has_failed for _ in range(2)] == [True, False]
    assert [str(notice) for notice in shelf.notices] == 2 * [
        f"{shelf.folder / 'a.pdf'}: the PDF is damaged"
    ]
    assert len(shelf.find("사과")) == 1


def test_a_stopped_run_gives_no_old_hit_and_goes_on(shelf):
    shelf.write("a.xopp", "옛글")
    shelf.update()
    shelf.write("a.xopp", "하나", "둘", "셋")

    def stop(done, _):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        shelf.indexer(on_progress=stop).update()
    assert (shelf.find("옛글"), shelf.find("둘")) == ([], [("a.xopp", 2, "둘")])
    assert shelf.update() == 1


def test_two_indexers_read_each_page_once(shelf):
    shelf.write("a.xopp", *(f"{number}번" for number in range(6)))
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(lambda _: shelf.update(), range(2))) == [0, 6]
    assert len(shelf.find("번")) == 6


def test_removing_a_folder_leaves_no_trace_of_its_text(shelf, tmp_path):
    folders.add(shelf.library, shelf.write("../other/b.xopp", "남는 글").parent)
    shelf.write("비밀/a.xopp", "꿻뷁 일기 " * 3)
    shelf.update()
    traces = "꿻뷁".encode(), "꿻".encode(), "비밀".encode(), f"{ord('뷁'):x}x".encode()
    assert all(trace in shelf.stored() for trace in traces)
    shelf.indexer().remove(shelf.folder)
    assert [trace for trace in traces if trace in shelf.stored()] == []
    assert len(shelf.find("남는")) == 1 and shelf.update() == 0
    with pytest.raises(FileError, match="as a part of"):
        shelf.indexer().remove(tmp_path / "other" / "b.xopp")


def test_a_folder_that_is_removed_while_it_is_read_stays_out(shelf):
    shelf.write("a.xopp", "하나", "꿻뷁")

    def remove(done, _):
        if done == 1:
            shelf.indexer().remove(shelf.folder)

    shelf.indexer(on_progress=remove).update()
    assert shelf.find("하나") == [] and "꿻".encode() not in shelf.stored()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes")
def test_only_its_owner_can_read_it(shelf):
    shelf.write("a.xopp", "사과")
    shelf.update()
    paths = shelf.library, *shelf.library.rglob("*")
    assert [path for path in paths if stat.S_IMODE(path.stat().st_mode) & 0o077] == []


def test_a_full_disk_loses_nothing(shelf, monkeypatch):
    shelf.write("a.xopp", "사과")
    shelf.update()
    shelf.write("b.xopp", *("\n".join(f"포도 {n}{m}" for m in range(9)) for n in range(12)))
    connect = sqlite3.connect

    def connect_to_full(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA max_page_count = 1")  # or as many as it has
        return connection

    with monkeypatch.context() as patch, pytest.raises(FileError) as raised:
        patch.setattr(sqlite3, "connect", connect_to_full)
        shelf.update()
    assert raised.value.kind is ErrorKind.DISK_FULL and len(shelf.find("사과")) == 1
    shelf.update()
    assert len(shelf.find("포도")) == 108


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_index_gives_no_wrong_hit_and_is_mended(shelf, seed):
    shelf.write("a.xopp", "사과 한 알", "포도", "사과나무")
    shelf.update()
    right, path, chance = shelf.find("사과"), shelf.library / NAME, random.Random(seed)
    content = bytearray(path.read_bytes())
    used = [place for place, byte in enumerate(content) if byte]
    for place in chance.sample(used, 1 + 2 * seed):
        content[place] ^= 1 << chance.randrange(8)
    path.write_bytes(content[: len(content) // 2] if seed == 11 else content)
    with suppress(FileError):
        assert set(shelf.find("사과")) <= set(right)
    shelf.update()
    assert shelf.find("사과") == right


def test_mending_reads_only_what_was_lost(shelf):
    shelf.write("a.xopp", "사과 한 알", "포도 두 송이")
    shelf.update()
    path = shelf.library / NAME
    path.write_bytes(path.read_bytes().replace("한 알".encode(), "열 알".encode()))
    with pytest.raises(FileError, match="`heullim index` mends it"):
        search(shelf.library, "사과")
    assert shelf.update() == 1 and shelf.find("사과") == [("a.xopp", 1, "사과 한 알")]
