"""The ways in which text lies on a page: paragraphs, tables, squares, diagrams and screens."""

from collections.abc import Iterator
from itertools import pairwise, product
from random import Random

import cv2
import numpy as np

from prototypes.synthetic.pages import clutter
from prototypes.synthetic.pages.canvas import SIDE, PageCanvas
from prototypes.synthetic.pages.phrases import Authors
from recognizer.scan.detection.detector import USUAL_HEIGHT
from recognizer.scan.results import Box

_WHOLE = Box(0, 0, SIDE, SIDE)


def page(sources: Authors, random: Random) -> PageCanvas:
    canvas = PageCanvas(random)
    if random.random() < 0.15:  # the other side shows through
        back = PageCanvas(random)
        Scene(back, sources, _WHOLE).paragraph()
        ink = cv2.blur(back.image[:, ::-1, 1].max() - back.image[:, ::-1, 1], (3, 3))
        canvas.paint(ink, 0, 0, canvas.faded((0, 0, 0), random.uniform(0.04, 0.14)))
    for area in _panels(_WHOLE, random):
        scene = Scene(canvas, sources, area)
        random.choices(list(_SCENES), list(_SCENES.values()))[0](scene)
    for _ in range(random.choice((0, 0, 0, 0, 1, 3))):
        clutter.curve(canvas, _WHOLE, canvas.pen(), random.randint(1, 2))
    if random.random() < 0.25:
        clutter.seal(canvas, sources.draw(is_handwritten=False))
    if random.random() < 0.07:
        clutter.watermark(canvas, sources.draw(is_handwritten=False))
    return canvas


def _panels(area: Box, random: Random) -> Iterator[Box]:
    left, top, right, bottom = area
    if max(area.width, area.height) < 280 or random.random() < 0.3:
        yield area
    elif area.width * random.uniform(0.5, 1.3) > area.height and area.width > 200:
        x = left + round(area.width * random.uniform(0.3, 0.7))
        yield from _panels(Box(left, top, x, bottom), random)
        yield from _panels(Box(x, top, right, bottom), random)
    else:
        y = top + round(area.height * random.uniform(0.3, 0.7))
        yield from _panels(Box(left, top, right, y), random)
        yield from _panels(Box(left, y, right, bottom), random)


