"""What shows of a notebook's page: its writing and typed text, less all that is covered."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import groupby
from pathlib import Path

import numpy as np

from recognizer.formats.backgrounds import PDF
from recognizer.ink.layout.erasing import MOSTLY, Cover, DepthBuffer, uncovered
from recognizer.ink.layout.hover import without_trails
from recognizer.ink.layout.tools import cover_of, find_writing, is_alike
from recognizer.ink.model import OPAQUE, WHITE, Stroke, Tool, Trace
from recognizer.scan.results import Box, Glyph, Guess, Line, Picture, Word
from recognizer.sheet import LEADING, Element, Figure, Layers, Paper, TextBox

_GROUND = 8.0  # points; a stroke this broad can be written on
_GROUNDS = 100  # the latest, so that the search stays short
_MOST_PIXELS = 36_000_000
_MASK_SIDE = 512
_PROBES = np.stack(np.meshgrid(*[np.linspace(0.2, 0.8, 3)] * 2), -1).reshape(-1, 2)  # in a glyph


def find_layers(
    elements: Sequence[Element], background: Paper | Figure, under: Layers, scale: float
) -> Layers:
    """The elements are in points. The result, and `under` them, have `scale` pixels to a point."""
    drawn = list(_sorted_by_tool(elements, background))
    ink = [stroke / scale for stroke in under.strokes]
    strokes = uncovered([*ink, *(each for each in drawn if not isinstance(each, TextBox))])
    covers, text = [], [(line, 0) for line in under.text]
    for each in drawn:
        if isinstance(each, Cover):
            covers.append(each)
        elif isinstance(each, TextBox):
            text += [(line, len(covers)) for line in _typeset(each, scale)]
    lines = [line for line, _ in text]
    if covers and (lines or under.rest is not None):
        buffer = DepthBuffer(covers)
        lines = [kept for line, depth in text for kept in _uncovered(line, depth, buffer, scale)]
        under = under.with_pictures(lambda each: _painted_over(each, covers, buffer, scale))
    scaled = tuple(s if scale == 1 else s * scale for s in strokes)
    return Layers(scaled, tuple(lines), under.rest, overlay=under.overlay)


def _sorted_by_tool(
    elements: Sequence[Element], background: Paper | Figure
) -> Iterator[Stroke | Cover | TextBox]:
    """Yield writing, what hides writing, and typed text. Highlighter is none of them."""
    is_paper = isinstance(background, Paper)
    paper = background.colour if isinstance(background, Paper) else WHITE
    pens = [each for each in elements if isinstance(each, Trace) and each.brush.tool is Tool.PEN]
    is_writing = dict(zip(pens, find_writing(pens, paper), strict=True))
    pressed = dict(zip(pens, without_trails(pens), strict=True))
    grounds: list[Cover] = []  # on these, a pen in the colour of the paper shows
    for each in elements:
        if isinstance(each, TextBox):
            yield each
        elif isinstance(each, Figure):
            grounds.append(Cover(np.reshape(each.box, (2, 2)), mask=_opaque_pixels(each)))
            yield grounds[-1]
        elif each.brush.tool is Tool.WHITE_OUT:
            yield Cover(each.points, each.brush.width)
        elif (brush := each.brush).tool is Tool.PEN:
            is_unseen = is_paper and is_alike(brush.colour, paper) and not _lies_on(each, grounds)
            if is_writing[each] and not is_unseen:
                yield from pressed[each]
            elif not brush.is_translucent:
                yield cover_of(each)
            if (brush.is_filled or brush.width > _GROUND) and not is_unseen:
                grounds.append(cover_of(each))


def _lies_on(stroke: Trace, grounds: list[Cover]) -> bool:
    start = stroke.points[0]
    return any(((x.box[0] <= start) & (start <= x.box[1])).all() for x in grounds[-_GROUNDS:])


def _opaque_pixels(figure: Figure) -> Picture:
    """A picture that cannot be decoded is taken to be opaque, and a PDF, such as a formula, not."""
    from recognizer.pictures import open_picture  # slow to import

    content = figure.source.content
    if isinstance(content, bytes) and PDF.matches(content):
        return np.zeros((1, 1), np.uint8)
    with suppress(Exception), figure.source.open() as file, open_picture(file) as image:
        if image.has_transparency_data and image.width * image.height <= _MOST_PIXELS:
            alpha = image.convert("RGBA").getchannel("A")
            alpha.thumbnail((_MASK_SIDE, _MASK_SIDE))
            return (np.asarray(alpha) >= 255 * OPAQUE).astype(np.uint8)
    return np.ones((1, 1), np.uint8)


def _typeset(box: TextBox, scale: float) -> Iterator[Line]:
    size = box.size * scale
    for row, top in box.rows():
        glyphs, left, upper = [], box.left * scale, round(top * scale)
        for character in row:
            right = left + size * advances(box.font)(character)
            place = round(left), upper, max(round(right), round(left) + 1)
            bottom = upper + max(round(LEADING * size), 1)
            glyphs.append(Glyph(Box(*place, bottom), (Guess(character, 1.0),)))
            left = right
        runs = groupby(glyphs, lambda glyph: glyph.text.isspace())
        yield from _line(Word(tuple(run)) for is_space, run in runs if not is_space)


@cache
def advances(font: Path | None) -> Callable[[str], float]:
    """Return what gives a character's width, in ems."""
    if font is None:
        return lambda each: 0.9 if unicodedata.east_asian_width(each) in "WF" else 0.5
    from PIL import ImageFont

    face = ImageFont.truetype(font, 1000, layout_engine=ImageFont.Layout.BASIC)
    return cache(lambda each: face.getlength(each) / 1000)


def _uncovered(line: Line, depth: int, buffer: DepthBuffer, scale: float) -> Iterator[Line]:
    def shows(glyph: Glyph) -> bool:
        points = (glyph.box[:2] + _PROBES * (glyph.box.width, glyph.box.height)) / scale
        return bool((buffer.at(points) > depth).mean() <= MOSTLY)

    return _line(Word(tuple(filter(shows, word.glyphs))) for word in line.words)


def _line(words: Iterable[Word]) -> Iterator[Line]:
    if kept := tuple(word for word in words if word.glyphs):
        yield Line(kept)


def _painted_over(rest: Picture, covers: list[Cover], buffer: DepthBuffer, scale: float) -> Picture:
    """Blank what lies under white-out and the like. The pictures among the covers are in it."""
    is_paint = np.array([False, *(cover.mask is None for cover in covers)])
    if not is_paint.any():
        return rest
    painted, across = rest.copy(), np.arange(rest.shape[1])
    for y, row in enumerate(painted):
        row[is_paint[buffer.at(np.column_stack([across, np.full_like(across, y)]) / scale)]] = 255
    return painted
