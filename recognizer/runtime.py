"""Running compiled kernels and networks."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import onnxruntime

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile a hot loop on first use. It releases the GIL, so the window never waits for it."""
    try:
        return cast(Function, numba.njit(function, nogil=True, cache=True))
    except RuntimeError:  # no folder at all can take the cache
        return cast(Function, numba.njit(function, nogil=True))


def open_network(model: bytes) -> onnxruntime.InferenceSession:
    """Open an ONNX model on one thread: callers spread cells and pages over the cores."""
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
