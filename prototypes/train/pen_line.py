"""Train the pen line network: `python -m prototypes.train.pen_line DATA`."""

from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from itertools import islice
from pathlib import Path

import torch
from torch import Tensor

from prototypes.synthetic.notes.samples import NoteSample, NoteSamples
from prototypes.train import command, loop
from prototypes.train.networks.export import notes_of, restore_with_symbols, write_onnx
from prototypes.train.networks.pen_line import GAP, Batch, PenLineNetwork, loss_of
from recognizer.online.lines.alphabet import HEADS, SYMBOLS
from recognizer.online.lines.features import FEATURES, PLANES, ROWS

SEED = 1
STEPS = 15_000
FRAMES, PIXELS = 3072, 3584  # of a batch: some 400 characters
_KEPT = 0.35  # the share of the first weights in a network that is trained on
_NORM_BATCHES = 24


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, "pen_line.onnx", STEPS, SEED, arguments)
    network = PenLineNetwork()
    batches = _batches(NoteSamples(run.data, run.seed))
    schedule = loop.Schedule(run.steps, peak=3e-3, decay=0.6)
    if run.start:
        known, inputs = notes_of(run.start)["symbols"], next(batches).inputs
        restore_with_symbols(network, run.start, sum(HEADS[:3]), known, SYMBOLS, *inputs)
        schedule = schedule._replace(peak=2e-3, decay=0.85)
    inner, before = loop.kernels(network)[1:-1], deepcopy(network.state_dict())
    loop.train(network, _losses(network, batches), schedule, inner, run.checkpoint)
    if run.start:
        loop.blend(network, before, _KEPT)
        loop.renew_norms(network, (batch.inputs for batch in islice(batches, _NORM_BATCHES)))
    export(network, run.output)


def _batches(samples: Iterable[NoteSample]) -> Iterator[Batch]:
    chosen: list[NoteSample] = []
    frames = pixels = misfits = 0
    for sample in samples:
        length, width = len(sample.characters) + GAP, sample.frames.picture.shape[1]
        if frames + length <= FRAMES and pixels + width <= PIXELS:
            chosen.append(sample)
            frames, pixels = frames + length, pixels + width
        elif (misfits := misfits + 1) > 1 and chosen:
            yield Batch.of(chosen, FRAMES, PIXELS)
            chosen, frames, pixels, misfits = [], 0, 0, 0


def _losses(network: PenLineNetwork, batches: Iterable[Batch]) -> Iterator[Tensor]:
    for batch in batches:
        with loop.mixed_precision():
            logits = network(*batch.inputs)
        yield loss_of(logits.float(), batch)


def export(network: PenLineNetwork, path: Path) -> None:
    examples = {
        "path": torch.zeros(8, FEATURES),
        "picture": torch.zeros(ROWS, 32, PLANES),
        "columns": torch.zeros(8, dtype=torch.long),
    }
    free_axes = {"path": (0,), "picture": (1,), "columns": (0,), "logits": (0,)}
    write_onnx(network, examples, ["logits"], free_axes, {"symbols": SYMBOLS}, path)


if __name__ == "__main__":
    main()
