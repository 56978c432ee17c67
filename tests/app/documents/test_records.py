import numpy as np
import pytest

from app.documents.lines import strokes_of
from app.documents.records import document_of
from recognizer.ink.read import read_ink
from tests.data import DATA, needs_data


@needs_data
@pytest.mark.parametrize("pattern", ["inkml*/*.xml", "unipen*/*.dat"])
def test_other_programs_ink_lands_on_the_paper_whole(pattern):
    path = max((DATA / "formats").glob(pattern), key=lambda path: path.stat().st_size)
    lines = list(document_of(read_ink(path)).lines())
    heights = np.concatenate([s[:, 1] for line in lines for s in strokes_of(line)])
    assert heights.min() > -0.1 and heights.max() < 1.1
