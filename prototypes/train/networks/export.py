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

from prototypes.train.networks.quantization import quantized, widened_kernel

_USUAL_WEIGHT = 0.06  # the root mean square of a trained kernel, which sets how fast it learns


def write_onnx(
    network: nn.Module,
    examples: Mapping[str, Tensor],
    outputs: Sequence[str],
    free_axes: Mapping[str, Sequence[int]],
    notes: Mapping[str, str],
    path: Path,
    calibration: Sequence[Tensor] = (),
) -> None:
    """Write ONNX. With its class list among the `notes`, the two can never fall out of step.

    Given batches of typical inputs for `calibration`, it is quantized.
    """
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
    model = quantized(model, calibration) if calibration else model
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
    as_named = {name: stored[name] for name in named}
    network.load_state_dict(as_named, strict=False)
    _restore_matrices(network, graph, {n: stored[n] for n in stored.keys() - named})
    folded = [
        [stored[name] for name in node.input[1:]]
        if node.op_type == "Conv"
        else widened_kernel(node, stored)
        for node in graph.node
        if node.op_type == "QLinearConv"
        or (node.op_type == "Conv" and node.input[1] in stored.keys() - named)
    ]
    for (convolution, norm), (weight, bias) in zip(_normalised(network), folded, strict=True):
        scale = weight.flatten(1).square().mean(1).sqrt() / _USUAL_WEIGHT + 1e-6
        convolution.weight.copy_((weight.flatten(1) / scale[:, None]).view_as(weight))
        norm.momentum, usual_momentum = 1.0, norm.momentum
        network.train()(*inputs)
        norm.momentum = usual_momentum
        norm.weight.copy_(scale * (norm.running_var + norm.eps).sqrt())
        norm.bias.copy_(scale * norm.running_mean + bias)
    network.load_state_dict(as_named, strict=False)  # those passes moved the unfolded norms


@torch.no_grad()
def restore_with_symbols(
    network: nn.Module, path: Path, first: int, known: str, symbols: str, *inputs: Tensor
) -> None:
    """As `restore`, where the `heads` in the file are for the `known` symbols, from row `first`."""
    heads = network.get_submodule("heads")
    weight, bias = heads.get_parameter("weight"), heads.get_parameter("bias")
    old = nn.Conv2d(weight.shape[1], len(weight) - len(symbols) + len(known), 1)
    network.heads = old
    restore(network, path, *inputs)
    network.heads = heads
    for new, rows in zip((weight, bias), old.parameters(), strict=True):
        before, own, after = rows.tensor_split([first, first + len(known)])
        # A new symbol starts as the mean of the others, which is never the likeliest.
        chosen = [own[known.index(each)] if each in known else own.mean(0) for each in symbols]
        new.copy_(torch.cat([before, torch.stack(chosen), after]))


def _restore_matrices(
    network: nn.Module, graph: onnx.GraphProto, stored: Mapping[str, Tensor]
) -> None:
    """Take up the linear and LSTM weights that export rearranged, and so left without a name."""
    for node in graph.node:
        if node.op_type not in ("MatMul", "LSTM") or node.input[1] not in stored:
            continue
        layer = _layer_of(node, network)
        if node.op_type == "MatMul":
            layer.get_parameter("weight").copy_(stored[node.input[1]].T)
            continue
        from_input, from_state, biases = (stored[name] for name in node.input[1:4])
        parts = from_input, from_state, *biases.chunk(2, 1)
        for name, part in zip(("weight_ih", "weight_hh", "bias_ih", "bias_hh"), parts, strict=True):
            for direction, gates in zip(("", "_reverse"), part, strict=False):
                entry, output, forget, cell = gates.chunk(4)
                weight = layer.get_parameter(f"{name}_l0{direction}")
                weight.copy_(torch.cat([entry, forget, cell, output]))


def _layer_of(node: onnx.NodeProto, network: nn.Module) -> nn.Module:
    """The layer `path.summary.0` exports nodes with names like `/path/summary/summary.0/MatMul`."""
    steps = node.name.split("/")[1:-1]
    own = [step for step, inner in pairwise([*steps, ""]) if not inner.startswith(f"{step}.")]
    return network.get_submodule(".".join(own))


def _normalised(network: nn.Module) -> list[tuple[nn.Module, nn.Module]]:
    """Return each convolution that a batch norm follows, with that norm."""
    pairs = pairwise(network.modules())
    return [
        (layer, norm)
        for layer, norm in pairs
        if isinstance(norm, nn.BatchNorm1d | nn.BatchNorm2d) and not isinstance(layer, nn.Linear)
    ]


def _halve_weights(graph: onnx.GraphProto) -> None:
    """Store large weights in 16 bits. The runtime widens them once, when it opens the model."""
    for tensor in graph.initializer:
        values, name = numpy_helper.to_array(tensor), tensor.name
        if values.dtype == np.float32 and values.size > 1000:
            tensor.CopyFrom(numpy_helper.from_array(values.astype(np.float16), f"{name}.half"))
            widen = onnx.helper.make_node("Cast", [tensor.name], [name], to=onnx.TensorProto.FLOAT)
            graph.node.insert(0, widen)
