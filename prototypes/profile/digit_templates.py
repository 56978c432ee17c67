"""Digit templates of the user's own fonts: one small text file per font, in the profile folder."""

import io
import re
import unicodedata
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from prototypes.profile.folders import TEMPLATES, make_folder, template_files
from recognizer.errors import ErrorKind, FileError, naming
from recognizer.files import MEGABYTE, read_limited, write_atomically
from recognizer.scan.classic.features import crop
from recognizer.scan.classic.strip import Darkness
from recognizer.scan.classic.templates import DIGITS, HEIGHT, WIDTH, Templates

FONT_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2")
VERSION = 1

_HEADING = "Heullim digit templates"
_LARGEST_FONT = 256 * MEGABYTE  # a collection of every CJK weight takes about half of it
_EM = 40  # pixels, at which digits are as high as in a strip
_LONGEST_NAME = 60  # characters, which fit a file name even at four bytes each


def add_font(profile: Path, font_file: Path) -> str:
    """Keep templates of a font's ten digits, and return the name that they are listed under."""
    data = read_limited(font_file, _LARGEST_FONT)
    try:
        font = ImageFont.truetype(io.BytesIO(data), _EM)
        digits, missing = [_draw(font, digit) for digit in DIGITS], _draw(font, "\U0010fffd")
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        raise FileError(
            font_file, "this is not a font file, or it is damaged", ErrorKind.NOT_FONT
        ) from error
    if any(not digit.size or np.array_equal(digit, missing) for digit in digits):
        raise FileError(font_file, "this font does not have the digits 0 to 9", ErrorKind.NO_DIGITS)

    name = _plain(" ".join(filter(None, font.getname()))) or _plain(font_file.stem) or "font"
    make_folder(profile)
    make_folder(profile / TEMPLATES)
    content = _format(Templates.of([digits]).bitmaps[0])
    write_atomically(profile / TEMPLATES / f"{name}.txt", content, private=True)
    return name


def list_fonts(profile: Path) -> list[str]:
    return [path.stem for path in template_files(profile)]


def remove_font(profile: Path, name: str) -> None:
    for path in template_files(profile):
        if path.stem == name:
            with naming(path):
                path.unlink()


def load_templates(profile: Path) -> Templates | None:
    fonts = [_parse(path) for path in template_files(profile)]
    return Templates(np.array(fonts)) if fonts else None


def _draw(font: ImageFont.FreeTypeFont, character: str) -> Darkness:
    canvas = Image.new("L", (3 * _EM, 3 * _EM))
    ImageDraw.Draw(canvas).text((_EM, 2 * _EM), character, 255, font, anchor="ls")
    return crop(np.divide(np.asarray(canvas), 255, dtype=np.float32))


def _plain(name: str) -> str:
    return " ".join(re.findall(r"[\w-]+", unicodedata.normalize("NFC", name)))[:_LONGEST_NAME]


def _format(digits: NDArray[np.bool_]) -> str:
    """The ten digits side by side, drawn in # and dots."""
    rows = np.where(digits, "#", ".").transpose(1, 0, 2)
    lines = (" ".join(map("".join, row)) for row in rows)
    return "\n".join([f"{_HEADING} {VERSION}", *lines, ""])


def _parse(path: Path) -> NDArray[np.bool_]:
    data = read_limited(path, MEGABYTE)
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    text = " ".join(data.decode(encoding, "replace").split())
    found = re.fullmatch(rf"{_HEADING} ([0-9]{{1,9}})\b(.*)", text)
    if found and int(found[1]) > VERSION:
        raise FileError(
            path, "these digit templates are from a newer version of Heullim", ErrorKind.TOO_NEW
        )
    if not found or not re.fullmatch(rf"( [#.]{{{WIDTH}}}){{{HEIGHT * len(DIGITS)}}}", found[2]):
        raise FileError(
            path,
            "these digit templates are damaged; remove the font and add it again",
            ErrorKind.DAMAGED,
        )
    pixels = np.array([pixel == "#" for pixel in found[2].replace(" ", "")])
    return pixels.reshape(HEIGHT, len(DIGITS), WIDTH).transpose(1, 0, 2)
