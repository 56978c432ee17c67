"""The corrections that a library keeps for files that cannot carry them."""

import errno
import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from app.documents import importing, storage
from app.documents.export import export_document
from app.documents.model import Document
from app.library import folders, indexer
from app.library.index import NAME
from recognizer.errors import ErrorKind, FileError
from recognizer.scan.layers import LayerReader
from tests.app.library.shelf import SAMPLES, Window


@pytest.fixture
def corrected(shelf):
    path = shelf.write("a.xopp", "표지", "경사 하깅법\n둘째 줄")
    shelf.update()
    Window(shelf, path).replace("깅", "강")
    return path


def assert_corrected(shelf, page=2, name="a.xopp"):
    assert shelf.find("하강법") == [(name, page, "경사 하강법")] and shelf.find("하깅법") == []


def test_they_count_at_once_and_come_back_with_the_file(shelf, corrected):
    assert_corrected(shelf)
    window = Window(shelf, corrected)
    assert window.document.pages[1].text.split()[:2] == ["경사", "하강법"]
    assert not window.keeper.keep(window.document) and window.keeper.holds_all_of(window.document)
    assert not window.keeper.holds_all_of(Document(window.document.pages[1:]))


def test_they_can_be_taken_back(shelf, corrected):
    window = Window(shelf, corrected)
    plain = (replace(page.imported, reading=None) for page in window.document.pages)
    assert window.keeper.keep(Document(tuple(importing.read(each, None) for each in plain)))
    shelf.update()
    assert shelf.find("하강법") == [] and len(shelf.find("하깅법")) == 1


def test_they_outlast_a_page_that_is_added(shelf, corrected):
    shelf.write("a.xopp", "새 쪽", "표지", "경사 하깅법\n둘째 줄")
    assert "하강법" in Window(shelf, corrected).document.pages[2].text  # before any indexing
    assert shelf.update() == 1
    assert_corrected(shelf, 3)


def test_they_outlast_a_move_and_then_more_writing_on_their_page(shelf, corrected):
    corrected.rename(shelf.folder / "b.xopp")
    shelf.update()
    shelf.write("b.xopp", "다른 하깅 글", "경사 하깅법\n둘째 줄\n셋째 줄")
    shelf.update()
    assert_corrected(shelf, name="b.xopp")
    assert len(shelf.find("하깅")) == len([*shelf.library.glob("corrections/*.json")]) == 1


def test_they_wait_for_a_page_that_has_gone(shelf, corrected):
    shelf.write("a.xopp", "표지", "경사 하늘색\n둘째 줄")
    shelf.update()
    assert shelf.find("강") == []
    shelf.write("a.xopp", "표지", "경사 하깅법\n둘째 줄")
    shelf.update()
    assert_corrected(shelf)


def test_they_outlast_models_that_read_and_cut_otherwise(shelf, corrected, monkeypatch):
    read = LayerReader.read

    def misread(self, sheet, layers, *rest):
        def altered(glyph):
            text = glyph.text.replace("깅", "걍")
            return replace(
                glyph, box=glyph.box.moved(1, 1), guesses=(glyph.guesses[0]._replace(text=text),)
            )

        lines = (
            replace(
                x, words=tuple(replace(w, glyphs=tuple(map(altered, w.glyphs))) for w in x.words)
            )
            for x in layers.text
        )
        return read(self, sheet, replace(layers, text=tuple(lines)), *rest)

    monkeypatch.setattr(LayerReader, "read", misread)
    monkeypatch.setattr(indexer, "find_edition", lambda: "newer")
    assert shelf.update() == 2 and shelf.find("걍") == []
    assert_corrected(shelf)


def test_they_outlast_the_index(shelf, corrected):
    (shelf.library / NAME).write_bytes(b"no index")
    window = Window(shelf, corrected)
    with pytest.raises(FileError, match="index is damaged"):
        window.replace("둘째", "마지막")
    shelf.update()
    assert_corrected(shelf)
    assert len(shelf.find("마지막")) == 1


def test_two_windows_keep_each_others(shelf, corrected):
    one, other = Window(shelf, corrected), Window(shelf, corrected)
    one.replace("둘째", "셋째")
    other.replace("경사", "기울기")
    assert [len(shelf.find(word)) for word in ("셋째", "기울기하강법")] == [1, 1]


def test_a_full_disk_leaves_the_earlier_ones_and_the_new_are_tried_again(
    shelf, corrected, monkeypatch
):
    def refuse(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    window = Window(shelf, corrected)
    with monkeypatch.context() as patch, pytest.raises(FileError) as raised:
        patch.setattr("os.fsync", refuse)
        window.replace("둘째", "셋째")
    assert raised.value.kind is ErrorKind.DISK_FULL
    assert not window.keeper.holds_all_of(window.document)
    assert window.keeper.keep(window.document)
    shelf.update()
    assert_corrected(shelf)
    assert len(shelf.find("셋째")) == 1


def test_removing_a_folder_deletes_them_only_if_asked(shelf, corrected):
    assert shelf.indexer().remove(shelf.folder) == 1 and "경사".encode() not in shelf.stored()
    folders.add(shelf.library, shelf.folder)
    shelf.update()
    assert_corrected(shelf)
    shelf.indexer().remove(shelf.folder, with_corrections=True)
    assert "강".encode() not in shelf.stored()


@pytest.mark.parametrize("name", ["b.heullim", "b.pdf"])
def test_a_document_and_a_searchable_pdf_carry_their_own(shelf, corrected, name):
    document, path = Window(shelf, corrected).document, shelf.folder / name
    export_document(document, "pdf", path) if name == "b.pdf" else storage.save(document, path)
    corrected.unlink()
    shutil.rmtree(shelf.library / "corrections")
    shelf.update()
    assert_corrected(shelf, name=name)


def test_a_damaged_or_newer_file_of_them_is_named_and_never_overwritten(shelf, corrected):
    (path,) = shelf.library.glob("corrections/*.json")
    path.write_text(newer := json.dumps({"version": 2}))
    with pytest.raises(FileError, match="newer Heullim"):
        Window(shelf, corrected).replace("깅", "강")
    assert path.read_text() == newer
    path.write_text("{cut")
    assert shelf.indexer().update().has_failed and shelf.notices[0].path == path
    Window(shelf, corrected).replace("깅", "강")
    assert b"{cut" in shelf.stored()
    assert_corrected(shelf)


def test_version_1_still_counts(shelf):
    """The sample's name is its page's fingerprint, so this holds the way of taking those too."""
    shutil.copytree(SAMPLES / "version-1" / "corrections", shelf.library / "corrections")
    shelf.write("a.xopp", "경사 하깅법\n둘째 줄")
    shelf.update()
    assert_corrected(shelf, 1)
    assert folders.list_added(SAMPLES / "version-1") == [Path("/home/minsu/공책")]
