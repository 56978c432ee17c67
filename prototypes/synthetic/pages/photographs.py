"""Augmentation of whole pages: crops in perspective, under uneven light, blurred and noisy."""

from collections import deque
from collections.abc import Iterator
from random import Random

import cv2
import numpy as np

from prototypes.synthetic.degradation import Degradation
from prototypes.synthetic.pages.canvas import SIDE, PageCanvas
from prototypes.synthetic.pages.phrases import Authors
from prototypes.synthetic.pages.scenes import page
from recognizer.scan.detection.detector import STRIDE, Map
from recognizer.scan.results import Picture

CROP = 224
_CROPS_OF_A_PAGE = 18  # drawing a page takes longer than photographing it
_KEPT = 100


def photographs(sources: Authors, degradation: Degradation) -> Iterator[tuple[Picture, Map]]:
    """Yield crops without end, each with the planes of its `TextMaps`."""
    random = degradation.random
    pages: deque[PageCanvas] = deque(maxlen=_KEPT)
    while True:
        pages.append(page(sources, random))
        for _ in range(_CROPS_OF_A_PAGE):
            image, maps = _cropped(random.choice(pages), degradation)
            yield _exposed(image, degradation), maps


def _cropped(canvas: PageCanvas, degradation: Degradation) -> tuple[Picture, Map]:
    random = degradation.random
    zoom, angle = random.uniform(0.9, 1.25), np.radians(_angle(random))
    steps = (np.arange(CROP, dtype=np.float32) - CROP / 2) / zoom
    x, y = steps[None] * random.lognormvariate(0, 0.12), steps[:, None]
    if random.random() < 0.5:  # lines that wander, or a page that curls
        y = y + random.uniform(0, 3) * degradation.noise((1, CROP // 4), 16).repeat(4, axis=1)
        x = x + random.gauss(0, 0.08) * y
    cos, sin = np.float32(np.cos(angle)), np.float32(np.sin(angle))
    across, down = (random.uniform(0.3 * CROP, SIDE - 0.3 * CROP) for _ in "xy")
    places = across + cos * x - sin * y, down + sin * x + cos * y
    border = random.choice((canvas.paper, canvas.paper, canvas.any_colour(0, 160)))
    image = cv2.remap(canvas.image, *places, cv2.INTER_CUBIC, borderValue=border)
    maps = cv2.remap(canvas.maps, *places, cv2.INTER_NEAREST)
    core = cv2.resize(maps[..., 0], None, fx=1 / STRIDE, fy=1 / STRIDE)
    height, handwritten, light = maps[::STRIDE, ::STRIDE, 1:].transpose(2, 0, 1)
    return image, np.array([core / 255, height * zoom, handwritten > 0, light > 0], np.float32)


def _angle(random: Random) -> float:
    """A turned page is looked at again once it is upright, so few need be turned."""
    lean = random.choices((0, random.gauss(0, 3), random.uniform(-45, 45)), (4, 5, 1))[0]
    return lean + random.choices((0, 90, 180, 270), (84, 7, 2, 7))[0]


def _exposed(picture: Picture, degradation: Degradation) -> Picture:
    random, noise = degradation.random, degradation.noise
    uniform, rand = random.uniform, random.random
    if rand() < 0.25:
        picture = cv2.cvtColor(cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY), cv2.COLOR_GRAY2RGB)
    if rand() < 0.15:
        return picture
    if rand() < 0.5:
        picture = cv2.GaussianBlur(picture, (7, 7), 0.4 + 1.3 * rand() ** 2)
    image = picture.astype(np.float32)
    if is_faint := rand() < 0.2:
        image = 255 - (255 - image) * uniform(0.3, 0.8)
    broad = cv2.resize(noise((CROP // 4, CROP // 4), 16), (CROP, CROP))
    light = uniform(0.6, 1.1) * (1 + uniform(0, 0.1) * broad)
    if rand() < 0.25:  # the shadow of a hand or a phone
        light *= 1 - uniform(0.15, 0.5) * np.clip(uniform(2, 25) * (broad - uniform(-1, 1)), 0, 1)
    grain = (0.015 if is_faint else 0.04) * rand() ** 2
    light += grain * noise((CROP, CROP), random.choice((0.5, 0.5, 1, 2, 6)))
    image = cv2.multiply(image, cv2.merge([light * uniform(0.9, 1) for _ in "rgb"]))
    picture = cv2.convertScaleAbs(image)
    if rand() < 0.3:
        quality = cv2.IMWRITE_JPEG_QUALITY, random.randint(35, 85)
        picture = cv2.imdecode(cv2.imencode(".jpg", picture, quality)[1], cv2.IMREAD_COLOR)
    return picture
