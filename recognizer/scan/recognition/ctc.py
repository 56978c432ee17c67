"""Collapsing a line network's frames into characters, as CTC does, with every rival kept."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.scan.recognition.alphabet import CHARACTER, HEIGHT, SPACE, STRIDE, Alphabet

Floats = NDArray[np.float32]

FAINT = 0.04  # a frame less likely than this to hold a character starts none


class Segments(NamedTuple):
    """The stretches of a line that may each hold a character, one to a row."""

    edges: Floats  # left and right, in columns
    absent: Floats  # the probability that it holds none
    spaced: Floats  # the probability that a space follows
    graphemes: tuple[Floats, ...]  # the probabilities of its opening, its medial and its final


def collapse(logits: Floats, alphabet: Alphabet) -> Segments:
    """`logits` has a row for each frame."""
    holds = softmax(logits[:, : alphabet.heads[0]])
    held = holds[:, CHARACTER].copy()
    held[1:-1] *= held[1:-1] >= 0.85 * np.minimum(held[:-2], held[2:])  # a dip parts "ll"
    frames = np.flatnonzero(held > FAINT)
    *parts, reaches = (logits[frames, head] for head in alphabet.slices[1:])
    graphemes, weights = [softmax(part) for part in parts], held[frames, None]
    edges = (frames[:, None] + 0.5) * STRIDE + reaches * HEIGHT
    # Frames belong to one character when they agree on where it is.
    widths = edges[:, 1] - edges[:, 0]
    apart = np.diff(edges.mean(axis=1)) / np.minimum(widths[:-1], widths[1:]).clip(1)
    differ = np.diff(parts[0].argmax(axis=1)) != 0
    needed = np.where(np.diff(frames) > 1, 0.25, np.where(differ, 0.45, np.inf))
    # In tight type a point has one frame, and hardly any edges of its own.
    symbols = graphemes[0][:, : len(alphabet.symbols)]
    plain = (symbols.max(axis=1, initial=0) > 0.8) & (weights[:, 0] > 0.7)
    starts = np.ones(len(frames), bool)
    starts[1:] = (apart > needed) | (differ & plain[:-1] & plain[1:])
    firsts = np.flatnonzero(starts)
    totals = np.add.reduceat(weights, firsts)

    def pooled(values: np.ndarray) -> Floats:
        return np.asarray(np.add.reduceat(values * weights, firsts) / totals, np.float32)

    absent = np.multiply.reduceat(1 - weights[:, 0], firsts)
    spaced = 1 - np.multiply.reduceat(1 - holds[:, SPACE], frames[firsts])
    return Segments(pooled(edges), absent, spaced, tuple(map(pooled, graphemes)))


def softmax(logits: Floats) -> Floats:
    powers = np.exp(logits - logits.max(axis=1, keepdims=True))
    return powers / powers.sum(axis=1, keepdims=True)
