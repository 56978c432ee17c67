"""Train the text detector: `python -m prototypes.train.scan.text_detector DATA`."""

from collections.abc import Sequence
from itertools import islice

import numpy as np
import torch
from torch import Tensor

from prototypes.synthetic.degradation import Degradation
from prototypes.synthetic.fonts import collected_hands
from prototypes.synthetic.lines.line_texts import Texts
from prototypes.synthetic.pages.photographs import photographs
from prototypes.synthetic.pages.phrases import Authors
from prototypes.train import command, loop
from prototypes.train.networks.detector import DetectorNetwork, loss
from prototypes.train.networks.export import restore, write_onnx
from recognizer.scan.detection.detector import contrast_normalised

SEED = 41
STEPS = 8000
BATCH = 10


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, "text_detector.onnx", STEPS, SEED, arguments)
    texts = Texts(run.data / "text", run.seed, rare=0.05, foreign=0.1)
    sources = Authors(texts, collected_hands(run.data / "fonts"), run.seed + 1)
    samples = photographs(sources, Degradation(run.seed + 4))
    network = DetectorNetwork()

    def batch() -> tuple[Tensor, Tensor]:
        pictures, maps = zip(*islice(samples, BATCH), strict=True)
        pages = torch.from_numpy(np.stack([*map(contrast_normalised, pictures)]))
        return pages.contiguous(memory_format=torch.channels_last), torch.from_numpy(np.stack(maps))

    if run.start:
        restore(network, run.start, batch()[0])
    losses = loop.losses(network, iter(batch, None), loss)
    schedule = loop.Schedule(run.steps, peak=5e-3, decay=0.7)
    loop.train(network, losses, schedule, loop.kernels(network)[1:-1], run.checkpoint)
    examples, axes = {"pages": torch.zeros(1, 4, 64, 64)}, {"pages": (2, 3), "maps": (2, 3)}
    calibration = [page[None] for _ in range(4) for page in batch()[0]]
    write_onnx(network, examples, ["maps"], axes, {}, run.output, calibration)


if __name__ == "__main__":
    main()
