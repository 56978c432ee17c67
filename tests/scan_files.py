"""Image and PDF files for the tests, sound and unsound."""

import io
import struct
import zlib

from PIL import Image

from recognizer.export.pdf.writer import PdfWriter
from tests.paper import page_of


def save_pages(path, *texts, **options):
    """Write a file with one page for each text."""
    first, *others = (Image.fromarray(page_of(text)) for text in texts)
    first.save(path, **options, **({"save_all": True, "append_images": others} if others else {}))
    return path


def encoded(image, format, **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def png_claiming(width, height):
    """A few bytes whose header promises an image of that size."""
    png = encoded(Image.new("1", (1, 1)), "PNG")
    header = b"IHDR" + struct.pack(">2I", width, height) + png[24:29]
    return png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:]


def blank_pdf(pages=1, side=100, locked=False):
    file = io.BytesIO()
    pdf = PdfWriter(file)
    tree = pdf.reserve()
    leaf = f"/Type /Page /Parent {tree} 0 R /MediaBox [0 0 {side} {side}]"
    kids = " ".join(f"{pdf.add(leaf)} 0 R" for _ in range(pages))
    pdf.add(f"/Type /Pages /Count {pages} /Kids [{kids}]", number=tree)
    lock = pdf.add(f"/Filter /Standard /V 1 /R 2 /P -4 /O <{'12' * 32}> /U <{'34' * 32}>")
    pdf.finish(pdf.add(f"/Type /Catalog /Pages {tree} 0 R"))
    trailer = f"/Encrypt {lock} 0 R /ID [<01> <01>] /Root" if locked else "/Root"
    return file.getvalue().replace(b"/Root", trailer.encode())


def bad_files():
    """Name, content, and a part of the cause that must be given."""
    page = Image.fromarray(page_of("가나다라"))
    return [
        ("empty.png", b"", "the file is empty"),
        ("notes.jpg", "그림이 아니다".encode(), "of no known format"),
        ("cut.png", encoded(page, "PNG")[:300], "damaged or cut short"),
        ("cut.jpg", encoded(page, "JPEG")[:900], "damaged or cut short"),
        ("cut.pdf", encoded(page, "PDF")[:500], "the PDF is damaged"),
        ("locked.pdf", blank_pdf(locked=True), "the PDF is locked"),
        ("large.png", png_claiming(13_000, 13_000), "over the limit of 150 megapixels"),
        ("vast.png", png_claiming(60_000, 60_000), "over the limit of 150 megapixels"),
        ("long.png", png_claiming(70_000, 2), "65,500 to a side"),
        ("endless.pdf", blank_pdf(10_001), "more pages than the limit of 10,000"),
    ]
