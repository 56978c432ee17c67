"""Train the pen network: `python -m prototypes.train.pen_network DATA`."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from pathlib import Path

import torch
from torch import Tensor

from prototypes.synthetic.pen_samples import PenSamples
from prototypes.train import command, loop
from prototypes.train.networks.export import write_onnx
from prototypes.train.networks.pen import PenModel
from recognizer.online.network.classifier import INDEX, SYMBOLS
from recognizer.online.network.features import PLANES, SIDE, STEP_FEATURES, STEPS, views

SEED = 1
BATCH = 192
BATCHES = 6000
MOUSE_SHARE = 0.3  # of the samples in fine-tuning, which takes a tenth as many steps again


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, "pen.onnx", BATCHES, SEED, arguments, can_start=False)
    model = PenModel()
    inner = [w for name, w in model.named_parameters() if w.ndim > 1 and "scores" not in name]
    schedule = loop.Schedule(run.steps, peak=3e-3, warm_up=50, decay=5 / 6)
    samples = PenSamples(run.seed, run.data, mouse_share=0)
    loop.train(model, _losses(model, samples), schedule, inner, run.checkpoint)
    before = deepcopy(model.state_dict())
    schedule = schedule._replace(steps=-(-run.steps // 10), peak=6e-4)
    loop.train(
        model, _losses(model, PenSamples(run.seed + 1, run.data, MOUSE_SHARE)), schedule, inner
    )
    # Fine-tuning gains on mouse ink and loses on cursive; halfway back keeps the best of both.
    model.load_state_dict({name: (w + before[name]) / 2 for name, w in model.state_dict().items()})
    export(model, run.output)


def _losses(model: PenModel, samples: PenSamples) -> Iterator[Tensor]:
    while True:
        texts, inks = zip(*(samples.draw() for _ in range(BATCH)), strict=True)
        paths, pictures = map(torch.from_numpy, views(inks))
        yield model.loss(paths, pictures, torch.tensor([INDEX.get(text, -1) for text in texts]))


def export(model: PenModel, path: Path) -> None:
    examples = {
        "paths": torch.zeros(1, STEPS, STEP_FEATURES),
        "pictures": torch.zeros(1, SIDE, SIDE, PLANES),
    }
    outputs = ["costs", "embeddings"]
    batched = dict.fromkeys([*examples, *outputs], (0,))
    write_onnx(model, examples, outputs, batched, {"symbols": SYMBOLS}, path)


if __name__ == "__main__":
    main()
