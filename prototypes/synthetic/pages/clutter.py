"""What pages hold besides text: drawings, pictures, rings, seals, watermarks and bindings."""

import cv2
import numpy as np

from prototypes.synthetic.pages.canvas import SIDE, PageCanvas, PixelColour
from prototypes.synthetic.pages.phrases import Author
from recognizer.scan.results import Box

_RED = (215, 40, 55)


def ring(canvas: PageCanvas, box: Box, colour: PixelColour, width: int) -> None:
    uniform = canvas.random.uniform
    angles = uniform(0, 7) + np.linspace(0, uniform(5.3, 7.5), 30)
    radii = np.array([box.width, box.height]) / 2 * np.linspace(1, uniform(0.8, 1.2), 30)[:, None]
    middle = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    points = middle + radii * np.transpose([np.cos(angles), np.sin(angles + uniform(-0.3, 0.3))])
    canvas.stroke(points, colour, width)


def curve(canvas: PageCanvas, box: Box, colour: PixelColour, width: int) -> None:
    """A Bézier curve, which may be an arrow."""
    knots = np.array([canvas.point_in(box) for _ in range(4)])
    t = np.linspace(0, 1, 20)[:, None]
    points = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3]) @ knots
    canvas.stroke(points, colour, width)
    if canvas.random.random() < 0.3:
        back = points[-3] - points[-1]
        back *= 7 / (np.hypot(*back) + 1e-6)
        aside = 0.6 * back[::-1] * (1, -1)
        canvas.stroke(points[-1] + [back + aside, (0, 0), back - aside], colour, width)


def drawing(canvas: PageCanvas, area: Box) -> None:
    """Outlines, hatching and patches of colour, large and small."""
    random, pen = canvas.random, canvas.pen()
    in_colour, width = random.random() < 0.6, random.choice((1, 1, 2, 3))
    for _ in range(round(area.width * area.height / random.choice((1200, 3000, 8000))) + 2):
        (x, y), reach = canvas.point_in(area), 5 * 18 ** random.random()
        wide, high = reach * random.uniform(0.5, 1.5), reach
        corners = np.clip([(x - wide, y - high), (x + wide, y + high)], area[:2], area[2:])
        box, kind = Box(*corners.astype(int).ravel().tolist()), random.random()
        colour = canvas.any_colour() if in_colour and random.random() < 0.7 else pen
        if kind < 0.18:
            ring(canvas, box, colour, width)
        elif kind < 0.45:
            curve(canvas, box, colour, width)
        elif kind < 0.57:
            canvas.frame(box, colour, width, wobble=random.choice((0, 0.8)))
        elif kind < 0.68:
            canvas.stroke([canvas.point_in(box) for _ in range(3)], colour, width, wobble=0.5)
        elif kind < 0.74:
            lean = np.array([random.gauss(0, 8), random.gauss(0, 8)])
            for _ in range(random.randint(4, 40)):
                start, slip = np.array(canvas.point_in(box)), random.gauss(0, 4)
                canvas.stroke([start, start + lean * random.uniform(0.5, 3) + slip], colour, width)
        elif kind < 0.85:
            count = random.randint(6, 30)
            across = np.linspace(box.left, box.right, count)
            down = np.resize((box.top, box.bottom), count) + random.gauss(0, 0.3) * (across - x)
            canvas.stroke(np.transpose([across, down.clip(area.top, area.bottom)]), colour, width)
        elif kind < 0.93:
            patch = np.array([canvas.point_in(box) for _ in range(8)], np.int32)
            cv2.fillConvexPoly(canvas.image, cv2.convexHull(patch), colour, cv2.LINE_AA)
        else:
            canvas.plate(box, colour)


def picture(canvas: PageCanvas, area: Box) -> None:
    """Fractal noise with edges in it, which stands for a photograph."""
    random = canvas.random
    generator = np.random.default_rng(random.getrandbits(32))
    field = np.zeros((2, 2, 3), np.float32)
    roughness, colourful = random.uniform(0.45, 0.95), random.random()
    for octave in range(1, 8):
        shape = 2**octave + 1, round(2**octave * random.uniform(0.4, 1)) + 1
        noise = generator.standard_normal((*shape, 4), np.float32) * roughness**octave
        field = cv2.resize(field, shape[::-1]) + noise[..., :1] + colourful * noise[..., 1:]
    field = cv2.resize(field / field.std(), (area.width, area.height))
    if random.random() < 0.5:
        field += random.uniform(0.5, 2) * np.sign(np.sin(2 * field[..., :1]))
    shades = random.uniform(50, 200) + random.uniform(15, 60) * field
    canvas.image[area.slices] = shades.clip(0, 255)


