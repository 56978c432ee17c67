"""Train the pen network: `python -m prototypes.train.pen_network DATA`."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from pathlib import Path

import torch
from torch import Tensor

from prototypes.synthetic.pen_samples import PenSamples
from prototypes.train import command, loop
from prototypes.train.networks.export import restore, write_onnx
from prototypes.train.networks.pen import PenModel
from recognizer.online.network.classifier import INDEX, SYMBOLS
from recognizer.online.network.features import PLANES, SIDE, STEP_FEATURES, STEPS, extract_features

SEED = 1
BATCH = 192
BATCHES = 6000
_KEPT = 0.25  # the share of the first weights in a network that is trained on


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, "pen.onnx", BATCHES, SEED, arguments)
    model = PenModel()
    samples = PenSamples(run.seed, run.data)
    schedule = loop.Schedule(run.steps, peak=3e-3, warm_up=50, decay=5 / 6)
    if run.start:
        restore(model, run.start, *_batch(samples)[:2])
        schedule = schedule._replace(peak=1.5e-3)
    before = deepcopy(model.state_dict())
    inner = [w for name, w in model.named_parameters() if w.ndim > 1 and "scores" not in name]
    loop.train(model, _losses(model, samples), schedule, inner, run.checkpoint)
    if run.start:
        loop.blend(model, before, _KEPT)
    export(model, run.output)


def _batch(samples: PenSamples) -> tuple[Tensor, Tensor, Tensor]:
    texts, inks = zip(*(samples.draw() for _ in range(BATCH)), strict=True)
    paths, pictures = map(torch.from_numpy, extract_features(inks))
    return paths, pictures, torch.tensor([INDEX.get(text, -1) for text in texts])


def _losses(model: PenModel, samples: PenSamples) -> Iterator[Tensor]:
    while True:
        with loop.mixed_precision():
            loss = model.loss(*_batch(samples))
        yield loss


def export(model: PenModel, path: Path) -> None:
    examples = {
        "paths": torch.zeros(1, STEPS, STEP_FEATURES),
        "pictures": torch.zeros(1, SIDE, SIDE, PLANES),
    }
    outputs = ["costs", "embeddings", "path_embeddings"]
    batched = dict.fromkeys([*examples, *outputs], (0,))
    write_onnx(model, examples, outputs, batched, {"symbols": SYMBOLS}, path)


if __name__ == "__main__":
    main()
