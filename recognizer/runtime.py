"""Running compiled kernels and networks."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar, cast

import numba

from recognizer.kernel_cache import KernelCache
from recognizer.onnx_runtime import onnxruntime

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile a hot loop on first use. It releases the GIL, so the window never waits for it."""
    compiled = numba.njit(function, nogil=True)
    with suppress(RuntimeError, OSError):  # no folder at all can take the cache
        compiled._cache = KernelCache(function)  # `cache=True` sets this to numba's own
    return cast(Function, compiled)


def open_network(model: bytes) -> onnxruntime.InferenceSession:
    """Open an ONNX model on one thread: callers spread cells and pages over the cores."""
    onnxruntime.disable_telemetry_events()  # for a caller that had imported it before us
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    # Each network would otherwise keep, for good, the most memory that it ever needed.
    options.enable_cpu_mem_arena = options.enable_mem_pattern = False
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
