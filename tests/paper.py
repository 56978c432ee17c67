"""Pages made to order for the tests, set in the font that the program bundles."""

from functools import cache
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

FONT = Path(__file__).parents[1] / "app" / "assets" / "NanumBarunGothic.ttf"

PROSE = [
    "바람이 불면 나뭇잎이 흔들리고",
    "강물은 조용히 바다로 흘러간다",
    "아이들은 운동장에서 공을 차고",
    "어른들은 그늘에 앉아 쉬고 있다",
]
MORE_PROSE = [
    "도서관은 아침 아홉 시에 열고",
    "저녁 여섯 시가 되면 문을 닫는다",
    "빌린 책은 두 주일 안에 돌려주고",
    "읽은 자리는 깨끗하게 정리한다",
]


@cache
def _font(path, size):
    return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)


class Paper:
    def __init__(self, width, height, shade=255, font=FONT):
        self._image = Image.new("L", (width, height), shade)
        self._font = font
        self.draw = ImageDraw.Draw(self._image)

    def write(self, left, top, lines, size=28, ink=0, leading=1.6):
        for row, line in enumerate([lines] if isinstance(lines, str) else lines):
            self.draw.text((left, top + row * leading * size), line, ink, _font(self._font, size))
        return self

    def length(self, text, size=28):
        return _font(self._font, size).getlength(text)

    def paste(self, image, left, top):
        self._image.paste(Image.fromarray(image), (left, top))
        return self

    def scribble(self, left, top, right, bottom, strokes=90):
        """Fill a box with a pen drawing: a few long outlines and much hatching."""
        random = np.random.default_rng(0)
        low, high = (left, top), (right, bottom)
        for stroke in range(strokes):
            steps = random.normal(0, 4, (60 if stroke % 6 == 0 else 7, 2)) + random.normal(0, 3, 2)
            points = (random.uniform(low, high) + steps.cumsum(axis=0)).clip(low, high)
            self.draw.line(points.ravel().tolist(), 30, int(random.integers(1, 5)))
        return self

    @property
    def image(self):
        return np.array(self._image)


def page_of(lines, size=28):
    lines = [lines] if isinstance(lines, str) else lines
    width = round(max(map(_font(FONT, size).getlength, lines))) + 3 * size
    paper = Paper(width, round((1.6 * len(lines) + 2) * size))
    return paper.write(1.5 * size, size, lines, size).image


def photographed(image, seed=0):
    """Seen from one side, in light that fades across the page, a little blurred and grainy."""
    height, width = image.shape
    corners = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
    seen = corners + np.float32([(0.04, 0.06), (-0.03, 0), (0, -0.02), (0.01, -0.07)]) * corners[2]
    matrix = cv2.getPerspectiveTransform(corners, seen.astype(np.float32))
    tilted = cv2.warpPerspective(image, matrix, (width, height), borderValue=255)
    lit = (40 + 0.75 * cv2.GaussianBlur(tilted, (0, 0), 0.8)) * np.linspace(1, 0.45, width)
    return (lit + np.random.default_rng(seed).normal(0, 3, lit.shape)).clip(0, 255).astype(np.uint8)
