"""The two formats that a notebook can be written over. Their decoders are slow to import."""

import re

from recognizer.formats.base import Format, Opening, Pages

_IMAGE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|(?:II|MM)(?:[*+]\0|\0[*+])|BM.{13}\0\0\0|GIF8[79]a|RIFF....WEBP"
    rb"|....ftyp(?:he[iv][cxms]|m[is]f1)|P[1-6f](?:\s*+#|\s++\d++\s*+[\d#])",
    re.DOTALL,
)
# Viewers allow junk before the header, such as that of a mail. JSON or an archive may mention it.
_PDF = re.compile(rb"(?!PK|[\s\xef\xbb\xbf]*+[{\[]).{0,1019}?%PDF-", re.DOTALL)


def _open_image(opening: Opening) -> Pages:
    from recognizer.formats.image import ImagePages

    return ImagePages(opening)


def _open_pdf(opening: Opening) -> Pages:
    from recognizer.formats.pdf.pages import PdfPages

    return PdfPages(opening)


_SUFFIXES = ".png .jpg .jpeg .tif .tiff .bmp .gif .webp .heic .heif .pbm .pgm .ppm"
IMAGE = Format("image", tuple(_SUFFIXES.split()), _IMAGE.match, _open_image)
PDF = Format("PDF", (".pdf",), _PDF.match, _open_pdf)
