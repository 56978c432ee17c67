import json
import shutil
from dataclasses import asdict
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.settings import RECENT_KEPT, Settings, SettingsStore

SAMPLE = Path(__file__).parent / "samples" / "settings-1.json"

pytestmark = pytest.mark.usefixtures("qapp")


def test_version_1_still_reads():
    settings = SettingsStore(SAMPLE).value
    assert (settings.language, settings.cell_size, settings.ruled) == ("ko", 120, True)
    assert settings.options.cursiveness == "strong" and settings.recent == ("/글/일기.heullim",)


@pytest.mark.parametrize(
    "content", ["", "[]", '{"cell_size": 1', '{"cell_size": 0, "theme": 3, "pause": true}']
)
def test_what_makes_no_sense_falls_back_to_the_default(tmp_path, content):
    (tmp_path / "settings.json").write_text(content)
    assert SettingsStore(tmp_path / "settings.json").value == Settings()


SCALARS = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5)


@given(st.dictionaries(st.sampled_from([*asdict(Settings())]), SCALARS | st.lists(SCALARS)))
def test_any_values_give_settings_of_the_right_types(tmp_path_factory, values):
    path = tmp_path_factory.getbasetemp() / "any-settings.json"
    path.write_text(json.dumps(values))
    found, usual = asdict(SettingsStore(path).value), asdict(Settings())
    assert [*map(type, found.values())] == [*map(type, usual.values())]


def test_two_windows_and_a_later_version_keep_each_others_choices(tmp_path):
    path = Path(shutil.copy(SAMPLE, tmp_path))
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"future": 1}))
    first, second = SettingsStore(path), SettingsStore(path)
    first.change(pause=900)
    second.change(theme="light")
    first.save()
    second.save()
    assert {"future": 1, "pause": 900, "theme": "light"}.items() <= json.loads(
        path.read_bytes()
    ).items()


def test_recent_files_are_few_and_the_latest_is_first(tmp_path):
    store = SettingsStore(tmp_path / "settings.json")
    for name in [*"abcdefghijk", "f"]:
        store.remember_file(tmp_path / name)
    assert "".join(Path(path).name for path in store.value.recent) == "fkjihged"[:RECENT_KEPT]


def test_a_bad_recent_file_costs_only_itself_and_a_name_need_not_be_utf_8(tmp_path):
    (tmp_path / "settings.json").write_text(json.dumps({"recent": ["a", 1, "\udcb0"]}))
    assert SettingsStore(tmp_path / "settings.json").value.recent == ("a", "\udcb0")
