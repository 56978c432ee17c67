"""ONNX Runtime, with its telemetry off. That starts on import, so no other module may import it."""

import os

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import onnxruntime

__all__ = ["onnxruntime"]
