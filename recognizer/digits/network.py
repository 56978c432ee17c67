"""The default digit engine: a line network looks at a field several ways, and the looks vote."""

from typing import NamedTuple

import cv2
import numpy as np

from recognizer.digits.decode import Decoding, find_readings, vote
from recognizer.digits.ink import FieldInk, Marks, find_ink
from recognizer.digits.light import FAINTEST, dark_on_light
from recognizer.digits.numbers import OTHER, as_numbers
from recognizer.scan.recognition.alphabet import HEIGHT
from recognizer.scan.recognition.ctc import Floats
from recognizer.scan.recognition.decode import Slot
from recognizer.scan.recognition.network import NetworkReader, offered
from recognizer.scan.results import Box, Glyph, Gray, LineReader, Word

SYMBOLS = "0123456789.,-/()" + OTHER

_MARGIN = 6  # columns of bare paper on either side
_NEIGHBOURHOOD = 4  # digit heights to either side, over which the line of writing is followed


class _Augmentation(NamedTuple):
    fill: float  # the share of the network's rows that the writing takes
    stretch: float  # further, along the line
    lean: float  # columns to the left for each row up


# Together they read 3 points more of real cheques than any one does. More of them add nothing.
_AUGMENTATIONS = (
    _Augmentation(0.70, 1.0, 0.0),
    _Augmentation(0.94, 0.85, 0.0),
    _Augmentation(0.85, 1.0, -0.15),
)


class DigitReader:
    """A `LineReader`. Each word is one number. `print_reader` finds the labels of a form."""

    def __init__(self, model: bytes, print_reader: LineReader) -> None:
        self._network = NetworkReader(model)
        self.print_reader = print_reader

    def read(self, line: Gray) -> tuple[Word, ...]:
        return self.read_ink(find_ink(dark_on_light(line)))

    def read_ink(self, ink: FieldInk) -> tuple[Word, ...]:
        if not ink.marks.may_be_a_number:
            return ()
        image, writing = _straightened(ink.cleaned, ink.marks)
        slots = vote(
            [self._decode(image, writing, augmentation) for augmentation in _AUGMENTATIONS]
        )
        return as_numbers([Glyph(_box(s, ink.marks), offered(s.guesses)) for s in slots])

    def _decode(self, line: Gray, writing: Box, augmentation: _Augmentation) -> list[Decoding]:
        """Read one augmented copy. The spans are in the columns of `line`."""
        scale = HEIGHT * augmentation.fill / writing.height
        size = max(round(line.shape[1] * scale * augmentation.stretch), 1), round(len(line) * scale)
        method = cv2.INTER_AREA if scale < 0.8 else cv2.INTER_LINEAR
        scaled = cv2.resize(line, size, interpolation=method)
        middle = round((writing.top + writing.bottom) / 2 * scale)
        band = darkness(scaled[max(middle - HEIGHT // 2, 0) : middle + HEIGHT // 2])
        above = max(HEIGHT // 2 - middle, 0)
        left = _MARGIN + augmentation.lean * (above - HEIGHT / 2)
        matrix = np.array([[1, augmentation.lean, left], [0, 1, above]], np.float32)
        image = cv2.warpAffine(band, matrix, (size[0] + 2 * _MARGIN, HEIGHT))
        frames = self._network.frames(np.asarray(image, np.float32)[None])[0]
        back = line.shape[1] / size[0]
        return [
            reading._replace(spans=(reading.spans - _MARGIN) * back)
            for reading in find_readings(frames, self._network.alphabet)
        ]


def darkness(gray: np.ndarray) -> Floats:
    """Return about 0 for paper and 1 for full ink. The paper's pattern is left to the network."""
    levels = np.sort(gray, axis=None)
    ink, paper = float(levels[len(levels) // 100]), float(levels[len(levels) * 6 // 10])
    return (paper - gray.astype(np.float32)) / max(paper - ink, FAINTEST)


def _straightened(image: Gray, marks: Marks) -> tuple[Gray, Box]:
    """Level a long number that climbs or sags. Also return the box of the writing in the result."""
    writing = Box.around(marks.tall.values())
    reach = _NEIGHBOURHOOD * marks.digit_height
    if writing.width < reach or writing.height < 1.5 * marks.digit_height:
        return image, writing
    lefts, tops, rights, bottoms = np.array(list(marks.tall.values())).T
    across, middles = (lefts + rights) / 2, (tops + bottoms) / 2
    order = np.argsort(across)
    near = np.exp(-np.square((across[order, None] - across) / (reach / 2))) * (bottoms - tops)
    course = near @ middles / near.sum(axis=1)
    columns, rows = np.meshgrid(*(np.arange(side, dtype="f4") for side in image.shape[::-1]))
    drops = np.interp(columns[0], across[order], course - course.mean()).astype(np.float32)
    level = cv2.remap(image, columns, rows + drops, cv2.INTER_LINEAR, None, cv2.BORDER_REPLICATE)
    drops = drops[across.astype(int)]
    top, bottom = max(int((tops - drops).min()), 0), min(int((bottoms - drops).max()), len(image))
    return np.asarray(level, np.uint8), writing._replace(top=top, bottom=bottom)


def _box(slot: Slot, marks: Marks) -> Box:
    height, width = marks.labels.shape
    left = min(max(round(slot.left), 0), width - 1)
    right = min(max(round(slot.right), left + 1), width)
    rows = marks.labels[:, left:right].max(axis=1) > 0
    return Box(left, int(rows.argmax()), right, height - int(rows[::-1].argmax()))
