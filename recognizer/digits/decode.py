"""From the network's frames to characters: a beam search for each look, and a vote of the looks."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from recognizer.digits.numbers import OTHER
from recognizer.scan.alphabet import CHARACTER, HEIGHT, STRIDE, Alphabet
from recognizer.scan.decode import Floats, Slot, softmax
from recognizer.scan.results import Guess

_BEAM = 12
_HOPELESS = 0.002  # of the best; less likely characters and readings are dropped
# What says nothing about the numbers: labels before them, the length of a label, closing strokes.
_IDLE = re.compile(rf"^[{OTHER}]+|(?<=[{OTHER}])[{OTHER}]+|[^\d)]+$")


class Reading(NamedTuple):
    text: str
    chance: float
    spans: Floats  # the left and right edge of each character


def find_readings(logits: Floats, alphabet: Alphabet) -> list[Reading]:
    """Return the likeliest texts of one look, with chances that sum to 1."""
    holds, symbols, *_, reaches = np.split(logits, np.cumsum(alphabet.heads)[:-1], axis=1)
    chances = softmax(symbols) * softmax(holds)[:, CHARACTER, None]
    edges = (np.arange(len(logits))[:, None] + 0.5) * STRIDE + reaches * HEIGHT
    readings = []
    for text, chance, frames in _beam_search(chances, alphabet.symbols):
        idle = {index for match in _IDLE.finditer(text) for index in range(*match.span())}
        kept = [frame for index, frame in enumerate(frames) if index not in idle]
        readings.append(Reading(_IDLE.sub("", text), chance, edges[kept]))
    return readings


def vote(looks: Sequence[Sequence[Reading]]) -> list[Slot]:
    """Settle the digits first, and then the signs among them. Every other reading is a rival."""
    readings = sorted((r for look in looks for r in look), key=lambda reading: -reading.chance)
    winner = _likeliest(_likeliest(readings, lambda text: re.sub(r"\D", "", text)), str)[0]
    shares = [defaultdict(float, {character: 0.0}) for character in winner.text]
    for text, chance in _pooled(readings, str).items():
        for share, rival in zip(shares, _aligned(text, winner.text), strict=True):
            share[rival] += chance / len(looks)
    slots = []
    for share, (left, right) in zip(shares, winner.spans.tolist(), strict=True):
        chosen, *rivals = (Guess(text, chance) for text, chance in share.items() if text)
        rivals.sort(key=lambda guess: -guess.confidence)
        slots.append(Slot(left, right, (chosen, *rivals)))
    return slots


def _beam_search(chances: Floats, symbols: str) -> list[tuple[str, float, tuple[int, ...]]]:
    """CTC's prefix search. Return texts, their chances, and the frame of each character."""
    beam = {"": [1.0, 0.0]}  # the chances that the text is followed by a blank, and that it is not
    frames: dict[str, tuple[int, ...]] = {"": ()}
    for frame, row in enumerate(chances.tolist()):
        blank = max(1 - sum(row), 0.0)
        live = [(symbol, p) for symbol, p in zip(symbols, row, strict=True) if p > _HOPELESS]
        grown: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for text, (closed, running) in beam.items():
            grown[text][0] += (closed + running) * blank
            for symbol, chance in live:
                repeats = text[-1:] == symbol
                grown[text][1] += running * chance * repeats
                start = (closed + running * (not repeats)) * chance
                # A character is placed at the frame that does the most to start it.
                if start > sum(beam.get(text + symbol, ())) or text + symbol not in frames:
                    frames[text + symbol] = (*frames[text], frame)
                grown[text + symbol][1] += start
        best = sorted(grown, key=lambda text: -sum(grown[text]))[:_BEAM]
        total = sum(sum(grown[text]) for text in best)
        best = [text for text in best if sum(grown[text]) > _HOPELESS * total]
        beam = {text: [part / total for part in grown[text]] for text in best}
        frames = {text: frames[text] for text in best}
    return [(text, sum(parts), frames[text]) for text, parts in beam.items()]


def _pooled(readings: Iterable[Reading], key: Callable[[str], str]) -> dict[str, float]:
    pooled: dict[str, float] = defaultdict(float)
    for reading in readings:
        pooled[key(reading.text)] += reading.chance
    return pooled


def _likeliest(readings: Sequence[Reading], key: Callable[[str], str]) -> list[Reading]:
    """Of the readings that agree in `key`, return the group with the greatest chance."""
    pooled = _pooled(readings, key)
    best = max(pooled, key=pooled.__getitem__)
    return [reading for reading in readings if key(reading.text) == best]


def _aligned(rival: str, text: str) -> list[str]:
    """What `rival` has for each character of `text`; "" where it has nothing, or more than one."""
    aligned = list(text)
    if text and rival != text:
        for tag, start, stop, first, last in SequenceMatcher(
            None, text, rival, False
        ).get_opcodes():
            if stop - start == last - first:
                aligned[start:stop] = rival[first:last]
            elif tag == "insert":
                aligned[max(start - 1, 0)] = ""
            else:
                aligned[start:stop] = [""] * (stop - start)
    return aligned
