from dataclasses import replace
from pathlib import Path

import numpy as np

from app.panels.scan import storage
from app.panels.scan.jobs import Place, Reading, Source
from app.panels.scan.open_pages import OpenPage
from app.panels.scan.transcript import Transcript
from recognizer.scan.results import Block, Box, Cell, Glyph, Guess, Line, Page, Table, Word


def word(text, left, handwritten):
    guesses = Guess(text, 0.5), Guess("𠀀", 0.25)
    return Word((Glyph(Box(left, 0, left + 9, 9), guesses),), handwritten)


def test_a_corrected_page_comes_back_as_it_would_have_been_exported(tmp_path):
    lines = Line((word("값", 0, False), word("7", 20, True))), Line((word("원", 40, False),))
    table = Table((Cell(Box(0, 0, 15, 9), 0, 0), Cell(Box(15, 0, 50, 9), 0, 1, 1, 2)))
    read = replace(Page(np.zeros((9, 50), np.uint8), (Block(lines),)), tables=(table,))
    before = Transcript.of(read, ["", "\n"]).edited("값 70\n원").confirming(0)
    place = Place(Source(Path("\udcff.png").absolute()), 3)
    page = OpenPage(place, Reading(before, (50, 9), 200.0, 90.0, b"picture"))
    storage.save(storage.Stored([page], 0, "auto", "full"), tmp_path / "copy")
    (loaded,) = storage.load(tmp_path / "copy").pages
    after = loaded.transcript
    assert (loaded.place, loaded.reading[1:]) == (place, page.reading[1:])
    assert after.blocks() == before.blocks() and after.running() == "값 70원"
    assert [word.handwritten for word in after.blocks()[0].lines[0].words] == [False, True]
    assert after.table_rows(None) == [["값", "70 원", ""]]
