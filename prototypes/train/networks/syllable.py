"""A residual network with attention pooling, which names the graphemes of one syllable."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from prototypes.train.networks.line import layer
from recognizer.scan.recognition.alphabet import Alphabet
from recognizer.scan.recognition.syllable_classifier import SIDE

SYLLABLES = Alphabet("")
HEADS = list(SYLLABLES.heads[1:4])
_GRID = SIDE // 8  # places to a side, in the last layers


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


class GlobalContext(nn.Module):
    """Add a positional embedding, and what the syllable holds as a whole, to each place."""

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.places = nn.Parameter(0.1 * torch.randn(channels, _GRID, _GRID))
        self.whole = nn.Linear(channels, channels)

    def forward(self, features: Tensor) -> Tensor:
        whole = self.whole(features.mean((2, 3)))
        return features + self.places + whole[:, :, None, None]


class AttentionHeads(nn.Module):
    """Name each grapheme from the two spots that it chooses to look at, as in ㄺ or ㅘ.

    One dense layer over all places would have to learn every grapheme anew in each of them.
    """

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.queries = nn.Parameter(torch.randn(channels, 2 * len(HEADS)) / channels**0.5)
        self.prior = nn.Parameter(torch.zeros(_GRID**2, 2 * len(HEADS)))
        self.names = nn.ModuleList(nn.Linear(2 * channels, count) for count in HEADS)

    def forward(self, features: Tensor) -> Tensor:
        places = features.flatten(2).transpose(1, 2)
        seen = (places @ self.queries + self.prior).softmax(1).transpose(1, 2) @ places
        pairs = zip(self.names, seen.split(2, 1), strict=True)
        return torch.cat([name(pair.flatten(1)) for name, pair in pairs], 1)


def syllable_network(strokes: int = 64, graphemes: int = 192) -> nn.Sequential:
    return nn.Sequential(
        Edges(),
        layer(8, strokes, (4, 4), (2, 2)),
        Residual(strokes),
        Residual(strokes),
        layer(strokes, graphemes, stride=(2, 2)),
        Residual(graphemes),
        GlobalContext(graphemes),
        Residual(graphemes),
        Residual(graphemes),
        GlobalContext(graphemes),
        Residual(graphemes),
        Residual(graphemes),
        AttentionHeads(graphemes),
    )
