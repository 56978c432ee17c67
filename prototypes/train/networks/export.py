"""Writing a network as ONNX, and reading its weights back to train on from them."""

import io
import warnings
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn

_USUAL_WEIGHT = 0.06  # the root mean square of a trained kernel, which sets how fast it learns


def write_onnx(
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


def notes_of(path: Path) -> dict[str, str]:
    return {note.key: note.value for note in onnx.load(path).metadata_props}


@torch.no_grad()
def restore(network: nn.Module, path: Path, *inputs: Tensor) -> None:
    """Take up the weights in a file that `write_onnx` wrote.

    Export folds each batch norm into its convolution. They are parted again by a batch of `inputs`.
    """
    graph = onnx.load(path).graph
    stored = {
        tensor.name.removesuffix(".half"): torch.tensor(numpy_helper.to_array(tensor)).float()
        for tensor in graph.initializer
    }
    named = network.state_dict().keys() & stored.keys()
    network.load_state_dict({name: stored[name] for name in named}, strict=False)
    kernels = (node.input[1:] for node in graph.node if node.op_type == "Conv")
    folded = [[stored[n] for n in names] for names in kernels if names[0] in stored.keys() - named]
    for (convolution, norm), (weight, bias) in zip(_normalised(network), folded, strict=True):
        scale = weight.flatten(1).square().mean(1).sqrt() / _USUAL_WEIGHT + 1e-6
        convolution.weight.copy_((weight.flatten(1) / scale[:, None]).view_as(weight))
        norm.momentum, usual_momentum = 1.0, norm.momentum
        network.train()(*inputs)
        norm.momentum = usual_momentum
        norm.weight.copy_(scale * (norm.running_var + norm.eps).sqrt())
        norm.bias.copy_(scale * norm.running_mean + bias)


def _normalised(network: nn.Module) -> list[tuple[nn.Module, nn.Module]]:
    """Return each convolution that a batch norm follows, with that norm."""
    pairs = pairwise(network.modules())
    return [pair for pair in pairs if isinstance(pair[1], nn.BatchNorm1d | nn.BatchNorm2d)]


def _halve_weights(graph: onnx.GraphProto) -> None:
    """Store large weights in 16 bits. The runtime widens them once, when it opens the model."""
    for tensor in graph.initializer:
        values, name = numpy_helper.to_array(tensor), tensor.name
        if values.dtype == np.float32 and values.size > 1000:
            tensor.CopyFrom(numpy_helper.from_array(values.astype(np.float16), f"{name}.half"))
            widen = onnx.helper.make_node("Cast", [tensor.name], [name], to=onnx.TensorProto.FLOAT)
            graph.node.insert(0, widen)
