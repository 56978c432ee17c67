"""Isolating a line's own ink from its ground, from other inks, from rules and from its neighbours.

`line` is always where the text stands in the strip.
"""

import cv2
import numpy as np

from recognizer.scan.layout.rule_removal import erase_cell_walls
from recognizer.scan.preprocess.normalize import FAINTEST, Darkness, rectangle, to_grey
from recognizer.scan.results import Box, Gray, Picture

_COLOURLESS = 24  # levels between the channels of a grey scan, or of black ink in a photograph
_DARKEST = 48  # paper that is darker than this in a channel has only noise to divide there
_OTHER_INK = 0.94  # the cosine between two absorbances, below which they are different colours
_MOST_DOTS = 8  # in a row, as punctuation
_MOST_SPECKS = 2000  # so many are a halftone, and too many to compare in pairs
_HOLLOW = 0.45  # the area that the ink encloses, against its own
_CROWDED = 0.55  # the ink just beyond a line, against its own
_RULE, _WALL = 2.8, 1.55  # heights that no stroke runs across, and down


def line_ink(strip: Picture, line: Box, is_light: bool) -> Gray:
    """Return the line as dark on white, in the pixels of the strip."""
    darkness = _darkness(255 - strip if is_light else strip, line)
    darkness = cv2.convertScaleAbs(darkness, alpha=np.clip(80 / (_peak(darkness, line) + 1), 1, 4))
    return 255 - _own(_without_rules(darkness, line), line)


def within_outlines(line: Gray) -> Gray | None:
    """Return what outlined letters are filled with, as dark on white. None if they are solid."""
    is_clear = (line > 90).view(np.uint8)
    _, labels = cv2.connectedComponents(is_clear, connectivity=4)
    enclosed = is_clear & (labels != labels[0, 0])
    if enclosed.sum() <= _HOLLOW * (is_clear == 0).sum():
        return None
    return 255 - line * cv2.dilate(enclosed, rectangle(3, 3))


def _peak(darkness: Darkness, line: Box) -> float:
    """How dark the line's ink is."""
    columns = np.sort(darkness[line.slices].max(axis=0))
    return float(columns[round(0.85 * (len(columns) - 1))])


def _darkness(strip: Picture, line: Box) -> Darkness:
    """Divide by the paper, in the colour channel that shows this ink best."""
    if strip.ndim == 3 and _chroma(strip[::2, ::2]) < _COLOURLESS:
        strip = to_grey(strip)
    small = cv2.resize(strip, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)
    side = max(0.22 * line.height, 3)
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, rectangle(side, side))
    paper = cv2.resize(paper, strip.shape[1::-1])
    absorbed = cv2.divide(cv2.subtract(paper, strip), np.maximum(paper, _DARKEST), scale=255)
    if absorbed.ndim == 2:
        return absorbed
    return cv2.transform(absorbed, _channel_weights(absorbed, line)[None])


def _chroma(picture: Picture) -> float:
    red, green, blue = cv2.split(picture)
    spread = cv2.max(cv2.absdiff(red, green), cv2.absdiff(green, blue))
    return float(cv2.blur(spread, (2, 2)).max())


