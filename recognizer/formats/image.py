"""Image files, brought upright to opaque 8-bit pixels that are square."""

import io
import math
from collections.abc import Iterator, Sequence
from typing import BinaryIO

import numpy as np
from PIL import Image, ImageOps, UnidentifiedImageError
from PIL.ExifTags import Base as Tag
from PIL.TiffImagePlugin import AppendingTiffWriter, TiffImageFile

from recognizer.errors import ErrorKind
from recognizer.formats.base import Opening, Pages
from recognizer.formats.checks import (
    MAX_PAGES,
    MAX_PIXELS,
    Malformed,
    check_pages,
    check_size,
    decoding,
    largest_scale,
)
from recognizer.pictures import open_picture
from recognizer.sheet import Sheet

Resolution = tuple[float, float]  # dots to the inch, across and down

_BAND = 32  # rows
_USUAL_DPI = 300.0
_QUARTER_TURNS = (5, 6, 7, 8)  # the EXIF orientations that swap the axes
_PNG = b"\x89PNG\r\n\x1a\n"
_PNG_METADATA = (b"tEXt", b"zTXt", b"iTXt", b"iCCP")
# Values of TIFF's tags.
_THUMBNAIL_OR_MASK, _OLD_THUMBNAIL = 0b101, 2
_NO_UNIT, _CENTIMETRE = 1, 3
_WHITE_IS_ZERO = 0


class ImagePages(Pages):
    """The pages of a TIFF. Other formats have one: further frames are animation or previews."""

    @decoding("image")
    def __init__(self, opening: Opening) -> None:
        self._file = file = opening.file
        try:
            self._image: Image.Image = open_picture(file)
        except ValueError as error:
            self._image = _png_without_metadata(file, error)
        except UnidentifiedImageError as error:
            raise Malformed("the image is damaged or cut short") from error
        except Image.DecompressionBombError as error:
            cause = f"the image is over the limit of {MAX_PIXELS // 10**6} megapixels"
            raise Malformed(cause, ErrorKind.TOO_LARGE) from error
        frames = list(_tiff_pages(self._image)) if isinstance(self._image, TiffImageFile) else []
        self._frames = frames or [self._image.tell()]
        self._resolutions: dict[int, Resolution] = {}
        self.count = check_pages(len(self._frames))

    @decoding("image")
    def sheet(self, number: int, layered: bool) -> Sheet:
        """An image has no layers."""
        if isinstance(frame := self._frames[number - 1], Exception):
            raise frame
        self._image.seek(frame)
        check_size(*self._image.size)
        try:
            image = self._upright(frame)
        except ValueError as error:  # metadata may also follow the pixels
            self._image = _png_without_metadata(self._file, error)
            image = self._upright(frame)
        return _sheet(_opaque(_eight_bit(image)), self._resolutions[frame], number)

    def packed(self, numbers: Sequence[int]) -> bytes | None:
        if self.is_whole(numbers):
            return None
        packed = io.BytesIO()
        with AppendingTiffWriter(packed) as tiff:
            for sheet in (self.sheet(number, False) for number in numbers):
                page = Image.fromarray(sheet.image)
                page.save(tiff, "TIFF", compression="tiff_adobe_deflate", dpi=(sheet.dpi,) * 2)
                tiff.newFrame()
        return packed.getvalue()

    def close(self) -> None:
        self._image.close()

    def _upright(self, frame: int) -> Image.Image:
        if frame not in self._resolutions:  # turning the image removes its orientation
            self._resolutions[frame] = _upright_resolution(self._image)
        self._image.load()
        ImageOps.exif_transpose(self._image, in_place=True)
        return self._image


def _tiff_pages(image: TiffImageFile) -> Iterator[int | Exception]:
    """Yield the frame of each page, or the error to raise when that page is asked for."""
    for frame in range(2 * MAX_PAGES + 1):  # each page may have a thumbnail
        page: int | Exception = frame
        try:
            image.seek(frame)
        except EOFError:
            return
        except (OSError, SyntaxError, LookupError, TypeError, ValueError) as error:
            page = error
        if image.tell() != frame:  # the chain of directories is broken
            yield page
            return
        is_extra = image.tag_v2.get(Tag.NewSubfileType, 0) & _THUMBNAIL_OR_MASK
        if not is_extra and image.tag_v2.get(Tag.SubfileType) != _OLD_THUMBNAIL:
            yield page


