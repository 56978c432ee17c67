"""Train the syllable classifier: `python -m prototypes.train.scan.syllable_classifier DATA`."""

from collections.abc import Iterator, Sequence

import numpy as np
import torch
from torch import Tensor, nn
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
    kernels = [weight for weight in network.parameters() if weight.ndim == 4]
    schedule = loop.Schedule(run.steps, peak=3e-3, decay=0.8)
    loop.train(network, _losses(network, source), schedule, kernels, run.checkpoint)
    examples, axes = {"syllables": torch.zeros(1, 1, SIDE, SIDE)}, {"syllables": [0], "logits": [0]}
    calibration = [_batch(source)[0] for _ in range(4)]
    write_onnx(network, examples, ["logits"], axes, {}, run.output, calibration)


def _batch(source: Syllables) -> tuple[Tensor, Tensor]:
    images, syllables = zip(*(source.draw() for _ in range(BATCH)), strict=True)
    codes = torch.tensor([SYLLABLES.encode(syllable) for syllable in syllables])
    return torch.from_numpy(np.stack(images))[..., None].permute(0, 3, 1, 2), codes


def _losses(network: nn.Module, source: Syllables) -> Iterator[Tensor]:
    fused = torch.compile(network)  # a sixth faster
    while True:
        images, codes = _batch(source)
        with loop.mixed_precision():
            logits = fused(images).float()
        yield torch.stack([*map(cross_entropy, logits.split(HEADS, 1), codes.T)]).sum()


if __name__ == "__main__":
    main()
