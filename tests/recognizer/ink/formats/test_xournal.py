import zipfile

import pytest

from tests.recognizer.ink.examples import FILES, XOURNAL, plain, read, refusal, zipped


@pytest.mark.parametrize("packing", ["xournal", "gzip", "zip"])
def test_the_pen_strokes_of_every_page_are_read(packing):
    assert plain(read(FILES[packing])) == [
        (None, [[[10, 10], [10, 19], [14, 19]], [[16, 10], [16, 22]]]),
        (None, [[[1, 1], [5, 9]]]),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (XOURNAL.replace("1 1 5 9", "1 1 5"), "page 2: a stroke must be pairs of numbers"),
        (XOURNAL.replace("1 1 5 9", "1 1 x 9"), "page 2: a stroke must be pairs of numbers"),
        (XOURNAL.replace("1 1 5 9", "1 nan"), "NaN"),
        (zipped(XOURNAL, "word/document.xml"), "not ink"),
        (zipped(XOURNAL, method=zipfile.ZIP_BZIP2), "does not use"),
    ],
    ids=["odd", "letter", "NaN", "another archive", "bzip2"],
)
def test_a_bad_notebook_is_refused(content, cause):
    assert cause in refusal(content)
