"""Making a PDF searchable loses no word of its hidden text, unless it should be gone."""

from dataclasses import replace

import pytest

from recognizer.scan.results import Box, Correction
from recognizer.scan.transcript import correct
from tests.notes_pdf import handwriting, pdf_of, saved, stroked
from tests.recognizer.export.test_exports import lines_by_pdfium, lines_by_poppler
from tests.recognizer.export.test_pdf_originals import read, searchable, texts, word

INK = f"q {stroked(handwriting('오늘 회의'))} Q "
HIDDEN = "q BT 3 Tr /F 20 Tf 22 153 Td (Day,) Tj 62 0 Td (talk) Tj ET Q "
MISREAD = read(word("day", 20, 30), word("ta1k", 84, 30))
TALK = 82, 144, 46, 30  # left, bottom, width and height
REWRITTEN = stroked(handwriting("학교", left=84))


def stripes(matrix):
    """A picture that is nowhere blank."""
    return f"q {matrix} cm BI /W 100 /H 1 /BPC 8 /CS /G ID {'!~' * 50} EI Q "


def copy_of(content, page=MISREAD):
    return searchable((saved(pdf_of(content)), page))


def test_only_the_word_that_we_lack_is_kept_and_it_stays_through_later_rounds():
    once = copy_of(INK + HIDDEN)
    assert texts(once) == texts(searchable((once, MISREAD))) == [["day", "ta1k", "talk"]]


@pytest.mark.parametrize("read_back", [lines_by_pdfium, lines_by_poppler])
def test_a_kept_word_does_not_break_up_our_line(read_back):
    (line, *_), words = (
        MISREAD.lines,
        (word("day", 20, 30), word("ta1k", 84, 30), word("x", 170, 30)),
    )
    block = replace(MISREAD.blocks[0], lines=(replace(line, words=words),))
    lines = read_back(copy_of(INK + HIDDEN, replace(MISREAD, blocks=(block,))))
    assert "day ta1k x" in " ".join(lines) and "talk" in " ".join(lines).split()


@pytest.mark.parametrize(
    "cover",
    [
        "{} {} {} {} re f".format(*TALK),
        "1 g {} {} {} {} re f ".format(*TALK) + REWRITTEN,
        "1 J 22 w 84 160 m 124 160 l S",
        f"1 G {stroked(handwriting('회의', left=82.7))} 0 G {REWRITTEN}",
        stripes("{2} 0 0 {3} {0} {1}".format(*TALK)),
    ],
    ids=["black box", "white box, rewritten", "broad pen", "white pen, rewritten", "picture"],
)
def test_a_word_that_is_covered_is_not_kept(cover):
    assert texts(copy_of(INK + HIDDEN + cover, read(word("x", 20, 30)))) == [["x", "Day,"]]


@pytest.mark.parametrize(
    ("over", "is_kept"),
    [
        ("", True),
        (stripes("300 0 0 200 0 0"), True),
        (stripes("200 0 0 100 0 100") + INK, True),
        (stripes("200 0 0 100 0 100"), False),
        (stripes("46 0 0 30 82 144") + INK, False),
        ("1 g {} {} {} {} re f ".format(*TALK) + INK, False),
    ],
    ids=["nothing", "its next layer", "a slide with notes", "a photograph", "a patch", "a box"],
)
def test_what_lies_on_a_scan_hides_its_words(over, is_kept):
    strips = stripes("300 0 0 160 0 0") + stripes("300 0 0 40 0 160")
    assert ("talk" in texts(copy_of(strips + HIDDEN + over))[0]) == is_kept


def test_a_word_whose_ink_is_gone_is_not_kept():
    assert texts(copy_of(stroked(handwriting("오늘")) + HIDDEN)) == [["day", "ta1k"]]


def test_a_highlighter_hides_nothing():
    assert "talk" in texts(copy_of(INK + HIDDEN + "/Half gs 1 1 0 rg 70 140 70 40 re f"))[0]


def test_text_under_a_scan_is_kept_only_if_it_is_the_scan_s():
    said = "one two three four five six"
    under = f"BT /F 12 Tf 20 150 Td ({said} seven) Tj ET {stripes('300 0 0 200 0 0')}"
    page = read(*(word(text, 20, 25 * row) for row, text in enumerate(said.split())))
    assert texts(copy_of(under, page)) == [[*said.split(), "seven"]]
    assert texts(copy_of(under, read(word("one", 20, 30)))) == [["one"]]


@pytest.mark.parametrize(
    ("text", "left"), [("o", ["tolk"]), ("", ["tlk"]), ("a", ["talk"])], ids=str
)
def test_a_word_that_the_user_corrected_is_not_kept(text, left):
    misread = read(word("day", 20, 30), word("t4lk", 84, 30))
    page = correct(misread, [Correction((Box(104, 30, 124, 50),), text)])
    assert texts(copy_of(INK + HIDDEN, page)) == [["day", *left]]


def test_our_own_text_goes_once_it_is_corrected_or_its_correction_is_taken_back():
    plain = read(word("오눌", 20, 30))
    mended = correct(plain, [Correction((Box(40, 30, 60, 50),), "늘 비밀")])
    second = searchable((copy_of(INK, plain), mended))
    assert texts(second) == [["오늘", "비밀"]] and texts(searchable((second, plain))) == [["오눌"]]
