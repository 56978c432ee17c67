"""Train the pen network: `python -m prototypes.build.pen_network DATA_FOLDER`."""

import argparse
import sys
import time
from pathlib import Path
from statistics import fmean

import torch
from platformdirs import user_cache_path

from prototypes import shipped
from prototypes.build import training
from prototypes.build.pen_model import PenModel
from prototypes.build.pen_samples import PenSamples
from recognizer.online.features import PLANES, SIDE, STEP_FEATURES, STEPS, views
from recognizer.online.network import INDEX, SYMBOLS

SEED = 1
BATCH = 192
BATCHES = 6_000
RATE = 3e-3
_REPORT_EVERY = 200


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds ink/digits-train.jsonl")
    parser.add_argument("--batches", type=int, default=BATCHES)
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--start", type=Path, help="a checkpoint to go on from")
    parser.add_argument("--checkpoint", type=Path, default=user_cache_path("heullim") / "pen.pt")
    parser.add_argument("--output", type=Path, default=shipped.FOLDER / "pen.onnx")
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.manual_seed(arguments.seed)
    model = PenModel()
    if arguments.start:
        model.load_state_dict(torch.load(arguments.start))
    arguments.checkpoint.parent.mkdir(parents=True, exist_ok=True)
    train(
        model, PenSamples(arguments.seed, arguments.data), arguments.batches, arguments.checkpoint
    )
    export(model, arguments.output)


def train(model: PenModel, samples: PenSamples, batches: int, checkpoint: Path) -> None:
    inner = [w for name, w in model.named_parameters() if w.ndim > 1 and "scores" not in name]
    optimizer = training.Optimizer(model, inner)
    losses = []
    for batch in range(1, batches + 1):
        texts, inks = zip(*(samples.draw() for _ in range(BATCH)), strict=True)
        targets = torch.tensor([INDEX.get(text, -1) for text in texts])
        loss = model.loss(*map(torch.from_numpy, views(inks)), targets)
        optimizer.step(loss, RATE * min(batch / 50, 1, 1.2 * (1.005 - batch / batches)))
        losses.append(loss.item())
        if batch % _REPORT_EVERY == 0 or batch == batches:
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
