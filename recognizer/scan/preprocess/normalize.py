"""From a picture of a page to its ink: light evened out, dark plates inverted.

`size` is always the height of the page's usual character, in pixels.
"""

import cv2
import numpy as np

from recognizer.scan.results import Box, Gray, Picture

Darkness = Gray
"""An image with paper at 0 and black ink at 255."""

FAINTEST = 20  # darkness below this is never ink
_SHOW_THROUGH = 0.3  # nor is what has less than this share of the darkness of the page's text


def to_grey(picture: Picture) -> Gray:
    return picture if picture.ndim == 2 else cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY)


def resized(image: Gray, scale: float) -> Gray:
    size = max(round(image.shape[1] * scale), 1), max(round(image.shape[0] * scale), 1)
    while image.shape[1] >= 2 * size[0] and image.shape[0] >= 2 * size[1]:  # halving is quickest
        image = cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    if size == image.shape[::-1]:
        return image
    return cv2.resize(image, size, interpolation=cv2.INTER_CUBIC if scale > 1 else cv2.INTER_LINEAR)


def is_light_on_dark(grey: Gray) -> bool:
    """Strokes are the minority of their surroundings, whichever way they differ from them."""
    small = resized(grey, min(1, (250_000 / grey.size) ** 0.5))
    around = cv2.medianBlur(small, 31)
    lighter, darker = cv2.subtract(small, around), cv2.subtract(around, small)
    return cv2.norm(lighter, cv2.NORM_L2SQR) > 1.5 * cv2.norm(darker, cv2.NORM_L2SQR)


def flatten(grey: Gray, size: float) -> Darkness:
    """Divide by the paper's brightness. A closing follows the sharp edge of a shadow or a desk."""
    step = max(int(size / 10), 1)
    smooth = cv2.blur(resized(grey, 1 / step), (3, 3))
    paper = cv2.morphologyEx(
        smooth, cv2.MORPH_CLOSE, rectangle(1.2 * size / step, 1.2 * size / step)
    )
    paper = cv2.resize(cv2.max(paper, 24), grey.shape[::-1])  # black has only noise to divide
    return cv2.divide(cv2.subtract(paper, cv2.max(grey, 8)), paper, scale=255)


def ink_of(darkness: Darkness, size: float) -> Gray:
    """Mark with 255 what is dark beside the darkest ink nearby, and beside the page's text."""
    step = 4
    peaks = cv2.dilate(darkness, rectangle(step, step))[::step, ::step]
    text, _ = cv2.threshold(peaks, 0, 255, cv2.THRESH_OTSU)
    paper, inked = peaks[peaks <= text], peaks[peaks > text]
    grain = float(np.median(paper)) if paper.size else 255
    floor = max(FAINTEST, 2.2 * grain)
    # Where there is little ink or none, Otsu's threshold merely splits the grain in two.
    if inked.size and (usual := float(np.median(inked))) > 1.8 * grain:
        darker = float(np.percentile(inked, 80))
        floor = max(min(floor, 0.7 * usual), FAINTEST, _SHOW_THROUGH * darker)
    nearby = cv2.dilate(peaks, rectangle(0.6 * size / step, 0.6 * size / step))
    level = np.where(nearby > floor, np.maximum(0.4 * nearby, 0.7 * floor), 255).astype(np.uint8)
    level = cv2.resize(level, darkness.shape[::-1], interpolation=cv2.INTER_NEAREST)
    return cv2.compare(darkness, level, cv2.CMP_GT)


def invert_plates(grey: Gray, size: float) -> Gray:
    """Redraw light text on a dark banner, button or table heading as dark text on paper."""
    scale = min(1, 20 / size)
    small = resized(grey, scale)
    size *= scale
    coarse = resized(small, 1 / 4)
    brightest = cv2.resize(cv2.dilate(coarse, rectangle(size, size)), small.shape[::-1])
    dark = cv2.compare(small, cv2.convertScaleAbs(brightest, alpha=0.74), cv2.CMP_LT)
    if not cv2.erode(dark, rectangle(0.5 * size, 0.2 * size)).any():
        return grey
    outlines, family = cv2.findContours(dark, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    filled = dark.copy()
    for outline, (*_, parent) in zip(outlines, family[0], strict=True):
        if parent >= 0 and cv2.contourArea(outline) < 0.3 * cv2.arcLength(outline, True) * size:
            cv2.fillPoly(filled, [outline], 255)  # a hole as slender as a letter
    plates = cv2.morphologyEx(filled, cv2.MORPH_OPEN, rectangle(1.5 * size, 0.9 * size))
    result = grey
    for outline in cv2.findContours(plates, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        box = Box(left, top, left + width, top + height)
        plate = plates[box.slices]
        letters = plate & ~dark[box.slices]
        share = cv2.countNonZero(letters) / cv2.countNonZero(plate)
        if 0.01 < share < 0.45 and _are_letters(letters):
            result = grey.copy() if result is grey else result
            _invert(
                result, Box(*(round(edge / scale) for edge in box)), plate, letters, size / scale
            )
    return result


def _are_letters(holes: Gray) -> bool:
    """The holes in heavy black type are few and round. Letters are many, and some are hollow."""
    outlines = cv2.findContours(holes, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    hulls = [cv2.contourArea(cv2.convexHull(outline)) for outline in outlines]
    return len(outlines) >= 2 and cv2.countNonZero(holes) < 0.85 * sum(hulls)


def _invert(grey: Gray, box: Box, plate: Gray, letters: Gray, size: float) -> None:
    rim = round(0.1 * size) + 2
    wider = Box(max(box.left - rim, 0), max(box.top - rim, 0), box.right + rim, box.bottom + rim)
    region, surround = grey[box.slices], grey[wider.slices]
    plate, letters = (cv2.resize(mask, region.shape[::-1]) > 127 for mask in (plate, letters))
    if not letters.any() or not (plate & ~letters).any():
        return
    ground, light = np.median(region[plate & ~letters]), np.percentile(region[letters], 90)
    paper = float(np.percentile(surround, 98))
    inverted = paper * (1 - 0.9 * np.clip((region - ground) / max(light - ground, 1), 0, 1))
    mask = np.zeros_like(surround)
    mask[box.moved(-wider.left, -wider.top).slices][plate] = 1
    inner = cv2.erode(mask, rectangle(rim, rim), borderValue=0)[
        box.moved(-wider.left, -wider.top).slices
    ]
    surround[cv2.dilate(mask, rectangle(2 * rim, 2 * rim)) > 0] = paper
    region[inner > 0] = inverted[inner > 0]


def rectangle(width: float, height: float) -> Gray:
    """A rectangular kernel with a middle pixel."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)
