import unicodedata
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageOps

from prototypes.scanning import load_page_reader
from recognizer.errors import FileError
from recognizer.formats.backgrounds import IMAGE as IMAGES
from recognizer.formats.table import open_file
from recognizer.scan.load import sheets
from recognizer.sheet import Source
from tests.data import DATA, needs_data
from tests.paper import page_of
from tests.scan_files import bad_files, blank_pdf, encoded, save_pages

pytestmark = pytest.mark.filterwarnings("ignore:::PIL.Image", "ignore:::PIL.TiffImagePlugin")

TEXT = "강물은 바다로 간다"
PAGE = page_of(TEXT)
IMAGE = Image.fromarray(PAGE)


def opened(content, number=1):
    with open_file(Source(Path("scan"), content)) as document:
        return document.sheet(number)


def difference(sheet, expected=PAGE):
    return np.abs(np.asarray(Image.fromarray(sheet.image).convert("L"), float) - expected).mean()


@pytest.mark.parametrize(
    ("format", "mode", "options"),
    [
        *(("PNG", mode, {}) for mode in ("L", "P", "LA", "RGB", "RGBA")),
        ("JPEG", "CMYK", {}),
        ("JPEG", "RGB", {"progressive": True}),
        ("TIFF", "1", {"compression": "group4"}),
        ("TIFF", "RGB", {"compression": "tiff_lzw"}),
        ("TIFF", "F", {}),
        ("BMP", "RGB", {}),
        ("GIF", "P", {}),
        ("WEBP", "RGB", {}),
        ("PPM", "L", {}),
    ],
)
def test_a_page_looks_the_same_however_it_was_saved(format, mode, options):
    image = IMAGE.convert(mode, dither=Image.Dither.NONE)
    assert difference(opened(encoded(image, format, **options))) < 4


def test_heic_opens():
    (sheet,) = sheets(Path(__file__).parent / "samples" / "page.heic")
    assert difference(sheet) < 4


def test_twelve_bits_in_sixteen_are_not_taken_for_darkness():
    deep = Image.fromarray(PAGE.astype(np.uint16) * 16)
    assert difference(opened(encoded(deep, "PNG"))) < 1


@pytest.mark.parametrize("ink", [0, 255], ids=["black", "white"])
@pytest.mark.parametrize("hidden", [0, 255], ids=["on clear black", "on clear white"])
def test_text_on_transparency_is_read(ink, hidden):
    colour = Image.fromarray(np.where(PAGE < 255, ink, hidden).astype(np.uint8))
    image = Image.merge("RGBA", [colour] * 3 + [ImageOps.invert(IMAGE)])
    assert load_page_reader("print").read(opened(encoded(image, "PNG"))).text == TEXT


@pytest.mark.parametrize("format", ["JPEG", "PNG", "TIFF", "WEBP"])
@pytest.mark.parametrize(
    ("orientation", "stored"),
    [(2, "FLIP_LEFT_RIGHT"), (3, "ROTATE_180"), (6, "ROTATE_90"), (8, "ROTATE_270")],
)
def test_exif_orientation_is_obeyed_once(format, orientation, stored):
    exif = Image.Exif()
    exif[274] = orientation
    content = encoded(IMAGE.transpose(Image.Transpose[stored]), format, exif=exif)
    with open_file(Source(Path("scan"), content)) as document:
        assert difference(document.sheet(1)) < 4
        assert difference(document.sheet(1)) < 4


def test_a_fax_gets_square_pixels():
    squat = IMAGE.resize((IMAGE.width, IMAGE.height // 2))
    sheet = opened(encoded(squat, "TIFF", dpi=(200, 100)))
    assert (sheet.image.shape, sheet.dpi) == ((squat.height * 2, squat.width), 200)


@pytest.mark.parametrize(("name", "options"), [("a.tif", {}), ("a.pdf", {"resolution": 300})])
def test_pages_come_in_any_order_at_the_resolution_of_the_scan(tmp_path, name, options):
    texts = ["하나", "둘 셋", "넷 다섯 여섯"]
    path = save_pages(tmp_path / name, *texts, **options)
    found = list(sheets(str(path), [3, 1, 9]))
    assert [sheet.number for sheet in found] == [3, 1]
    assert all(difference(sheet, page_of(texts[sheet.number - 1])) < 4 for sheet in found)


def test_the_pages_before_the_damage_in_a_tiff_are_kept(tmp_path):
    content = save_pages(tmp_path / "a.tif", TEXT, TEXT).read_bytes()[:-2000]
    assert difference(opened(content)) == 0
    with pytest.raises(FileError, match="page 2: the image is damaged"):
        opened(content, 2)


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_a_korean_name_with_the_wrong_suffix_opens(tmp_path, form):
    path = tmp_path / unicodedata.normalize(form, "사진 1.JPG")
    path.write_bytes(encoded(IMAGE, "PNG"))
    assert difference(next(sheets(path))) == 0


def test_a_pdf_page_the_size_of_a_wall_is_reduced():
    assert 30e6 < opened(blank_pdf(side=14_400)).image.size <= 36e6


@pytest.mark.parametrize(("name", "content", "cause"), bad_files(), ids=lambda v: str(v)[:12])
def test_a_bad_file_is_named_with_its_cause(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(FileError, match=f"{name}: .*{cause}"):
        list(sheets(tmp_path / name))


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    for path in (tmp_path / "gone.png", tmp_path):
        with pytest.raises(FileError, match=path.name):
            open_file(Source(path))


@pytest.mark.parametrize("format", ["PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP", "PDF"])
@given(changes=st.lists(st.tuples(st.integers(0, 600), st.integers(0, 255)), max_size=6))
def test_a_mangled_file_gives_a_picture_or_a_message(format, changes):
    content = bytearray(encoded(IMAGE.resize((60, 20)), format))
    for at, value in changes:
        content[at % len(content)] = value
    with suppress(FileError):
        image = opened(bytes(content)).image
        assert image.dtype == np.uint8 and image.size and image.shape[2:] in ((), (3,))


@needs_data
def test_every_public_sample_opens():
    paths = [
        path for path in (DATA / "formats").rglob("*") if path.suffix in (*IMAGES.suffixes, ".pdf")
    ]
    refused = set()
    for path in paths:
        try:
            assert next(sheets(path)).image.size
        except FileError:
            refused.add(path.name)
    assert len(paths) > 150
    assert all(name.startswith("x") for name in refused)  # PngSuite's deliberately broken ones
