import json
import tracemalloc
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.formats.jsonl import format_jsonl
from recognizer.ink.model import Character, Grid
from tests.recognizer.formats.examples import (
    JSONL,
    grids,
    lines,
    plain,
    points,
    read,
    refusal,
    salvage,
)

RECORDS = [json.loads(line) for line in JSONL.splitlines()]


def test_cells_and_free_lines():
    assert plain(read(JSONL)) == [
        ("가 똠", [(10, [[[1, 2], [3, 4.5]]]), (10, []), (10, [[[5, 6, 70]]])]),
        ("나", [[[0, 0], [0, 9], [4, 9]], [[6, 0], [6, 12]]]),
    ]


@pytest.mark.parametrize(
    "text",
    [
        unicodedata.normalize("NFD", JSONL),
        JSONL.rstrip(),
        JSONL.replace("\n", "\n\n \t\n"),
        JSONL.replace("\n", "\n\ufeff") + "\x1a",
        JSONL.replace('{"label"', '{"writer": {"age": [7]}, "label"'),
        "\n".join(json.dumps(record, indent=2) for record in RECORDS),
        json.dumps(RECORDS),
    ],
    ids=["NFD", "no last break", "blank lines", "joined", "other keys", "indented", "one array"],
)
def test_an_untidy_file_reads_as_a_clean_one(text):
    assert plain(read(text)) == plain(read(JSONL))


def test_empty_strokes_and_stray_times_are_left_out():
    assert points('{"strokes": [[], [[1, 2, 3], [4, 5]]]}') == [[[1, 2], [4, 5]]]


def test_an_unquoted_digit_is_a_label():
    assert read('{"label": 7, "cells": []}')[0].label == "7"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('{"strokes": [[[1, NaN]]]}', "NaN"),
        ('{"strokes": [[[1, -Infinity]]]}', "out of range"),
        ('{"strokes": [[[1, 1e999]]]}', "out of range"),
        ('{"strokes": [[[1, null]]]}', "missing a number"),
        ('{"strokes": [[[1]]]}', "[x, y]"),
        ('{"strokes": [[1, 2]]}', "[x, y]"),
        ('{"strokes": [[["a", "b"]]]}', "[x, y]"),
        ('{"strokes": [[[1, 2], [3', "cut short"),
        ('{"cells": [7]}', "list of lists"),
        ('{"cells": [], "cell_size": 0}', "above zero"),
        ('{"cells": [], "label": "\\ud800"}', "must be text"),
        ('{"label": "가"}', '"cells" or of "strokes"'),
        ("17", "JSON object"),
        pytest.param("[" * 100_000, "too deep", id="nested"),
    ],
)
def test_a_bad_record_is_refused_with_its_line(line, cause):
    said = refusal(f"{JSONL}\n{line}")
    assert said.startswith("line 4: ")
    assert cause in said


@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize("in_array", [False, True])
@pytest.mark.parametrize("damage", [b"4.5x", b"[4.5", b'"4.5', b"\xff\xff"])
def test_reading_goes_on_after_broken_json(indent, in_array, damage):
    values = [RECORDS[1], RECORDS[0], RECORDS[1]]
    text = "\n".join(json.dumps(v, indent=indent) for v in ([values] if in_array else values))
    records, places = salvage(text.encode().replace(b"4.5", damage))
    assert plain(records[::2]) == plain(read(JSONL))[1:] * 2
    assert len(places) == 1 and ("record 2" in places[0]) == in_array


@pytest.mark.parametrize("text", [JSONL, json.dumps(RECORDS, ensure_ascii=False)])
def test_a_file_cut_within_a_syllable_keeps_the_records_before(text):
    content = text.encode()
    records, places = salvage(content[: content.index("나".encode()) + 1])
    assert records[0].label == "가 똠" and len(places) == 1


def test_an_array_that_is_not_closed_is_cut_short():
    assert "cut short" in refusal(json.dumps(RECORDS)[:-1])


def test_an_array_takes_no_more_memory_than_lines():
    def peak(text):
        tracemalloc.start()
        try:
            assert len(read(text)) == 400
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    records = [{"strokes": [[[n + 0.5, 2.5] for n in range(80)]]}] * 400
    assert peak(json.dumps(records)) < 1.1 * peak("\n".join(map(json.dumps, records)))


@given(st.lists(lines | grids, min_size=1, max_size=3))
def test_what_is_written_reads_back(records):
    assert plain(read(format_jsonl(records))) == plain(records)


def test_cells_of_several_sizes_are_written_at_one():
    cells = Character.of([[(5, 5)]], 10), Character.of([[(5, 5, 30)]], 20)
    assert points(format_jsonl([Grid(cells)])) == [[[5, 5]], [[2.5, 2.5, 30]]]