class Scene:
    """One panel of a page, in one size and mostly in one hand."""

    def __init__(self, canvas: PageCanvas, sources: Authors, area: Box) -> None:
        self.canvas, self.sources, self.area = canvas, sources, area
        self.random = random = canvas.random
        self.size = float(np.clip(USUAL_HEIGHT * random.lognormvariate(-0.05, 0.45), 7.5, 56))
        rim = round(min(self.size * random.uniform(0.6, 1.5), area.width / 5, area.height / 5))
        self.inner = Box(area.left + rim, area.top + rim, area.right - rim, area.bottom - rim)
        self.source = sources.draw(is_handwritten=random.random() < 0.55)
        self.pen = canvas.faded(canvas.pen(), random.choice((1, 1, random.uniform(0.5, 1))))
        self.rule = canvas.faded(canvas.pen(), random.choice((1, random.uniform(0.15, 0.7))))

    def paragraph(self) -> None:
        canvas, random, size, inner = self.canvas, self.random, self.size, self.inner
        leadings = random.uniform(1.02, 1.3), random.uniform(1.3, 2), random.uniform(1.5, 2.8)
        pitch = size * random.choice(leadings)
        rows = np.arange(inner.top + size / 2, inner.bottom - size / 2, pitch)
        if random.random() < (0.55 if self.source.is_handwritten else 0.1):
            self._ruling(rows[:1].sum() + size * random.uniform(0.45, 0.75), pitch)
        marked, ragged = random.choice((0, 0, 0.3)), random.choice((0.1, 0.7))
        filled = random.choice((0.95, 0.95, 0.95, 0.3))
        for middle in rows:
            if random.random() < 0.3:
                self.source = self.sources.draw(self.source.is_handwritten)
            indent = size * random.choice((0, 0, 0, random.uniform(0, 3)))
            width = (inner.width - indent) * (random.random() if random.random() < ragged else 1)
            if random.random() < filled and indent < inner.width - size:
                unsteady = self.source.is_handwritten * 0.06
                height = min(size * random.lognormvariate(0, unsteady), pitch)
                phrase = self.source.phrase(random, height, width)
                line = canvas.write(phrase, inner.left + indent, middle, self.pen)
                if random.random() < marked:
                    clutter.annotate(canvas, line)

    def table(self) -> None:
        canvas, random, size, inner = self.canvas, self.random, self.size, self.inner
        xs = self._edges(inner.left, inner.right, (2, 3.5, 6, 12))
        ys = self._edges(inner.top, inner.bottom, random.choice(((1.35,), (2,), (1.7, 3.4))))
        lone, walls, entries = random.random() < 0.35, random.random(), random.random() < 0.5
        width, wobble = random.choice((1, 1, 2)), self.source.is_handwritten * random.random()
        for (top, bottom), (left, right) in product(pairwise(ys), pairwise(xs)):
            cell = Box(left, top, right, bottom)
            if top == ys[0] and entries:
                canvas.plate(cell, canvas.faded(self.rule, 0.15))
            if walls < 0.75:
                canvas.frame(cell, self.rule, width, wobble)
            elif walls < 0.9:
                canvas.stroke([(left, bottom), (right, bottom)], self.rule, width)
            source = self.sources.draw(random.random() < 0.5) if entries else self.source
            count = int(cell.height / size / 1.35) if random.random() < 0.85 else 0
            for middle in np.linspace(top, bottom, 2 * count + 1)[1::2]:
                most = 1 if lone else random.choice((1, 2, 3, 5, 99, 99))
                phrase = source.phrase(random, size, cell.width - 1.2 * size, most)
                spare = cell.width - phrase.ink.shape[1]
                x = left + random.choice((min(0.5 * size, spare / 2), spare / 2))
                canvas.write(phrase, x, middle, self.pen)

    def receipt(self) -> None:
        """Close rows of spaced-out labels and numbers, in columns, some of double height."""
        canvas, random, inner = self.canvas, self.random, self.inner
        source, middle = self.sources.draw(is_handwritten=False), float(inner.top)
        lefts = self._edges(inner.left, inner.right - round(self.size), (2, 2.6, 4.5, 7))
        while (middle := middle + self.size) < inner.bottom - self.size:
            tall = random.choice((1, 1, 2))
            for _ in range(random.randint(1, 5)):
                for left, right in pairwise(lefts):
                    phrase = source.phrase(random, self.size, right - left - self.size)
                    if tall > 1:
                        ink = cv2.resize(phrase.ink, None, fx=1, fy=tall)
                        height = tall * phrase.height
                        phrase = phrase._replace(
                            ink=ink, middle=tall * phrase.middle, height=height
                        )
                    if middle < inner.bottom - self.size and random.random() < 0.9:
                        canvas.write(phrase, left, middle, self.pen)
                middle += self.size * tall * random.uniform(1.2, 1.35)

    def squares(self) -> None:
        """Manuscript paper, or upright characters in columns."""
        canvas, random, size, inner = self.canvas, self.random, self.size, self.inner
        is_vertical = random.random() < 0.3
        pitch = size * (random.uniform(1.08, 1.35) if is_vertical else random.uniform(1.2, 2))
        axes = slice(None, None, -1 if is_vertical else 1)
        (first, top), (last, bottom) = np.reshape(inner, (2, 2))[:, axes]
        leading = pitch * (random.uniform(1.3, 2) if is_vertical else random.choice((1, 1, 1.3)))
        for y in np.arange(top + pitch / 2, bottom - pitch / 2, leading):
            before = None
            for x in np.arange(first + pitch / 2, last - pitch / 2, pitch):
                here = np.array([x, y])[axes]
                if not is_vertical:
                    corners = np.array([here - pitch / 2, here + pitch / 2]).round().astype(int)
                    canvas.frame(Box(*corners.ravel().tolist()), self.rule)
                if random.random() < 0.2:
                    before = before if is_vertical and random.random() < 0.5 else None
                    continue
                glyph = self.source.phrase(random, size, size, most=1)
                x0, y0 = here + [random.gauss(0, 0.04 * size) for _ in "xy"]
                canvas.paint(glyph.ink, x0 - glyph.ink.shape[1] / 2, y0 - glyph.middle, self.pen)
                half = np.array([size / 2, 0])[axes]
                canvas.mark(here - half if before is None else before, here + half, glyph)
                before = here

    def diagram(self) -> None:
        """Labels of several sizes, with lines, rings, boxes and drawings between them."""
        canvas, random, size = self.canvas, self.random, self.size
        if random.random() < 0.4:
            self._ruling(self.area.top, size * random.uniform(0.8, 2))
        lines = list(self._scattered(rim=random.choice((0.3, 1))))
        for line, other in pairwise(sorted(lines, key=lambda box: box.top + 3 * box.left)):
            if random.random() < 0.3:
                clutter.annotate(canvas, line)
            if size / 2 < other.top - line.bottom < 6 * size:
                ends = (canvas.point_in(line)[0], line.bottom + 3), (other.left, other.top - 3)
                canvas.stroke(ends, self.pen, 1 + int(size > 24), wobble=0.4)

    def illustration(self) -> None:
        if self.random.random() < 0.3:
            clutter.picture(self.canvas, self.area)
        clutter.drawing(self.canvas, self.inner)

    def edge(self) -> None:
        """A desk, a spiral binding, or both."""
        if is_desk := self.random.random() < 0.6:
            clutter.picture(self.canvas, self.area)
        if not is_desk or self.random.random() < 0.3:
            clutter.binding(self.canvas, self.area)

    def screen(self) -> None:
        """Buttons, banners and chat bubbles, on a colour or a picture; or a blackboard."""
        canvas, random = self.canvas, self.random
        ground = canvas.any_colour(*random.choice(((0, 80), (0, 255), (170, 255))))
        if on_picture := random.random() < 0.3:
            clutter.picture(canvas, self.area)
        else:
            canvas.plate(self.area, ground)
        self.source = self.sources.draw(random.random() < 0.2)
        for box in self._free_boxes(rim=0.7):
            phrase = self.source.phrase(random, box.height, box.width)
            left, middle, under = box.left, (box.top + box.bottom) / 2, ground
            if random.random() < 0.55:
                under, rim = canvas.any_colour(), round(box.height * random.uniform(0.25, 0.65))
                right = left + phrase.ink.shape[1]
                plate = Box(left - rim, box.top - rim, right + rim, box.bottom + rim)
                canvas.plate(plate, under, radius=random.choice((0, rim)))
            elif on_picture:
                outline = cv2.dilate(np.pad(phrase.ink, 2), np.ones((3, 3), np.uint8), iterations=2)
                under = canvas.any_colour(*random.choice(((0, 40), (0, 40), (230, 255))))
                canvas.paint(outline, left - 2, middle - phrase.middle - 2, under)
            is_light = np.dot(under, (0.3, 0.6, 0.1)) < random.uniform(100, 205)
            colour = canvas.any_colour(*((240, 255) if is_light else (0, 50)))
            canvas.write(phrase, left, middle, colour, bool(is_light))

    def _scattered(self, rim: float) -> Iterator[Box]:
        for box in self._free_boxes(rim):
            if self.random.random() < 0.12:
                clutter.drawing(self.canvas, box._replace(right=box.left + 2 * box.height))
                continue
            most = self.random.choice((1, 2, 3, 4, 99))
            phrase = self.source.phrase(self.random, box.height, box.width, most)
            yield self.canvas.write(phrase, box.left, (box.top + box.bottom) / 2, self.pen)

    def _free_boxes(self, rim: float) -> Iterator[Box]:
        """Yield boxes for lines that keep `rim` heights clear of one another, and more beside."""
        random, inner = self.random, self.inner
        taken = np.zeros((SIDE, SIDE), bool)
        for _ in range(min(round(inner.width * inner.height / self.size**2 / 9) + 2, 60)):
            height = round(np.clip(self.size * random.lognormvariate(0, 0.25), 8, 60))
            left, top = map(round, self.canvas.point_in(inner))
            right = min(left + height * random.randint(2, 9), inner.right)
            box, clear = Box(left, top, right, top + height), round(rim * height)
            around = Box(max(left - 2 * height, 0), max(top - clear, 0), right + 2 * height, 0)
            around = around._replace(bottom=box.bottom + clear)
            if box.width > height and box.bottom < inner.bottom and not taken[around.slices].any():
                taken[box.slices] = True
                yield box

    def _edges(self, first: int, last: int, widths: tuple[float, ...]) -> list[int]:
        edges = [first]
        while (edge := edges[-1] + round(self.size * self.random.choice(widths))) < last:
            edges.append(edge)
        return edges

    def _ruling(self, first: float, pitch: float) -> None:
        left, top, right, bottom = self.area
        colour = self.canvas.faded(self.rule, self.random.uniform(0.3, 1))
        dash, gap = self.random.choice(((SIDE, 0), (SIDE, 0), (1, 4), (4, 4)))
        for y in np.arange(first, bottom, pitch):
            for x in range(left, right, dash + gap):
                self.canvas.stroke([(x, y), (min(x + dash, right), y)], colour)
        if self.random.random() < 0.25:
            for x in np.arange(left, right, pitch):
                self.canvas.stroke([(x, top), (x, bottom)], colour)


_SCENES = {
    Scene.paragraph: 30,
    Scene.table: 14,
    Scene.receipt: 6,
    Scene.squares: 7,
    Scene.diagram: 15,
    Scene.illustration: 12,
    Scene.edge: 7,
    Scene.screen: 11,
}