def _png_without_metadata(file: BinaryIO, error: ValueError) -> Image.Image:
    """Pillow refuses a PNG with over a megabyte of packed metadata, which Photoshop can write."""
    file.seek(0)
    if file.read(len(_PNG)) != _PNG:
        raise error
    kept = io.BytesIO()
    kept.write(_PNG)
    while (head := file.read(8))[4:].isalpha():
        rest = int.from_bytes(head[:4]) + 4  # the data, and a checksum
        if head[4:] in _PNG_METADATA:
            file.seek(rest, io.SEEK_CUR)
        else:
            kept.write(head + file.read(rest))
    return Image.open(kept, formats=["PNG"])


def _upright_resolution(image: Image.Image) -> Resolution:
    try:
        is_tiff = isinstance(image, TiffImageFile)
        across, down = map(float, _tiff_resolution(image) if is_tiff else image.info["dpi"])
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        return _USUAL_DPI, _USUAL_DPI
    if not (50 <= across <= 4800 and 50 <= down <= 4800):
        return _USUAL_DPI, _USUAL_DPI
    turned = image.getexif().get(Tag.Orientation) in _QUARTER_TURNS
    return (down, across) if turned else (across, down)


def _tiff_resolution(image: Image.Image) -> Resolution:
    """From the page's own tags: Pillow's `info` keeps what an earlier page said."""
    tags = image.getexif()
    across = float(tags[Tag.XResolution])
    down = float(tags.get(Tag.YResolution, across))
    unit = tags.get(Tag.ResolutionUnit)
    scale = 2.54 if unit == _CENTIMETRE else 1
    if unit == _NO_UNIT:  # the two still give the shape of a pixel
        scale = _USUAL_DPI / max(across, down)
    return across * scale, down * scale


def _sheet(image: Image.Image, resolution: Resolution, number: int) -> Sheet:
    across, down = resolution
    if not 0.9 < across / down < 1.1:  # a fax has half as many rows to the inch as columns
        size = image.width * max(down / across, 1), image.height * max(across / down, 1)
        scale = min(1, largest_scale(*size))
        image = image.resize((math.ceil(size[0] * scale), math.ceil(size[1] * scale)))
        across = max(across, down) * scale
    factor = math.ceil(1 / largest_scale(*image.size))
    return Sheet(_pixels(image.reduce(factor) if factor > 1 else image), across / factor, number)


def _pixels(image: Image.Image) -> np.ndarray:
    """Copy band by band: all at once, Pillow would make two more copies on the way."""
    shape = (image.height, image.width) if image.mode == "L" else (image.height, image.width, 3)
    pixels = np.empty(shape, np.uint8)
    for top in range(0, image.height, _BAND):
        bottom = min(top + _BAND, image.height)
        pixels[top:bottom] = np.asarray(image.crop((0, top, image.width, bottom)))
    return pixels


def _eight_bit(image: Image.Image) -> Image.Image:
    """Pillow would clip deep images at 255. Many use only 10 or 12 of their bits, so stretch."""
    if not image.mode.startswith(("I", "F")):
        return image
    levels = np.nan_to_num(np.array(image, np.float32), copy=False, posinf=0, neginf=0)
    levels -= min(levels.min(), 0)
    levels *= 255 / (levels.max() or 1)
    if image.getexif().get(Tag.PhotometricInterpretation) == _WHITE_IS_ZERO:
        levels = 255 - levels  # Pillow does this only up to eight bits
    return Image.fromarray(levels.astype(np.uint8))


def _opaque(image: Image.Image) -> Image.Image:
    """Put white behind what is transparent, or black where all that shows is light."""
    mode = "L" if image.mode in ("1", "L", "LA") else "RGB"
    if not image.has_transparency_data:
        return image if image.mode == mode else image.convert(mode)
    if image.mode != f"{mode}A":
        image = image.convert(f"{mode}A")
    alpha = image.getchannel("A")
    shown = image.convert("L").histogram(alpha.point(lambda level: level > 64))
    backing = Image.new(mode, image.size, "white" if sum(shown[:160]) > sum(shown) / 200 else 0)
    backing.paste(image, mask=alpha)
    return backing
