"""Numbers to read, written with our own forms, and pages to put them on."""

import cv2
import numpy as np

from prototypes.synthetic.digits.forms import FORMS, trace_form

HEIGHT = 40


def written(text, gap=8, seed=0, height=HEIGHT):
    """Return `text` in black on white. A negative `gap` makes the digits touch."""
    rng = np.random.default_rng(seed)
    glyphs, x = [], height / 2
    for character in text:
        points = trace_form(FORMS[character][0], rng) * height
        glyphs.append(points + np.array([x - points[:, 0].min(), height / 4]))
        x = glyphs[-1][:, 0].max() + (gap + 3) * height / HEIGHT
    image = np.full((height * 8 // 5, round(x + height / 2)), 255, np.uint8)
    for point in np.concatenate(glyphs):
        centre = (point * 16).round().astype(int).tolist()
        cv2.circle(image, centre, height * 3 // 5, 0, -1, cv2.LINE_AA, shift=4)
    return image


def paper(height=600, width=900):
    return np.full((height, width), 255, np.uint8)


def put(page, image, left, top):
    under = page[top : top + image.shape[0], left : left + image.shape[1]]
    np.minimum(under, image, out=under)
    return page


def ruled(page, rows=(), columns=(), shade=0):
    for row in rows:
        page[row : row + 2] = np.minimum(page[row : row + 2], shade)
    for column in columns:
        page[:, column : column + 2] = np.minimum(page[:, column : column + 2], shade)
    return page


def photographed(page, seed=0):
    """Return `page` blurred and grainy, in light that falls off to the left."""
    light = np.linspace(0.45, 0.9, page.shape[1])
    grain = np.random.default_rng(seed).normal(0, 3, page.shape)
    soft = cv2.GaussianBlur(page, (0, 0), 0.8)
    return ((40 + 0.84 * soft) * light + grain).clip(0, 255).astype(np.uint8)
