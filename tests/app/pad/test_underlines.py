"""An underline on a ruled line, with the shipped recognizer. A ring there selects."""

import random

import pytest

from prototypes.pen import load_recognizer
from prototypes.synthetic.augmentation import extent
from tests.app.pad.hand import on_paper, read, write
from tests.marks import underline
from tests.notes_pdf import handwriting


@pytest.fixture
def recognizer():
    return load_recognizer()


def test_it_stays_on_the_paper_and_out_of_the_text(pad):
    first, second = (
        [stroke / 40 for stroke in handwriting(text, left, 8)]
        for text, left in (("회의를", 20), ("취소", 104))
    )
    pad.set_ruled(True)
    write(pad, first + second)
    assert read(pad, 120) == "회의를 취소"
    write(pad, underline(*extent(first), random.Random(1)))
    assert read(pad, 120) == "회의를 취소"
    cells = pad.editor.line(0).cells
    assert [len(cell.ink.strokes) for cell in cells if cell.mark] == [1]
    (point,) = on_paper(pad, [sum(extent(first)) / 2])
    assert cells[pad.canvas.paper_layout.place_at(point).cell].text == "의"
