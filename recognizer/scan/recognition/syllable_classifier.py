"""A second network looks at each handwritten syllable alone, larger and brought to one shape."""

from collections.abc import Callable, Sequence
from itertools import cycle

import cv2
import numpy as np

from recognizer.hangul import INITIALS, MEDIALS
from recognizer.runtime import open_network
from recognizer.scan.recognition.ctc import Floats, softmax
from recognizer.scan.recognition.network import PLAIN, Augmentation

SIDE = 56  # pixels of a close-up
_SPREAD = 4.6  # standard deviations of the ink that fill it
_HEAD_STARTS = len(INITIALS), len(INITIALS) + len(MEDIALS)
_OWN_SHARE = 0.7  # a blob with this much of itself on one side of an edge is not cut there


def normalised(ink: Floats, augmentation: Augmentation = PLAIN) -> Floats:
    """Centre and scale ink by its moments, which a speck or a long tail hardly moves."""
    moments = cv2.moments(ink)
    mass = moments["m00"] + 1e-6
    x, y = moments["m10"] / mass, moments["m01"] / mass
    sheared = moments["mu20"] + augmentation.lean * (
        2 * moments["mu11"] + augmentation.lean * moments["mu02"]
    )
    width, height = (_SPREAD * (moment / mass + 1) ** 0.5 for moment in (sheared, moments["mu02"]))
    longer = max(width, height)
    # A little of the aspect stays, since it tells 이 from 으.
    across, down = (SIDE / (side**0.7 * longer**0.3) for side in (width, height))
    matrix = np.array([[1, augmentation.lean, 0], [0, 1, 0]])
    matrix = matrix * [[augmentation.wider * across], [augmentation.taller * down]]
    matrix[:, 2] = (SIDE - 1) / 2 - matrix[:, :2] @ (x, y)
    image = cv2.warpAffine(ink, matrix, (SIDE, SIDE))
    return np.asarray(image / max(float(image.max()), 0.05), np.float32)


def cut_out(darkness: Floats, spans: Sequence[tuple[float, float]]) -> list[Floats]:
    """Return the ink of each span of columns, with its overhangs and without its neighbours'."""
    ink = np.clip(1.15 * darkness - 0.15, 0, 1)
    count, labels = cv2.connectedComponents((darkness > 0.3).view(np.uint8))
    labels = cv2.dilate(labels.astype(np.float32), np.ones((3, 3), np.uint8)).astype(np.intp)
    areas = np.bincount(labels.ravel(), minlength=count)
    pieces = []
    for start, end in spans:
        left = min(max(round(start), 0), ink.shape[1] - 1)
        right = max(round(end), left + 1)
        share = np.bincount(labels[:, left:right].ravel(), minlength=count) / np.maximum(areas, 1)
        whole, part = share >= _OWN_SHARE, share > 1 - _OWN_SHARE
        part |= share * areas > 0.02 * len(ink) ** 2  # a piece of a word written in one stroke
        whole[0], part[0] = False, True
        first = max(left - len(ink) // 3, 0)
        near = labels[:, first : right + len(ink) // 3]
        own = whole[near]
        own[:, left - first : right - first] = part[labels[:, left:right]]
        pieces.append(ink[:, first : first + own.shape[1]] * own)
    return pieces


def _finer(ink: Floats) -> Floats:
    return np.asarray(0.3 * ink + 0.7 * cv2.erode(ink, np.ones((2, 2), np.uint8)), np.float32)


# The passes take turns to see the ink as it is, bolder and finer.
_PENS: tuple[Callable[[Floats], Floats], ...] = (np.asarray, np.sqrt, _finer)


class SyllableClassifier:
    def __init__(self, model: bytes) -> None:
        self._network = open_network(model)

    def probabilities(
        self, pieces: Sequence[Floats], augmentations: Sequence[Augmentation] = (PLAIN,)
    ) -> list[Floats]:
        """Return those of the initials, the medials and the finals. A clearer pass counts more."""
        passes = list(zip(augmentations, cycle(_PENS), strict=False))
        images = np.array([normalised(pen(piece), how) for piece in pieces for how, pen in passes])
        (logits,) = self._network.run(None, {"syllables": images[:, None]})
        heads = np.split(logits, _HEAD_STARTS, axis=1)
        weights = joint_confidence([*map(softmax, heads)]).reshape(len(pieces), 1, len(passes)) ** 2
        weights /= weights.sum(axis=2, keepdims=True)
        means = (weights @ head.reshape(len(pieces), len(passes), -1) for head in heads)
        return [softmax(mean[:, 0]) for mean in means]


def joint_confidence(graphemes: Sequence[Floats]) -> Floats:
    """The probability of the likeliest syllable in each row."""
    return np.prod([probabilities.max(axis=1) for probabilities in graphemes], axis=0)
