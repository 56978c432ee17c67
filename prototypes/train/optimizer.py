"""Muon: momentum whose update is orthogonalised by Newton-Schulz steps."""

from collections.abc import Sequence
from typing import Any

import torch
from torch import Tensor, nn

_MOMENTUM = 0.9
_DECAY = 0.05
_NEWTON_SCHULZ_STEPS = 3


class Optimizer:
    """Muon for the `inner` weights, since it needs far fewer steps, and AdamW for the rest.

    PyTorch's own Muon always uses bfloat16, which most processors only emulate, ten times slower.
    """

    def __init__(self, network: nn.Module, inner: Sequence[Tensor]) -> None:
        self._network = network
        self._inner = inner
        self._velocities = [torch.zeros_like(_as_matrix(weight)) for weight in inner]
        self._others = [w for w in network.parameters() if all(w is not other for other in inner)]
        self._adam = torch.optim.AdamW(self._others, 1, (0.9, 0.98), weight_decay=0.0, fused=True)

    def step(self, loss: Tensor, rate: float) -> None:
        self._network.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(self._others, 2.0)
        self._adam.param_groups[0]["lr"] = rate
        self._adam.step()
        for weight, velocity in zip(self._inner, self._velocities, strict=True):
            gradient = _as_matrix(weight.grad)
            velocity.lerp_(gradient, 1 - _MOMENTUM)
            update = _orthogonal(gradient.lerp(velocity, _MOMENTUM))
            as_large_as_adams = 0.2 * max(update.shape) ** 0.5
            matrix = _as_matrix(weight.detach())
            matrix.mul_(1 - rate * _DECAY).sub_(update, alpha=rate * as_large_as_adams)

    def state(self) -> dict[str, Any]:
        return {"velocities": self._velocities, "adam": self._adam.state_dict()}

    def restore(self, state: dict[str, Any]) -> None:
        self._velocities = state["velocities"]
        self._adam.load_state_dict(state["adam"])


def _as_matrix(weight: Tensor) -> Tensor:
    """Muon takes only matrices. A channels-last kernel is one, without a copy."""
    return weight if weight.ndim == 2 else weight.permute(0, 2, 3, 1).view(len(weight), -1)


def _orthogonal(matrix: Tensor) -> Tensor:
    """Push every singular value towards 1, by Newton-Schulz steps with Muon's coefficients."""
    if matrix.shape[0] > matrix.shape[1]:
        return _orthogonal(matrix.T).T
    matrix = matrix / (matrix.norm() + 1e-7)
    if torch.cpu._is_avx512_bf16_supported():
        matrix = matrix.bfloat16()
    for _ in range(_NEWTON_SCHULZ_STEPS):
        gram = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * gram @ gram - 4.775 * gram) @ matrix
    return matrix.float()
