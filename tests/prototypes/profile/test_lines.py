import json
import zlib
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from prototypes.profile.lines import VERSION, TooNew, format_profile, parse_profile
from recognizer.hangul import Role
from recognizer.online.results import Part
from tests.prototypes.profile.examples import texts_in

SAMPLES = Path(__file__).parent / "samples"
LATEST = (SAMPLES / f"version-{VERSION}.jsonl").read_bytes()


def resealed(number, **changes):
    """Change a line of the sample, and give it the right checksum."""
    lines = LATEST.splitlines()
    body = json.dumps(json.loads(lines[number])[1] | changes).encode()
    lines[number] = b'["%08x",%b]' % (zlib.crc32(body), body)
    return b"\n".join(lines)


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_the_sample_of_every_version_is_read(version):
    contents, damaged = parse_profile((SAMPLES / f"version-{version}.jsonl").read_bytes())
    assert not damaged
    marked, whole = contents.lessons
    assert (marked.id, marked.text, marked.before) == ("a1", "그", " 왜")
    assert marked.parts == (Part(Role.INITIAL, "ㄱ", ((0, 3),)), Part(Role.MEDIAL, "ㅡ", ((3, 5),)))
    assert marked.character.cell_size == 1
    assert marked.character.strokes[1].tolist() == [[0.1, 0.8, 300], [0.9, 0.8, 420]]
    assert (whole.text, whole.character.points.tolist()) == ("7", [[0, 0], [1 / 3, 0], [0, 9]])
    assert contents.disabled == {"b2:whole"}
    assert contents.uses == {"a1:initial": 3}
    assert contents.corrections == {(Role.INITIAL, "ㄱ"): 2}
    assert not contents.learns_from_use


def test_the_latest_sample_is_what_is_written_today():
    assert format_profile(parse_profile(LATEST).contents) == LATEST


def test_an_editor_may_add_a_mark_and_its_own_line_ends():
    contents, damaged = parse_profile(b"\xef\xbb\xbf" + LATEST.replace(b"\n", b"\r\n\r\n"))
    assert (texts_in(contents), damaged) == ("그7", False)


def test_a_cut_anywhere_is_noticed():
    assert all(parse_profile(LATEST[:length]).damaged for length in range(len(LATEST) - 2))


def test_damage_costs_only_the_line_that_it_touches():
    contents, damaged = parse_profile(LATEST.replace("그".encode(), "고".encode()))
    assert (texts_in(contents), damaged) == ("7", True)


@given(st.integers(0, len(LATEST)), st.integers(0, 20), st.binary(max_size=9))
def test_no_damage_alters_a_lesson_unnoticed(start, length, noise):
    with suppress(TooNew):
        contents, damaged = parse_profile(LATEST[:start] + noise + LATEST[start + length :])
        assert damaged or format_profile(contents) == LATEST
        assert set(format_profile(contents).splitlines()[2:]) <= set(LATEST.splitlines())


@pytest.mark.parametrize("value", [None, -1, 1e999, "\ud800", "../x", [[]], [[9, 2]], {"a": []}])
def test_a_made_up_field_gives_a_sound_profile_or_counts_as_damage(value):
    for number in (1, 2):
        for field in json.loads(LATEST.splitlines()[number])[1]:
            contents, _ = parse_profile(resealed(number, **{field: value}))
            assert not parse_profile(format_profile(contents)).damaged
            assert all(np.isfinite(each.character.points).all() for each in contents.lessons)


def test_a_part_must_lie_within_its_ink():
    assert parse_profile(resealed(2, parts=[["initial", "ㄱ", [[0, 6]]]])).damaged
