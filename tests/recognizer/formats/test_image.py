import io
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from PIL.ExifTags import Base as Tag
from PIL.TiffImagePlugin import AppendingTiffWriter

from recognizer.errors import FileError
from recognizer.formats.table import open_file
from recognizer.sheet import Source
from tests.scan_files import encoded

PIXELS = np.random.default_rng(0).integers(0, 256, (40, 60), np.uint8)
IMAGE = Image.fromarray(PIXELS)


def tiff(*pages):
    """Each page is an image and its tags."""
    file = io.BytesIO()
    with AppendingTiffWriter(file) as writer:
        for image, tags in pages:
            image.save(writer, "TIFF", tiffinfo=tags)
            writer.newFrame()
    return file.getvalue()


def resolution(across, down, unit=2):
    return {Tag.XResolution: across, Tag.YResolution: down, Tag.ResolutionUnit: unit}


def sizes(content, *numbers):
    with open_file(Source(Path("scan"), content)) as document:
        found = map(document.sheet, numbers or range(1, len(document) + 1))
        return [(*sheet.image.shape[:2], round(sheet.dpi)) for sheet in found]


@pytest.mark.parametrize("format", ["TIFF", "JPEG", "PNG"])
def test_oblong_pixels_turn_with_their_image(format):
    exif = Image.Exif()
    exif[Tag.Orientation] = 6
    stored = IMAGE.transpose(Image.Transpose.ROTATE_90)
    content = encoded(stored, format, exif=exif, dpi=(127, 254))
    assert sizes(content, 1, 1) == [(80, 60, 254)] * 2


def test_each_page_of_a_tiff_has_its_own_resolution():
    tags = [resolution(200, 100), resolution(1, 1, 1), {}, resolution(100, 100, 3)]
    tags += [resolution(2, 1, 1), {Tag.XResolution: 150}]
    assert sizes(tiff(*((IMAGE, each) for each in tags))) == [
        *[(80, 60, 200), (40, 60, 300), (40, 60, 300)],
        *[(40, 60, 254), (80, 60, 300), (40, 60, 150)],
    ]


@pytest.mark.parametrize("tags", [{254: 1}, {254: 4}, {255: 2}], ids=["thumbnail", "mask", "old"])
def test_thumbnails_and_masks_are_no_pages(tags):
    assert len(sizes(tiff((IMAGE, {}), (IMAGE.reduce(4), tags), (IMAGE, {})))) == 2


def test_a_page_that_cannot_be_decoded_hides_no_other():
    content = tiff((IMAGE, {}), (IMAGE.convert("CMYK"), {}), (IMAGE.reduce(2), {}))
    cmyk, unknown = (struct.pack("<HHIH", 262, 3, 1, value) for value in (5, 99))
    with open_file(Source(Path("scan"), content.replace(cmyk, unknown))) as document:
        with pytest.raises(FileError, match="page 2"):
            document.sheet(2)
        assert [document.sheet(number).image.shape for number in (3, 1)] == [(20, 30), (40, 60)]


def test_pages_of_different_modes_do_not_colour_one_another():
    modes = ["P", "L", "RGBA", "L", "P", "RGB"]
    with open_file(
        Source(Path("scan"), tiff(*((IMAGE.convert(mode), {}) for mode in modes)))
    ) as document:
        for number in (1, 2, 3, 4, 5, 6, 2):
            assert (np.atleast_3d(document.sheet(number).image)[:, :, 0] == PIXELS).all()


def test_sixteen_bits_may_count_from_white():
    content = tiff((Image.fromarray((255 - PIXELS).astype(np.uint16) * 257), {}))
    black, white = (struct.pack("<HHIH", 262, 3, 1, value) for value in (1, 0))
    with open_file(Source(Path("scan"), content.replace(black, white))) as document:
        assert np.abs(document.sheet(1).image - PIXELS.astype(int)).max() <= 1


@pytest.mark.parametrize("at", [33, -12], ids=["before the pixels", "after them"])
@pytest.mark.parametrize(
    "head", [b"iTXtXML:com.adobe.xmp\0\1\0\0\0", b"zTXtnote\0\0", b"iCCPa\0\0"]
)
def test_a_png_opens_however_large_its_metadata(head, at):
    png, body = encoded(IMAGE, "PNG", dpi=(254, 254)), head + zlib.compress(b" " * 3_000_000)
    chunk = struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
    with open_file(Source(Path("scan"), png[:at] + chunk + png[at:])) as document:
        assert (document.sheet(1).image == PIXELS).all() and document.sheet(1).dpi == 254
