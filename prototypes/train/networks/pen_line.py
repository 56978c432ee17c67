"""The pen line network's layers and its loss. Dilated convolutions follow the pen's path."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from prototypes.synthetic.notes.samples import NoteSample
from prototypes.train.networks.line import layer
from recognizer.online.lines.alphabet import HEADS, encode
from recognizer.online.lines.features import COLUMN, FEATURES, PLANES, ROWS

_WIDTH = 192
_DILATIONS = (1, 2, 4, 1, 3, 6, 1, 2, 4, 1, 5, 2, 6, 3, 1)  # four syllables to either side
_COLUMN_FEATURES = 96
GAP = max(_DILATIONS)
"""Empty frames between the lines of a batch, which no convolution reaches across."""


def _layer(
    inputs: int, outputs: int, size: tuple[int, int], stride: int = 1, dilation: int = 1
) -> nn.Sequential:
    padding = (1 if 1 < size[0] < 5 else 0, dilation * ((size[1] - 1) // 2))
    return layer(inputs, outputs, size, (stride, stride), padding, dilation)


class PenLineNetwork(nn.Module):
    """From the `Frames` of a line to logits (frames, outputs)."""

    def __init__(self) -> None:
        super().__init__()
        self.picture = nn.Sequential(
            _layer(PLANES, 32, (4, 4), stride=2),
            _layer(32, 48, (4, 4), stride=2),
            _layer(48, 128, (ROWS // COLUMN, 3)),
            _layer(128, _COLUMN_FEATURES, (1, 3)),
        )
        self.shapes = _layer(FEATURES, 128, (1, 3))
        self.merge = _layer(128 + _COLUMN_FEATURES, _WIDTH, (1, 1))
        self.context = nn.ModuleList(_layer(_WIDTH, _WIDTH, (1, 3), dilation=d) for d in _DILATIONS)
        self.heads = nn.Conv2d(_WIDTH, sum(HEADS), 1)

    def forward(self, path: Tensor, picture: Tensor, columns: Tensor) -> Tensor:
        seen = _rows(self.picture(picture[None].permute(0, 3, 1, 2))).index_select(0, columns)
        features = self.merge(_map(torch.cat([_rows(self.shapes(_map(path))), seen], 1)))
        is_frame = _map(path[:, -1:]).to(features.dtype)
        for block in self.context:
            features = features + block(features * is_frame if self.training else features)
        return _rows(self.heads(features))


def _map(rows: Tensor) -> Tensor:
    """View (places, channels) as a channels-last feature map, one row high."""
    return rows[None, None].permute(0, 3, 1, 2)


def _rows(features: Tensor) -> Tensor:
    return features.permute(0, 2, 3, 1).flatten(0, 2)


class Batch(NamedTuple):
    """Lines laid end to end, so that little is padding and every batch has one shape."""

    samples: Sequence[NoteSample]
    starts: list[int]
    inputs: tuple[Tensor, Tensor, Tensor]

    @classmethod
    def of(cls, samples: Sequence[NoteSample], frames: int, pixels: int) -> "Batch":
        path = np.zeros((frames, FEATURES), np.float32)
        picture = np.zeros((ROWS, pixels, PLANES), np.float32)
        columns = np.zeros(frames, np.int64)
        starts, start, left = [], 0, 0
        for sample in samples:
            end, right = start + len(sample.characters), left + sample.frames.picture.shape[1]
            path[start:end], picture[:, left:right] = sample.frames.path, sample.frames.picture
            columns[start:end] = sample.frames.columns + left // COLUMN
            starts.append(start)
            start, left = end + GAP, right
        inputs = torch.from_numpy(path), torch.from_numpy(picture), torch.from_numpy(columns)
        return cls(samples, starts, inputs)


def loss_of(logits: Tensor, batch: Batch) -> Tensor:
    """CTC, and cross-entropy on each frame, which spares CTC its long search for an alignment."""
    boundary, blank, formula, *parts = (head.log_softmax(1) for head in logits.split(HEADS, 1))
    wanted = np.full((5, len(logits)), -1)
    codes = [np.array([encode(character) for character in s.text]) for s in batch.samples]
    for sample, start, code in zip(batch.samples, batch.starts, codes, strict=True):
        own = wanted[:, start : start + len(sample.characters)]
        own[0], own[1] = sample.boundaries, sample.formula
        own[2:] = np.where(sample.characters >= 0, code[sample.characters].T, -1)
    boundaries, formulas, *spelling = (
        functional.nll_loss(head, targets, ignore_index=-1, reduction="sum")
        for head, targets in zip([boundary, formula, *parts], torch.from_numpy(wanted), strict=True)
    )
    by_frame = boundaries + 0.08 * formulas + 0.12 * sum(spelling)
    return (by_frame + 0.5 * _ctc(blank, parts, batch, codes)) / sum(map(len, codes))


def _ctc(blank: Tensor, parts: Sequence[Tensor], batch: Batch, codes: list[np.ndarray]) -> Tensor:
    """CTC over a table of only the characters that each line has. Its first column is blank."""
    lengths = [len(sample.characters) for sample in batch.samples]
    tables = [np.unique(code, axis=0, return_inverse=True) for code in codes]
    heads = torch.cat([blank, *parts, torch.zeros(len(blank), 1)], 1)
    offsets = np.cumsum([2, *HEADS[3:5]])
    total = torch.zeros(())
    for own, (table, targets), length in zip(
        heads.split(np.diff([*batch.starts, len(heads)]).tolist()), tables, lengths, strict=True
    ):
        columns = torch.from_numpy(np.where(table < 0, heads.shape[1] - 1, table + offsets).ravel())
        own = own[:length]
        characters = own.index_select(1, columns).view(length, -1, 3).sum(2) + own[:, 1:2]
        scores = torch.cat([own[:, :1], characters], 1)
        labels = torch.from_numpy(targets.ravel() + 1)
        loss = functional.ctc_loss(scores, labels, (length,), (len(labels),), reduction="sum")
        if loss.isfinite():
            # torch's gradient takes the scores for a whole distribution. Take back what that adds.
            mass = scores.exp().sum()
            total = total + loss - mass + mass.detach()
    return total
