import os
import random
import zipfile
from dataclasses import replace

import pytest

from prototypes.profile.archive import export_profile, import_profile
from prototypes.profile.contents import Habits
from prototypes.profile.store import FILE, Profile
from recognizer.errors import FileError
from recognizer.files import MEGABYTE
from tests.prototypes.profile.examples import files_in, lessons, stored


@pytest.fixture
def exported(tmp_path):
    folder, target = tmp_path / "old", tmp_path / "내 글씨.heullim-profile"
    contents = Profile(folder).add(lessons("가나"))
    (folder / "digit-templates").mkdir()
    (folder / "digit-templates" / "글꼴.txt").write_text("digits")
    export_profile(folder, contents, target)
    return target


def test_lessons_and_digit_templates_travel(exported, tmp_path):
    import_profile(exported, tmp_path / "new")
    assert stored(tmp_path / "new") == "가나"
    assert files_in(tmp_path / "new")["digit-templates/글꼴.txt"] == b"digits"


def test_only_the_files_of_a_profile_are_unpacked(exported, tmp_path):
    with zipfile.ZipFile(exported, "a") as archive:
        for name in ("../out.txt", "digit-templates/../../out.txt", "cache.npz"):
            archive.writestr(name, "stray")
    import_profile(exported, tmp_path / "new")
    assert b"stray" not in files_in(tmp_path).values()


def test_an_existing_profile_is_never_replaced(exported, tmp_path):
    Profile(tmp_path / "new").add(lessons("다"))
    with pytest.raises(FileError):
        import_profile(exported, tmp_path / "new")
    assert stored(tmp_path / "new") == "다"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("content.xml", "", "not an exported profile"),
        (FILE, "rubbish", "damaged"),
        (FILE, '{"version": 99}', "newer version"),
        (FILE, " " * (MEGABYTE + 1), "limit of 1 MB"),
    ],
    ids=["foreign", "damaged", "newer", "too large"],
)
def test_a_bad_archive_leaves_nothing_behind(tmp_path, monkeypatch, name, content, cause):
    monkeypatch.setattr("prototypes.profile.archive.MAX_BYTES", MEGABYTE)
    with zipfile.ZipFile(source := tmp_path / "bad.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    with pytest.raises(FileError, match=cause):
        import_profile(source, tmp_path / "new")
    assert list(tmp_path.iterdir()) == [source]


def test_an_archive_that_is_cut_short_is_refused(exported, tmp_path):
    exported.write_bytes(exported.read_bytes()[:-30])
    with pytest.raises(FileError, match="cut short"):
        import_profile(exported, tmp_path / "new")


def test_a_mangled_archive_gives_all_its_lessons_or_a_message(exported, tmp_path):
    rng, content, refused = random.Random(0), exported.read_bytes(), 0
    for attempt in range(300):
        start, noise = rng.randrange(len(content)), rng.randbytes(rng.randint(0, 4))
        end = start + rng.choice([len(noise), rng.randint(0, 9)])
        exported.write_bytes(content[:start] + noise + content[end:])
        folder = tmp_path / str(attempt)
        try:
            import_profile(exported, folder)
        except FileError:
            refused += 1
            assert not folder.exists()
        else:
            assert stored(folder) == "가나"
    assert 0 < refused < 300 and not any(tmp_path.glob(".import-*"))


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
def test_profiles_old_and_new_and_their_exports_are_for_their_owner_alone(exported, tmp_path):
    def open_to_others(folder):
        return [path.name for path in (folder, *folder.rglob("*")) if path.stat().st_mode & 0o077]

    old, new = tmp_path / "old", tmp_path / "new"
    for path in (old, *old.rglob("*")):
        path.chmod(0o755)
    Profile(old).load()
    import_profile(exported, new)
    Profile(new).change(lambda contents: replace(contents, habits=Habits(words=("비밀",))))
    assert open_to_others(old) == open_to_others(new) == open_to_others(exported) == []
