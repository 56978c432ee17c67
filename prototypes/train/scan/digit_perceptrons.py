"""Train the classic engine's perceptrons: `python -m prototypes.train.scan.digit_perceptrons DATA`.

"lone" learns from 50,000 lone digits, as in the paper. "pieces" also learns from what the cutter
makes of synthetic strings: a good piece is its digit, stubs and all, and a bad one is no digit.
"""

import random
import string
from collections.abc import Iterator, Sequence
from typing import Any

import cv2
import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn
from torch.nn.functional import binary_cross_entropy_with_logits

from prototypes.loaders.digits import PERCEPTRONS, VERSION
from prototypes.synthetic.digits.hand import Hand, Ink, PlacedPatch
from prototypes.synthetic.digits.sources import GlyphSources, Picture, load_sources
from prototypes.train import command, loop
from recognizer.digits.classic.clusters import find_clusters, normalized
from recognizer.digits.classic.contours import find_contours
from recognizer.digits.classic.cuts import find_cuts
from recognizer.digits.classic.features import COUNT, Features, find_pieces
from recognizer.digits.classic.perceptron import HIDDEN, Perceptron
from recognizer.digits.ink import Marks

Example = tuple[Features, int]

SEED = 2001
LONE_DIGITS = 50_000  # the rest of MNIST's training set gives the threshold
STRINGS = 20_000
NO_DIGIT = 10
# A piece that shares this much of its ink with a digit is that digit; under the second, it is none.
GOOD, BAD = 0.8, 0.62
STEPS, BATCH = 8000, 512


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, PERCEPTRONS, STEPS, SEED, arguments, can_start=False)
    rng = random.Random(run.seed)
    sources = load_sources(run.data, np.random.default_rng(run.seed))
    lone = [(_lone(p), int(digit)) for digit, pictures in sources.mnist.items() for p in pictures]
    rng.shuffle(lone)
    lone, unseen = lone[:LONE_DIGITS], np.array([f for f, _ in lone[LONE_DIGITS:]])
    cut = [example for _ in range(STRINGS) for example in _cut_string(sources, rng)]
    arrays: dict[str, Any] = {"version": VERSION}
    for name, examples in (("lone", lone), ("pieces", lone + cut)):
        hidden, output = _train(examples, run.steps)
        confidence = Perceptron(hidden, output, 1).confidences(unseen).max(axis=1).mean()
        arrays |= {f"{name}_hidden": hidden, f"{name}_output": output}
        arrays[f"{name}_confidence"] = confidence
    np.savez_compressed(run.output, **arrays)


def _lone(picture: Picture) -> Features:
    ink = (cv2.resize(picture, None, fx=2, fy=2) > 100).view(np.uint8)
    return find_pieces(ink, []).features[0]


def _cut_string(sources: GlyphSources, rng: random.Random) -> Iterator[Example]:
    """Write a few digits, cut them, and give the best pieces and some bad ones."""
    text = "".join(rng.choices(string.digits, k=rng.choice([2, 2, 3])))
    line, glyphs = Hand(sources, rng).write(text)
    left, _, width, _ = cv2.boundingRect(line)
    ink, _ = normalized(Marks.of((line[:, left : left + width] > 100).view(np.uint8)))
    owners = np.array([_alone(glyph, line, left, width, ink.shape) for glyph in glyphs]) & ink
    for cluster in find_clusters(ink)[0]:
        cuts = find_cuts(cluster, find_contours(cluster.ink))
        pieces = find_pieces(cluster.ink, cuts)
        edges = np.zeros(len(cluster.ink), int), np.full(len(cluster.ink), cluster.box.width)
        starts = np.array([edges[0], *(cut.after for cut in cuts)])[pieces.ends[:, 0]]
        stops = np.array([*(cut.before for cut in cuts), edges[1]])[pieces.ends[:, 1] - 1]
        layers = np.concatenate([owners[:, *cluster.box.slices] & cluster.ink, cluster.ink[None]])
        passed = np.pad(layers.cumsum(axis=2, dtype=np.int32), ((0, 0), (0, 0), (1, 0)))
        rows = np.arange(len(cluster.ink))
        *shared, area = (passed[:, rows, stops] - passed[:, rows, starts]).clip(0).sum(axis=2)
        likeness = shared / (owners.sum(axis=(1, 2))[:, None] + area - shared)
        held = (shared / owners.sum(axis=(1, 2))[:, None].clip(1) > GOOD).sum(axis=0)
        for digit, fits in zip(text, likeness, strict=True):
            best = np.argsort(-fits)[:3]
            best = best[(fits[best] > GOOD) & (held[best] < 2)]
            yield from ((features, int(digit)) for features in pieces.features[best])
        bad = np.flatnonzero(likeness.max(axis=0) < BAD).tolist()
        for piece in rng.sample(bad, min(len(bad), cluster.box.width // 7)):
            yield pieces.features[piece].copy(), NO_DIGIT
        # The commonest mistake: a 1 has so little ink that it passes for a part of its neighbour.
        for piece in np.flatnonzero(held > 1)[:2]:
            yield pieces.features[piece].copy(), NO_DIGIT


def _alone(glyph: PlacedPatch, line: Ink, left: int, width: int, shape: tuple[int, ...]) -> NDArray:
    layer = np.zeros_like(line)
    layer[:, glyph.left : glyph.left + glyph.patch.shape[1]] = glyph.patch
    return cv2.resize(layer[:, left : left + width], shape[::-1]) > 40


def _train(examples: list[Example], steps: int) -> list[NDArray[np.float32]]:
    features = torch.from_numpy(np.array([features for features, _ in examples]))
    targets = torch.eye(NO_DIGIT + 1)[[digit for _, digit in examples], :NO_DIGIT]
    mean, spread = features.mean(0), features.std(0)
    features = (features - mean) / spread
    hidden, output = nn.Linear(COUNT, HIDDEN), nn.Linear(HIDDEN, NO_DIGIT)
    network = nn.Sequential(hidden, nn.ReLU(), output)
    batches = (torch.randint(len(examples), (BATCH,)) for _ in range(steps))
    losses = (binary_cross_entropy_with_logits(network(features[b]), targets[b]) for b in batches)
    loop.train(network, losses, loop.Schedule(steps, peak=6e-3), inner=[hidden.weight])
    with torch.no_grad():  # so that the shipped layer takes the features as they come
        hidden.weight /= spread
        hidden.bias -= hidden.weight @ mean
        return [torch.vstack([layer.weight.T, layer.bias]).numpy() for layer in (hidden, output)]


if __name__ == "__main__":
    main()
