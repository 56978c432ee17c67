"""The operators that set a page's text, invisibly, in the places where it was read."""

import math
from collections.abc import Iterable, Iterator

from recognizer.confidence import UNREADABLE
from recognizer.export.pages import writable
from recognizer.export.pdf.font import DESCENT, EM, HiddenFont
from recognizer.scan.results import Glyph, Guess, Line, Word

_LEAST_SPACE = 0.25  # of the line's height; viewers run words together across less
_SLOPING = 0.5  # of its height; a line that rises by less is set level


def hidden_text(lines: Iterable[Line], page_height: int, font: HiddenFont) -> Iterator[str]:
    """The unit is a pixel, from the bottom left corner."""
    yield "BT 3 Tr"  # text that is neither filled nor stroked
    for line in lines:
        if line.text.strip(f"{UNREADABLE} "):  # what was seen but not read cannot be searched for
            yield from _line(line, page_height, font)
    yield "ET"


def hidden_words(words: Iterable[Word], page_height: int, font: HiddenFont) -> Iterator[str]:
    """Set words that lie on other text, and that viewers must not work into its lines.

    PDFium is put off by a space that is set far away, and Poppler by the small size of a tall font.
    """
    yield f"BT 3 Tr {font.name} 1 Tf 100 Tz{font.encode(' ')}Tj ET"
    spaced = (Word((Glyph(word.box, (Guess(f"{word.text} ", 1.0),)),)) for word in words)
    yield from hidden_text((Line((word,)) for word in spaced), page_height, font)


def _line(line: Line, page_height: int, font: HiddenFont) -> Iterator[str]:
    """Viewers guess spaces from gaps, so a word is one unbroken run, stretched over its box."""
    size = max(1, *(word.box.height for word in line.words))
    (x0, y0), (x1, y1) = _centre(line.words[0]), _centre(line.words[-1])
    angle, left = 0.0, line.words[0].box.left
    middle = (line.box.top + line.box.bottom) / 2
    if _SLOPING * size < abs(y1 - y0) < x1 - x0:
        angle, middle = math.atan2(y0 - y1, x1 - x0), y0 + (left - x0) * (y1 - y0) / (x1 - x0)
    cos, sin = math.cos(angle), math.sin(angle)
    baseline = page_height - middle - size / 2 + size * DESCENT / EM
    turn = f"{cos:.3f} {sin:.3f} {-sin:.3f} {cos:.3f}" if angle else "1 0 0 1"
    yield f"{font.name} {size / font.height:g} Tf {turn} {left} {baseline:.0f} Tm"
    for word, following in zip(line.words, (*line.words[1:], None), strict=True):
        text, width = writable(word.text), word.box.width / cos
        room = round((following.box.left - word.box.left) / cos) if following else 0
        if following:
            width = max(width / 2, min(width, room - _LEAST_SPACE * size))
        stretch = max(round(100 * font.height * width / (size * max(len(text), 1))), 1)
        run = font.encode(f"{text} " if following else text)
        yield f"{stretch} Tz{run}Tj" + (f" {room} 0 Td" if following else "")


def _centre(word: Word) -> tuple[float, float]:
    return (word.box.left + word.box.right) / 2, (word.box.top + word.box.bottom) / 2
