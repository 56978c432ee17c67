"""The training loop of every network: a warm-up, a steady rate, then a linear decay."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from statistics import fmean
from typing import NamedTuple, TypeVar

import torch
from torch import Tensor, nn

from prototypes.train.optimizer import Optimizer
from recognizer.files import replacing

_REPORT_EVERY = 250  # steps

Targets = TypeVar("Targets")


class Schedule(NamedTuple):
    steps: int
    peak: float = 3e-3
    warm_up: int = 60  # steps
    decay: float = 0.5  # the last share of the steps, over which the rate falls to nothing

    def rate(self, step: int) -> float:
        """The first step is 1."""
        return self.peak * min(step / self.warm_up, 1, (1.005 - step / self.steps) / self.decay)


def prepare(seed: int) -> None:
    """Call this before making a network. One thread makes a run repeatable."""
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)  # the tails of a softmax would slow every product they enter


def mixed_precision() -> torch.autocast:
    """Run a network in bfloat16 if the processor has it, which trains twice as fast."""
    return torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported())


def losses(
    network: Callable[[Tensor], Tensor],
    batches: Iterable[tuple[Tensor, Targets]],
    loss: Callable[[Tensor, Targets], Tensor],
) -> Iterator[Tensor]:
    """Run the network in mixed precision, and take each loss in full precision."""
    for inputs, targets in batches:
        with mixed_precision():
            logits = network(inputs).float()
        yield loss(logits, targets)


def kernels(network: nn.Module) -> list[Tensor]:
    """The weights of the convolutions, from the first layer to the last."""
    return [weight for weight in network.parameters() if weight.ndim == 4]


def train(
    network: nn.Module,
    losses: Iterable[Tensor],
    schedule: Schedule,
    inner: Sequence[Tensor],
    checkpoint: Path | None = None,
) -> None:
    """Take one step down each of `losses`, which must compute each only when it is asked for.

    Muon moves the `inner` weights, and AdamW the rest. A run that was stopped goes on from its
    `checkpoint`.
    """
    optimizer = Optimizer(network.to(memory_format=torch.channels_last).train(), inner)
    done = 0
    if checkpoint and checkpoint.exists():
        saved = torch.load(checkpoint)
        network.load_state_dict(saved["network"])
        optimizer.restore(saved["optimizer"])
        done = saved["step"]
    recent = []
    for step, loss in zip(range(done + 1, schedule.steps + 1), losses, strict=False):
        optimizer.step(loss, schedule.rate(step))
        recent.append(loss.item())
        if step % _REPORT_EVERY == 0 or step == schedule.steps:
            report = f"step {step} of {schedule.steps}: loss {fmean(recent):.3f}"
            print(f"{report}, {time.process_time():.0f} s", file=sys.stderr, flush=True)
            recent.clear()
            if checkpoint:
                state = {"network": network.state_dict(), "optimizer": optimizer.state()}
                with replacing(checkpoint) as file:
                    torch.save({"step": step, **state}, file)


def blend(network: nn.Module, other: Mapping[str, Tensor], share: float) -> None:
    """Move towards other weights. The mean of two networks errs less on real ink than either."""
    weights = network.state_dict().items()
    network.load_state_dict({name: w + share * (other[name] - w) for name, w in weights})


@torch.no_grad()
def renew_norms(network: nn.Module, batches: Iterable[Sequence[Tensor]]) -> None:
    """Estimate the batch norms' statistics afresh, for weights that they have not followed."""
    for module in network.train().modules():
        if isinstance(module, nn.BatchNorm2d):
            module.reset_running_stats()
            module.momentum = None
    for inputs in batches:
        with mixed_precision():
            network(*inputs)


def steps_done(checkpoint: Path) -> int:
    return torch.load(checkpoint)["step"] if checkpoint.exists() else 0
