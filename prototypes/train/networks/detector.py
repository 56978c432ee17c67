"""A small feature pyramid network that segments the lines of a page, and its loss."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from prototypes.train.networks.line import layer
from prototypes.train.networks.syllable import Residual
from recognizer.scan.detection.detector import USUAL_HEIGHT, TextMaps


class DetectorNetwork(nn.Module):
    """From `contrast_normalised` pages to the logits of their `TextMaps`."""

    def __init__(self) -> None:
        super().__init__()
        self.fine = nn.Sequential(
            layer(4, 16, (4, 4), (2, 2)), layer(16, 32, (4, 4), (2, 2)), Residual(32)
        )
        self.middle = nn.Sequential(layer(32, 64, (4, 4), (2, 2)), Residual(64))
        self.coarse = nn.Sequential(
            layer(64, 96, (4, 4), (2, 2)),
            *(Residual(96) for _ in range(3)),
            layer(96, 64, (1, 1), padding=(0, 0)),
        )
        self.up_to_middle = nn.Sequential(Residual(64), layer(64, 32, (1, 1), padding=(0, 0)))
        self.up_to_fine = layer(32, 32)
        self.head = nn.Conv2d(32, 4 * len(TextMaps._fields), 1)

    def forward(self, pages: Tensor) -> Tensor:
        fine = self.fine(pages)
        middle = self.middle(fine)
        middle = self.up_to_middle(middle + _doubled(self.coarse(middle)))
        return functional.pixel_shuffle(self.head(self.up_to_fine(fine + _doubled(middle))), 2)


def loss(logits: Tensor, maps: Tensor) -> Tensor:
    """Cross entropy and Dice for the core. The other maps count only within it."""
    entropy = functional.binary_cross_entropy_with_logits
    core, height = maps[:, 0], maps[:, 1]
    found, marked = logits[:, 0].sigmoid(), core.sum() + 1
    dice = 1 - 2 * (found * core).sum() / (found.sum() + marked)
    sizing = (logits[:, 1] - torch.log(height.clamp(min=1) / USUAL_HEIGHT)).abs()
    kinds = entropy(logits[:, 2:], maps[:, 2:], reduction="none").sum(1)
    within = ((1.5 * sizing + 0.2 * kinds) * core * (height > 0)).sum() / marked
    return 4 * entropy(logits[:, 0], core) + dice + within


def _doubled(features: Tensor) -> Tensor:
    return functional.interpolate(features, scale_factor=2.0)
