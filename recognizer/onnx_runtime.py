"""ONNX Runtime, with its telemetry off. That starts on import, so no other module may import it."""

import os
from types import ModuleType

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import onnxruntime

__all__ = ["onnxruntime", "quantizer"]


def quantizer() -> ModuleType:
    """Return its tools for quantizing, which need the packages for training."""
    from onnxruntime import quantization

    return quantization
