"""Only what a viewer shows is read. Each way of hiding is tried on ink, on type and on the copy."""

from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from pikepdf import Dictionary, Name

from recognizer.formats.pdf import shown
from recognizer.formats.table import open_file
from recognizer.pdf.hidden_text import remove_unseen_text
from recognizer.sheet import Source
from tests.notes_pdf import FORMS, PEN, form_of, handwriting, pdf_of, polyline, saved, stroked
from tests.recognizer.formats.test_pdf_ink import assert_same_ink, strokes_of
from tests.recognizer.scan.test_layers import with_picture

KEPT, SECRET, NEW = (
    handwriting("오늘"),
    handwriting("비밀", left=120),
    handwriting("학교", left=121),
)
TYPED = "BT /F 20 Tf 20 150 Td (open) Tj ET ", "BT /F 20 Tf 120 150 Td (secret) Tj ET "
BOX = "110 140 80 40 re "
RECT = [110, 140, 190, 180]
PASSES = "".join(f"{polyline([(112, y), (188, y + 0.5)])}S " for y in range(24, 58, 3))

# {} stands for the secret.
HIDING = {
    "black box": f"{{}} {BOX}f",
    "white box": f"{{}} 1 g {BOX}f",
    "black ground": f"{BOX}f {{}}",
    "black highlighter": f"{{}} /Multiply gs {BOX}f",
    "rounded shape": "{} 100 160 m 100 200 200 200 200 160 c 200 120 100 120 100 160 c f",
    "broad pen": f"{{}} 1 J 34 w {polyline([(120, 40), (150, 41), (180, 40)])}S",
    "passes of a marker": f"{{}} 1 J 1 0 0 RG 5 w {PASSES}",
    "picture": "{} 80 0 0 40 110 140 cm /Opaque Do",
    "inline picture": "{} 80 0 0 40 110 140 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI",
    "shading": f"{{}} {BOX}W n /Shade sh",
    "clip": "0 0 100 200 re W n {}",
    "clip that leaves a sliver": "0 0 300 150.5 re W n 1 0 0 1 0 -0.1 cm {}",
    "clip with a hole": f"0 0 300 200 re {BOX}W* n {{}}",
    "triangular clip": "0 0 m 300 0 l 0 200 l h W n {}",
    "soft mask": "/Masked gs {}",
    "off the page": "1 0 0 1 190 0 cm {}",
    "layer": "/OC /Off BDC /Span BMC EMC {} EMC",
    "membership": "/OC /AllOn BDC {} EMC",
    "expression": "/OC /NotOn BDC {} EMC",
}
SHOWING = {
    "translucent box": f"{{}} /Half gs {BOX}f",
    "multiplied box": f"{{}} /Multiply gs 1 1 0 rg {BOX}f",
    "transparent picture": "{} 80 0 0 40 110 140 cm /Clear Do",
    "translucent picture": "{} 80 0 0 40 110 140 cm /Tinted Do",
    "box below": f"0.8 g {BOX}f 0 g {{}}",
    "frame": f"{{}} 3 w {BOX}S",
    "rule across": "{} 1 0 0 rg 100 156 100 1 re f",
    "clipped box": f"{{}} 0 0 9 9 re W n {BOX}f",
    "box on a layer that is off": f"{{}} /OC /Off BDC {BOX}f EMC",
    "wide clip": "0 0 m 900 0 l 0 900 l h W n {}",
    "layer that is on": "/OC /AnyOn BDC {} EMC",
}


def page_with(content, **entries):
    pdf = pdf_of(content, **entries)
    on, off = (pdf.make_indirect(Dictionary(Type=Name.OCG, Name=name)) for name in ("on", "off"))
    pdf.Root.OCProperties = Dictionary(OCGs=[on, off], D=Dictionary(OFF=[off]))

    def member(**own):
        return pdf.make_indirect(Dictionary(Type=Name.OCMD, **own))

    def pixel(grey, **own):
        size = {"Width": 1, "Height": 1, "BitsPerComponent": 8, "ColorSpace": Name.DeviceGray}
        return pdf.make_stream(bytes([grey]), Subtype=Name.Image, **size, **own)

    resources = pdf.pages[0].Resources
    resources.Properties = Dictionary(
        Off=off,
        AllOn=member(OCGs=[on, off], P=Name.AllOn),
        AnyOn=member(OCGs=[on, off]),
        NotOn=member(VE=[Name.Or, off, [Name.Not, on]]),
    )
    resources.XObject = Dictionary(
        Opaque=pixel(90), Clear=pixel(90, SMask=pixel(0)), Tinted=pixel(90, SMask=pixel(110))
    )
    ramp = Dictionary(FunctionType=2, Domain=[0, 1], N=1)
    shade = Dictionary(
        ShadingType=2, ColorSpace=Name.DeviceGray, Coords=[0, 0, 300, 0], Function=ramp
    )
    resources.Shading = Dictionary(Shade=shade)
    window = form_of(pdf, "0 0 9 9 re f", Group=Dictionary(S=Name.Transparency))
    resources.ExtGState.Masked = Dictionary(SMask=Dictionary(S=Name.Alpha, G=window))
    resources.ExtGState.Multiply = Dictionary(BM=Name.Multiply)
    return pdf


