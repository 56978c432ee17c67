from dataclasses import replace
from random import Random

import numpy as np
import pytest

from app.documents import storage
from app.documents.formats import ALL_FORMATS
from app.documents.free_ink import FreeInk, FreeStroke
from app.documents.imports import free_page
from app.documents.model import Document
from prototypes.synthetic.augmentation import extent
from recognizer.formats.table import open_file
from recognizer.ink.model import Brush
from recognizer.sheet import Ruling, Source
from tests.marks import zigzag
from tests.notes_pdf import handwriting


@pytest.mark.parametrize(("role", "lines"), [("", 0), ("writing", 1), ("drawing", 0)])
def test_the_lasso_decides_which_ink_of_a_document_is_learnt_from(tmp_path, role, lines):
    word = handwriting("학교에서", 100, 100, 60)
    paths = [*word, *zigzag(*np.array(extent(word)), Random(0))]
    strokes = (FreeStroke(np.c_[p[:, :2], np.ones(len(p))], Brush(width=2), role) for p in paths)
    page = free_page(Ruling.PLAIN)
    page = replace(page, imported=replace(page.imported, ink=FreeInk(tuple(strokes))))
    storage.save(Document((page,)), path := tmp_path / "a.heullim")
    with open_file(Source(path), formats=ALL_FORMATS) as file:
        assert sum(map(len, file.records())) == lines
