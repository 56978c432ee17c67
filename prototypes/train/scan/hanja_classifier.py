"""Train the Hanja classifier: `python -m prototypes.train.scan.hanja_classifier DATA`."""

from collections.abc import Sequence
from itertools import islice

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

from prototypes.synthetic.lines.line_texts import Texts
from prototypes.synthetic.lines.printed_hanja import CHARACTERS, hanja_squares
from prototypes.train import command, loop
from prototypes.train.networks.export import restore, write_onnx
from prototypes.train.networks.line import layer
from prototypes.train.networks.syllable import Residual
from recognizer.scan.recognition.alphabet import HEIGHT

SEED = 31
STEPS = 2200
BATCH = 256
_EMBEDDING = 160


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, "hanja.onnx", STEPS, SEED, arguments)
    samples = hanja_squares(Texts(run.data / "text", run.seed, rare=0.2, foreign=0.2), run.seed)
    network = nn.Sequential(
        layer(1, 32, (6, 6), (2, 2), (2, 2)),
        layer(32, 64, (4, 4), (2, 2)),
        Residual(64),
        layer(64, 128, (4, 4), (2, 2)),
        Residual(128),
        layer(128, _EMBEDDING, (HEIGHT // 8, HEIGHT // 8), padding=(0, 0))[:2],  # no ReLU
        nn.Flatten(),
        nn.Linear(_EMBEDDING, len(CHARACTERS)),
    )

    def batch() -> tuple[Tensor, Tensor]:
        squares, codes = zip(*islice(samples, BATCH), strict=True)
        images = torch.from_numpy(np.stack(squares))[..., None].permute(0, 3, 1, 2)
        return images, torch.tensor(codes)

    if run.start:
        restore(network, run.start, batch()[0])
    losses = loop.losses(network, iter(batch, None), cross_entropy)
    inner = loop.kernels(network)[1:]
    loop.train(network, losses, loop.Schedule(run.steps, 4e-3), inner, run.checkpoint)
    examples = {"squares": torch.zeros(1, 1, HEIGHT, HEIGHT)}
    axes = {"squares": [0], "logits": [0]}
    write_onnx(network, examples, ["logits"], axes, {"characters": CHARACTERS}, run.output)


if __name__ == "__main__":
    main()
