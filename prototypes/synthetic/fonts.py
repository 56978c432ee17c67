"""The fonts that the scan engines learn from, and their glyphs as bitmaps.

Debian's fonts are found where Debian puts them, and those from npm under `FETCHED`.
docs/internals/training.md has the commands that install both.
"""

import csv
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import platformdirs
from numpy.typing import NDArray
from PIL import Image, ImageFont

from recognizer.scan.results import Gray

FETCHED = platformdirs.user_cache_path("heullim") / "fonts"
_FOLDERS = (Path("/usr/share/fonts"), FETCHED)
_REPEATS = {"neat": 1, "quick": 2, "cursive": 3}
_NO_CHARACTER = "\U0010fffd"  # private use: every font draws its "missing" sign for it


class FontStyle(StrEnum):
    SERIF = "serif"
    SANS = "sans"
    DISPLAY = "display"
    TILL = "till"  # of fixed pitch, and often of coarse dots
    HAND = "hand"
    LATIN = "latin"  # has no Hangul
    FIXED = "fixed"  # nor has this, which is of fixed pitch


class Family(NamedTuple):
    name: str
    style: FontStyle
    files: str  # patterns of file names, with spaces between them
    held_out: bool = False  # never trained on, so that it can measure


FAMILIES = (
    Family("Nanum Myeongjo", FontStyle.SERIF, "NanumMyeongjo.ttf NanumMyeongjo*Bold.ttf"),
    Family("Noto Serif CJK", FontStyle.SERIF, "NotoSerifCJK-*.ttc"),
    Family("Un Batang", FontStyle.SERIF, "UnBatang*.ttf"),
    Family("Baekmuk Batang", FontStyle.SERIF, "batang.ttf"),
    Family("Un Shinmun", FontStyle.SERIF, "UnShinmun.ttf"),
    Family("Un Gungseo", FontStyle.SERIF, "UnGungseo.ttf"),
    Family("Song Myung", FontStyle.SERIF, "song-myung-korean-*.woff"),
    Family("Hahmlet", FontStyle.SERIF, "hahmlet-korean-[2468]00-*.woff"),
    Family("Gowun Batang", FontStyle.SERIF, "gowun-batang-korean-*.woff", held_out=True),
    Family("Nanum Gothic", FontStyle.SANS, "NanumGothic.ttf NanumGothic[BCL]*.ttf"),
    Family("Nanum Barun Gothic", FontStyle.SANS, "NanumBarunGothic.ttf NanumBarunGothic[BLU]*.ttf"),
    Family("Nanum Square", FontStyle.SANS, "NanumSquare[BELR].ttf NanumSquareRound*.ttf"),
    Family("Noto Sans CJK", FontStyle.SANS, "NotoSansCJK-*.ttc"),
    Family("Un Dotum", FontStyle.SANS, "UnDotum*.ttf"),
    Family("Un Graphic", FontStyle.SANS, "UnGraphic*.ttf"),
    Family("Un Dinaru", FontStyle.SANS, "UnDinaru*.ttf"),
    Family("Baekmuk Dotum", FontStyle.SANS, "dotum.ttf"),
    Family("Baekmuk Gulim", FontStyle.SANS, "gulim.ttf"),
    Family("Gothic A1", FontStyle.SANS, "gothic-a1-korean-[2479]00-*.woff"),
    Family("Pretendard", FontStyle.SANS, "Pretendard-[BLMR]*.otf"),
    Family(
        "IBM Plex Sans KR", FontStyle.SANS, "ibm-plex-sans-kr-korean-[47]00-*.woff", held_out=True
    ),
    Family("Baekmuk Headline", FontStyle.DISPLAY, "hline.ttf"),
    Family("Baemin", FontStyle.DISPLAY, "BMDOHYEON*.ttf BMHANNA*.ttf BMJUA*.ttf BMEULJIROTTF.ttf"),
    Family("Black Han Sans", FontStyle.DISPLAY, "black-han-sans-korean-*.woff"),
    Family("Sunflower", FontStyle.DISPLAY, "sunflower-korean-*.woff"),
    Family("Un Jamo", FontStyle.DISPLAY, "UnJamo*.ttf UnTaza.ttf UnVada.ttf UnYetgul.ttf"),
    Family("Unifont", FontStyle.TILL, "unifont.otf"),
    Family(
        "Galmuri",
        FontStyle.TILL,
        "Galmuri11.ttf Galmuri14.ttf Galmuri11-Bold.ttf GalmuriMono11.ttf",
    ),
    Family("D2Coding", FontStyle.TILL, "D2Coding-*.ttc"),
    Family("Nanum Gothic Coding", FontStyle.TILL, "NanumGothicCoding*.ttf"),
    Family("Baekmuk Gulim, fixed", FontStyle.TILL, "gulim.ttf"),
    Family("Nanum Pen", FontStyle.HAND, "NanumPen.ttf"),
    Family("Nanum Brush", FontStyle.HAND, "NanumBrush.ttf"),
    Family("Nanum Barunpen", FontStyle.HAND, "NanumBarunpen?.ttf"),
    Family("Un Pen", FontStyle.HAND, "UnPen*.ttf"),
    Family("Un Pilgi", FontStyle.HAND, "UnPilgi*.ttf"),
    Family("Baemin brushes", FontStyle.HAND, "BMYEONSUNG*.ttf BMKIRANG*.ttf"),
    Family("Gaegu", FontStyle.HAND, "gaegu-korean-*.woff"),
    Family("Hi Melody", FontStyle.HAND, "hi-melody-korean-*.woff"),
    Family("Gamja Flower", FontStyle.HAND, "gamja-flower-korean-*.woff"),
    Family("Single Day", FontStyle.HAND, "single-day-korean-*.woff"),
    Family("East Sea Dokdo", FontStyle.HAND, "east-sea-dokdo-korean-*.woff"),
    Family("Poor Story", FontStyle.HAND, "poor-story-korean-*.woff", held_out=True),
    Family("Liberation Serif", FontStyle.LATIN, "LiberationSerif-*.ttf"),
    Family("Liberation Sans", FontStyle.LATIN, "LiberationSans*.ttf LiberationMono-Regular.ttf"),
    Family("DejaVu", FontStyle.LATIN, "DejaVuSans.ttf DejaVuS*Condensed*.ttf DejaVuSansMono.ttf"),
    Family(
        "URW serifs", FontStyle.LATIN, "C059-*.otf P052-*.otf URWBookman-*.otf NimbusRoman-*.otf"
    ),
    Family(
        "URW others", FontStyle.LATIN, "NimbusSans-*.otf URWGothic-Book.otf NimbusMonoPS-R*.otf"
    ),
    Family("Marked zeros", FontStyle.FIXED, "Hack-Regular.ttf Inconsolata.otf DejaVuSansMono*.ttf"),
    Family("OCR-B", FontStyle.FIXED, "OCRB.otf"),
)


