import io
from pathlib import Path

import numpy as np
import pikepdf
import pytest
from pikepdf import Name

from recognizer.formats.table import open_file
from recognizer.sheet import Source

PIXELS = np.random.default_rng(0).integers(0, 256, (300, 600), np.uint8)
WHOLE = "q 72 0 0 36 0 0 cm /Scan Do Q"  # at 600 dpi
STRIPS = " ".join(f"q 72 0 0 6 0 {30 - 6 * n} cm /Strip{n} Do Q" for n in range(6))
TYPE, HIDDEN_TYPE = (f"BT /Font 9 Tf {mode} Tr (a) Tj ET" for mode in (0, 3))


def rendered(content, size=(72, 36), **entries):
    pdf = pikepdf.new()
    font = {"/Type": Name.Font, "/Subtype": Name.Type1, "/BaseFont": Name.Helvetica}

    def image(pixels):
        shape = {"Height": pixels.shape[0], "Width": pixels.shape[1], "BitsPerComponent": 8}
        return pdf.make_stream(
            pixels.tobytes(), Subtype=Name.Image, ColorSpace=Name.DeviceGray, **shape
        )

    def form(drawing, scale):
        place = {"BBox": [0, 0, 999, 999], "Matrix": [scale, 0, 0, scale, 0, 0]}
        resources = {"/XObject": dict(things)}
        return pdf.make_stream(drawing.encode(), Subtype=Name.Form, Resources=resources, **place)

    things = {f"/Strip{n}": image(strip) for n, strip in enumerate(np.split(PIXELS, 6))}
    things["/Scan"] = image(PIXELS)
    things["/Inner"] = form(WHOLE, 2)
    things["/Outer"] = form("4 0 0 4 0 0 cm /Inner Do", 1)
    page = pdf.add_blank_page()
    page.MediaBox, page.Contents = [0, 0, *size], pdf.make_stream(content.encode())
    page.Resources = pikepdf.Dictionary(XObject=things, Font={"/Font": font})
    for key, value in entries.items():
        page.obj[f"/{key}"] = value
    pdf.save(file := io.BytesIO())
    with open_file(Source(Path("scan"), file.getvalue())) as document:
        return document.sheet(1)


@pytest.mark.parametrize(
    ("content", "size", "entries", "dpi"),
    [
        pytest.param(WHOLE, (72, 36), {}, 600, id="plain"),
        pytest.param(STRIPS, (72, 36), {}, 600, id="strips"),
        pytest.param(".125 0 0 .125 0 0 cm /Outer Do", (72, 36), {}, 600, id="forms"),
        pytest.param(f"0 1 -1 0 36 0 cm {WHOLE}", (36, 72), {"Rotate": 90}, 600, id="turned"),
        pytest.param(WHOLE, (500, 500), {"CropBox": [0, 0, 72, 36]}, 600, id="cropped"),
        pytest.param(WHOLE, (72, 36), {"UserUnit": 2}, 300, id="user unit"),
        pytest.param(f"50 0 0 50 0 0 cm {WHOLE}", (3600, 1800), {}, 12, id="oversized"),
        pytest.param(f"6 0 0 6 0 0 cm {WHOLE} {HIDDEN_TYPE}", (432, 216), {}, 100, id="searchable"),
    ],
)
def test_a_scan_keeps_its_own_pixels_however_it_is_placed(content, size, entries, dpi):
    sheet = rendered(content, size, **entries)
    assert sheet.dpi == dpi
    assert np.array_equal(sheet.image, PIXELS)


def test_type_is_measured_in_the_user_unit():
    sheet = rendered(TYPE, (14.4, 7.2), UserUnit=10)
    assert (sheet.image.shape, sheet.dpi) == ((200, 400), 200)
    assert sheet.image.min() == 0


@pytest.mark.parametrize(
    ("content", "size", "dpi"),
    [
        (f"6 0 0 6 0 0 cm {WHOLE}", (432, 216), 200),
        (WHOLE, (432, 216), 200),
        (STRIPS, (72, 36), 600),
    ],
    ids=["over a coarse scan", "beside a sharp logo", "over sharp strips"],
)
def test_type_among_images_stays_legible(content, size, dpi):
    assert rendered(f"{content} {TYPE}", size).dpi == dpi


def test_a_fax_keeps_its_finer_resolution():
    assert rendered(f"1 0 0 2 0 0 cm {WHOLE}", (72, 72)).image.shape == (600, 600)