def _channel_weights(absorbed: Picture, line: Box) -> np.ndarray:
    """The line's own ink is what most of its columns have. Another, as a seal's, is hidden."""
    rim = line.height // 3
    near = absorbed[line.top - rim : line.bottom + rim, line.left : line.right]
    pixels = cv2.blur(near, (2, 2))[::2, ::2].astype(np.float32)
    strength, band = pixels.max(axis=2), np.zeros(pixels.shape[:2], bool)
    band[rim // 2 : len(band) - rim // 2] = True
    inked = strength > 0.45 * np.percentile((strength * band).max(axis=0), 75)
    if not (inked & band).any():
        return np.full(3, 1 / 3)
    colours = pixels[inked] / np.linalg.norm(pixels[inked], axis=1, keepdims=True)
    # A broad mark has many pixels in few columns, so each column has one vote.
    votes = np.broadcast_to(1 / inked.sum(axis=0).clip(1), inked.shape)[inked]
    own = np.quantile(colours, 0.5, axis=0, weights=votes * band[inked], method="inverted_cdf")
    foreign = colours @ own < _OTHER_INK * np.linalg.norm(own)
    if votes[foreign].sum() > 0.02 * votes.sum():
        gains = own / (np.median(colours[foreign], axis=0) + 0.08)
        if gains.max() > 1.3 and own[gains.argmax()] > 0.3:
            return np.eye(3)[gains.argmax()]
    return own**2 / (own @ own + 1e-9)


def _without_rules(darkness: Darkness, line: Box) -> Darkness:
    height = line.height
    level, ruled = _without_runs(darkness, _RULE * height, height)
    erase_cell_walls(level, ruled, 0.9 * height)
    cleaned = cv2.transpose(_without_runs(cv2.transpose(level), _WALL * height, height)[0])
    # The stems of lines that touch run on from one into the next. Walls come with rules.
    if not ruled.any() and _is_crowded(level, line):
        cleaned[line.slices] = level[line.slices]
    return cleaned


def _is_crowded(darkness: Darkness, line: Box) -> bool:
    """Whether there is text right above or below."""
    rows, rim = darkness[:, line.left : line.right].mean(axis=1), line.height // 8
    beside = rows[: line.top - rim].mean(), rows[line.bottom + rim :].mean()
    return bool(max(beside) > _CROWDED * rows[line.top : line.bottom].mean())


def _without_runs(darkness: Darkness, length: float, height: int) -> tuple[Darkness, Darkness]:
    """Take away level runs of that length, but not the strokes that cross them. Return both."""
    runs = cv2.dilate(darkness, rectangle(1, 3))
    rules = cv2.morphologyEx(runs, cv2.MORPH_OPEN, rectangle(length, 1), borderValue=0)
    if rules.max() < FAINTEST:
        return darkness, np.zeros_like(rules)
    rules = cv2.dilate(rules, rectangle(3, 3))
    crossing = cv2.morphologyEx(darkness, cv2.MORPH_OPEN, rectangle(1, 0.16 * height + 2))
    return np.where(darkness < cv2.convertScaleAbs(rules, alpha=1.45), crossing, darkness), rules


def _dotted_rule(centres: np.ndarray, is_small: np.ndarray, reach: float) -> np.ndarray:
    """Which of the small components stand close together in a level row.

    The hairlines of a serif font break into level rows of specks too, but these lie far apart.
    """
    if is_small.sum() > _MOST_SPECKS:
        return is_small
    (x, y), is_dot = centres[is_small].T.astype(np.float32), is_small.copy()
    near = (abs(x - x[:, None]) < reach) & (abs(y - y[:, None]) < 1.5)
    is_dot[is_small] = near.sum(axis=1) > _MOST_DOTS
    return is_dot


def _leaders(boxes: np.ndarray, is_own: np.ndarray, line: Box) -> np.ndarray:
    """Which components belong to a row of dots or dashes that runs on beyond an end of the line.

    A minus sign after a leader differs from it in level, length or weight.
    """
    left, top, width, height, _ = boxes.T
    size, y, is_leader = line.height, top + height / 2, np.zeros(len(boxes), bool)
    is_flat = (height < 0.25 * size + 1) & (y > line.top) & (y < line.bottom + 0.1 * size)
    is_letter = is_own & ~is_flat & (left > 0)
    for reach in (line.left - left, left + width - line.right):  # outwards from either end
        is_beyond = is_flat & (reach > reach[is_letter].max(initial=-line.width))
        if (outer := is_beyond & (reach > 0.8 * size)).any():
            alike = is_beyond & (abs(y - np.median(y[outer])) < 0.2 * size)
            far = alike & (reach > 0.3 * size)
            alike &= width < 1.3 * width[far].max(initial=0) + 2
            alike &= height < height[far].max(initial=0) + 2
            is_leader |= alike & (alike.sum() > 1 or width[alike].sum() > 0.8 * size)
    return is_leader


def _own(darkness: Darkness, line: Box) -> Darkness:
    """Blank the components that lie off the line, and trim those that join it to something else."""
    size, middle = line.height, (line.top + line.bottom) / 2
    ink = (darkness > 0.4 * _peak(darkness, line)).view(np.uint8)
    count, labels, boxes, centres = cv2.connectedComponentsWithStats(ink)
    x, y = centres.T
    left, top, width, height, _ = boxes.T
    hangs = (top > middle) & (top < line.bottom) & (top + height < middle + 0.88 * size)
    is_own = ((abs(y - middle) < 0.58 * size) | hangs) & (height < 1.45 * size)
    away = np.maximum(line.left - left - width, left - line.right) / size
    is_own &= (x > line.left - 0.5 * size) & (x < line.right + 0.7 * size)
    is_own &= (away < 0.1) | (height < 0.5 * size)  # a full stop, but not the wall of a box
    is_dot = _dotted_rule(centres, (height < 0.12 * size + 1) & (width < 0.35 * size), 3 * size)
    is_dot |= _leaders(boxes, is_own, line)
    is_own &= ~is_dot
    rim = round(0.2 * size)
    crosses = np.bincount(
        labels[line.top + rim : line.bottom - rim, line.left : line.right].ravel(), minlength=count
    )
    is_own[0] = crosses[0] = crosses[is_dot] = False
    foreign = cv2.dilate(ink & ~is_own[labels], rectangle(5, 5))
    rim = round(0.08 * size)
    near = Box(line.left - rim, line.top - rim, line.right + rim, line.bottom + rim).slices
    foreign[near] = cv2.dilate(ink & ~(is_own | (crosses > 0))[labels], rectangle(3, 3))[near]
    kept = cv2.dilate(is_own[labels].view(np.uint8), rectangle(5, 5))
    kept[near] = 1  # faint strokes are no components
    return darkness * ((kept > foreign) | is_own[labels])
