"""A searchable PDF of pictures: each page's image, with its text hidden in the same places."""

import io
import zlib
from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
from PIL import Image

from recognizer.export.pages import NamedPage
from recognizer.export.pdf.font import HiddenFont
from recognizer.export.pdf.text import hidden_text
from recognizer.export.pdf.writer import PdfWriter
from recognizer.scan.results import Page, Picture

_POINTS_PER_INCH = 72
_LONGEST_SIDE = 14_400  # points; viewers refuse larger paper
_LONGEST_JPEG_SIDE = 65_500  # pixels
_JPEG_QUALITY = 92  # no ripple shows round print
_DEFLATES_WELL = 0.15  # of its size; no worse than JPEG would do, and nothing is lost
_A4 = (210 / 25.4, 297 / 25.4)  # inches
_SCREEN_DPI = 96


def write_pdf(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    pdf, font = PdfWriter(file), HiddenFont()
    tree, font_number = pdf.reserve(), pdf.reserve()
    leaves = [_add_page(pdf, tree, font, font_number, page) for _, page in pages]
    font.write(pdf, font_number)
    kids = " ".join(f"{leaf} 0 R" for leaf in leaves)
    pdf.add(f"/Type /Pages /Count {len(leaves)} /Kids [{kids}]", number=tree)
    pdf.finish(pdf.add(f"/Type /Catalog /Pages {tree} 0 R /Lang (ko)"))


def paper_dpi(page: Page) -> float:
    """The resolution at which a picture of no known size fits A4. A small one is not blown up."""
    short, long = sorted(page.image.shape[:2])
    return max(short / _A4[0], long / _A4[1], _SCREEN_DPI)


def _add_page(pdf: PdfWriter, tree: int, font: HiddenFont, font_number: int, page: Page) -> int:
    height, width = page.image.shape[:2]
    scale = min(_POINTS_PER_INCH / page.dpi, _LONGEST_SIDE / max(height, width))
    operators = [
        f"{scale:.6f} 0 0 {scale:.6f} 0 0 cm",  # from here on, the unit is a pixel
        f"q {width} 0 0 {height} 0 0 cm /Scan Do Q",
        *hidden_text(page.lines, height, font),
    ]
    image, contents = (
        _add_image(pdf, page.image),
        pdf.add_deflated("\n".join(operators).encode("latin-1")),
    )
    return pdf.add(
        f"/Type /Page /Parent {tree} 0 R /MediaBox [0 0 {width * scale:.3f} {height * scale:.3f}]"
        f" /Resources << /XObject << /Scan {image} 0 R >> /Font << /Hidden {font_number} 0 R >> >>"
        f" /Contents {contents} 0 R"
    )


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
