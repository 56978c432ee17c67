import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.documents import storage
from app.documents.imports import as_read, running_text
from app.documents.lines import spliced, strokes_of
from app.documents.model import Cell, Document, Page, Place
from recognizer.errors import FileError
from recognizer.formats import checks
from recognizer.formats.checks import Malformed
from recognizer.scan.results import Box, Correction

SAMPLE = Path(__file__).parent / "samples" / "version-1.heullim"
SECOND, LATEST = SAMPLE.with_stem("version-2"), SAMPLE.with_stem("version-3")
TEXT = "가러 3<\n가 나\n\n끝"


def test_version_1_still_reads():
    document = storage.load(SAMPLE).document
    page = document.pages[0]
    assert document.text == TEXT and document.settled
    assert page.cell(Place(0, 1)).fixed == "러" and page.cell(Place(0, 1)).candidates[0] == "라"
    assert page.cell(Place(0, 3)).charset == "digits" and page.lines[1].ruled
    np.testing.assert_allclose(page.cell(Place(0, 0)).ink.strokes[0][-1], [0.8, 0.2, 8, 0.75])


def test_version_2_still_reads():
    document = storage.load(SECOND).document
    assert document.text == "가나 다라가\n가나다"
    grid, ruled, _ = document.pages[0].lines
    assert [cell.gap for cell in grid.cells if cell.gap] == ["space", "none"]
    assert (ruled.joint, ruled.pinned, ruled.cells[1].pinned) == ("none", True, True)


def test_version_3_still_reads():
    document = storage.load(LATEST).document
    assert document.text == "가나 다라가\n가나다\n\n바람이 운다!\n끝"
    notes, unread = document.pages[-2:]
    assert notes.imported.source.content.startswith(b"II*") and unread.unread
    assert unread.imported.corrections == (Correction((Box(0, 0, 20, 20),), "값"),)
    read = as_read(notes)
    assert [glyph.unsure for glyph in read.lines[0].glyphs[:2]] == [False, True]
    assert read.lines[0].glyphs[3].strokes[0].tolist() == [[80, 0], [100, 20]]
    assert read.tables[0].rows_of(read.lines) == [["바람이 운다!"], ["끝"]]
    assert running_text(notes, 0, 99) == "바람이 운다! 끝"


def test_a_free_page_of_version_3_still_reads():
    (page,) = storage.load(SAMPLE.with_stem("version-3-free")).document.pages
    *writing, highlight, sketch = page.imported.ink.strokes
    assert (page.text, page.has_unread_ink, page.imported.paper.ruling) == (
        "가 나",
        True,
        "squared",
    )
    assert len(writing) == 6 and highlight.brush[:4] == ("highlighter", (1, 0.9, 0), 30, 0.4)
    assert sketch.role == "drawing" and sketch.points[-1].tolist() == [500, 520.5, 0.75]


@pytest.mark.parametrize("sample", [SAMPLE, SECOND])
def test_saving_changes_nothing(tmp_path, sample):
    storage.save(storage.load(sample).document, tmp_path / "again")
    stored = json.loads(sample.read_bytes()) | {"version": storage.VERSION}
    assert json.loads((tmp_path / "again").read_bytes()) == stored
    assert storage.is_document((tmp_path / "again").read_bytes())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_document_that_an_editor_saved_again_reads_the_same(encoding):
    content = SAMPLE.read_text("utf-8").replace("\n", "\r\n").encode(encoding)
    assert storage.parse(content).document.text == TEXT


@pytest.mark.parametrize(
    ("module", "limit"), [(storage, "MAX_BYTES"), (checks, "MAX_STROKES"), (checks, "MAX_POINTS")]
)
def test_a_document_too_large_to_open_again_is_not_written(tmp_path, monkeypatch, module, limit):
    document = storage.load(SAMPLE).document
    monkeypatch.setattr(module, limit, 5)
    with pytest.raises(FileError, match="than the limit of"):
        storage.save(document, tmp_path / "large.heullim")
    assert not list(tmp_path.iterdir())


def test_ink_pushed_too_far_to_open_again_is_not_written(tmp_path):
    ruled = storage.load(SAMPLE).document.pages[0].lines[1]
    pushed = spliced(ruled, 0, 0, [Cell(fixed="가")] * 15_000)
    with pytest.raises(FileError, match="from the start of its line"):
        storage.save(Document((Page((pushed,)),)), tmp_path / "far.heullim")
    assert not list(tmp_path.iterdir())


def slots(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from slots(node[key])


scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4)
values = st.recursive(scalars, lambda inner: st.lists(inner, max_size=2), max_leaves=3)


def reads_soundly_or_is_refused(content):
    try:
        document = storage.parse(content).document
    except Malformed:
        return True
    finite = all(np.isfinite(s).all() for line in document.lines() for s in strokes_of(line))
    return finite and all(len(cell.text) <= 1 for line in document.lines() for cell in line.cells)


@given(st.sampled_from([SAMPLE, SECOND, LATEST]), values)
def test_any_value_in_any_place(sample, value):
    root = json.loads(sample.read_bytes())
    for node, key in list(slots(root))[:: 3 if sample is LATEST else 1][:60]:
        kept, node[key] = node[key], value
        assert reads_soundly_or_is_refused(json.dumps(root).encode())
        node[key] = kept


@given(st.integers(0, 1500), st.integers(0, 2000), st.binary(max_size=3))
def test_any_damage_to_the_bytes(start, length, noise):
    content = SAMPLE.read_bytes()
    assert reads_soundly_or_is_refused(content[:start] + noise + content[start + length :])
