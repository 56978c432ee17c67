"""The pen network's layers. One tower follows the pen, one sees the picture, and both vote."""

import torch
from torch import Tensor, nn

from prototypes.train.networks.line import layer
from recognizer.hangul import FINALS, INITIALS, MEDIALS
from recognizer.online.network.classifier import SYMBOLS
from recognizer.online.network.features import PLANES, SIDE, STEP_FEATURES

SYLLABLE, NO_CHARACTER = len(SYMBOLS), len(SYMBOLS) + 1
"""The two kinds that follow the symbols."""

_INITIALS, _MEDIALS, _ENDINGS = len(INITIALS), len(MEDIALS), len(FINALS) + 1
_TOWER = 256
_GIST = 384


def _convolution(inputs: int, outputs: int, kernel: tuple[int, int], stride: int = 1) -> nn.Module:
    padding = ((kernel[0] - 1) // 2, (kernel[1] - 1) // 2)
    return layer(inputs, outputs, kernel, (stride, stride), padding)


def _dense(inputs: int, outputs: int) -> nn.Sequential:
    return nn.Sequential(nn.Linear(inputs, outputs, bias=False), nn.BatchNorm1d(outputs), nn.ReLU())


class PathTower(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.local = nn.Sequential(
            _convolution(STEP_FEATURES, 64, (1, 6), 2),
            _convolution(64, 96, (1, 4), 2),
            _convolution(96, 128, (1, 3)),
        )
        self.memory = nn.LSTM(128, 128, batch_first=True, bidirectional=True)
        self.events = nn.Linear(256, 256)
        self.summary = _dense(512, _TOWER)

    def forward(self, paths: Tensor) -> tuple[Tensor, Tensor]:
        """Return the summary, and the embedding that it was made from."""
        steps = self.local(paths.unsqueeze(1).permute(0, 3, 1, 2)).squeeze(2).transpose(1, 2)
        states, _ = self.memory(steps)
        strongest = self.events(states).max(1).values
        embedding = torch.cat([strongest, states[:, -1, :128], states[:, 0, 128:]], 1)
        return self.summary(embedding), embedding


class PictureTower(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.Sequential(
            _convolution(PLANES, 32, (4, 4), 2),
            _convolution(32, 64, (3, 3), 2),
            _convolution(64, 96, (3, 3)),
            _convolution(96, 128, (3, 3), 2),
            _convolution(128, 128, (3, 3)),
        )
        self.summary = _dense(128 * (SIDE // 8) ** 2, _TOWER)

    def forward(self, pictures: Tensor) -> Tensor:
        maps = self.layers(pictures.permute(0, 3, 1, 2))
        return self.summary(maps.permute(0, 2, 3, 1).flatten(1))


class Head(nn.Module):
    """Scores initial, medial and final, and each neighbouring pair of them.

    The pairs matter where one stroke could belong to either grapheme, as in 도 against 르.
    """

    def __init__(self, inputs: int) -> None:
        super().__init__()
        self.sizes = [NO_CHARACTER + 1, _INITIALS, _MEDIALS, _ENDINGS]
        self.sizes += [_INITIALS * _MEDIALS, _MEDIALS * _ENDINGS]
        self.scores = nn.Linear(inputs, sum(self.sizes))

    def forward(self, embedding: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Return ln P of the kind, of (initial, medial), and of the final given the medial."""
        scores = self.scores(embedding).float()
        kind, initial, medial, final, opening, closing = scores.split(self.sizes, 1)
        closing = 0.5 * closing.view(-1, _MEDIALS, _ENDINGS) + final[:, None]
        opening = 0.5 * opening.view(-1, _INITIALS, _MEDIALS) + initial[:, :, None]
        opening = opening + (medial + closing.logsumexp(2))[:, None]
        return kind.log_softmax(1), opening.flatten(1).log_softmax(1), closing.log_softmax(2)

    def loss(self, embedding: Tensor, targets: Tensor) -> Tensor:
        """`targets` index `CHARACTERS`; -1 is no character."""
        kinds, openings, closings = self(embedding)
        syllables = _INITIALS * _MEDIALS * _ENDINGS
        is_syllable = (targets >= 0) & (targets < syllables)
        kind = torch.where(is_syllable, SYLLABLE, targets - syllables)
        kind = torch.where(targets < 0, NO_CHARACTER, kind)
        code = (targets * is_syllable)[:, None]
        spelling = openings.gather(1, code // _ENDINGS)
        spelling = spelling + closings.flatten(1).gather(1, code % (_MEDIALS * _ENDINGS))
        return -(kinds.gather(1, kind[:, None])[:, 0] + spelling[:, 0] * is_syllable).mean()


class PenModel(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.path, self.picture = PathTower(), PictureTower()
        self.merge = _dense(2 * _TOWER, _GIST)
        self.head = Head(_GIST)
        self.lone_heads = nn.ModuleList([Head(_TOWER), Head(_TOWER)])
        # These are not exported. Blank, they do not upset a network that is trained on.
        for weight in self.lone_heads.parameters():
            nn.init.zeros_(weight)

    def forward(self, paths: Tensor, pictures: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Return the cost of each of `CHARACTERS`, and the two `Embeddings`."""
        summary, path_embedding = self.path(paths)
        # Taken before the ReLU, the embedding is centred, and keeps more of the writer's style.
        embedding = self.merge[:-1](torch.cat([summary, self.picture(pictures)], 1))
        kinds, openings, closings = self.head(embedding.relu())
        syllables = openings.view(-1, _INITIALS, _MEDIALS, 1) + closings[:, None]
        syllables = syllables.flatten(1) + kinds[:, SYLLABLE, None]
        return -torch.cat([syllables, kinds[:, :SYLLABLE]], 1), embedding, path_embedding

    def loss(self, paths: Tensor, pictures: Tensor, targets: Tensor) -> Tensor:
        """Each tower must also read alone, so that neither comes to lean on the other."""
        towers = self.path(paths)[0], self.picture(pictures)
        alone = sum(
            head.loss(tower, targets) for head, tower in zip(self.lone_heads, towers, strict=True)
        )
        return self.head.loss(self.merge(torch.cat(towers, 1)), targets) + 0.3 * alone
