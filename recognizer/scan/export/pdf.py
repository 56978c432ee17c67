"""A searchable PDF: each page's image, with its text hidden in the same places."""

import io
import zlib
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import numpy as np
from PIL import Image

from recognizer.scan.export.pages import NamedPage, writable
from recognizer.scan.export.pdf_file import PdfFile
from recognizer.scan.export.pdf_font import DESCENT, EM, HiddenFont
from recognizer.scan.results import Line, Page, Picture

_POINTS_PER_INCH = 72
_LONGEST_SIDE = 14_400  # points; viewers refuse larger paper
_LONGEST_JPEG_SIDE = 65_500  # pixels
_JPEG_QUALITY = 92  # no ripple shows round print
_DEFLATES_WELL = 0.15  # of its size; no worse than JPEG would do, and nothing is lost
_LEAST_SPACE = 0.25  # of the line's height; viewers run words together across less


def write_pdf(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    pdf = PdfFile(file)
    tree, font = pdf.reserve(), HiddenFont(pdf)
    leaves = [_add_page(pdf, tree, font, page) for _, page in pages]
    font.finish()
    kids = " ".join(f"{leaf} 0 R" for leaf in leaves)
    pdf.add(f"/Type /Pages /Count {len(leaves)} /Kids [{kids}]", number=tree)
    pdf.finish(pdf.add(f"/Type /Catalog /Pages {tree} 0 R /Lang (ko)"))


def _add_page(pdf: PdfFile, tree: int, font: HiddenFont, page: Page) -> int:
    height, width = page.image.shape[:2]
    scale = min(_POINTS_PER_INCH / page.dpi, _LONGEST_SIDE / max(height, width))
    operators = [
        f"{scale:.6f} 0 0 {scale:.6f} 0 0 cm",  # from here on, the unit is a pixel
        f"q {width} 0 0 {height} 0 0 cm /Scan Do Q",
        "BT 3 Tr",  # text that is neither filled nor stroked
        *(operator for line in page.lines for operator in _hidden_line(line, height, font)),
        "ET",
    ]
    image, contents = _add_image(pdf, page.image), pdf.add_deflated("\n".join(operators).encode())
    return pdf.add(
        f"/Type /Page /Parent {tree} 0 R /MediaBox [0 0 {width * scale:.3f} {height * scale:.3f}]"
        f" /Resources << /XObject << /Scan {image} 0 R >> /Font << /Hidden {font.number} 0 R >> >>"
        f" /Contents {contents} 0 R"
    )


def _hidden_line(line: Line, page_height: int, font: HiddenFont) -> Iterator[str]:
    """Viewers guess spaces from gaps, so a word is one unbroken run, stretched over its box."""
    size = max(1, *(word.box.height for word in line.words))
    baseline = page_height - (line.box.top + line.box.bottom + size) / 2 + size * DESCENT / EM
    yield f"/Hidden {size} Tf"
    for word, following in zip(line.words, (*line.words[1:], None), strict=True):
        text, left, width = writable(word.text), word.box.left, float(word.box.width)
        if following:
            room = following.box.left - left
            width = max(width / 2, min(width, room - _LEAST_SPACE * size))
        stretch = 100 * max(width, 1) / (size * max(len(text), 1))
        run = font.encode(f"{text} " if following else text)
        yield f"1 0 0 1 {left} {baseline:.2f} Tm {stretch:.2f} Tz {run} Tj"


def _add_image(pdf: PdfFile, image: Picture) -> int:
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
