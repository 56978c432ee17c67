"""Drawing sheets of ink: as vectors in a PDF, and from that as pixels.

The PDF libraries are slow to import, and most ink is only read, so these import them when called.
"""

from collections.abc import Iterable

import numpy as np

from recognizer.scan.results import Picture
from recognizer.sheet import Sheet

POINTS_PER_INCH = 72
DPI = 200.0  # of a sheet of ink; 8-point text gets 22 pixels
A4 = (1654, 2339)  # pixels


def draw(sheets: Iterable[Sheet]) -> bytes:
    """Return a PDF with a page for each."""
    from recognizer.drawing.pdf import write_pdf

    return write_pdf(list(sheets))


def render(sheet: Sheet) -> Picture:
    import pypdfium2

    from recognizer.pdf.pdfium import PDFIUM

    drawn, (width, height) = draw([sheet]), sheet.size
    with PDFIUM, pypdfium2.PdfDocument(drawn) as pdf:
        bitmap = pdf[0].render(sheet.dpi / POINTS_PER_INCH * 1.00001, rev_byteorder=True)
        return np.array(bitmap.to_numpy()[:height, :width, :3])
