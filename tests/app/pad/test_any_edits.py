"""Whatever is edited in whatever order, the text, the layout and the file agree."""

import random
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF

from app.documents import storage
from app.documents.cuts import LooseInk
from app.documents.lines import strokes_of
from app.documents.model import Caret, Joint
from app.documents.text import TextIndex
from app.pad.editor import Editor
from app.pad.paper.layout import PaperLayout
from recognizer.online.results import Reading

COLUMNS = 6
KEYS = ("space", "new_line", "backspace", "insert_cell", "delete_cell", "clear_cell", "close_room")


def layout_of(editor):
    return PaperLayout(editor.page, 100, 100 * COLUMNS + 40, ruled=editor.ruled, row_ends=True)


def edit_at_random(editor, draw):
    sheet, row = layout_of(editor), draw.randrange(4)
    box = sheet.row_rect(row)
    x = draw.choice([0, 0, 1, 2, 3, 4, 5, 5]) + 0.5
    place = sheet.place_at(box.topLeft() + QPointF(100 * x, 50))
    length = len(editor.line(place.line).written)
    match draw.randrange(14):
        case 0 | 1:
            editor.pick(place)
            getattr(editor, draw.choice(KEYS))()
        case 2:
            editor.select(editor.caret, Caret(editor.caret.page, *place))
            editor.type(draw.choice(["x", "yz z", "a\nb"]))
        case 3 if place.cell < length:
            editor.make_room(*place, min(length, place.cell + draw.randrange(3)))
        case 4:
            draw.choice([editor.join, editor.split])(place)
        case 5 if end := sheet.row_end(row):
            editor.set_joint(end, draw.choice(list(Joint)))
        case 6:
            editor.ruled ^= draw.random() < 0.3
            draw.choice([editor.new_page, editor.delete_page, *[editor.close_room] * 8])()
        case _:
            x = x if sheet.line(place.line).ruled else 0.5
            editor.add_stroke(place, np.float32([[x - 0.3, 0.2, 0, 1], [x + 0.3, 0.8, 9, 1]]))


def read_all(editor):
    """Stand in for the reader: a stroke is a character, and every character is 가."""
    lines = {}
    for number, line in enumerate(editor.page.lines):
        count = len(strokes_of(line))
        if line.uncut:
            line = LooseInk(line).cut([[(n, 2)] for n in range(count)])
            assert len(strokes_of(line)) == count
        cells = (cell.read_as(Reading.certain("가")) for cell in line.cells)
        lines[number] = replace(line, cells=tuple(cells))
    editor.amend(editor.state.page_number, lines)


@pytest.mark.parametrize("seed", range(8))
def test_any_edits_anywhere_keep_the_text_whole_and_can_be_undone(seed, tmp_path):
    editor, draw = Editor(), random.Random(seed)
    editor.columns, editor.ruled = COLUMNS, bool(seed % 2)
    for _ in range(120):
        edit_at_random(editor, draw)
        read_all(editor)
        index, text, sheet = TextIndex(editor.document), editor.text, layout_of(editor)
        assert index.text_of(index.span_of(0, len(text))) == text
        if text and "\n" not in text[(offset := draw.randrange(len(text))) - 1 : offset + 1]:
            assert index.text_of(index.span_of(offset, offset + 1)) in (text[offset], "")
            assert index.offset_of(index.caret_at(offset)) == offset
        for place in editor.page.places():
            if editor.page.cell(place).ink and not sheet.line(place.line).ruled:
                assert sheet.place_at(sheet.cell_rect(place).center()) == place
    storage.save(editor.document, tmp_path / "a")
    assert storage.load(tmp_path / "a").document.text == editor.text
    while editor.can_undo:
        editor.undo()
    assert not any(editor.document.lines())