def annotate(canvas: PageCanvas, line: Box) -> None:
    """Ring, underline, box or highlight a part of a line."""
    random, size = canvas.random, line.height
    left = round(random.uniform(line.left, line.right - size))
    box = Box(left, line.top, min(left + size * random.randint(1, 7), line.right), line.bottom)
    colour, width, kind = random.choice((_RED, canvas.pen())), 1 + size // 18, random.random()
    rim = round(size * random.uniform(0.1, 0.9))
    if kind < 0.35:
        around = Box(box.left - rim, box.top - rim, box.right + rim, box.bottom + rim)
        ring(canvas, around, colour, width)
    elif kind < 0.7:
        ends = [(x, box.bottom + size * random.uniform(-0.15, 0.2)) for x in box[::2]]
        canvas.stroke(ends, colour, width, wobble=0.03 * size)
    elif kind < 0.85:
        canvas.frame(Box(box.left - 3, box.top - 3, box.right + 3, box.bottom + 3), colour, 1, 0.5)
    else:
        band = np.full((size, max(box.width, 1)), 200, np.uint8)
        canvas.paint(band, box.left, box.top, (255, *canvas.any_colour(90)[1:]), over=False)


def seal(canvas: PageCanvas, source: Author) -> None:
    """Its letters are not marked, so that the text under it stays one line."""
    random = canvas.random
    side = random.randint(45, 150)
    ink = np.zeros((side, side), np.uint8)
    for row in range(3):
        letters = cv2.resize(source.phrase(random, 30, 200, 3).ink, (side * 3 // 4, side // 4))
        ink[side // 8 + row * (side // 4) :, side // 8 :][: side // 4, : side * 3 // 4] = letters
    rim, bold = random.randint(1, 4), random.randint(1, 2)
    if random.random() < 0.5:
        cv2.circle(ink, (side // 2, side // 2), side // 2 - 3, 255, rim, cv2.LINE_AA)
    else:
        cv2.rectangle(ink, (4, 4), (side - 5, side - 5), 255, rim)
    turn = cv2.getRotationMatrix2D((side / 2, side / 2), random.gauss(0, 8), 0.9)
    ink = cv2.warpAffine(cv2.dilate(ink, np.ones((bold, bold), np.uint8)), turn, ink.shape)
    canvas.paint(ink, *canvas.point_in(Box(0, 0, SIDE - side, SIDE - side)), _RED, over=False)


def watermark(canvas: PageCanvas, source: Author) -> None:
    random = canvas.random
    ink = source.phrase(random, random.uniform(80, 170), SIDE, 5).ink
    turn = cv2.getRotationMatrix2D((ink.shape[1] / 2, len(ink) / 2), random.uniform(0, 45), 1)
    turn[:, 2] += (SIDE - ink.shape[1]) / 2, (SIDE - len(ink)) / 2
    grey = (random.randint(160, 235),) * 3
    canvas.paint(cv2.warpAffine(ink, turn, (SIDE, SIDE)), 0, 0, grey, over=False)


def binding(canvas: PageCanvas, area: Box) -> None:
    """The wire and holes of a spiral notebook, down or along the middle of `area`."""
    random = canvas.random
    pitch, colour, width = random.randint(10, 36), canvas.any_colour(0, 70), random.randint(1, 3)
    axes = slice(None, None, 1 if area.height > area.width else -1)
    start, end = np.array(area[:2])[axes], np.array(area[2:])[axes]
    across = (start[0] + end[0]) // 2
    reach, slope = pitch * random.uniform(0.6, 1.6), random.uniform(-0.4, 0.4) * pitch
    for along in range(start[1], end[1], pitch):
        cv2.circle(canvas.image, (int(across), along)[axes], pitch // 4, colour, cv2.FILLED)
        for offset in (-0.12 * pitch, 0.12 * pitch):
            wire = [(0, 0), (reach / 2, slope - 0.15 * pitch), (reach, slope)]
            canvas.stroke(np.add(wire, (across, along + offset))[:, axes], colour, width)
