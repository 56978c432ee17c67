import io
from dataclasses import replace
from pathlib import Path

import numpy as np
import pikepdf
import pypdfium2
import pytest
from pikepdf import Dictionary, Name
from PIL import Image

from recognizer.errors import ErrorKind, FileError
from recognizer.export import NamedPage, write_pdf
from recognizer.export.pages import Original
from recognizer.export.pdf.protection import check_unprotected
from recognizer.scan.results import Block, Box, Glyph, Guess, Line, Page, Word
from recognizer.sheet import Source
from tests.notes_pdf import handwriting, pdf_of, saved, stroked
from tests.scan_files import encoded

INK = stroked(handwriting("오늘"))


def word(text, left, top):
    boxes = (Box(left + 20 * n, top, left + 20 * n + 20, top + 20) for n in range(len(text)))
    return Word(tuple(Glyph(box, (Guess(c, 1.0),)) for box, c in zip(boxes, text, strict=True)))


def read(*words, number=1, size=(300, 200), turned=0):
    """A page with a pixel to the point."""
    blocks = tuple(Block((Line((each,)),)) for each in words or [word("오늘", 20, 30)])
    return Page(np.full(size[::-1], 255, np.uint8), blocks, 72, number, turned)


def searchable(*sources, whole=True):
    """Each source is the content of a file, and then its pages."""
    pages = (
        NamedPage("", page, Original(Source(Path(), content), page.number))
        for content, *pages in sources
        for page in pages
    )
    write_pdf(pages, file := io.BytesIO(), [Source(Path(), s[0]) for s in sources if whole])
    with pikepdf.open(io.BytesIO(file.getvalue())) as pdf:
        assert pdf.check_pdf_syntax() == []
    return file.getvalue()


def texts(content):
    return [page.get_textpage().get_text_range().split() for page in pypdfium2.PdfDocument(content)]


def pixels(content):
    return [page.render().to_numpy().tolist() for page in pypdfium2.PdfDocument(content)]


def book():
    """Two pages, with a bookmark, a link, a note and a field."""
    pdf = pdf_of(f"q 2 0 0 2 0 0 cm {INK}", INK)  # as many files do, it leaves a state unrestored
    first, second = (page.obj for page in pdf.pages)
    place = {"Type": Name.Annot, "Rect": [200, 10, 220, 30]}
    field = pdf.make_indirect(Dictionary(Subtype=Name.Widget, FT=Name.Btn, T="agreed", **place))
    link = Dictionary(Subtype=Name.Link, Dest=[second, Name.Fit], **place)
    first.Annots = [link, Dictionary(Subtype=Name.Text, Contents="메모", **place), field]
    pdf.Root.AcroForm, pdf.docinfo.Title = Dictionary(Fields=[field]), "공책"
    with pdf.open_outline() as outline:
        outline.root.append(pikepdf.OutlineItem("둘째", 1))
    return saved(pdf)


def assert_book(pdf, first):
    link, note, field = pdf.pages[first].Annots
    second = pdf.pages[first + 1].obj
    assert link.Dest[0].objgen == pdf.Root.Outlines.First.Dest[0].objgen == second.objgen
    assert note.Contents == "메모" and pdf.Root.AcroForm.Fields[0].objgen == field.objgen


def test_the_original_is_kept_whole_and_looks_the_same():
    result = searchable((original := book(), read()))
    assert texts(result) == [["오늘"], []] and pixels(result) == pixels(original)
    with pikepdf.open(io.BytesIO(result)) as pdf:
        assert_book(pdf, 0)
        assert pdf.docinfo.Title == "공책"
    assert len(result) < len(original) + 3000


@pytest.mark.skipif(pikepdf.__version__.startswith("10.13."), reason="the last for older Macs")
def test_a_pdf_among_pictures_brings_its_bookmarks_links_and_fields():
    picture = encoded(Image.new("L", (300, 200)), "PNG")
    result = searchable((picture, read(word("사진", 9, 9))), (book(), read(), read(number=2)))
    assert texts(result) == [["사진"], ["오늘"], ["오늘"]]
    with pikepdf.open(io.BytesIO(result)) as pdf:
        assert_book(pdf, 1)


def test_pages_come_in_any_order_and_the_book_still_leads_to_them():
    picture = encoded(Image.new("L", (300, 200)), "PNG"), read(word("사진", 9, 9))
    result = searchable(
        (both := book(), read(word("둘째", 9, 9), number=2)), picture, (both, read())
    )
    assert texts(result) == [["둘째"], ["사진"], ["오늘"]]
    with pikepdf.open(io.BytesIO(result)) as pdf:
        target = pdf.pages[0].obj.objgen
        assert (
            pdf.pages[2].Annots[0].Dest[0].objgen
            == pdf.Root.Outlines.First.Dest[0].objgen
            == target
        )
        assert pdf.docinfo.Title == "공책"


