"""Train the pen network: `python -m prototypes.train.pen_network DATA_FOLDER`."""

import argparse
import sys
import time
from copy import deepcopy
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import torch
from platformdirs import user_cache_path

from prototypes.loaders import shipped
from prototypes.synthetic.pen_samples import PenSamples
from prototypes.train import training
from prototypes.train.networks.pen import PenModel
from recognizer.online.network.classifier import INDEX, SYMBOLS
from recognizer.online.network.features import PLANES, SIDE, STEP_FEATURES, STEPS, views

SEED = 1
BATCH = 192
_REPORT_EVERY = 200


class Stage(NamedTuple):
    batches: int
    rate: float
    mouse_share: float


STAGES = (Stage(6000, 3e-3, 0.0), Stage(600, 6e-4, 0.3))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds ink/digits-train.jsonl")
    parser.add_argument("--start", type=Path, help="a checkpoint, to run only the last stage from")
    parser.add_argument("--checkpoint", type=Path, default=user_cache_path("heullim") / "pen.pt")
    parser.add_argument("--output", type=Path, default=shipped.FOLDER / "pen.onnx")
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.manual_seed(SEED)
    model, stages = PenModel(), list(enumerate(STAGES, SEED))
    if arguments.start:
        model.load_state_dict(torch.load(arguments.start))
        stages = stages[-1:]
    arguments.checkpoint.parent.mkdir(parents=True, exist_ok=True)
    for seed, stage in stages:
        before = deepcopy(model.state_dict())
        samples = PenSamples(seed, arguments.data, stage.mouse_share)
        train(model, samples, stage, arguments.checkpoint)
    # The last stage gains on mouse ink and loses on cursive; halfway back keeps the best of both.
    model.load_state_dict({name: (w + before[name]) / 2 for name, w in model.state_dict().items()})
    export(model, arguments.output)


def train(model: PenModel, samples: PenSamples, stage: Stage, checkpoint: Path) -> None:
    inner = [w for name, w in model.named_parameters() if w.ndim > 1 and "scores" not in name]
    optimizer = training.Optimizer(model, inner)
    losses = []
    for batch in range(1, stage.batches + 1):
        texts, inks = zip(*(samples.draw() for _ in range(BATCH)), strict=True)
        targets = torch.tensor([INDEX.get(text, -1) for text in texts])
        paths, pictures = map(torch.from_numpy, views(inks))
        loss = model.loss(paths, pictures, targets)
        optimizer.step(loss, stage.rate * min(batch / 50, 1, 1.2 * (1.005 - batch / stage.batches)))
        losses.append(loss.item())
        if batch % _REPORT_EVERY == 0 or batch == stage.batches:
            recent = fmean(losses[-_REPORT_EVERY:])
            print(f"batch {batch}: loss {recent:.3f}, {time.process_time():.0f} s", file=sys.stderr)
            torch.save(model.state_dict(), checkpoint)


def export(model: PenModel, path: Path) -> None:
    examples = {
        "paths": torch.zeros(1, STEPS, STEP_FEATURES),
        "pictures": torch.zeros(1, SIDE, SIDE, PLANES),
    }
    outputs = ["costs", "gists"]
    batched = dict.fromkeys([*examples, *outputs], (0,))
    training.export(model, examples, outputs, batched, {"symbols": SYMBOLS}, path)


if __name__ == "__main__":
    main()
