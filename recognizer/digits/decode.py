"""From the network's frames to characters: a beam search for each look, and a vote of the looks."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from recognizer.digits.numbers import OTHER
from recognizer.scan.recognition.alphabet import CHARACTER, HEIGHT, STRIDE, Alphabet
from recognizer.scan.recognition.ctc import Floats, softmax
from recognizer.scan.recognition.decode import Slot
from recognizer.scan.results import Guess

_BEAM = 12
_HOPELESS = 0.002  # less likely characters and readings are dropped
# What says nothing about the numbers: labels before them, the length of a label, closing strokes.
_IDLE = re.compile(rf"^[{OTHER}]+|(?<=[{OTHER}])[{OTHER}]+|[^\d)]+$")


class Decoding(NamedTuple):
    text: str
    probability: float
    spans: Floats  # the left and right edge of each character


@dataclass(slots=True)
class _Prefix:
    """A text so far: how likely it ends in a blank or in its last character, and its frames."""

    closed: float
    running: float
    frames: tuple[int, ...]


_Beam = dict[str, _Prefix]


def find_readings(logits: Floats, alphabet: Alphabet) -> list[Decoding]:
    """Return the likeliest texts of one look, with probabilities that sum to 1."""
    holds, symbols, *_, reaches = (logits[:, head] for head in alphabet.slices)
    probabilities = softmax(symbols) * softmax(holds)[:, CHARACTER, None]
    edges = (np.arange(len(logits))[:, None] + 0.5) * STRIDE + reaches * HEIGHT
    readings = []
    for text, probability, frames in _beam_search(probabilities, alphabet.symbols):
        for idle in reversed(list(_IDLE.finditer(text))):
            start, end = idle.span()
            text, frames = text[:start] + text[end:], frames[:start] + frames[end:]
        readings.append(Decoding(text, probability, edges.take(frames, axis=0)))
    return readings


def vote(looks: Sequence[Sequence[Decoding]]) -> list[Slot]:
    """Settle the digits first, and then the signs among them. Every other reading is a rival."""
    readings = sorted((r for look in looks for r in look), key=lambda reading: -reading.probability)
    winner = _likeliest(_likeliest(readings, lambda text: re.sub(r"\D", "", text)), str)[0]
    shares = [defaultdict(float, {character: 0.0}) for character in winner.text]
    for text, probability in _pooled(readings, str).items():
        for share, rival in zip(shares, _aligned(text, winner.text), strict=True):
            share[rival] += probability / len(looks)
    slots = []
    for share, (left, right) in zip(shares, winner.spans.tolist(), strict=True):
        chosen, *rivals = (Guess(text, probability) for text, probability in share.items() if text)
        rivals.sort(key=lambda guess: -guess.confidence)
        slots.append(Slot(left, right, (chosen, *rivals)))
    return slots


def _beam_search(probabilities: Floats, symbols: str) -> list[tuple[str, float, tuple[int, ...]]]:
    """CTC's prefix search. Return texts, their probabilities, and the frame of each character."""
    live: dict[int, list[tuple[str, float]]] = defaultdict(list)
    for frame, code in np.argwhere(probabilities > _HOPELESS).tolist():
        live[frame].append((symbols[code], probabilities.item(frame, code)))
    blanks = np.maximum(1 - probabilities.sum(axis=1, dtype=float), 0).tolist()
    beam = {"": _Prefix(1.0, 0.0, ())}
    for frame, offers in live.items():
        if frame - 1 not in live:  # blank frames lie between, and one does as much as many
            beam = {text: _Prefix(p.closed + p.running, 0.0, p.frames) for text, p in beam.items()}
        beam = _pruned(_grown(beam, frame, blanks[frame], offers))
    total = sum(prefix.closed + prefix.running for prefix in beam.values())
    return [(text, (p.closed + p.running) / total, p.frames) for text, p in beam.items()]


def _grown(beam: _Beam, frame: int, blank: float, offers: list[tuple[str, float]]) -> _Beam:
    """Take in one frame, and scale the probabilities so that those of `beam` sum to 1."""
    total = sum(prefix.closed + prefix.running for prefix in beam.values())
    grown = {
        t: _Prefix((p.closed + p.running) * blank / total, 0.0, p.frames) for t, p in beam.items()
    }
    for text, prefix in beam.items():
        closed, running = prefix.closed / total, prefix.running / total
        for symbol, probability in offers:
            if text[-1:] == symbol:
                grown[text].running += running * probability
                start = closed * probability
            else:
                start = (closed + running) * probability
            if old := beam.get(longer := text + symbol):
                grown[longer].running += start
                # A character is placed at the frame that does the most to start it.
                if start * total > old.closed + old.running:
                    grown[longer].frames = (*prefix.frames, frame)
            elif start > _HOPELESS / 2:
                grown[longer] = _Prefix(0.0, start, (*prefix.frames, frame))
    return grown


def _pruned(beam: _Beam) -> _Beam:
    best = sorted([(p.closed + p.running, text) for text, p in beam.items()], reverse=True)[:_BEAM]
    floor = _HOPELESS * sum(probability for probability, _ in best)
    return {text: beam[text] for probability, text in best if probability > floor}


def _pooled(readings: Iterable[Decoding], key: Callable[[str], str]) -> dict[str, float]:
    pooled: dict[str, float] = defaultdict(float)
    for reading in readings:
        pooled[key(reading.text)] += reading.probability
    return pooled


def _likeliest(readings: Sequence[Decoding], key: Callable[[str], str]) -> list[Decoding]:
    """Of the readings that agree in `key`, return the group with the greatest probability."""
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
