import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from prototypes.profile.archive import export_profile, import_profile
from prototypes.profile.contents import MOST_WORDS, Habits
from prototypes.profile.habits import FILE, format_habits, parse_habits
from prototypes.profile.store import Profile
from tests.prototypes.profile.examples import files_in, lessons, stored

SAMPLE = Path(__file__).parent / "samples" / "habits-1.jsonl"


def observe(profile, texts):
    def change(contents):
        return replace(contents, habits=contents.habits.with_observations(lessons(texts)))

    return profile.change(change)


def observed(contents):
    return "".join(each.text for each in contents.habits.observations)


def test_version_1_opens_whole():
    habits = parse_habits(SAMPLE.read_bytes())
    assert (habits.enabled, habits.words) == (True, ("김슭은", "흘림"))
    assert [(each.id, each.text) for each in habits.observations] == [("a1", "가"), ("b2", "나")]
    assert habits.observations[0].character.points.tolist() == [[0, 0], [4, 0], [1, 8]]
    assert format_habits(habits) == SAMPLE.read_bytes()


def test_observing_leaves_the_lessons_file_alone(tmp_path):
    Profile(tmp_path).add(lessons("다"))
    before = files_in(tmp_path)
    observe(Profile(tmp_path), "가")
    observe(Profile(tmp_path), "나")
    assert observed(Profile(tmp_path).load()) == "가나"
    assert files_in(tmp_path).items() > before.items()


def test_damage_costs_only_the_lines_that_it_touches():
    header, state, first, second = SAMPLE.read_bytes().splitlines()
    habits = parse_habits(b"\n".join([header, state, first[:-9], second]))
    assert habits.enabled and [each.text for each in habits.observations] == ["나"]
    assert not parse_habits(b"\n".join([header, state[:-9], first])).enabled


@pytest.mark.parametrize("content", [b'{"format":"heullim-habits","version":2}\n', None])
def test_a_file_that_cannot_be_used_is_left_alone_and_lessons_are_saved(tmp_path, content):
    path = tmp_path / FILE
    path.write_bytes(content) if content else path.mkdir()
    warnings = []
    profile = Profile(tmp_path, warnings.append)
    assert not observe(profile, "가").habits.enabled
    assert len(profile.add(lessons("나")).lessons) == len(warnings) == 1
    assert path.read_bytes() == content if content else path.is_dir()


def test_habits_travel_with_an_exported_profile(tmp_path):
    shutil.copy(SAMPLE, tmp_path / FILE)
    export_profile(tmp_path, Profile(tmp_path).load(), tmp_path / "export")
    import_profile(tmp_path / "export", tmp_path / "new")
    assert (tmp_path / "new" / FILE).read_bytes() == SAMPLE.read_bytes()
    assert stored(tmp_path / "new") == ""


def test_words_are_bounded_and_a_repeated_one_counts_as_new():
    habits = (
        Habits().with_words(f"w{n}" for n in range(MOST_WORDS)).with_words(["w0", "새말", "가"])
    )
    assert len(habits.words) == MOST_WORDS
    assert (habits.words[0], *habits.words[-2:]) == ("w2", "w0", "새말")
