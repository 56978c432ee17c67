"""Train the syllable classifier: `python -m prototypes.train.scan.syllable_classifier DATA`."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import cross_entropy

from prototypes.synthetic.degradation import Degradation
from prototypes.synthetic.fonts import collected_hands
from prototypes.synthetic.lines.line_texts import Texts
from prototypes.synthetic.lines.written_syllables import Syllables
from prototypes.train import command, loop
from prototypes.train.networks.export import restore, write_onnx
from prototypes.train.networks.syllable import HEADS, SYLLABLES, syllable_network
from recognizer.scan.recognition.syllable_classifier import SIDE

SEED = 21
STEPS = 35_000
BATCH = 128


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, "hand_syllables.onnx", STEPS, SEED, arguments)
    texts = Texts(run.data / "text", run.seed, rare=0, foreign=0)
    source = Syllables(texts, Degradation(run.seed + 1), collected_hands(run.data / "fonts"))
    network = syllable_network()
    if run.start:
        restore(network, run.start, _batch(source)[0])
    batches = iter(partial(_batch, source), None)
    losses = loop.losses(torch.compile(network), batches, _loss)  # compiling saves a sixth
    schedule = loop.Schedule(run.steps, peak=1.5e-3, decay=0.9)
    loop.train(network, losses, schedule, loop.kernels(network), run.checkpoint)
    examples, axes = {"syllables": torch.zeros(1, 1, SIDE, SIDE)}, {"syllables": [0], "logits": [0]}
    calibration = [_batch(source)[0] for _ in range(4)]
    write_onnx(network, examples, ["logits"], axes, {}, run.output, calibration)


def _batch(source: Syllables) -> tuple[Tensor, Tensor]:
    images, syllables = zip(*(source.draw() for _ in range(BATCH)), strict=True)
    codes = torch.tensor([SYLLABLES.encode(syllable) for syllable in syllables])
    return torch.from_numpy(np.stack(images))[..., None].permute(0, 3, 1, 2), codes


def _loss(logits: Tensor, codes: Tensor) -> Tensor:
    return torch.stack([*map(cross_entropy, logits.split(HEADS, 1), codes.T)]).sum()


if __name__ == "__main__":
    main()
