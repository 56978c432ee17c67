"""The operators that set a page's text, invisibly, in the places where it was read."""

from collections.abc import Iterable, Iterator

from recognizer.confidence import UNREADABLE
from recognizer.export.pages import writable
from recognizer.export.pdf.font import DESCENT, EM, HiddenFont
from recognizer.scan.results import Box, Glyph, Guess, Line, Word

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
    direction = _direction(line)
    boxes = [_upright(word.box, direction) for word in line.words]
    size, whole = max(1, *(box.height for box in boxes)), Box.around(boxes)
    first, run = _centre(boxes[0]), _centre(boxes[-1]) - _centre(boxes[0])
    slope, left, middle = 1 + 0j, boxes[0].left, _centre(whole).imag
    if _SLOPING * size < abs(run.imag) < run.real:
        slope, middle = run / abs(run), first.imag + (left - first.real) * run.imag / run.real
    origin = direction * complex(left, middle + size / 2 - size * DESCENT / EM)
    cos, sin = (slope * direction).real, -(slope * direction).imag
    turn = f"{cos:.3f} {sin:.3f} {-sin:.3f} {cos:.3f}" if cos < 1 else "1 0 0 1"
    place = f"{origin.real:.0f} {page_height - origin.imag:.0f}"
    yield f"{font.name} {size / font.height:g} Tf {turn} {place} Tm"
    for word, box, following in zip(line.words, boxes, (*boxes[1:], None), strict=True):
        text, width = writable(word.text), box.width / slope.real
        room = round((following.left - box.left) / slope.real) if following else 0
        if following:
            width = max(width / 2, min(width, room - _LEAST_SPACE * size))
        stretch = max(round(100 * font.height * width / (size * max(len(text), 1))), 1)
        shown = font.encode(f"{text} " if following else text)
        yield f"{stretch} Tz{shown}Tj" + (f" {room} 0 Td" if following else "")


def _direction(line: Line) -> complex:
    """Return the way that it runs, to a quarter turn: 1 is to the right, and 1j is down."""
    first, last = line.glyphs[0].box, line.glyphs[-1].box
    run = _centre(last) - _centre(first)
    if abs(run) < max(first.width, first.height, last.width, last.height):
        return 1
    return max((1, 1j, -1, -1j), key=lambda direction: (run / direction).real)


def _upright(box: Box, direction: complex) -> Box:
    one, other = complex(*box[:2]) / direction, complex(*box[2:]) / direction
    (left, right), (top, bottom) = sorted([one.real, other.real]), sorted([one.imag, other.imag])
    return Box(*map(round, (left, top, right, bottom)))


def _centre(box: Box) -> complex:
    return complex(box.left + box.right, box.top + box.bottom) / 2
