"""The pictures on a page. None is decoded until its sheet is asked for."""

import io
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, BinaryIO
from xml.etree.ElementTree import tostring

import numpy as np

from recognizer.files import read_limited
from recognizer.formats.checks import MAX_BYTES, check_size, decoding
from recognizer.formats.markup import parse_xml
from recognizer.sheet import Figure, Source

if TYPE_CHECKING:
    from PIL import Image

WHOLE = (0.0, 0.0, 1.0, 1.0)
_LONGEST = 4000  # pixels, of a picture that we draw


@dataclass(frozen=True)
class _Converted(Source):
    """It opens as the picture that `convert` makes of another source."""

    original: Source = field(kw_only=True)
    convert: Callable[[bytes], bytes] = field(kw_only=True)

    @cached_property
    def _bytes(self) -> bytes:
        with self.original.open() as file, decoding("picture"):
            return self.convert(read_limited(self.path, MAX_BYTES, file))

    def open(self) -> BinaryIO:
        return io.BytesIO(self._bytes)


def converted(source: Source, convert: Callable[[bytes], bytes]) -> Source:
    return _Converted(source.path, source.content, original=source, convert=convert)


def from_svg(source: Source, longest: float) -> Source:
    """`longest` is its longer side in pixels."""
    return converted(source, partial(_draw_svg, longest))


def place_picture(source: Source, corners: np.ndarray, crop: tuple[float, ...] = WHOLE) -> Figure:
    """`corners` run clockwise from the picture's top left. `crop` is in shares of its sides."""
    low, high = corners.min(axis=0), corners.max(axis=0)
    shares = (corners[:4] - low) / (high - low)
    if crop != WHOLE or not np.allclose(shares, [(0, 0), (1, 0), (1, 1), (0, 1)], atol=1e-3):
        source = converted(source, partial(_warp, corners[:4] - low, crop))
    return Figure(source, (*low.tolist(), *high.tolist()))


def png_of(image: "Image.Image") -> bytes:
    image.save(file := io.BytesIO(), "PNG", compress_level=1)
    return file.getvalue()


def _warp(corners: np.ndarray, crop: tuple[float, ...], content: bytes) -> bytes:
    from PIL import Image, ImageOps  # slow to import

    from recognizer.pictures import open_picture

    with open_picture(io.BytesIO(content)) as whole:
        check_size(*whole.size)
        upright = ImageOps.exif_transpose(whole)
        left, top, right, bottom = np.clip(crop, 0, 1) * (upright.size * 2)
        image = upright.crop((left, top, right, bottom)).convert("RGBA")
    sides = corners[[1, 3]] - corners[0]
    scale = min(image.width / np.hypot(*sides[0]), _LONGEST / corners.max())
    linear = np.linalg.inv(sides * scale) * image.size
    back = np.vstack([linear, -corners[0] * scale @ linear]).T.ravel().tolist()
    width, height = np.rint(corners.max(axis=0) * scale).clip(1).astype(int).tolist()
    affine, smooth = Image.Transform.AFFINE, Image.Resampling.BILINEAR
    return png_of(image.transform((width, height), affine, back, smooth))


def _draw_svg(longest: float, content: bytes) -> bytes:
    from resvg_py import svg_to_bytes

    root = parse_xml(content)
    for element in root.iter():  # the renderer would follow any other link to a file of the user's
        if not element.get("href", "#").startswith(("#", "data:image/png", "data:image/jp")):
            del element.attrib["href"]
    side = round(min(max(longest, 1), _LONGEST))
    return svg_to_bytes(tostring(root, "unicode"), width=side, height=side, dpi=96)
