"""A convolutional line reader, trained with CTC over factored heads."""

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from prototypes.synthetic.degradation import LineSample
from prototypes.train import loop
from prototypes.train.command import TrainingRun
from prototypes.train.networks.export import notes_of, restore_with_symbols, write_onnx
from recognizer.scan.recognition.alphabet import BLANK, CHARACTER, HEIGHT, SPACE, STRIDE, Alphabet

_CORE = 0.3  # frames this near a character's middle, in its widths, are told what it is


def layer(
    inputs: int,
    outputs: int,
    size: tuple[int, int] = (3, 3),
    stride: tuple[int, int] = (1, 1),
    padding: tuple[int, int] = (1, 1),
    dilation: int = 1,
) -> nn.Sequential:
    convolution = nn.Conv2d(inputs, outputs, size, stride, padding, (1, dilation), bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class ScanLineNetwork(nn.Module):
    """From lines (batch, 1, HEIGHT, width), ink 1 on 0, to logits (batch, frames, outputs)."""

    def __init__(self, alphabet: Alphabet, channels: Sequence[int] = (32, 64, 96, 224)) -> None:
        super().__init__()
        self.alphabet = alphabet
        strokes, corners, graphemes, frames = channels
        self.shapes = nn.Sequential(
            layer(1, strokes, (6, 6), (2, 2), (2, 2)),
            layer(strokes, corners, (4, 4), (2, 2)),
            layer(corners, corners),
            layer(corners, graphemes, (4, 3), (2, 1)),
            layer(graphemes, graphemes),
            layer(graphemes, frames, (HEIGHT // 8, 1), padding=(0, 0)),
        )
        # Together these see a character and a half to either side.
        self.context = nn.ModuleList(
            layer(frames, frames, (1, 3), padding=(0, reach), dilation=reach)
            for reach in (1, 2, 4, 1)
        )
        self.heads = nn.Conv2d(frames, sum(alphabet.heads), 1)

    def forward(self, lines: Tensor) -> Tensor:
        features = self.shapes(lines)
        for block in self.context:
            features = features + block(features)
        return self.heads(features).squeeze(2).transpose(1, 2)


def train(
    network: ScanLineNetwork,
    batch: Callable[[], Sequence[LineSample]],
    run: TrainingRun,
    quantize: bool = True,
) -> None:
    """Train on batches of equally wide lines, and write the model."""
    schedule = loop.Schedule(run.steps)
    if run.start:
        _start_from(run.start, network, _lines(batch()))
        schedule = schedule._replace(peak=1.2e-3, decay=0.9)  # the full rate would make it forget
    batches = ((_lines(samples), samples) for samples in iter(batch, None))
    losses = loop.losses(network, batches, partial(_loss, alphabet=network.alphabet))
    inner = loop.kernels(network)[1:-1]
    loop.train(network, losses, schedule, inner, run.checkpoint)
    export(network, run.output, [_lines(batch()) for _ in range(4 * quantize)])


def _start_from(path: Path, network: ScanLineNetwork, lines: Tensor) -> None:
    """Restore the weights of a network that may have known other symbols."""
    known, alphabet = Alphabet(**json.loads(notes_of(path)["alphabet"])), network.alphabet
    restore_with_symbols(network, path, alphabet.heads[0], known.symbols, alphabet.symbols, lines)


def export(network: ScanLineNetwork, path: Path, calibration: Sequence[Tensor]) -> None:
    write_onnx(
        network,
        examples={"lines": torch.zeros(1, 1, HEIGHT, 64)},
        outputs=["frames"],
        free_axes={"lines": (0, 3), "frames": (0, 1)},
        notes={"alphabet": json.dumps(asdict(network.alphabet))},
        path=path,
        calibration=calibration,
    )


def _lines(samples: Sequence[LineSample]) -> Tensor:
    lines = torch.from_numpy(np.stack([sample.image for sample in samples]))[:, None]
    return lines.contiguous(memory_format=torch.channels_last)


def _loss(logits: Tensor, samples: Sequence[LineSample], alphabet: Alphabet) -> Tensor:
    *heads, edges = logits.split(alphabet.heads, dim=2)
    holds, *parts = (head.log_softmax(2) for head in heads)
    return _ctc(holds, parts, samples, alphabet) + _placing(parts, edges, samples, alphabet)


def _ctc(
    holds: Tensor, parts: Sequence[Tensor], samples: Sequence[LineSample], alphabet: Alphabet
) -> Tensor:
    """CTC per character, over a table of only the characters that each line has."""
    tables = [sorted(set(sample.text) - {" "}) for sample in samples]
    codes = np.full((len(samples), max(map(len, tables)) + 1, 3), -1)
    targets = []
    for row, (sample, table) in enumerate(zip(samples, tables, strict=True)):
        codes[row, : len(table)] = np.reshape([alphabet.encode(c) for c in table], (-1, 3))
        targets += [SPACE if c == " " else CHARACTER + table.index(c) for c in sample.text]
    frames = holds.shape[1]
    characters = holds[:, :, CHARACTER:]
    for part, code in zip(parts, torch.from_numpy(codes).unbind(2), strict=True):
        chosen = part.gather(2, code.clamp(min=0)[:, None].expand(-1, frames, -1))
        characters = characters + chosen * (code >= 0)[:, None]
    scores = torch.cat([holds[:, :, :CHARACTER], characters], 2)
    loss = functional.ctc_loss(
        scores.transpose(0, 1),
        torch.tensor(targets, dtype=torch.long),
        [frames] * len(samples),
        [len(sample.text) for sample in samples],
        blank=BLANK,
        reduction="sum",
    )
    if not loss.isfinite():  # a line has more characters than frames
        return holds.sum() * 0
    # torch's gradient takes the scores for a whole distribution. Take back the term that adds.
    total = scores.exp().sum()
    return (loss - total + total.detach()) / max(len(targets), 1)


def _placing(
    parts: Sequence[Tensor], edges: Tensor, samples: Sequence[LineSample], alphabet: Alphabet
) -> Tensor:
    """Tell the frames in the middle of each character what it is and where its edges lie.

    This spares CTC its long search for an alignment, and gives each character a box.
    """
    codes = np.full((*edges.shape[:2], 3), -1)
    reaches = np.zeros(edges.shape, np.float32)
    middles = (np.arange(edges.shape[1]) + 0.5) * STRIDE
    for row, sample in enumerate(samples):
        if not len(sample.spans):
            continue
        lefts, rights = sample.spans.T
        away = np.abs(middles[:, None] - (lefts + rights) / 2)
        nearest = away.argmin(1)
        inside = away.min(1) <= np.maximum(_CORE * (rights - lefts), 0.75 * STRIDE)[nearest]
        encoded = np.array([alphabet.encode(c) for c in sample.text if c != " "])
        codes[row, inside] = encoded[nearest[inside]]
        reaches[row] = (sample.spans[nearest] - middles[:, None]) / HEIGHT
    wanted = torch.from_numpy(codes).flatten(0, 1)
    told = wanted[:, 0] >= 0
    loss = (edges - torch.from_numpy(reaches)).flatten(0, 1)[told].abs().sum()
    for part, code in zip(parts, wanted.unbind(1), strict=True):
        loss = loss + functional.nll_loss(
            part.flatten(0, 1), code, ignore_index=-1, reduction="sum"
        )
    return 0.5 * loss / told.sum().clamp(min=1)
