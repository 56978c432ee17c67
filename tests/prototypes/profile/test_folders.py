from hypothesis import example, given
from hypothesis import strategies as st

from prototypes.profile import folders


def test_the_flag_beats_the_variable_which_beats_the_last_choice(tmp_path, monkeypatch):
    folders.choose(folders.home() / "민수")
    monkeypatch.setenv("HEULLIM_PROFILE", str(tmp_path / "variable"))
    assert folders.folder_in_use(tmp_path) == tmp_path
    assert folders.folder_in_use().name == "variable"
    monkeypatch.delenv("HEULLIM_PROFILE")
    assert folders.folder_in_use().name == "민수"
    folders.folder_in_use().rmdir()
    assert folders.folder_in_use().name == folders.DEFAULT_NAME


def test_a_name_that_is_taken_gets_a_number():
    folders.make_folder(folders.home() / "Work")
    assert folders.unused_folder("work").name == "work 2"


@given(st.text())
@example("../..")
@example("NUL.txt")
@example("😀" * 100)
def test_any_wish_gives_a_folder_that_is_listed(wish):
    folder = folders.unused_folder(wish)
    folders.make_folder(folder)
    assert folder in folders.named_folders()
