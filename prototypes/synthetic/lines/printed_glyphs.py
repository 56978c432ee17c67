"""Lone characters as print and a scanner leave them, for the classic engine to learn from."""

from collections.abc import Iterator

import cv2
import numpy as np

from prototypes.synthetic.degradation import Degradation, Ink
from prototypes.synthetic.fonts import Bitmap, Font, stamp
from recognizer.scan.classic.features import crop
from recognizer.scan.classic.strip import Darkness
from recognizer.scan.recognition.alphabet import HEIGHT

EM = 40  # pixels, which makes Hangul about as high as it is in a strip

_ROW = 46  # pixels: room for brackets and descenders
_APART = 8  # pixels between glyphs, more than any degradation spreads them
_AT_ONCE = 24  # glyphs are damaged a row at a time, which is far quicker than one by one
_SHARP = 0.3  # of the rows come from a good scanner, whose optics lose nothing at this size
_SHAVED = 0.12  # of the glyphs lose a column or two, as to a cut between touching neighbours


def damaged_glyphs(
    font: Font, characters: str, degradation: Degradation
) -> Iterator[tuple[str, Darkness]]:
    """Yield a tightly cropped picture of each character that the font has and that survives."""
    drawn = [(text, bitmap) for text in characters if (bitmap := font.glyph(text, EM))]
    degradation.random.shuffle(drawn)  # or a class would always share the fate of its look-alikes
    for start in range(0, len(drawn), _AT_ONCE):
        texts, bitmaps = zip(*drawn[start : start + _AT_ONCE], strict=True)
        clean, edges = _set_apart(bitmaps)
        row = _damaged(clean, degradation)
        edges = edges * row.shape[1] // clean.shape[1]
        for text, left, right in zip(texts, edges, edges[1:], strict=False):
            image = crop(row[:, left:right])
            if image.shape[1] > EM / 2 and degradation.random.random() < _SHAVED:
                image = crop(
                    degradation.random.choice((image[:, 2:], image[:, :-2], image[:, 1:-1]))
                )
            if min(image.shape) > 1:
                yield text, image


def _set_apart(bitmaps: tuple[Bitmap, ...]) -> tuple[Ink, np.ndarray]:
    """Return a row of the glyphs, and the columns between them."""
    edges = np.cumsum([0, *(bitmap.ink.shape[1] + _APART for bitmap in bitmaps)])
    row = np.zeros((_ROW, edges[-1]), np.uint8)
    for bitmap, left in zip(bitmaps, edges, strict=False):
        stamp(row, bitmap.ink, left + _APART // 2, (_ROW - len(bitmap.ink)) // 2)
    return np.divide(row, 255, dtype=np.float32), edges


def _damaged(row: Ink, degradation: Degradation) -> Ink:
    uniform, rand = degradation.random.uniform, degradation.random.random
    if rand() < 0.7:
        row = degradation.warp(row, uniform(0.2, 0.8))
    if rand() < 0.5:
        row = degradation.press(row)
    if rand() < _SHARP:
        soft = cv2.GaussianBlur(row, (0, 0), uniform(0.3, 0.9))
    else:
        soft = degradation.capture(row, row.shape[1] * HEIGHT // _ROW)
    width = round(row.shape[1] * uniform(0.82, 1.08))  # Korean books often condense their type
    row = np.asarray(cv2.resize(soft, (width, _ROW), interpolation=cv2.INTER_CUBIC), np.float32)
    # The reader makes the darkest fifth of the ink black.
    return np.clip(row / np.percentile(row[row > 0.4 * row.max()][::7], 80), 0, 1)