def annotated(pdf, content=None, **entries):
    annotation = Dictionary(**{"Subtype": Name.Square, "Rect": RECT, **entries})
    if content is not None:
        annotation.AP = Dictionary(N=form_of(pdf, content, BBox=RECT))
    pdf.pages[0].obj.Annots = [*pdf.pages[0].obj.get("/Annots", ()), annotation]
    return pdf


def sheet_of(pdf):
    with open_file(Source(Path("notes.pdf"), saved(pdf))) as document:
        return document.sheet(1)


def typed_words(pdf):
    layers = sheet_of(pdf).layers
    return [word.text for line in layers.text for word in line.words]


def searchable_words(pdf):
    """Also check that the page looks as it did, but for slivers of glyphs."""
    before = pypdfium2.PdfDocument(saved(pdf))[0].render().to_numpy().astype(int)
    remove_unseen_text(pdf, pdf.pages[0])
    page = pypdfium2.PdfDocument(saved(pdf))[0]
    assert (abs(page.render().to_numpy() - before) > 60).any(axis=2).sum() < 60
    return page.get_textpage().get_text_range().split()


@pytest.mark.parametrize("way", [*HIDING, *SHOWING])
def test_ink_is_read_only_if_it_shows(way):
    pdf = page_with(
        f"q {stroked(KEPT)} Q " + (HIDING | SHOWING)[way].format(f"q {stroked(SECRET)} Q")
    )
    assert_same_ink(strokes_of(pdf), KEPT if way in HIDING else KEPT + SECRET)


@pytest.mark.parametrize("way", [*HIDING, *SHOWING])
def test_type_is_read_and_stays_searchable_only_if_it_shows(way):
    pdf = page_with(TYPED[0] + (HIDING | SHOWING)[way].format(TYPED[1]))
    expected = ["open"] if way in HIDING else ["open", "secret"]
    assert typed_words(pdf) == expected
    assert searchable_words(pdf) == expected


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("appearance", [f"{BOX}f", None])
def test_a_filled_annotation_hides_ink_of_every_form(form, appearance):
    pdf = annotated(FORMS[form](KEPT + SECRET), appearance, IC=[0, 0, 0], C=[0, 0, 0])
    assert_same_ink(strokes_of(pdf), strokes_of(FORMS[form](KEPT + SECRET))[: len(KEPT)])


@pytest.mark.parametrize(
    "entries", [{}, {"Rotate": 90, "UserUnit": 2, "CropBox": [9, 9, 290, 190]}]
)
def test_what_is_written_on_a_cover_is_read_and_what_is_under_it_is_not(entries):
    rewritten = f"{stroked(SECRET)} 1 g {BOX}f {stroked(NEW)} /Multiply gs 1 1 0 rg {BOX}f"
    assert_same_ink(
        strokes_of(page_with(rewritten, **entries)), strokes_of(pdf_of(stroked(NEW), **entries))
    )
    old = "BT /F 20 Tf 76.6 150 Td (Pay ) Tj 43.4 0 Td (100) Tj ET "
    pdf = page_with(
        f"{old} 1 g 118 140 80 40 re f 0 g BT /F 20 Tf 120 150 Td (150) Tj ET", **entries
    )
    assert typed_words(pdf) == searchable_words(pdf) == ["Pay", "150"]


def test_a_word_goes_from_the_middle_of_a_run_and_the_rest_stay_in_place():
    run = "BT /F 20 Tf 90 Tz 1 Tc 20 TL 66 170 Td () ' "
    run += "[(open ) -90 (sec) 30 (ret) -1900 ( end)] TJ ET"
    pdf = page_with(f"/Text Do {BOX}f")
    pdf.pages[0].Resources.XObject.Text = form_of(pdf, run)
    assert typed_words(pdf) == searchable_words(pdf) == ["open", "end"]


