"""Opening a picture with Pillow, in only those of its formats that people scan or photograph in."""

import warnings
from typing import BinaryIO

import pi_heif
from PIL import Image

_FORMATS = ("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP", "HEIF", "PPM")

pi_heif.register_heif_opener()
# Pillow warns of sizes that are within our limit, and of damaged metadata that we do not use.
warnings.filterwarnings("ignore", module=r"PIL\.")


def open_picture(file: BinaryIO) -> Image.Image:
    return Image.open(file, formats=_FORMATS)
