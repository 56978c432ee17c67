"""What the training of every network shares: the optimiser, and the export to ONNX."""

import io
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn

_MOMENTUM = 0.9
_DECAY = 0.05


def quick_arithmetic() -> torch.autocast:
    """Run a network in bfloat16 if the processor has it, which trains twice as fast."""
    return torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported())


class Optimizer:
    """Muon for the `inner` weights, since it needs far fewer steps, and AdamW for the rest.

    PyTorch's own Muon works in bfloat16, which most processors only emulate, ten times slower.
    """

    def __init__(self, network: nn.Module, inner: Sequence[Tensor], ns_steps: int = 3) -> None:
        self._network = network.to(memory_format=torch.channels_last).train()
        self._inner = inner
        self._ns_steps = ns_steps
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
            update = _orthogonal(gradient.lerp(velocity, _MOMENTUM), self._ns_steps)
            as_large_as_adams = 0.2 * max(update.shape) ** 0.5
            matrix = _as_matrix(weight.detach())
            matrix.mul_(1 - rate * _DECAY).sub_(update, alpha=rate * as_large_as_adams)


def _as_matrix(weight: Tensor) -> Tensor:
    """Muon takes only matrices. A channels-last kernel is one, without a copy."""
    return weight if weight.ndim == 2 else weight.permute(0, 2, 3, 1).view(len(weight), -1)


def _orthogonal(matrix: Tensor, steps: int) -> Tensor:
    """Push every singular value towards 1, by Newton-Schulz steps with Muon's coefficients."""
    if matrix.shape[0] > matrix.shape[1]:
        return _orthogonal(matrix.T, steps).T
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(steps):
        gram = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * gram @ gram - 4.775 * gram) @ matrix
    return matrix


def export(
    network: nn.Module,
    examples: Mapping[str, Tensor],
    outputs: Sequence[str],
    free_axes: Mapping[str, Sequence[int]],
    notes: Mapping[str, str],
    path: Path,
) -> None:
    """Write ONNX. With its class list among the `notes`, the two can never fall out of step."""
    buffer = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):
        torch.onnx.export(
            network.eval(),
            tuple(examples.values()),
            buffer,
            input_names=list(examples),
            output_names=list(outputs),
            dynamic_axes={name: list(axes) for name, axes in free_axes.items()},
            opset_version=17,
            dynamo=False,
        )
    model = onnx.load_from_string(buffer.getvalue())
    _halve_weights(model.graph)
    onnx.helper.set_model_props(model, {"version": "1", **notes})
    onnx.save(model, path)


def exported_convolutions(path: Path) -> list[list[Tensor]]:
    """Return the kernel and bias of each convolution in a file that `export` wrote."""
    graph = onnx.load(path).graph
    stored = {
        tensor.name.removesuffix(".half"): torch.tensor(numpy_helper.to_array(tensor)).float()
        for tensor in graph.initializer
    }
    convolutions = (node for node in graph.node if node.op_type == "Conv")
    return [[stored[name] for name in node.input[1:]] for node in convolutions]


def _halve_weights(graph: onnx.GraphProto) -> None:
    """Store large weights in 16 bits. The runtime widens them once, when it opens the model."""
    for tensor in graph.initializer:
        values, name = numpy_helper.to_array(tensor), tensor.name
        if values.dtype == np.float32 and values.size > 1000:
            tensor.CopyFrom(numpy_helper.from_array(values.astype(np.float16), f"{name}.half"))
            widen = onnx.helper.make_node("Cast", [tensor.name], [name], to=onnx.TensorProto.FLOAT)
            graph.node.insert(0, widen)
