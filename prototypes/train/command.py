"""The command line that the training of every network shares."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import cv2
from platformdirs import user_cache_path

from prototypes.loaders import shipped
from prototypes.train import loop


class TrainingRun(NamedTuple):
    data: Path
    output: Path  # the model's file
    steps: int
    start: Path | None  # an exported model to train on from
    checkpoint: Path
    seed: int  # for the samples; a resumed run gets another, so as not to see the same again


def begin(
    description: str | None,
    file: str,
    steps: int,
    seed: int,
    arguments: Sequence[str] | None,
    can_start: bool = True,
) -> TrainingRun:
    """Read the arguments of the command that trains `file`, and get ready to train."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder that holds text/, ink/ and the rest")
    parser.add_argument("--output", type=Path, default=shipped.FOLDER / file)
    parser.add_argument("--steps", type=int, default=steps)
    parser.add_argument("--seed", type=int, default=seed)
    if can_start:
        parser.add_argument("--start", type=Path, help="an exported model to train on from")
    parser.add_argument("--checkpoint", type=Path, default=_checkpoint_of(file))
    parser.add_argument("--resume", action="store_true", help="go on from the checkpoint")
    given = parser.parse_args(arguments, argparse.Namespace(start=None))
    given.checkpoint.parent.mkdir(parents=True, exist_ok=True)
    if not given.resume:
        given.checkpoint.unlink(missing_ok=True)
    cv2.setNumThreads(1)
    loop.prepare(given.seed)
    fresh_seed = given.seed + loop.steps_done(given.checkpoint)
    return TrainingRun(
        given.data, given.output, given.steps, given.start, given.checkpoint, fresh_seed
    )


def _checkpoint_of(file: str) -> Path:
    return user_cache_path("heullim") / Path(file).with_suffix(".pt")
