"""Test-time augmentation: what a line's segmentations share is pooled, and the rest competes."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import fmean

import numpy as np

from recognizer.scan.recognition.ctc import Segments, softmax
from recognizer.scan.recognition.decode import Slot, with_spaces

Chain = list[int]  # one pass's segments, as rows of the pooled ones
Cost = Callable[[str, Sequence[Slot]], float]
"""Given the text before them, what the best reading of some slots costs, in nats."""

_SAME = 0.8  # the intersection over union of two spans of one character
_MAJORITY = 1.0  # nats for each e-fold of the passes that agree
_HISTORY = 4  # characters


def vote(
    segmentations: Sequence[Segments], name: Callable[[Segments], list[Slot]], cost: Cost
) -> list[Slot]:
    """Pool the passes, `name` each pooled segment once, and follow the cuts that read best."""
    segments, chains = pool(segmentations)
    spaced = [each.spaced.tolist() for each in segmentations]
    return best_segmentation(name(segments), chains, spaced, cost)


def pool(segmentations: Sequence[Segments]) -> tuple[Segments, list[Chain]]:
    """Average the segments that stand in one place, so that each is judged only once."""
    edges, chains = np.empty((0, 2), np.float32), []
    for segmentation in segmentations:
        chain = _matches(segmentation.edges, edges)
        new = chain < 0
        chain[new] = len(edges) + np.arange(new.sum())
        edges = np.vstack([edges, segmentation.edges[new]])
        chains.append(chain.tolist())
    members = np.arange(len(edges))[:, None] == np.concatenate(chains)
    mean = (members / members.sum(axis=1, keepdims=True)).astype(np.float32)
    *plain, graphemes = zip(*segmentations, strict=True)
    edges, absent, spaced = (mean @ np.concatenate(each) for each in plain)
    logits = (mean @ np.log(np.vstack(each) + 1e-12) for each in zip(*graphemes, strict=True))
    return Segments(edges, absent, spaced, tuple(map(softmax, logits))), chains


def _matches(spans: np.ndarray, known: np.ndarray) -> np.ndarray:
    """For each span, the row of the known one in its place, or -1."""
    if not len(spans) or not len(known):
        return np.full(len(spans), -1)
    inner, outer = np.minimum(spans[:, None], known), np.maximum(spans[:, None], known)
    overlap = (inner[..., 1] - outer[..., 0]) / (outer[..., 1] - inner[..., 0]).clip(1)
    best, rows = overlap.argmax(axis=1), np.arange(len(spans))
    is_mutual = overlap.argmax(axis=0)[best] == rows
    return np.where(is_mutual & (overlap[rows, best] > _SAME), best, -1)


def best_segmentation(
    characters: Sequence[Slot],
    chains: Sequence[Chain],
    spaced: Sequence[Sequence[float]],
    cost: Cost,
) -> list[Slot]:
    """Between the characters that all chains share, follow the one that reads best.

    `spaced` says for each link of each chain how likely a space follows it.
    """
    gaps = defaultdict(list)
    for chain, own in zip(chains, spaced, strict=True):
        for pair, share in zip(pairwise(chain), own, strict=False):
            gaps[pair].append(share)

    def slots(chain: Chain) -> list[Slot]:
        shares = [fmean(gaps[pair]) for pair in pairwise(chain)]
        return with_spaces([characters[row] for row in chain], shares)

    def written(chain: Chain) -> tuple[int, ...]:
        return tuple(row for row in chain if characters[row].text)

    chosen: Chain = []
    for stretches in _stretches(chains):
        rivals = defaultdict(list)
        for stretch in stretches:
            rivals[written(stretch)].append(stretch)
        best = stretches[0]
        if len(rivals) > 1:
            before = "".join(slot.text for slot in slots(chosen[-_HISTORY:])[:-1])
            costs = {
                key: cost(before, slots(chosen[-1:] + same[0])) - _MAJORITY * math.log(len(same))
                for key, same in rivals.items()
            }
            best = rivals[min(costs, key=costs.__getitem__)][0]
        chosen += best
    return slots(chosen)


def _stretches(chains: Sequence[Chain]) -> list[list[Chain]]:
    """Cut the chains after each link that they all have, in the same order."""
    places = [{row: place for place, row in enumerate(chain, 1)} for chain in chains]
    cuts = [[0] * len(chains)]
    for row in chains[0]:
        cut = [own.get(row, 0) for own in places]
        if all(stop > start for start, stop in zip(cuts[-1], cut, strict=True)):
            cuts.append(cut)
    cuts.append([len(chain) for chain in chains])
    return [
        [chain[start:stop] for chain, start, stop in zip(chains, *bounds, strict=True)]
        for bounds in pairwise(cuts)
    ]
