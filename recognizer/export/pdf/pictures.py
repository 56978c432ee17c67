"""A searchable PDF of pictures: each page's image, with its text hidden in the same places."""

import io
import zlib
from contextlib import suppress
from typing import BinaryIO

import numpy as np
from pikepdf import Matrix
from PIL import Image

from recognizer.export.pdf.font import HiddenFont
from recognizer.export.pdf.text import hidden_text
from recognizer.export.pdf.writer import PdfWriter
from recognizer.pdf.corrections import encode_corrections, format_entries
from recognizer.scan.results import Page, Picture
from recognizer.sheet import Source

_POINTS_PER_INCH = 72
_LONGEST_SIDE = 14_400  # points; viewers refuse larger paper
_LONGEST_JPEG_SIDE = 65_500  # pixels
_JPEG_QUALITY = 92  # no ripple shows round print
_DEFLATES_WELL = 0.15  # of its size; no worse than JPEG would do, and nothing is lost
_A4 = (210 / 25.4, 297 / 25.4)  # inches
_SCREEN_DPI = 96
_LEAST_SCAN_DPI = 100  # cameras and screenshots state 72 or 96, which says nothing of any paper
_CAMERA = 0x829A  # the Exif tag of the exposure time, which no scanner writes
_EXIF = 0x8769


class PictureWriter:
    """It keeps no page in memory."""

    def __init__(self, file: BinaryIO) -> None:
        self._pdf, self._font = PdfWriter(file), HiddenFont()
        self._tree, self._font_number = self._pdf.reserve(), self._pdf.reserve()
        self._leaves: list[int] = []

    def add(self, page: Page, source: Source | None) -> None:
        pdf, (height, width) = self._pdf, page.image.shape[:2]
        dpi = page.dpi if not source or _is_to_scale(source) else _paper_dpi(page)
        scale = min(_POINTS_PER_INCH / dpi, _LONGEST_SIDE / max(height, width))
        operators = [
            f"{scale:.6f} 0 0 {scale:.6f} 0 0 cm",  # from here on, the unit is a pixel
            f"q {width} 0 0 {height} 0 0 cm /Scan Do Q",
            *hidden_text(page.lines, height, self._font),
        ]
        image = _add_image(pdf, page.image)
        contents = pdf.add_deflated("\n".join(operators).encode("latin-1"))
        entries = (
            f"/Type /Page /Parent {self._tree} 0 R /Contents {contents} 0 R"
            f" /MediaBox [0 0 {width * scale:.3f} {height * scale:.3f}] /Resources <<"
            f" /XObject << /Scan {image} 0 R >> /Font << /Hidden {self._font_number} 0 R >> >>"
        )
        if page.corrections:
            to_user = Matrix(scale, 0, 0, -scale, 0, height * scale)
            stored = pdf.add_deflated(encode_corrections(page.corrections, to_user))
            entries += format_entries(f"{stored} 0 R")
        self._leaves.append(pdf.add(entries))

    def finish(self) -> None:
        pdf, kids = self._pdf, " ".join(f"{leaf} 0 R" for leaf in self._leaves)
        self._font.write(pdf, self._font_number)
        pdf.add(f"/Type /Pages /Count {len(self._leaves)} /Kids [{kids}]", number=self._tree)
        pdf.finish(pdf.add(f"/Type /Catalog /Pages {self._tree} 0 R /Lang (ko)"))


def _is_to_scale(source: Source) -> bool:
    """Whether a picture's resolution is a scanner's, and so gives the size of its paper."""
    # It has been read, so only its metadata can be missing or damaged.
    with suppress(Exception), source.open() as file, Image.open(file) as image:
        is_photograph = _CAMERA in image.getexif().get_ifd(_EXIF)
        return not is_photograph and max(image.info["dpi"]) >= _LEAST_SCAN_DPI
    return False


def _paper_dpi(page: Page) -> float:
    """The resolution at which a picture of no known size fits A4. A small one is not blown up."""
    short, long = sorted(page.image.shape[:2])
    return max(short / _A4[0], long / _A4[1], _SCREEN_DPI)


def _add_image(pdf: PdfWriter, image: Picture) -> int:
    """Keep bilevel scans, screenshots and rendered pages exactly, and photographs as JPEG."""
    height, width = image.shape[:2]
    colours = "/DeviceGray" if image.ndim == 2 else "/DeviceRGB"
    entries = f"/Type /XObject /Subtype /Image /Width {width} /Height {height}"
    entries += f" /ColorSpace {colours} /BitsPerComponent"
    if image.ndim == 2 and not ((image > 0) & (image < 255)).any():
        return pdf.add_deflated(np.packbits(image, axis=1).tobytes(), f"{entries} 1")
    sample = image[::16].tobytes()
    deflates_well = len(zlib.compress(sample, 1)) < _DEFLATES_WELL * len(sample)
    if deflates_well or max(height, width) > _LONGEST_JPEG_SIDE:
        return pdf.add_deflated(image.tobytes(), f"{entries} 8")
    jpeg = io.BytesIO()
    Image.fromarray(image).save(jpeg, "JPEG", quality=_JPEG_QUALITY)
    return pdf.add(f"{entries} 8 /Filter /DCTDecode", jpeg.getvalue())
