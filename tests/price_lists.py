"""Menus and receipts made to order, and the ways in which a camera sees them."""

from random import Random

import cv2
import numpy as np

from tests.paper import FONT, Paper

ITEMS = [
    "김밥",
    "라면",
    "떡볶이",
    "순대",
    "된장찌개",
    "공기밥",
    "비빔밥",
    "냉면",
    "만두",
    "삼겹살",
    "소주",
    "맥주",
    "해물파전",
    "콜라",
]
SIZE, WIDTH = 26, 640


def price_list(seed, rows=10, counts=False, leader="", leading=1.5, font=FONT):
    """Return the picture, and the words of each row. Numbers are set flush right."""
    random = Random(seed)
    paper, table = Paper(WIDTH, round((rows * leading + 4) * SIZE), font=font), []
    for row, item in enumerate(random.sample(ITEMS, rows)):
        price, count = 500 * random.randint(2, 70), random.choice((1, 1, 1, 2, 3))
        numbers = [price, count, price * count] if counts else [price]
        table.append([item, *(f"{number:,}" for number in numbers)])
        top = (2 + row * leading) * SIZE
        paper.write(50, top, item, SIZE)
        for right, number in zip((590, 450, 370), table[-1][:0:-1], strict=False):
            left = right - paper.length(number, SIZE)
            paper.write(left, top, number, SIZE)
        if leader:
            room = left - 50 - paper.length(item, SIZE) - 0.5 * SIZE
            dots = leader * int(room / paper.length(leader, SIZE))
            paper.write(left - 0.25 * SIZE - paper.length(dots, SIZE), top, dots, SIZE)
    return paper.image, table


def keystoned(image, share, side):
    """Shorten one side by a `share`. Sides count clockwise from the top."""
    height, width = image.shape[:2]
    corners = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
    seen, ends = corners.copy(), [side, (side + 1) % 4]
    seen[ends] += share * (corners[ends].mean(axis=0) - corners[ends])
    matrix = cv2.getPerspectiveTransform(corners, seen)
    return cv2.warpPerspective(image, matrix, (width, height), borderMode=cv2.BORDER_REPLICATE)


def curled(image, bow, twist):
    """Bow the rows, and slope them to and fro, each by so many heights at the sides."""
    y, x = np.indices(image.shape[:2], np.float32)
    across, down = 2 * x / x.max() - 1, y / y.max()
    drop = SIZE * (bow * across**2 + twist * across * np.cos(1.5 * np.pi * down))
    return cv2.remap(image, x, y - drop, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