class Bitmap(NamedTuple):
    """A glyph's coverage (255 is ink), and where it lies from the pen on the baseline."""

    ink: NDArray[np.uint8]
    left: int
    top: int  # negative above the baseline
    advance: float


@dataclass(frozen=True)
class Font:
    family: Family
    path: Path

    def glyph(self, character: str, size: int) -> Bitmap | None:
        """Draw at `size` pixels to the em. None if the font lacks it, or it has no ink."""
        return _glyph(self.path, character, size)

    def line(self, text: str, size: int, spacing: float = 0.0) -> Gray:
        """Set clean text, black on white. `spacing` is added between letters, in ems."""
        ink = np.zeros((2 * size, int((len(text) * (1.2 + spacing) + 2) * size)), np.uint8)
        pen = size / 2
        for character in text:
            if bitmap := self.glyph(character, size):
                stamp(ink, bitmap.ink, round(pen) + bitmap.left, size * 4 // 3 + bitmap.top)
            pen += (bitmap.advance if bitmap else 0.4 * size) + spacing * size
        return 255 - ink[:, : round(pen + size / 2)]


def find_fonts(*styles: FontStyle, held_out: bool = False) -> list[Font]:
    """Return the installed fonts of those styles: the ones to train on, or the ones left out."""
    chosen = (f for f in FAMILIES if f.style in styles and f.held_out == held_out)
    return [font for family in chosen for font in fonts_of(family.name)]


def fonts_of(name: str) -> list[Font]:
    """Return the installed weights of one family, which may be none."""
    family = next(family for family in FAMILIES if family.name == name)
    paths = {path.name: path for files in family.files.split() for path in _matching(files)}
    return [Font(family, paths[file]) for file in sorted(paths)]


def collected_hands(folder: Path, held_out: bool = False) -> list[Font]:
    """Return the fonts in the folder's FONTS.tsv, the more often the more cursive their hand.

    Every fifth is held out.
    """
    with (folder / "FONTS.tsv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return [
        Font(Family(row["name"], FontStyle.HAND, row["file"], held_out), folder / row["file"])
        for number, row in enumerate(rows)
        if (number % 5 == 4) == held_out
        for _ in range(1 if held_out else _REPEATS[row["hand"]])
    ]


def stamp(canvas: NDArray[np.uint8], ink: NDArray[np.uint8], left: int, top: int) -> None:
    """Add `ink` to `canvas`, leaving off what falls outside."""
    ink = ink[max(-top, 0) :, max(-left, 0) :]
    under = canvas[max(top, 0) :, max(left, 0) :][: ink.shape[0], : ink.shape[1]]
    np.maximum(under, ink[: under.shape[0], : under.shape[1]], out=under)


def _matching(pattern: str) -> list[Path]:
    return [path for path in _installed() if path.match(pattern)]


@cache
def _installed() -> list[Path]:
    patterns = ("*.[ot]t[fc]", "*-korean-*.woff")
    return sorted(path for folder in _FOLDERS for files in patterns for path in folder.rglob(files))


@cache
def _face(path: Path, size: int) -> ImageFont.FreeTypeFont:
    korean = 1 if path.suffix == ".ttc" else 0  # Noto's collections start with Japanese
    return ImageFont.truetype(path, size, korean, layout_engine=ImageFont.Layout.BASIC)


def _draw(path: Path, character: str, size: int) -> Bitmap:
    face = _face(path, size)
    mask, (left, top) = face.getmask2(character, "L", anchor="ls")
    image = Image.new("L", mask.size)
    image.im.paste(mask, (0, 0, *mask.size))
    return Bitmap(np.asarray(image), left, top, face.getlength(character))


@cache
def _missing_sign(path: Path, size: int) -> NDArray[np.uint8]:
    return _draw(path, _NO_CHARACTER, size).ink


@lru_cache(maxsize=400_000)  # under 1 GB at the sizes that training uses
def _glyph(path: Path, character: str, size: int) -> Bitmap | None:
    bitmap = _draw(path, character, size)
    if not bitmap.ink.any() or np.array_equal(bitmap.ink, _missing_sign(path, size)):
        return None
    return bitmap
