import shutil

import pypdfium2
import pytest

from app.cli import run
from app.library import stored
from tests.app.library.shelf import SAMPLES, Window


@pytest.fixture
def target(shelf):
    return shelf.folder / "mirror"


@pytest.fixture
def mirror(shelf, target, capsys):
    def mirror(format="markdown"):
        status = run(["mirror", str(shelf.folder), str(target), "--format", format, "--jobs", "1"])
        return status, capsys.readouterr().err.replace("heullim: ", "").splitlines()

    return mirror


def texts(target):
    found = sorted(target.rglob("*.md"))
    return {x.relative_to(target).as_posix(): x.read_text("utf-8").strip("# \n") for x in found}


def test_each_file_gets_a_copy_and_only_what_has_changed_is_written_again(shelf, mirror, target):
    for name, text in {"a.xopp": "하나", "a.xoj": "둘", "깊은/b.xopp": "셋"}.items():
        shelf.write(name, text)
    (shelf.folder / "c.txt").write_text("no notebook")
    assert mirror() == (0, ["written: 3; current already: 0"])
    shelf.write("a.xopp", "넷")
    (shelf.folder / "a.xoj").unlink()
    assert mirror() == (0, ["written: 1; current already: 1"])
    assert texts(target) == {"a.md": "둘", "a.xopp.md": "넷", "깊은/b.md": "셋"}


def test_pdfs_are_searchable_and_the_library_passes_over_them(shelf, mirror, target):
    shelf.write("a.xopp", "하나", "둘")
    assert mirror("pdf")[0] == 0 and mirror("pdf")[1] == ["written: 0; current already: 1"]
    pdf = pypdfium2.PdfDocument((target / "a.pdf").read_bytes())
    assert [page.get_textpage().get_text_range().strip() for page in pdf] == ["하나", "둘"]
    shelf.update()
    assert shelf.find("하나") == [("a.xopp", 1, "하나")]


def test_what_the_user_wrote_or_edited_is_never_overwritten(shelf, mirror, target):
    shelf.write("a.xopp", "하나")
    mirror()
    for name in ("a", "b"):
        (target / f"{name}.md").write_text("mine")
        shelf.write(f"{name}.xopp", "둘")
    assert mirror()[1][:2] == [
        f"{target / 'a.md'}: you have edited it, so it is left as it is",
        f"{target / 'b.md'}: it was not written by this mirror, so it is left as it is",
    ]
    assert texts(target) == {"a.md": "mine", "b.md": "mine"}
    (target / "a.md").unlink()
    mirror()
    assert texts(target)["a.md"] == "둘"


def test_a_run_that_is_cut_off_between_its_record_and_the_copy_goes_on(
    shelf, mirror, target, monkeypatch
):
    shelf.write("a.xopp", "하나")
    mirror()
    shelf.write("a.xopp", "둘")
    save = stored.save

    def save_and_stop(*arguments):
        save(*arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(stored, "save", save_and_stop)
        assert mirror()[0] == 130 and texts(target) == {"a.md": "하나"}
    assert mirror()[0] == 0 and texts(target) == {"a.md": "둘"}


def test_the_librarys_corrections_count(shelf, mirror, target):
    path = shelf.write("a.xopp", "경사 하깅법")
    mirror()
    Window(shelf, path).replace("깅", "강")
    assert mirror()[0] == 0 and texts(target) == {"a.md": "경사 하강법"}


def test_a_bad_file_costs_only_itself(shelf, mirror, target):
    (shelf.folder / "a.pdf").write_bytes(b"%PDF-1.4 cut")
    shelf.write("b.xopp", "하나")
    status, (complaint, _) = mirror()
    assert status == 1 and "a.pdf: the PDF is damaged" in complaint and [*texts(target)] == ["b.md"]


def test_a_folder_is_not_its_own_mirror(shelf, capsys):
    assert run(["mirror", str(shelf.folder), str(shelf.folder)]) == 1
    assert "cannot hold the folder" in capsys.readouterr().err and not any(shelf.folder.iterdir())


def test_a_record_of_version_1_still_counts(shelf, mirror, target):
    target.mkdir()
    shutil.copy(SAMPLES / "version-1" / "mirror.json", target / ".heullim-mirror.json")
    (target / "a.md").write_bytes(b"old\n")
    shelf.write("a.xopp", "하나")
    assert mirror()[0] == 0 and texts(target) == {"a.md": "하나"}