def test_a_stroke_is_cut_where_it_goes_under_a_cover():
    (part,) = strokes_of(page_with(f"{stroked([[(20, 40), (150, 41)]])} 1 g {BOX}f"))
    assert part[[0, -1], 0] == pytest.approx([20, 110], abs=PEN)


def test_a_form_shows_only_within_its_box_and_on_its_layer():
    pdf = page_with("/Boxed Do /Off Do")
    resources = pdf.pages[0].Resources
    both = stroked(KEPT + SECRET) + "1 0 0 1 0 -99 cm " + "".join(TYPED)
    resources.XObject.Boxed = form_of(pdf, both, BBox=[0, 0, 100, 200])
    resources.XObject.Off = form_of(pdf, both, OC=resources.Properties.Off)
    assert_same_ink(strokes_of(pdf), KEPT)
    assert typed_words(pdf) == searchable_words(pdf) == ["open"]


@pytest.mark.parametrize("way", ["layer", "hidden", "no view"])
def test_an_annotation_that_is_not_shown_is_not_read_and_hides_nothing(way):
    pdf = page_with(stroked(SECRET))
    off = pdf.pages[0].Resources.Properties.Off
    entries = {"layer": {"OC": off}, "hidden": {"F": 2}, "no view": {"F": 32}}[way]
    annotated(pdf, stroked(NEW), Subtype=Name.Ink, **entries)
    annotated(pdf, f"{BOX}f", Subtype=Name.FreeText, Contents="secret", **entries)
    sheet = sheet_of(pdf)
    assert len(sheet.layers.strokes) == len(SECRET) and not sheet.layers.text
    assert np.array_equal(sheet.image, sheet_of(pdf_of(stroked(SECRET))).image)


def test_a_text_box_under_another_annotation_is_not_taken_as_text():
    pdf = annotated(page_with(stroked(KEPT)), "", Subtype=Name.FreeText, Contents="secret")
    assert typed_words(pdf) == ["secret"]
    assert typed_words(annotated(pdf, f"{BOX}f")) == []


def test_an_appearance_has_its_own_opacity():
    pdf = annotated(page_with(""), "/Faint gs " + stroked(SECRET), Subtype=Name.Ink, CA=0.4)
    pdf.pages[0].Resources.ExtGState.Faint = Dictionary(CA=0.4)
    assert_same_ink(strokes_of(pdf), SECRET)


@pytest.mark.parametrize("colour", ["0 G", "1 G"])
def test_taking_the_ink_off_a_picture_does_not_uncover_it(colour):
    pdf = with_picture(pdf_of(TYPED[0]), "사진 속의 글")
    pdf.pages[0].contents_add(f"{colour} 1 J 90 w 0 30 m 100 31 200 29 300 30 c S".encode())
    sheet = sheet_of(pdf)
    assert not sheet.layers.strokes and np.ptp(sheet.layers.rest[-100:, :220]) == 0


def test_a_page_on_which_nothing_could_be_hidden_is_not_drawn(monkeypatch):
    monkeypatch.delattr(shown, "look_at")
    highlighted = f"0 0 300 200 re W n 0.9 g {BOX}f {stroked(SECRET)} /Half gs {BOX}f"
    assert_same_ink(strokes_of(page_with(highlighted)), SECRET)


def test_a_thicker_pale_pen_is_writing():
    title = stroked(SECRET).replace(f"{PEN} w", "3 w 1 0.9 0.2 RG")
    body = KEPT + handwriting("다음 모임은 수요일", top=90)
    pdf = pdf_of(f"0.1 g 0 0 300 200 re f {title} 1 G {stroked(body)}")
    assert_same_ink(strokes_of(pdf), SECRET + body)


def test_thick_writing_on_a_picture_is_not_left_in_it_and_neither_is_what_it_blacks_out():
    pdf = with_picture(pdf_of(""), "사진 속의 글")
    zigzag = [(x, 165 + 35 * (x % 2)) for x in range(0, 90, 3)]
    pdf.pages[0].contents_add(stroked([zigzag]).replace(f"{PEN} w", "8 w").encode())
    layers = sheet_of(pdf).layers
    assert len(layers.strokes) == 1 and layers.rest.min() > 200


def test_a_fine_pen_in_the_colour_of_the_paper_erases():
    passes = [[(x, 30), (x + 0.1, 50)] for x in np.arange(100, 130, 0.8)]
    left, right = strokes_of(pdf_of(f"{stroked([[(20, 40), (200, 41)]])} 1 G {stroked(passes)}"))
    assert (left[-1, 0], right[0, 0]) == pytest.approx((100, 130), abs=PEN)
