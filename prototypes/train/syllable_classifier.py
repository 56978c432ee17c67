"""Train the syllable classifier: `python -m prototypes.train.syllable_classifier`."""

import sys
import time

import cv2
import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from prototypes.loaders import shipped
from prototypes.synthetic.degradation import Degradation
from prototypes.synthetic.line_texts import Texts
from prototypes.synthetic.written_syllables import Syllables
from prototypes.train import print_reader, training
from prototypes.train.networks import line as line_network
from prototypes.train.networks.line import layer
from recognizer.scan.recognition.alphabet import Alphabet
from recognizer.scan.recognition.syllable_classifier import SIDE

CHECKPOINT = print_reader.CHECKPOINT.with_name("classifier.pt")
SEED = 21
STEPS = 10_000
BATCH = 128
_SYLLABLES = Alphabet("")
_GRID = SIDE // 8  # places to a side, in the last layers
_HEADS = list(_SYLLABLES.heads[1:4])


class Edges(nn.Module):
    """The strength of edges in eight directions. Being fixed, it cannot learn synthetic pens."""

    def __init__(self) -> None:
        super().__init__()
        sobel = torch.outer(torch.tensor([1.0, 2, 1]), torch.tensor([-1.0, 0, 1]))
        turns = torch.arange(8)[:, None, None, None] * torch.pi / 4
        self._kernels = turns.cos() * sobel + turns.sin() * sobel.T

    def forward(self, images: Tensor) -> Tensor:
        slopes = functional.conv2d(images, self._kernels, padding=1)
        strongest = slopes.amax(1, keepdim=True)
        return (functional.avg_pool2d((slopes - 0.6 * strongest).relu(), 2) + 0.02).sqrt()


class Residual(nn.Module):
    def __init__(self, channels: int) -> None:
        super().__init__()
        self.change = layer(channels, channels)

    def forward(self, features: Tensor) -> Tensor:
        return features + self.change(features)


class Bearings(nn.Module):
    """Tell each place where it is, and what the syllable holds as a whole."""

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.places = nn.Parameter(0.1 * torch.randn(_GRID, _GRID, channels))
        self.whole = nn.Linear(channels, channels)

    def forward(self, features: Tensor) -> Tensor:
        whole = self.whole(features.mean((2, 3)))
        return features + self.places.permute(2, 0, 1) + whole[:, :, None, None]


class Glances(nn.Module):
    """Name each grapheme from the two spots that it chooses to look at, as in ㄺ or ㅘ.

    One dense layer over all places would have to learn every grapheme anew in each of them.
    """

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.interest = nn.Linear(channels, 2 * len(_HEADS))
        self.habit = nn.Parameter(torch.zeros(_GRID**2, 2 * len(_HEADS)))
        self.names = nn.ModuleList(nn.Linear(2 * channels, count) for count in _HEADS)

    def forward(self, features: Tensor) -> Tensor:
        places = features.flatten(2).transpose(1, 2)
        seen = (self.interest(places) + self.habit).softmax(1).transpose(1, 2) @ places
        pairs = zip(self.names, seen.split(2, 1), strict=True)
        return torch.cat([name(pair.flatten(1)) for name, pair in pairs], 1)


def network(strokes: int = 48, graphemes: int = 128) -> nn.Sequential:
    return nn.Sequential(
        Edges(),
        layer(8, strokes, (4, 4), (2, 2)),
        Residual(strokes),
        layer(strokes, graphemes, stride=(2, 2)),
        Residual(graphemes),
        Bearings(graphemes),
        Residual(graphemes),
        Residual(graphemes),
        Bearings(graphemes),
        Residual(graphemes),
        Glances(graphemes),
    )


def train(model: nn.Module, source: Syllables, steps: int) -> None:
    kernels = [weight for weight in model.parameters() if weight.ndim == 4]
    optimizer = training.Optimizer(model, kernels)
    fused = torch.compile(model)  # a sixth faster
    losses = []
    for step, rate in enumerate(line_network.schedule(steps, peak=4e-3), 1):
        images, syllables = zip(*(source.draw() for _ in range(BATCH)), strict=True)
        codes = torch.tensor([_SYLLABLES.encode(syllable) for syllable in syllables])
        with training.quick_arithmetic():
            heads = fused(torch.from_numpy(np.stack(images))[..., None].permute(0, 3, 1, 2)).float()
        loss = torch.stack([*map(functional.cross_entropy, heads.split(_HEADS, 1), codes.T)]).sum()
        optimizer.step(loss, rate)
        losses.append(loss.item())
        if step % 250 == 0:
            recent = np.mean(losses[-250:])
            print(f"step {step}: loss {recent:.3f}, {time.process_time():.0f} s", file=sys.stderr)
            torch.save(model.state_dict(), CHECKPOINT)


def export(model: nn.Module) -> None:
    examples, axes = {"syllables": torch.zeros(1, 1, SIDE, SIDE)}, {"syllables": [0], "logits": [0]}
    training.export(model, examples, ["logits"], axes, {}, shipped.FOLDER / "hand_syllables.onnx")


def main() -> None:
    arguments = print_reader.parse_arguments(__doc__, STEPS)
    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(SEED)
    source = Syllables(Texts(arguments.texts, SEED, rare=0, foreign=0), Degradation(SEED + 1))
    model = network()
    train(model, source, arguments.steps)
    export(model)


if __name__ == "__main__":
    main()