def test_layers_that_were_off_stay_off_in_every_file():
    def layered(name):
        pdf = pdf_of(f"/OC /Off BDC {INK} EMC")
        layer = pdf.make_indirect(Dictionary(Type=Name.OCG, Name=name))
        pdf.pages[0].Resources.Properties = Dictionary(Off=layer)
        pdf.Root.OCProperties = Dictionary(OCGs=[layer], D=Dictionary(OFF=[layer]))
        return saved(pdf), read()

    assert np.min(pixels(searchable(layered("a"), layered("b")))) == 255


def test_a_file_that_is_given_twice_comes_twice():
    assert texts(searchable(*[(book(), read())] * 2)) == [["오늘"], [], ["오늘"], []]


def test_pages_that_were_not_asked_for_are_not_in_the_file():
    result = searchable((saved(pdf_of("% secret\n", INK)), read(number=2)), whole=False)
    assert texts(result) == [["오늘"]]
    with pikepdf.open(io.BytesIO(result)) as pdf:
        streams = (each for each in pdf.objects if isinstance(each, pikepdf.Stream))
        assert not any(b"secret" in stream.read_bytes() for stream in streams)


@pytest.mark.parametrize(
    ("entries", "page", "box"),
    [
        ({}, read(), (20, 150, 40, 170)),
        ({"CropBox": [50, 0, 300, 180]}, read(size=(250, 180)), (70, 130, 90, 150)),
        ({"Rotate": 90}, read(size=(200, 300)), (30, 20, 50, 40)),
        ({}, read(size=(200, 300), turned=90), (250, 160, 270, 180)),
        ({"UserUnit": 2}, read(size=(600, 400)), (10, 175, 20, 185)),
    ],
)
def test_the_text_lies_on_its_word(entries, page, box):
    result = pypdfium2.PdfDocument(searchable((saved(pdf_of(INK, **entries)), page)))
    assert result[0].get_textpage().get_charbox(0) == pytest.approx(box, abs=1)


def test_no_page_gets_its_text_twice():
    shown = "BT /F 20 Tf 20 50 Td (shown) Tj ET "
    hidden = "BT 3 Tr /F 9 Tf (by) Tj 0 Tr /None gs ( others) Tj ET"
    page = read(word("오늘", 20, 30), word("sho", 20, 133))
    once = searchable((original := saved(pdf_of(INK + shown + hidden)), page))
    twice = searchable((once, page))
    assert texts(once) == texts(twice) == [["오늘", "shown"]] and pixels(twice) == pixels(original)


@pytest.mark.parametrize(
    ("dpi", "size"), [(72, (793.7, 595.3)), (None, (793.7, 595.3)), (600, (192, 144))]
)
def test_a_photograph_gets_a_page_of_paper_size_and_a_scan_its_own(dpi, size):
    picture = encoded(Image.new("L", (1600, 1200)), "JPEG", **({"dpi": (dpi, dpi)} if dpi else {}))
    result = searchable((picture, replace(read(size=(1600, 1200)), dpi=dpi or 300)))
    assert pypdfium2.PdfDocument(result)[0].get_size() == pytest.approx(size, abs=0.1)


def test_an_encrypted_or_signed_file_is_told_what_would_change():
    def refusal(content):
        with pytest.raises(FileError, match="would") as caught:
            check_unprotected(Source(Path("a.pdf"), content))
        return caught.value.kind

    pdf = pdf_of(INK)
    assert refusal(saved(pdf, encryption=pikepdf.Encryption(owner="a"))) is ErrorKind.ENCRYPTED
    pdf.Root.AcroForm = Dictionary(Fields=[Dictionary(Kids=[Dictionary(FT=Name.Sig)])])
    check_unprotected(Source(Path("a.pdf"), saved(pdf)))  # nobody has signed yet
    pdf.Root.AcroForm.Fields[0].Kids[0].V = Dictionary(ByteRange=[0, 1, 2, 3])
    assert refusal(saved(pdf)) is ErrorKind.SIGNED


def test_codes_that_are_a_bracket_a_backslash_or_a_line_end_come_back_as_their_characters():
    rows = ["".join(chr(0xAC00 + 12 * row + n) for n in range(12)) for row in range(9)]
    page = read(*(word(text, 20, 22 * row) for row, text in enumerate(rows)))
    assert texts(searchable((saved(pdf_of(INK)), page))) == [rows]
