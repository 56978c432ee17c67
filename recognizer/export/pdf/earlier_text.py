"""Which words of the text that was hidden in a page must stay, so that they can still be found."""

from collections.abc import Iterable, Iterator, Sequence

import cv2
import numpy as np
from pikepdf import Matrix
from pypdfium2 import PdfPage

from recognizer.confidence import UNREADABLE
from recognizer.pdf.file import invert, shown_space, user_unit
from recognizer.pdf.graphics import PaintedPath, painted_paths
from recognizer.pdf.page import ShownPage
from recognizer.scan.layout.analysis import turned
from recognizer.scan.results import Box, Correction, Gray, Page, Word

_AROUND_WORDS = ".,:;!?'\"‘’“”()[]" + UNREADABLE  # nobody searches for these
_CHANCE = 4  # words that two texts may share without being the same

# Lengths are in the height of a word.
_GAP = 1.0  # no word has a plain stretch this long
_BROAD = 0.25  # no pen that wrote it is this broad
_STROKE = 3.0  # and none of its strokes is longer

_CONTRAST = 40  # grey levels
_WHITE = 0.9
_SEAM = 2.0  # points

# Shares of the page, for a picture that lies on another.
_SLIDE = 0.05  # a larger one that is written on was pasted on the paper first
_SCAN = 0.8  # a larger one is a layer of the same scan


def find_missing(words: Iterable[Word], text: str) -> Iterator[Word]:
    """Yield, once each, the words that a search would not find in `text`."""
    text = text.casefold()
    for word in words:
        wanted = word.text.strip(_AROUND_WORDS).casefold()
        if any(map(str.isalnum, wanted)) and wanted not in text:
            text += f" {wanted}"
            yield word


def is_transcript(covered: Sequence[Word], read: str) -> bool:
    """Whether covered words say what shows: old recognizers set theirs under the scan."""
    found = {word.text for word in covered if len(word.text) > 1 and word.text in read}
    return len(found) > max(_CHANCE, len(list(find_missing(covered, read))))


def is_overruled(word: Word, made: Sequence[Correction], stored: Sequence[Correction]) -> bool:
    """Whether the user has corrected it, or it shows a correction that has been taken back."""
    for boxes, text in made:
        agrees = len(text) >= len(boxes) and text in word.text
        if not agrees and any(_overlap(word.box, box) for box in boxes):
            return True
    # A word is squeezed to make room for one typed after it, so its place is known only roughly.
    around = word.box._replace(right=word.box.right + word.box.width)
    return any(
        any(piece in word.text for piece in text.split() or [""])
        and (not boxes or any(_overlap(around, box) for box in boxes))
        for boxes, text in stored
        if text not in (each.text for each in made)
    )


def find_showing(
    words: Iterable[Word], page: Page, shown: ShownPage, drawn: PdfPage, to_pixels: Matrix
) -> Iterator[Word]:
    """Yield those whose writing is still there, and has nothing over it."""
    bitmap = drawn.render(page.dpi / 72 * user_unit(shown.leaf), grayscale=True)
    image = turned(bitmap.to_numpy(), page.turned, fill=255)[0]
    to_shown, (width, height) = shown_space(shown.leaf)
    from_pixels = invert(to_pixels) @ to_shown
    opaque = [path for path in painted_paths(shown) if not path.is_translucent]
    reach = np.reshape(
        [p.box + np.multiply(p.width, (-0.5, -0.5, 0.5, 0.5)) for p in opaque], (-1, 4)
    )
    for word in words:
        corners = np.array([from_pixels.transform(point) for point in (word.box[:2], word.box[2:])])
        size = word.box.height * 72 / page.dpi
        low, high = corners.min(axis=0) + size / 4, corners.max(axis=0) - size / 4
        near = np.flatnonzero(((reach[:, :2] <= high) & (low <= reach[:, 2:])).all(axis=1))
        is_covered = _is_painted_over((opaque[n] for n in near), size, width * height)
        if not (is_covered or _is_blank(word.box, image)):
            yield word


def _is_painted_over(paths: Iterable[PaintedPath], size: float, page_area: float) -> bool:
    """Whether a box, a picture, a broad pen or white-out follows a stroke or a picture."""
    under, is_hidden = None, False
    for path in paths:
        sides = path.box[2:] - path.box[:2]
        if path.is_picture:
            share = sides.prod() / page_area
            if under and not under.is_picture:
                return True
            if under and _lie_on_each_other(under, path):
                if share < _SLIDE:
                    return True
                is_hidden = share < _SCAN
            under = path
        elif path.paint.colour:
            is_broad = _breadth(path) > _BROAD * size
            if under and (is_broad or (_is_white(path) and not _is_white(under))):
                return True
            if not is_broad and sides.max() < _STROKE * size:
                under, is_hidden = path, False
    return is_hidden


def _lie_on_each_other(one: PaintedPath, other: PaintedPath) -> bool:
    """The strips of one scan only touch."""
    shared = np.minimum(one.box, other.box)[2:] - np.maximum(one.box, other.box)[:2]
    return bool(shared.min() > _SEAM)


def _is_blank(box: Box, image: Gray) -> bool:
    """Whether a character's worth of the box is plain paper, or plain black."""
    left, top, right, bottom = (max(edge, 0) for edge in box)
    band = image[top + box.height // 4 : bottom - box.height // 4, left:right]
    if not band.size:
        return True
    half = (min(round(_GAP * box.height), band.shape[1]) - 1) // 2
    contrast = cv2.morphologyEx(band, cv2.MORPH_GRADIENT, np.ones((1, 2 * half + 1), np.uint8))
    return bool(contrast.max(axis=0)[half : band.shape[1] - half].min() < _CONTRAST)


def _breadth(path: PaintedPath) -> float:
    """That of a filled shape is twice its area over its perimeter."""
    outline = max(path.subpaths, key=len).astype(np.float32)
    length = cv2.arcLength(outline, True)
    return path.width + (2 * cv2.contourArea(outline) / length if path.filled and length else 0)


def _is_white(path: PaintedPath) -> bool:
    return min(path.paint.colour or (0,)) > _WHITE


def _overlap(one: Box, other: Box) -> bool:
    """Whether they share a third of the smaller."""
    across = min(one.right, other.right) - max(one.left, other.left)
    down = min(one.bottom, other.bottom) - max(one.top, other.top)
    return across > 0 and 3 * across * down > min(box.width * box.height for box in (one, other))
