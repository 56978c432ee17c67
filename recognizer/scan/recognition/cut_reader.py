"""Reading handwriting through the cut graph, with the line network as the judge of each piece."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer import hangul
from recognizer.language.ngram import LanguageModel
from recognizer.scan.classic.cuts import Paths, darkness_along, find_cuts
from recognizer.scan.classic.graph import Pieces, pieces_between, shortest_path
from recognizer.scan.classic.strip import SIZE, ScaledStrip, make_strip
from recognizer.scan.classic.trace import LineTrace
from recognizer.scan.recognition.alphabet import HEIGHT, STRIDE
from recognizer.scan.recognition.ctc import Floats
from recognizer.scan.recognition.decode import Slot, find_slots, in_context
from recognizer.scan.recognition.network import NetworkReader, offered
from recognizer.scan.results import Glyph, Gray, Guess, Word

_WIDEST = 1.5 * SIZE  # a sprawling 왜
_MARGIN = 8  # blank columns round a piece, as round a line
_ROWS = 30  # of the network's that the line's band fills; few characters are as high as that
_TALL = 0.5 * SIZE  # a higher piece is centred on itself, since a written line wanders
_TRIED = 4  # readings of each piece

# What an edge costs, in nats.
_LANGUAGE_WEIGHT = 0.7  # twice that for print, as the network is less often right
_USUAL, _DEAREST = 4.0, 13.0  # of the language model's costs: a typical one, and the most counted
_FRAGMENT = 2.0  # half a syllable is a perfect jamo, letter or digit
_SEVERED = 1.0  # per black pixel that a cut runs through
_BLANK, _INNER_GAP = 8.0, 0.25 * SIZE  # per line height of paper in a piece, beyond that within 이
_DIRT, _DIRT_PER_PIXEL = 2.0, 0.3  # a speck is cheaper as dirt, and a stroke is not

_PLAIN_SPACE = 0.45 * SIZE  # the graph takes such a gap for a space
_SPACE, _SPACE_SPREAD = 0.22, 0.06  # line heights by which a space passes the line's usual gap


@dataclass(frozen=True, eq=False)
class _Path:
    pieces: Pieces
    rows: list[int]  # the pieces on it
    guesses: list[tuple[Guess, ...]]  # for each of those


class CutReader:
    """A `LineReader` that cuts first, where the default engine lets the network see the line."""

    def __init__(self, network: NetworkReader, language: LanguageModel) -> None:
        self._network, self._language = network, language

    def read(self, line: Gray) -> tuple[Word, ...]:
        trace = self.trace(line)
        return trace.words if trace else ()

    def trace(self, line: Gray) -> LineTrace | None:
        """Read a line, and tell how. None if there is no writing in it."""
        strip = make_strip(line)
        if strip is None:
            return None
        cuts = find_cuts(strip.darkness)
        path = self._shortest(strip, cuts.paths)
        chosen = [*path.pieces.first[path.rows], *path.pieces.last[path.rows]]
        return LineTrace.of(strip, cuts, chosen, self._words(strip, path)) if path.rows else None

    def _shortest(self, strip: ScaledStrip, paths: Paths) -> _Path:
        pieces = pieces_between(strip.darkness, paths, _WIDEST)
        guesses = self._judge([_framed(strip, pieces, row) for row in range(len(pieces))])
        costs = np.full((len(pieces), _TRIED + 1), np.inf)
        for row, (offers, ink) in enumerate(zip(guesses, pieces.inks, strict=True)):
            for column, (text, probability) in enumerate(offers[:_TRIED]):
                costs[row, column] = -np.log(probability) + _FRAGMENT * (
                    not hangul.is_syllable(text)
                )
            if pieces.last[row] == pieces.first[row] + 1:
                costs[row, -1] = _DIRT + _DIRT_PER_PIXEL * ink
        severed = darkness_along(pieces.darkness, pieces.paths)[pieces.last]
        costs += (_SEVERED * severed + _BLANK * pieces.blanks(_INNER_GAP) / SIZE)[:, None]
        texts = [
            [*(guess.text for guess in offers[:_TRIED]), *[""] * (_TRIED + 1)] for offers in guesses
        ]
        spaces = pieces.gaps > _PLAIN_SPACE
        steps = shortest_path(pieces, texts, costs, self._context, 2, spaces) if guesses else []
        rows = [row for row, choice in steps if texts[row][choice]]
        return _Path(pieces, rows, [guesses[row] for row in rows])

    def _judge(self, images: list[Floats]) -> list[tuple[Guess, ...]]:
        """Return how likely each image is to hold this or that character, and nothing more."""
        guesses: list[tuple[Guess, ...]] = [()] * len(images)
        by_width = sorted(range(len(images)), key=lambda index: images[index].shape[1])
        for _, group in groupby(by_width, lambda index: images[index].shape[1]):
            indices = list(group)
            logits = self._network.frames(np.array([images[index] for index in indices]))
            for index, frames in zip(indices, logits, strict=True):
                guesses[index] = _lone_character(find_slots(frames, self._network.alphabet))
        return guesses

    def _context(self, histories: Sequence[str], texts: Sequence[str]) -> NDArray[np.float32]:
        costs = self._language.pair_costs(histories, texts)
        return _LANGUAGE_WEIGHT * (np.minimum(costs, _DEAREST) - np.float32(_USUAL))

    def _words(self, strip: ScaledStrip, path: _Path) -> tuple[Word, ...]:
        """With the cuts settled, the language model has a last look at characters and spaces."""
        boxes = path.pieces.boxes[path.rows]
        gaps = (boxes[1:, 0] - boxes[:-1, 2]) / SIZE
        usual = np.clip(np.quantile([*gaps, 0.15], 0.4), 0, 0.4)
        spaced = (0.5 + 0.499 * np.tanh((gaps - usual - _SPACE) / (2 * _SPACE_SPREAD))).tolist()
        slots = []
        for offers, space in zip(path.guesses, [*spaced, 0.0], strict=True):
            total = max(sum(guess.confidence for guess in offers), 0.7)
            slots.append(
                Slot(0, 0, tuple(Guess(text, probability / total) for text, probability in offers))
            )
            choice = sorted([Guess(" ", space), Guess("", 1 - space)], key=lambda g: -g.confidence)
            slots.append(Slot(0, 0, tuple(choice)))
        slots = in_context(slots, self._language, _LANGUAGE_WEIGHT)
        words: list[list[Glyph]] = [[]]
        for box, character, gap in zip(boxes, slots[::2], slots[1::2], strict=True):
            words[-1].append(Glyph(strip.line_box(box), offered(character.guesses)))
            if gap.guesses[0].text:
                words.append([])
        return tuple(Word(tuple(glyphs)) for glyphs in words)


def _framed(strip: ScaledStrip, pieces: Pieces, row: int) -> Floats:
    """One piece alone on a line, as the network sees lines."""
    left, top, right, bottom = pieces.boxes[row].tolist()
    scale = min(_ROWS / SIZE, (HEIGHT - 2) / (bottom - top))
    middle = (top + bottom) / 2 if bottom - top > _TALL else strip.top + SIZE / 2
    width = 2 * STRIDE * int(((right - left) * scale + 2 * _MARGIN) / (2 * STRIDE) + 0.5)
    shift = (width - (right - left) * scale) / 2, HEIGHT / 2 + (top - middle) * scale
    matrix = np.column_stack([scale * np.eye(2), shift])
    return np.asarray(cv2.warpAffine(pieces.image(row), matrix, (width, HEIGHT)), np.float32)


def _lone_character(slots: list[Slot]) -> tuple[Guess, ...]:
    """Take the slot that is surest to hold something. Every other one must hold nothing."""
    empty = [max(dict(slot.guesses).get("", 0.0), 1e-4) for slot in slots]
    written = [index for index, slot in enumerate(slots) if " " not in dict(slot.guesses)]
    if not written:
        return ()
    main = min(written, key=lambda index: empty[index])
    alone = float(np.prod(empty)) / empty[main]
    return tuple(
        Guess(text, alone * probability) for text, probability in slots[main].guesses if text
    )
