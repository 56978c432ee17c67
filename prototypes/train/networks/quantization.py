"""Post-training quantization to 8 bits, which more than doubles the speed of convolutions."""

import logging
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import numpy as np
import onnx
from torch import Tensor

from recognizer.onnx_runtime import quantizer


def quantized(model: onnx.ModelProto, batches: Iterable[Tensor]) -> onnx.ModelProto:
    """`batches` are typical inputs, which show the range of each layer's output.

    Weights get 7 bits: with 8, sums overflow on processors that have AVX2 but no VNNI.
    """
    tools, (entry,) = quantizer(), model.graph.input
    feeds = ({entry.name: batch.contiguous().numpy()} for batch in batches)

    class Calibration(tools.CalibrationDataReader):  # type: ignore[name-defined]
        def get_next(self) -> dict[str, np.ndarray] | None:
            return next(feeds, None)

    logging.disable(logging.WARNING)  # it advises optimisations that export has already made
    with tempfile.TemporaryDirectory() as folder:
        wide, narrow = Path(folder, "wide.onnx"), Path(folder, "narrow.onnx")
        onnx.save(model, wide)
        tools.quantize_static(
            wide,
            narrow,
            Calibration(),
            tools.QuantFormat.QOperator,
            per_channel=True,
            reduce_range=True,
            activation_type=tools.QuantType.QUInt8,
            nodes_to_quantize=list(_trunk(model.graph)),
        )
        logging.disable(logging.NOTSET)
        return onnx.load(narrow)


def _trunk(graph: onnx.GraphProto) -> Iterator[str]:
    """Name the layers that end in a ReLU, and what joins them. The heads need their precision."""
    rectified = {node.input[0] for node in graph.node if node.op_type == "Relu"}
    learnt, narrow = {tensor.name for tensor in graph.initializer}, set[str]()
    for node in graph.node:
        joins = node.op_type in ("Add", "Resize") and not narrow.isdisjoint(node.input)
        is_layer = node.op_type == "Relu" or node.output[0] in rectified
        if is_layer or (joins and learnt.isdisjoint(node.input)):
            narrow.update(node.output)
            yield node.name


def widened_kernel(node: onnx.NodeProto, stored: Mapping[str, Tensor]) -> tuple[Tensor, Tensor]:
    """Return the weight and the bias that a QLinearConv stands for."""
    _, input_scale, _, weight, scale, *_, bias = node.input
    scales = stored[scale]
    return stored[weight] * scales.view(-1, 1, 1, 1), stored[bias] * scales * stored[input_scale]
